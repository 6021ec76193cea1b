//! Exact sums of products, in one accumulator.

use dashu_int::Sign;

use super::natural::Kernels;
use super::natural::linear::{add, complement};
use super::span::Span;
use crate::trusted::bigfloat::Dyadic;

/// `±a * b`.
pub type Term<'a> = (Sign, &'a Dyadic, &'a Dyadic);

impl Kernels {
    /// The sum of the terms. It takes as many limbs as lie between the ends of the products.
    #[inline]
    pub(super) fn sum_of_products(self, terms: &[Term]) -> Dyadic {
        let mut terms = terms.iter().filter(|(_, a, b)| !a.is_zero() && !b.is_zero()).map(|&(sign, a, b)| {
            ((sign == Sign::Negative) ^ a.is_negative() ^ b.is_negative(), Span::of(a), Span::of(b))
        });
        let Some((negative, a, b)) = terms.next() else { return Dyadic::zero() };
        let (place, end) = terms.clone().fold((a.place + b.place, a.end() + b.end()), |ends, (_, a, b)| {
            (ends.0.min(a.place + b.place), ends.1.max(a.end() + b.end()))
        });
        // There are fewer than 2^63 terms, so one more limb holds the carries and a sign.
        let len = usize::try_from(end - place + 1).expect("the sum fits in memory");
        let mut flipped = false;
        let sum = Dyadic::build(negative, len, place, |out| {
            let start = |a: Span, b: Span| (a.place + b.place - place) as usize;
            self.product(&mut out[start(a, b)..][..a.limbs.len() + b.limbs.len()], a.limbs, b.limbs);
            let mut mixed = false;
            for (sign, a, b) in terms.clone() {
                mixed |= sign != negative;
                if sign == negative {
                    self.add_product(&mut out[start(a, b)..], a.limbs, b.limbs);
                }
            }
            if !mixed {
                return;
            }
            // With `s` in `out` and `t` the terms of the other sign, this leaves t - s - 1.
            complement(out);
            for (_, a, b) in terms.filter(|term| term.0 != negative) {
                self.add_product(&mut out[start(a, b)..], a.limbs, b.limbs);
            }
            flipped = out[len - 1] >> 63 == 0;
            if flipped {
                add(out, &[1]);
            } else {
                complement(out);
            }
        });
        if flipped { sum.negated() } else { sum }
    }
}
