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
    let gap = if a.is_zero() || b.is_zero() { 0 } else { a.place().abs_diff(b.place()) };
    meter.write(gap + a.limb_count().max(b.limb_count()))
}

/// `a * b`.
#[inline(always)]
pub(crate) fn product(a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<Dyadic> {
    allow_product(a, b, meter).map(|()| super::fraction::times(a, b))
}

#[inline(always)]
fn allow_product(a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<()> {
    if (a.place() + b.place()).abs() > Bounds::WIDEST.exponent / 32 {
        return Err(Failure::TooCostly);
    }
    meter.multiply(a.limb_count(), b.limb_count())
}

/// `out = a + b`, or `a - b` if `MINUS`.
#[inline(always)]
pub(super) fn set_sum<const MINUS: bool>(
    out: &mut Dyadic,
    a: &Dyadic,
    b: &Dyadic,
    meter: &mut Meter,
) -> Metered<()> {
    allow_sum(a, b, meter)?;
    *out = if MINUS { a.difference(b) } else { a.sum(b) };
    Ok(())
}

/// `out = a * b`.
#[inline(always)]
pub(super) fn set_product(out: &mut Dyadic, a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<()> {
    allow_product(a, b, meter)?;
    if a.is_one() || b.is_one() {
        set_copy(out, if a.is_one() { b } else { a });
    } else {
        *out = a.product(b);
    }
    Ok(())
}

/// `a * b`, which is made in `room` unless `b` is 1.
#[inline(always)]
pub(super) fn times_in<'a>(
    room: &'a mut Dyadic,
    a: &'a Dyadic,
    b: &Dyadic,
    meter: &mut Meter,
) -> Metered<&'a Dyadic> {
    if b.is_one() { Ok(a) } else { set_product(room, a, b, meter).map(|()| &*room) }
}

/// Most denominators are 1, and so was the one before.
#[inline(always)]
pub(super) fn set_copy(out: &mut Dyadic, x: &Dyadic) {
    if !(out.is_one() && x.is_one()) {
        *out = x.clone();
    }
}
