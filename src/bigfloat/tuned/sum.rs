//! Sums and differences.

use super::natural::linear::{add, negate, subtract};
use super::natural::scratch::zeroed;
use super::span::{Span, place_of};
use crate::bigfloat::{Dyadic, Rounded};

/// `a + b`, or `a - b` if `minus`, within `2^-precision * (|a| + |b|)`.
#[inline]
pub fn rounded_sum(a: &Dyadic, b: &Dyadic, minus: bool, precision: usize) -> Rounded<Dyadic> {
    let (x, y) = (Span::of(a), Span::of(b));
    let (x_negative, y_negative) = (a.is_negative(), b.is_negative() != minus);
    if a.is_zero() || b.is_zero() {
        let (x, negative) = if b.is_zero() { (x, x_negative) } else { (y, y_negative) };
        return rounded(x, negative, precision);
    }
    // Each operand loses less than B^cut <= 2^(E - precision - 1), and |a| + |b| >= 2^E.
    let cut = place_of(x.exponent().max(y.exponent()) - precision as i64 - 1);
    let exact = cut <= x.place.min(y.place);
    Rounded { value: signed_sum(x.truncated(cut), x_negative, y.truncated(cut), y_negative), exact }
}

/// `±x` truncated, within `2^-precision * x`.
pub fn rounded(x: Span, negative: bool, precision: usize) -> Rounded<Dyadic> {
    if x.limbs.is_empty() {
        return Rounded { value: Dyadic::zero(), exact: true };
    }
    let kept = x.truncated(place_of(x.exponent() - precision as i64));
    let mut limbs = zeroed(kept.limbs.len());
    limbs.copy_from_slice(kept.limbs);
    Rounded { value: Dyadic::from_limbs(negative, limbs, kept.place), exact: kept.place == x.place }
}

/// `a + b`, or `a - b` if `minus`.
#[inline]
pub fn exact_sum(a: &Dyadic, b: &Dyadic, minus: bool) -> Dyadic {
    if b.is_zero() {
        a.clone()
    } else if a.is_zero() {
        if minus { b.clone().negated() } else { b.clone() }
    } else {
        signed_sum(Span::of(a), a.is_negative(), Span::of(b), b.is_negative() != minus)
    }
}

/// `±x ± y`. It takes as many limbs as lie between the ends of the two.
fn signed_sum(x: Span, x_negative: bool, y: Span, y_negative: bool) -> Dyadic {
    let size = |x: Span| (x.end(), x.limbs.last().copied());
    let (large, small, mut negative) =
        if size(x) >= size(y) { (x, y, x_negative) } else { (y, x, y_negative) };
    let place = x.place.min(y.place);
    let mut limbs = zeroed(usize::try_from(large.end() - place).expect("the sum fits in memory"));
    let out = limbs.as_mut_slice();
    out[(large.place - place) as usize..].copy_from_slice(large.limbs);
    let overlap = &mut out[(small.place - place) as usize..];
    if x_negative == y_negative {
        if add(overlap, small.limbs) {
            limbs.push(1);
        }
    } else if subtract(overlap, small.limbs) {
        negate(out);
        negative = !negative;
    }
    Dyadic::from_limbs(negative, limbs, place)
}
