//! Products of vectors over a tower's basis. Zero blocks are skipped, so sparse elements are cheap.

use super::integer::{Whole, trimmed, zeros};
use super::tower::{Extension, Field};
use crate::trusted::number::meter::{Meter, Metered};

/// Nanoseconds for a short product and its sum, and for the way down to a row of them.
const TERM_COST: u64 = 3;
const ROW_COST: u64 = 10;

/// `sum += a * factor`.
#[inline]
pub(super) fn add_multiple(sum: &mut [Whole], a: &[Whole], factor: &Whole, meter: &mut Meter) -> Metered<()> {
    meter.charge(ROW_COST + TERM_COST * a.len() as u64)?;
    sum[..a.len()].iter_mut().zip(a).try_for_each(|(sum, a)| sum.add_product(a, factor, meter))
}

/// `sum += a * b`, where `sum` is as long as the basis.
pub(super) fn add_product(
    field: &Field,
    sum: &mut [Whole],
    a: &[Whole],
    b: &[Whole],
    meter: &mut Meter,
) -> Metered<()> {
    let (a, b) = (trimmed(a), trimmed(b));
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let step = match (b, field.part(a.len()).last_step()) {
        ([], _) => return Ok(()),
        ([factor], _) => return add_multiple(sum, a, factor, meter),
        (_, step) => step.expect("a vector over the fractions has one entry"),
    };
    let (below, block) = (step.below(), step.below().degree());
    if b.len() <= block {
        let mut blocks = sum.chunks_mut(block).zip(a.chunks(block));
        return blocks.try_for_each(|(sum, a)| add_product(below, sum, a, b, meter));
    }
    if let ([a0, a1], [b0, b1], [radicand], 2) = (a, b, step.rule(), step.power()) {
        meter.charge(ROW_COST + 5 * TERM_COST)?;
        sum[0].add_product(a0, b0, meter)?;
        sum[0].add_product(&a1.product(b1, meter)?, radicand, meter)?;
        sum[1].add_product(a0, b1, meter)?;
        return sum[1].add_product(a1, b0, meter);
    }
    add_polynomial_product(step, sum, a, b, meter)
}

/// Multiplies as polynomials in the step's generator, then rewrites the high powers from the top down.
fn add_polynomial_product(
    step: &Extension,
    sum: &mut [Whole],
    a: &[Whole],
    b: &[Whole],
    meter: &mut Meter,
) -> Metered<()> {
    let (below, block, power) = (step.below(), step.below().degree(), step.power());
    let excess = (a.len().div_ceil(block) + b.len().div_ceil(block) - 1).saturating_sub(power);
    meter.charge(2 * ROW_COST + (excess * block) as u64)?;
    let mut high = zeros(excess * block);
    // Adds `factor * row * generator^shift`.
    let mut add_row = |high: &mut [Whole], shift: usize, factor: &[Whole], row: &[Whole]| -> Metered<()> {
        let factor = trimmed(factor);
        if factor.is_empty() {
            return Ok(());
        }
        let (first, second) = row.split_at(row.len().min((power - shift) * block));
        for (sum, row) in [(&mut sum[shift * block..], first), (high, second)] {
            if let [factor] = factor {
                add_multiple(sum, row, factor, meter)?;
                continue;
            }
            for (i, part) in row.chunks(block).enumerate() {
                add_product(below, &mut sum[i * block..][..block], part, factor, meter)?;
            }
        }
        Ok(())
    };
    for (shift, factor) in b.chunks(block).enumerate() {
        add_row(&mut high, shift, factor, a)?;
    }
    for shift in (0..excess).rev() {
        let (lower, factor) = high.split_at_mut(shift * block);
        add_row(lower, shift, &factor[..block], step.rule())?;
    }
    Ok(())
}
