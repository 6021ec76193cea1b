//! Sums and differences.

use dashu_int::Sign;

use super::natural::linear::{add, subtract};
use super::short;
use super::span::{Span, place_of};
use crate::trusted::bigfloat::dyadic::Short;
use crate::trusted::bigfloat::{Dyadic, Rounded};

/// `a ± b`, within `2^-precision * (|a| + |b|)`.
pub fn rounded_sum(a: &Dyadic, sign: Sign, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
    let minus = sign == Sign::Negative;
    let (x, y) = (Span::of(a), Span::of(b));
    let (x_negative, y_negative) = (a.is_negative(), b.is_negative() != minus);
    if a.is_zero() || b.is_zero() {
        let (x, negative) = if b.is_zero() { (x, x_negative) } else { (y, y_negative) };
        return rounded(x, negative, precision);
    }
    // Each operand loses less than B^cut <= 2^(E - precision - 1), and |a| + |b| >= 2^E.
    let cut = place_of(x.exponent().max(y.exponent()) - precision as i64 - 1);
    let exact = cut <= x.place.min(y.place);
    let value = match short_terms(a, b, minus) {
        Some((a, b)) => short::sum(a, b, Some(cut)),
        None => signed_sum(x.truncated(cut), x_negative, y.truncated(cut), y_negative),
    };
    Rounded { value, exact }
}

/// `±x` truncated, within `2^-precision * x`.
pub fn rounded(x: Span, negative: bool, precision: usize) -> Rounded<Dyadic> {
    if x.limbs.is_empty() {
        return Rounded { value: Dyadic::zero(), exact: true };
    }
    let kept = x.truncated(place_of(x.exponent() - precision as i64));
    Rounded { value: Dyadic::from_limbs(negative, kept.limbs, kept.place), exact: kept.place == x.place }
}

/// `a ± b`.
pub fn exact_sum(a: &Dyadic, sign: Sign, b: &Dyadic) -> Dyadic {
    let minus = sign == Sign::Negative;
    if let Some((a, b)) = short_terms(a, b, minus) {
        short::sum(a, b, None)
    } else if b.is_zero() {
        a.clone()
    } else if a.is_zero() {
        if minus { b.clone().negated() } else { b.clone() }
    } else {
        signed_sum(Span::of(a), a.is_negative(), Span::of(b), b.is_negative() != minus)
    }
}

#[inline(always)]
fn short_terms<'a>(a: &'a Dyadic, b: &'a Dyadic, minus: bool) -> Option<(Short<'a>, Short<'a>)> {
    let (a, b) = (a.short()?, b.short()?);
    short::adds(a, b).then_some((a, Short { negative: b.negative != minus, ..b }))
}

/// `±x ± y`. It takes as many limbs as lie between the ends of the two.
#[inline(never)]
fn signed_sum(x: Span, x_negative: bool, y: Span, y_negative: bool) -> Dyadic {
    let end = x.end().max(y.end());
    let place = x.place.min(y.place);
    let len = usize::try_from(end - place + 1).expect("the sum fits in memory");
    let swap = x_negative != y_negative && {
        let differs = (place..end).rev().find(|&place| x.limb(place) != y.limb(place));
        differs.is_some_and(|place| x.limb(place) < y.limb(place))
    };
    let (first, second, negative) = if swap { (y, x, y_negative) } else { (x, y, x_negative) };
    Dyadic::build(negative, len, place, |out| {
        out[(first.place - place) as usize..][..first.limbs.len()].copy_from_slice(first.limbs);
        let overlap = &mut out[(second.place - place) as usize..];
        if x_negative == y_negative {
            add(overlap, second.limbs);
        } else {
            subtract(overlap, second.limbs);
        }
    })
}
