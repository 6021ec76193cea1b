//! The first stage: a formula in plain doubles, with an error bound that the compiler derives from its shape.
//!
//! With `u = 2^-53`, each result keeps `|value| <= size` and `|value - exact| <= factor · u · size`. The factor
//! does not depend on the inputs, so it is a constant once the formula is inlined, and the run-time cost is the
//! formula twice. An overflow leaves `size` infinite or NaN for good, and then nothing is decided.

use core::cmp::Ordering;

use super::scalar::Reckoning;
use crate::trusted::interval::power_of_two;

const U: f64 = power_of_two(-53);
/// Covers a factor `1 + u`, and the few roundings in computing a `factor`, many times over.
const SLACK: f64 = 1.0 + power_of_two(-40);
/// The least size of a product. Any normal number covers underflow; the square of this one is normal too, which
/// keeps exact zeros away from the processor's slow subnormal arithmetic.
const FLOOR: f64 = power_of_two(-500);

#[derive(Clone, Copy)]
pub(super) struct Estimate {
    value: f64,
    size: f64,
    factor: f64,
}

impl Estimate {
    const UNKNOWN: Self = Self { value: f64::NAN, size: f64::NAN, factor: 1.0 };

    #[inline(always)]
    pub(super) fn exact(value: f64) -> Self {
        Self { value, size: value.abs(), factor: 0.0 }
    }

    /// The sign, if the error bound shows it.
    #[inline(always)]
    pub(super) fn sign(self) -> Option<Ordering> {
        // Rounding is monotone, so a double above the rounded bound is above the bound.
        let is_clear = self.value.abs() > self.factor * U * self.size;
        is_clear.then_some(if self.value > 0.0 { Ordering::Greater } else { Ordering::Less })
    }
}

impl Reckoning for Estimate {
    #[inline(always)]
    fn constant(self, value: i32) -> Self {
        Self::exact(value.into())
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self { value: -self.value, ..self }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self { value: self.value.abs(), ..self }
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self::UNKNOWN
    }

    /// Rounding adds at most `u · |value|`, and the operands' sizes add up to at most `(1 + u) · size`.
    #[inline(always)]
    fn sum(self, other: Self) -> Self {
        let (value, inherited) = (self.value + other.value, self.factor.max(other.factor));
        let size = if inherited == 0.0 { value.abs() } else { self.size + other.size };
        Self { value, size, factor: (1.0 + inherited) * SLACK }
    }

    #[inline(always)]
    fn difference(self, other: Self) -> Self {
        self.sum(other.negated())
    }

    /// Rounding adds at most `u · max(|value|, FLOOR)`, and the product of the operands' sizes is at most
    /// `(1 + u) · size`. Their errors add `(f + g + f · g · u) · u` times that product.
    #[inline(always)]
    fn product(self, other: Self) -> Self {
        let (f, g) = (self.factor, other.factor);
        Self {
            value: self.value * other.value,
            size: self.size * other.size + FLOOR,
            // The ones keep an infinite factor from meeting a zero.
            factor: (1.0 + f + g + (f + 1.0) * (g + 1.0) * U) * SLACK,
        }
    }

    #[inline(always)]
    fn quotient(self, _: Self) -> Self {
        Self::UNKNOWN
    }
}
