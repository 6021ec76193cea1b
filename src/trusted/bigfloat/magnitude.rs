//! Short non-negative floats with a wide exponent, for radii.
//!
//! Every operation returns an upper bound, unless its name ends in `_lower`.

use core::ops::{Add, Div, Mul};

use super::{Dyadic, Leading};
use crate::trusted::interval::{Enclosure, Interval, power_of_two, split};

/// A rounding to nearest loses a factor of at most `1 + 2^-53`. These factors make up for three of them,
/// their own product's included.
const UP: f64 = 1.0 + 2.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 2.0 * f64::EPSILON;

/// `mantissa * 2^exponent` with a mantissa in `[1, 2)`, or zero. The fields' order makes the derived order right.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Magnitude {
    exponent: i64,
    mantissa: f64,
}

impl Magnitude {
    pub(crate) const ZERO: Self = Self { exponent: i64::MIN, mantissa: 0.0 };

    /// Exactly `x * 2^exponent`, for a finite `x > 0`.
    #[inline]
    pub(crate) fn new(x: f64, exponent: i64) -> Self {
        let (mantissa, shift) = split(x);
        Self { exponent: exponent + shift, mantissa }
    }

    #[inline]
    pub(crate) const fn power_of_two(exponent: i64) -> Self {
        Self { exponent, mantissa: 1.0 }
    }

    #[inline]
    pub(crate) fn of(x: Option<Leading>) -> Self {
        x.map_or(Self::ZERO, |x| Self::new(((x.bits >> 11) as i64 + 1) as f64, x.exponent + 11))
    }

    #[inline]
    pub(crate) fn of_lower(x: Option<Leading>) -> Self {
        x.map_or(Self::ZERO, |x| Self::new((x.bits >> 11) as i64 as f64, x.exponent + 11))
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The mantissa and the exponent of a non-zero magnitude.
    #[inline]
    pub(crate) fn parts(self) -> (f64, i64) {
        (self.mantissa, self.exponent)
    }

    /// The `e` with `2^e <= self < 2^(e + 1)`, and `i64::MIN` for zero.
    #[inline]
    pub(crate) fn exponent(self) -> i64 {
        self.exponent
    }

    pub(crate) fn to_dyadic(self) -> Dyadic {
        if self.is_zero() { Dyadic::zero() } else { Dyadic::from_f64(self.mantissa).scaled(self.exponent) }
    }

    /// Exactly `self * 2^by`.
    #[inline]
    pub(crate) fn scaled(self, by: i64) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent + by, ..self } }
    }

    /// For a magnitude that is not zero.
    pub(crate) fn root(self, degree: u32) -> Self {
        let (size, exponent) = self.enclosure().root(degree).magnitude();
        Self::new(size, exponent)
    }

    /// One over the root, for a magnitude that is not zero.
    pub(crate) fn inverse_root(self, degree: u32) -> Self {
        let (size, exponent) = self.enclosure().root(degree).magnitude_lower();
        Self::power_of_two(0) / Self::new(size, exponent)
    }

    fn enclosure(self) -> Enclosure {
        Enclosure::new(Interval::point(self.mantissa), self.exponent)
    }

    /// At least the mantissa that a smaller, non-zero magnitude has on this one's scale.
    #[inline]
    fn align(self, smaller: Self) -> f64 {
        smaller.mantissa * power_of_two(smaller.exponent.saturating_sub(self.exponent).max(-100))
    }

    /// At most `self - other`, or `None` if that may not be positive.
    #[inline]
    pub(crate) fn sub_lower(self, other: Self) -> Option<Self> {
        if self <= other {
            None
        } else if other.is_zero() {
            Some(self)
        } else {
            Some(Self::new((self.mantissa - self.align(other)) * DOWN, self.exponent))
        }
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        if small.is_zero() {
            large
        } else {
            Self::new((large.mantissa + large.align(small)) * UP, large.exponent)
        }
    }
}

impl Mul for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self::new(self.mantissa * other.mantissa * UP, self.exponent + other.exponent)
    }
}

impl Div for Magnitude {
    type Output = Self;

    /// For a divisor that is not zero.
    #[inline]
    fn div(self, other: Self) -> Self {
        if self.is_zero() {
            return self;
        }
        Self::new(self.mantissa / other.mantissa * UP, self.exponent - other.exponent)
    }
}
