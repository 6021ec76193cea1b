//! Lattice reduction (Lenstra, Lenstra and Lovász 1982) for a nearly reduced basis with one long column.
//!
//! The column is fed in from its leading end, a few bits a round. A round is so well conditioned that doubles
//! can find its row operations ([`triangle`]), which are then applied to the exact rows at once ([`combine`]).

mod combine;
#[cfg(test)]
mod tests;
mod triangle;

use alloc::vec::Vec;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::trusted::number::{Meter, Metered};
use triangle::{BITS_PER_ROUND, Triangle};

/// A relation must hold to this many bits more than it took to find it.
pub(crate) const CONFIRMING_BITS: usize = 32;

/// Short integers `m`, not all zero, for which `sum m[i] * values[i]` vanishes as far as can be seen.
///
/// Each value is a real number times one common power of two, wrong by at most 1. A relation among `n` values
/// with coefficients of `h` bits shows once they have about `n * (h + n / 16) + CONFIRMING_BITS` bits. The search
/// ends as soon as it does, so further bits cost little. Values of like size work best.
pub(crate) fn integer_relation(values: &[IBig], meter: &mut Meter) -> Metered<Option<Vec<IBig>>> {
    let count = values.len();
    meter.write((count as u64).pow(2))?;
    let row = |(i, value): (usize, &IBig)| unit_vector(i, count).chain([value.clone()]).collect();
    let mut feed = Feed::new(values.iter().enumerate().map(row).collect(), count);
    while feed.shift > CONFIRMING_BITS {
        feed.round(CONFIRMING_BITS, meter)?;
        let is_noise = |row: &&Vec<IBig>| {
            (&row[count]).unsigned_abs() <= row[..count].iter().map(UnsignedAbs::unsigned_abs).sum::<UBig>()
        };
        if let Some(row) = feed.rows.iter().find(is_noise) {
            return Ok(Some(row[..count].to_vec()));
        }
    }
    Ok(None)
}

/// The matrix that turns independent rows into a reduced basis. All but their last column should be short.
pub(crate) fn reducing_matrix(rows: &[Vec<IBig>], meter: &mut Meter) -> Metered<Vec<Vec<IBig>>> {
    let (count, width) = (rows.len(), rows[0].len());
    let tracked = |(i, row): (usize, &Vec<IBig>)| row.iter().cloned().chain(unit_vector(i, count)).collect();
    let mut feed = Feed::new(rows.iter().enumerate().map(tracked).collect(), width - 1);
    while feed.shift > 0 {
        feed.round(0, meter)?;
    }
    feed.round(0, meter)?;
    Ok(feed.rows.into_iter().map(|mut row| row.split_off(width)).collect())
}

fn unit_vector(one: usize, length: usize) -> impl Iterator<Item = IBig> {
    (0..length).map(move |i| IBig::from(u8::from(i == one)))
}

/// Rows whose entry at `long` counts in units of `2^shift`. Later entries are only carried along.
struct Feed {
    rows: Vec<Vec<IBig>>,
    long: usize,
    shift: usize,
    is_reduced: bool,
}

impl Feed {
    fn new(rows: Vec<Vec<IBig>>, long: usize) -> Self {
        Self { rows, long, shift: usize::MAX, is_reduced: false }
    }

    /// Lowers the shift, but not below `least_shift`, and reduces.
    fn round(&mut self, least_shift: usize, meter: &mut Meter) -> Metered<()> {
        let excess = |row: &Vec<IBig>| row[self.long].bit_len().saturating_sub(self.length(row));
        let wanted = self.rows.iter().map(excess).fold(0, usize::max).saturating_sub(BITS_PER_ROUND);
        let step = if self.is_reduced { BITS_PER_ROUND } else { 1 };
        self.shift = wanted.min(self.shift.saturating_sub(step)).max(least_shift);

        let mut triangle = self.triangle(meter)?;
        triangle.reduce(meter)?;
        self.is_reduced = !triangle.is_held_up;
        combine::apply(&triangle.operations(), &mut self.rows, meter)?;
        if triangle.has_skipped {
            let (shifts, factors) = self.triangle(meter)?.coarse_combinations();
            let mut combinations = self.rows.clone();
            combine::apply(&factors, &mut combinations, meter)?;
            for ((row, combination), shift) in self.rows.iter_mut().zip(combinations).zip(shifts) {
                row.iter_mut().zip(combination).for_each(|(a, b)| *a -= b << shift);
            }
        }
        Ok(())
    }

    /// The most bits in the short part of a row.
    fn length(&self, row: &[IBig]) -> usize {
        row[..self.long].iter().map(IBig::bit_len).fold(0, usize::max)
    }

    fn triangle(&self, meter: &mut Meter) -> Metered<Triangle> {
        // Centred, so that rows of very different lengths still have squares.
        let lengths = || self.rows.iter().map(|row| self.length(row));
        let unit = lengths().fold(usize::MAX, usize::min).midpoint(lengths().fold(0, usize::max));
        let floats = self.rows.iter().map(|row| {
            let short = row[..self.long].iter().map(|a| to_float(a, unit));
            short.chain([to_float(&row[self.long], unit + self.shift)]).collect()
        });
        Triangle::new(floats.collect(), meter)
    }
}

/// About `a / 2^unit`.
fn to_float(a: &IBig, unit: usize) -> f64 {
    let dropped = a.bit_len().saturating_sub(62);
    let leading = if dropped == 0 { i64::try_from(a) } else { i64::try_from(a >> dropped) };
    let exponent = (dropped as i64 - unit as i64).clamp(-2000, 2000);
    libm::scalbn(leading.expect("it has 62 bits") as f64, exponent as i32)
}
