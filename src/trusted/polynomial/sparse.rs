//! What intervals show of a polynomial with few terms, at a cost that hardly depends on its degree.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering::{Greater, Less};

use dashu_int::IBig;

use super::fixed::Shape;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;

/// With more terms than one in so many, a failed attempt would cost more than expanding the polynomial.
const SPARSENESS: usize = 64;
/// A power of degree `n` changes within `1 / n`, so each place where terms tie takes `2 log n` parts.
const MAX_PARTS: usize = 256;

/// The exponents and coefficients of a polynomial, and of `x` times its derivative.
pub(super) struct Sparse([Vec<(usize, Enclosure)>; 2]);

impl Sparse {
    pub(super) fn new(f: &[IBig]) -> Option<Self> {
        let terms = || f.iter().enumerate().filter(|(_, a)| !a.is_zero());
        let enclosure = |a: IBig| Dyadic::from_parts(a, 0).enclosure();
        (terms().count() <= f.len() / SPARSENESS).then(|| {
            let values = terms().map(|(i, a)| (i, enclosure(a.clone())));
            Self([values.collect(), terms().map(|(i, a)| (i, enclosure(a * i))).collect()])
        })
    }

    /// The same for `f(-x)`.
    pub(super) fn mirrored(&self) -> Self {
        let mirror = |&(i, a): &(usize, Enclosure)| (i, if i % 2 == 1 { -a } else { a });
        Self(self.0.each_ref().map(|terms| terms.iter().map(mirror).collect()))
    }

    /// Between two positive numbers. As to roots, it holds for every divisor of the polynomial too.
    pub(super) fn shape(&self, ends: (Dyadic, Dyadic)) -> Shape {
        if has_no_root(&self.0[0], ends.clone()) {
            Shape::NoRoot
        } else if has_no_root(&self.0[1], ends) {
            Shape::Monotone
        } else {
            Shape::Unknown
        }
    }
}

/// It may be false for want of parts.
fn has_no_root(terms: &[(usize, Enclosure)], ends: (Dyadic, Dyadic)) -> bool {
    let mut pending = vec![ends];
    for _ in 0..MAX_PARTS {
        let Some((low, high)) = pending.pop() else { return true };
        // Positive terms rise and negative ones fall.
        let bound = |for_positive: &Dyadic, for_negative: &Dyadic| {
            let term = |&(i, a): &(usize, Enclosure)| {
                let x = if a.sign() == Some(Greater) { for_positive } else { for_negative }.enclosure();
                if i == 0 { a } else { a * x.power(i.try_into().expect("degrees are limited to 32 bits")) }
            };
            terms.iter().map(term).fold(Enclosure::ZERO, |sum, term| sum + term).sign()
        };
        if bound(&low, &high) != Some(Greater) && bound(&high, &low) != Some(Less) {
            let middle = low.sum(&high).scaled(-1);
            pending.extend([(low, middle.clone()), (middle, high)]);
        }
    }
    false
}
