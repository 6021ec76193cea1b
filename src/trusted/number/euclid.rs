//! Euclid's steps on long integers, in the time of a few products for each halving of the length.
//!
//! This is Möller's form of the half gcd. The steps are subtractions that leave both numbers above a floor, so
//! those found on the leading parts are right for the whole numbers, and none is ever taken back.

use super::checked::{minus, plus, product};
use super::meter::{Meter, Metered};
use crate::trusted::bigfloat::{Backend, Dyadic, Tuned};

/// Up to this length, Lehmer's method is faster than halving. Measured on random numbers.
const LEHMER_BITS: u64 = 64 * 64;
/// A reduction may stop this far above its floor: the last few steps are cheaper among the next ones.
pub(super) const SLACK_BITS: u64 = 48;

/// The rows of a matrix `M >= 0` of determinant 1, which takes a pair after some steps to the pair before them.
pub(super) struct EuclidSteps(pub(super) [[Dyadic; 2]; 2]);

impl EuclidSteps {
    pub(super) fn none() -> Self {
        Self([[Dyadic::one(), Dyadic::zero()], [Dyadic::zero(), Dyadic::one()]])
    }

    /// Takes `times` times the other number from the one at `index`.
    pub(super) fn subtraction(index: usize, times: Dyadic) -> Self {
        let mut steps = Self::none();
        steps.0[index][1 - index] = times;
        steps
    }

    /// `M^-1 pair`.
    pub(super) fn taken(&self, [a, b]: &[Dyadic; 2], meter: &mut Meter) -> Metered<[Dyadic; 2]> {
        let [[p, q], [r, s]] = &self.0;
        Ok([
            minus(&product(s, a, meter)?, &product(q, b, meter)?, meter)?,
            minus(&product(p, b, meter)?, &product(r, a, meter)?, meter)?,
        ])
    }

    /// `M pair`.
    pub(super) fn undone(&self, [u, v]: [&Dyadic; 2], meter: &mut Meter) -> Metered<[Dyadic; 2]> {
        let mut row = |[x, y]: &[Dyadic; 2]| plus(&product(x, u, meter)?, &product(y, v, meter)?, meter);
        Ok([row(&self.0[0])?, row(&self.0[1])?])
    }

    pub(super) fn then(&self, later: &Self, meter: &mut Meter) -> Metered<Self> {
        let [[w, x], [y, z]] = &later.0;
        let ([p, r], [q, s]) = (self.undone([w, y], meter)?, self.undone([x, z], meter)?);
        Ok(Self([[p, q], [r, s]]))
    }
}

/// The least `n` with `x < 2^n`, for an integer `x >= 0`.
pub(super) fn size(x: &Dyadic) -> u64 {
    x.lowest_exponent() as u64 + x.bit_length()
}

/// The quotient and remainder of integers `a >= 0` and `b > 0`.
pub(super) fn divide(a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<(Dyadic, Dyadic)> {
    if a < b {
        return Ok((Dyadic::zero(), a.clone()));
    }
    let bits = size(a) - size(b) + 4;
    meter.divide(bits / 64 + 1, bits.min(b.bit_length()) / 64 + 1)?;
    let mut quotient = Tuned::new().div(a, b, bits as usize).value.split_at_limb(0).0;
    let mut rest = minus(a, &product(&quotient, b, meter)?, meter)?;
    // The estimate was within 1/8, so its whole part is within 1.
    if rest.is_negative() {
        (quotient, rest) = (minus(&quotient, &Dyadic::one(), meter)?, plus(&rest, b, meter)?);
    } else if rest >= *b {
        (quotient, rest) = (plus(&quotient, &Dyadic::one(), meter)?, minus(&rest, b, meter)?);
    }
    Ok((quotient, rest))
}

/// Takes the steps that leave two integers at `2^floor` or more, but for those within [`SLACK_BITS`] of that.
pub(super) fn reduce(pair: &mut [Dyadic; 2], floor: u64, meter: &mut Meter) -> Metered<Option<EuclidSteps>> {
    let Some(mut steps) = advance(pair, floor, meter)? else { return Ok(None) };
    while let Some(later) = advance(pair, floor, meter)? {
        steps = steps.then(&later, meter)?;
    }
    Ok(Some(steps))
}

/// The first part of [`reduce`], or `None` at its end. The lengths of the calls below shrink by a fifth or more.
pub(super) fn advance(pair: &mut [Dyadic; 2], floor: u64, meter: &mut Meter) -> Metered<Option<EuclidSteps>> {
    let sizes = pair.each_ref().map(size);
    let bits = sizes[0].max(sizes[1]);
    if sizes[0].min(sizes[1]) <= floor || bits <= floor + SLACK_BITS {
        return Ok(None);
    }
    let steps = if bits <= LEHMER_BITS {
        let mut cost = 100;
        let steps = Dyadic::lehmer_steps(pair, floor, &mut cost).map(EuclidSteps);
        meter.charge(cost)?;
        steps
    } else {
        by_leading_parts(pair, bits, floor, meter)?
    };
    if steps.is_some() { Ok(steps) } else { by_division(pair, floor, meter) }
}

fn by_leading_parts(
    pair: &mut [Dyadic; 2],
    bits: u64,
    floor: u64,
    meter: &mut Meter,
) -> Metered<Option<EuclidSteps>> {
    let wanted = if 5 * (bits - floor) > 2 * bits { bits / 4 } else { bits - floor };
    let cut = (bits - 2 * wanted) / 64 * 64;
    meter.write(bits / 64)?;
    let [(a_high, a_low), (b_high, b_low)] = pair.each_ref().map(|x| x.split_at_limb(cut as i64 / 64));
    // If the leading parts stay at 2^f or more, the entries are below 2^(bits - cut - f) <= 2^(f - 1). So the
    // low parts take away less than half, and the whole numbers stay above 2^(f - 1 + cut).
    let (mut high, high_floor) = ([a_high, b_high], ((bits - cut) / 2).max(floor.saturating_sub(cut)) + 1);
    let Some(steps) = reduce(&mut high, high_floor, meter)? else { return Ok(None) };
    let low = steps.taken(&[a_low, b_low], meter)?;
    for ((whole, high), low) in pair.iter_mut().zip(high).zip(low) {
        *whole = plus(&high.scaled(cut as i64), &low, meter)?;
    }
    Ok(Some(steps))
}

/// One step of any size.
fn by_division(pair: &mut [Dyadic; 2], floor: u64, meter: &mut Meter) -> Metered<Option<EuclidSteps>> {
    let (larger, floor) = (usize::from(pair[0] < pair[1]), Dyadic::one().scaled(floor as i64));
    let (quotient, rest) = divide(&minus(&pair[larger], &floor, meter)?, &pair[1 - larger], meter)?;
    if quotient.is_zero() {
        return Ok(None);
    }
    pair[larger] = plus(&rest, &floor, meter)?;
    Ok(Some(EuclidSteps::subtraction(larger, quotient)))
}
