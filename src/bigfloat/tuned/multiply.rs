//! Products and powers.

use super::natural::Kernels;
use super::natural::scratch::zeroed;
use super::span::{Span, place_of};
use crate::bigfloat::{Dyadic, Rounded};

impl Kernels {
    /// `a * b`.
    #[inline]
    pub(super) fn exact_product(self, a: &Dyadic, b: &Dyadic) -> Dyadic {
        let (x, y) = (Span::of(a), Span::of(b));
        if x.limbs.is_empty() || y.limbs.is_empty() {
            return Dyadic::zero();
        }
        let mut limbs = zeroed(x.limbs.len() + y.limbs.len());
        self.product(&mut limbs, x.limbs, y.limbs);
        Dyadic::from_limbs(a.is_negative() != b.is_negative(), limbs, x.place + y.place)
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
        if cut <= place_of(a.lowest_exponent() + b.lowest_exponent()) {
            return Rounded { value: self.exact_product(a, b), exact: true };
        }
        let mut limbs = zeroed((place_of(exponent + 1) + 1 - cut) as usize);
        self.window(&mut limbs, x.limbs, y.limbs, (cut - x.place - y.place) as usize);
        Rounded { value: Dyadic::from_limbs(a.is_negative() != b.is_negative(), limbs, cut), exact: false }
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
