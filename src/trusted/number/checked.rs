//! Sums and products of binary numbers that ask the meter first, and keep exponents from wrapping.

use super::meter::{Failure, Meter, Metered};
use crate::trusted::bigfloat::{Bounds, Dyadic};

/// `a + b`.
#[inline(always)]
pub(crate) fn plus(a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<Dyadic> {
    allow_sum(a, b, meter).map(|()| a.sum(b))
}

/// `a - b`.
#[inline(always)]
pub(crate) fn minus(a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<Dyadic> {
    allow_sum(a, b, meter).map(|()| a.difference(b))
}

#[inline(always)]
fn allow_sum(a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<()> {
    let gap = if a.is_zero() || b.is_zero() { 0 } else { a.lowest_exponent().abs_diff(b.lowest_exponent()) };
    meter.write(gap / 64 + a.limb_count().max(b.limb_count()))
}

/// `a * b`.
#[inline(always)]
pub(crate) fn product(a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<Dyadic> {
    if (a.lowest_exponent() + b.lowest_exponent()).abs() > 2 * Bounds::WIDEST.exponent {
        return Err(Failure::TooCostly);
    }
    meter.multiply(a.limb_count(), b.limb_count())?;
    Ok(super::fraction::times(a, b))
}
