//! Products and powers.

use super::natural::Kernels;
use super::short;
use super::span::{Span, place_of};
use crate::trusted::bigfloat::{Dyadic, Rounded};

/// `a * b`.
pub fn exact_product(a: &Dyadic, b: &Dyadic) -> Dyadic {
    match (a.short(), b.short()) {
        (Some(a), Some(b)) if short::multiplies(a, b) && a.len.min(b.len) <= 2 => {
            let (long, short) = if a.len >= b.len { (a, b) } else { (b, a) };
            short::narrow_product(long, short)
        }
        (Some(a), Some(b)) if short::multiplies(a, b) => short::product(a, b, None),
        _ => Kernels::fastest().whole_product(a, b),
    }
}

impl Kernels {
    #[inline(never)]
    fn whole_product(self, a: &Dyadic, b: &Dyadic) -> Dyadic {
        let (x, y) = (Span::of(a), Span::of(b));
        if x.limbs.is_empty() || y.limbs.is_empty() {
            return Dyadic::zero();
        }
        let (negative, len) = (a.is_negative() != b.is_negative(), x.limbs.len() + y.limbs.len());
        Dyadic::build(
            negative,
            len,
            x.place + y.place,
            #[inline(always)]
            |out| self.product(out, x.limbs, y.limbs),
        )
    }

    /// `a * b` within a relative `2^-precision`, and never larger in magnitude.
    pub(super) fn multiply(self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        let (x, y) = (Span::of(a), Span::of(b));
        if x.limbs.is_empty() || y.limbs.is_empty() {
            return Rounded { value: Dyadic::zero(), exact: true };
        }
        // 2^E <= |a * b| < 2^(E + 2), and the window loses less than 2 * B^cut <= 2^(E - precision).
        let exponent = x.exponent() + y.exponent();
        let cut = place_of(exponent - precision as i64 - 1);
        let (negative, place) = (a.is_negative() != b.is_negative(), x.place + y.place);
        let exact = cut <= place_of(a.lowest_exponent() + b.lowest_exponent());
        let value = match (a.short(), b.short()) {
            (Some(a), Some(b)) if short::multiplies(a, b) => short::product(a, b, Some(cut)),
            _ if exact => self.whole_product(a, b),
            _ => {
                let (len, skip) = ((place_of(exponent + 1) + 1 - cut) as usize, (cut - place) as usize);
                Dyadic::build(negative, len, cut, |out| self.window(out, x.limbs, y.limbs, skip))
            }
        };
        Rounded { value, exact }
    }

    /// `x^n` for `n >= 1`, within a factor `(1 - 2^-precision)^(n - 1)`: squaring doubles the number of such
    /// factors, and each product adds one.
    pub(super) fn power(self, x: &Dyadic, n: u32, precision: usize) -> Rounded<Dyadic> {
        let (mut result, mut exact) = (None, true);
        for bit in (0..n.ilog2()).rev() {
            let base = result.as_ref().unwrap_or(x);
            let mut step = self.multiply(base, base, precision);
            if n >> bit & 1 == 1 {
                exact &= step.exact;
                step = self.multiply(&step.value, x, precision);
            }
            exact &= step.exact;
            result = Some(step.value);
        }
        Rounded { value: result.unwrap_or_else(|| x.clone()), exact }
    }
}
