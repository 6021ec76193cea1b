//! Writes exact fractions and maps to a tape, in as few operations as their zeros and ones allow.

use super::map::Map;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::Fraction;
use crate::trusted::tape::{Index, Op, Tape};

impl Tape {
    pub(super) fn push_fraction(&mut self, Fraction { top, bottom }: Fraction) -> Index {
        let top = self.push_exact(top);
        self.push_over(top, bottom)
    }

    /// `√(a/b) = |a| / √(ab)`, so the root is of a short number. The fraction is positive.
    pub(super) fn push_square_root(&mut self, Fraction { top, bottom }: Fraction) -> Index {
        if bottom.is_one() {
            let radicand = self.push_exact(top);
            return self.push(Op::Root(radicand, 2));
        }
        let product = self.push_exact(top.product(&bottom));
        let inverse = self.push(Op::InverseRoot(product, 2));
        self.push_linear(inverse, if top.is_negative() { top.negated() } else { top }, Dyadic::zero())
    }

    fn push_over(&mut self, x: Index, divisor: Dyadic) -> Index {
        if divisor.is_one() {
            return x;
        }
        let divisor = self.push_exact(divisor);
        self.push(Op::Div(x, divisor))
    }

    /// `factor · x + offset`, for a factor that is not zero.
    fn push_linear(&mut self, x: Index, factor: Dyadic, offset: Dyadic) -> Index {
        let negative = factor.is_negative() && !offset.is_zero();
        let factor = if negative { factor.negated() } else { factor };
        let product = if factor.is_one() {
            x
        } else {
            let factor = self.push_exact(factor);
            self.push(Op::Mul(x, factor))
        };
        if offset.is_zero() {
            return product;
        }
        let offset = self.push_exact(offset);
        self.push(if negative { Op::Sub(offset, product) } else { Op::Add(product, offset) })
    }

    /// Applies an invertible map. `x` occurs once in each form, so that a ball sees how the map contracts.
    pub(super) fn push_map(&mut self, x: Index, Map { a, b, c, d }: Map) -> Index {
        if c.is_zero() && a == d && !b.is_zero() {
            let offset = self.push_fraction(Fraction { top: b, bottom: d });
            return self.push(Op::Add(x, offset));
        }
        if c.is_zero() {
            let top = self.push_linear(x, a, b);
            return self.push_over(top, d);
        }
        if a.is_zero() {
            let (bottom, top) = (self.push_linear(x, c, d), self.push_exact(b));
            return self.push(Op::Div(top, bottom));
        }
        // (Ax + B)/(Cx + D) = (A + (BC - AD)/(Cx + D))/C
        let determinant = self.push_exact(b.product(&c).difference(&a.product(&d)));
        let bottom = self.push_linear(x, c.clone(), d);
        let remainder = self.push(Op::Div(determinant, bottom));
        let top = self.push_linear(remainder, Dyadic::one(), a);
        self.push_over(top, c)
    }
}
