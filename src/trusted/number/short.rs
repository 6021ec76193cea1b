//! Fractions of two machine words, which a handle holds without a node.
//!
//! While both parts are *small*, no operation can overflow, so none needs a gcd. Wider fractions are kept in
//! lowest terms. Either way an operation fails only if its result in lowest terms does not fit.

use core::cmp::Ordering;

use crate::trusted::bigfloat::gcd_u64;
use crate::trusted::interval::{Interval, odd_parts, power_of_two};

/// `top / bottom`, with `top > i64::MIN` and `0 < bottom <= MAX_BOTTOM`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortFraction {
    top: i64,
    bottom: u64,
}

impl ShortFraction {
    /// A denominator shares a pointer's word with one tag bit.
    const MAX_BOTTOM: u64 = (usize::MAX >> 1) as u64;

    /// For parts that [`parts`](Self::parts) gave.
    #[inline(always)]
    pub(crate) const fn from_parts(top: i64, bottom: u64) -> Self {
        Self { top, bottom }
    }

    #[inline(always)]
    pub(crate) const fn parts(self) -> (i64, u64) {
        (self.top, self.bottom)
    }

    /// Any quotient whose divisor is not zero, if it fits.
    #[inline]
    pub(crate) fn new(top: i64, bottom: u64) -> Option<Self> {
        if (Self { top, bottom }).is_small() {
            return Some(Self { top, bottom });
        }
        let common = gcd_u64(top.unsigned_abs(), bottom);
        let size = i128::from(top.unsigned_abs() / common);
        Self::of_coprime(if top < 0 { -size } else { size }, u128::from(bottom / common))
    }

    #[inline]
    fn of_coprime(top: i128, bottom: u128) -> Option<Self> {
        let fits = top.unsigned_abs() <= i64::MAX as u128 && bottom <= u128::from(Self::MAX_BOTTOM);
        fits.then_some(Self { top: top as i64, bottom: bottom as u64 })
    }

    /// A finite double, if it fits. It holds in any floating-point mode.
    #[inline]
    pub(crate) fn of_double(x: f64) -> Option<Self> {
        let (odd, exponent) = odd_parts(x);
        if x.abs() >= power_of_two(63) || exponent <= 1 - usize::BITS as i32 {
            return None;
        }
        Some(Self { top: odd << exponent.max(0), bottom: 1 << (-exponent).max(0) })
    }

    /// The double that it equals, if there is one. Nothing is rounded, so it holds in any floating-point mode.
    #[inline]
    pub(crate) fn to_double(self) -> Option<f64> {
        let (twos, size) = (self.bottom.trailing_zeros(), self.top.unsigned_abs());
        let size = match self.bottom >> twos {
            1 => size,
            // A wide fraction is in lowest terms.
            odd => (self.is_small() && (size as u32).is_multiple_of(odd as u32)).then(|| size / odd)?,
        };
        let is_exact = size.leading_zeros() + size.trailing_zeros() >= 64 - f64::MANTISSA_DIGITS;
        is_exact.then(|| (size as i64 * self.top.signum()) as f64 * power_of_two(-i64::from(twos)))
    }

    /// Whether both parts are below `2^31`.
    #[inline(always)]
    pub(crate) fn is_small(self) -> bool {
        (self.top.unsigned_abs() | self.bottom) >> 31 == 0
    }

    /// Whether both parts are doubles.
    #[inline(always)]
    pub(crate) fn has_double_parts(self) -> bool {
        (self.top.unsigned_abs() | self.bottom) >> f64::MANTISSA_DIGITS == 0
    }

    /// It holds in any floating-point mode: each of the roundings errs by less than `2^-52`, far from underflow.
    #[inline]
    pub(crate) fn interval(self) -> Interval {
        let quotient = self.top as f64 / self.bottom as i64 as f64;
        let error = quotient.abs() * if self.has_double_parts() { f64::EPSILON } else { 6.0 * f64::EPSILON };
        Interval { lo: quotient - error, hi: quotient + error }
    }

    #[inline]
    pub(crate) fn compare(self, other: Self) -> Ordering {
        let cross = |x: Self, y: Self| i128::from(x.top) * i128::from(y.bottom as i64);
        cross(self, other).cmp(&cross(other, self))
    }

    #[inline]
    pub(crate) fn negated(self) -> Self {
        Self { top: -self.top, ..self }
    }

    #[inline]
    pub(crate) fn lowest_terms(self) -> Self {
        let common = if self.is_small() { gcd_u64(self.top.unsigned_abs(), self.bottom) } else { 1 };
        Self { top: self.top / common as i64, bottom: self.bottom / common }
    }

    #[inline]
    pub(crate) fn sum(self, other: Self) -> Option<Self> {
        if !(self.is_small() && other.is_small()) {
            return self.lowest_terms().wide_sum(other.lowest_terms());
        }
        let (fine, coarse) = if self.bottom >= other.bottom { (self, other) } else { (other, self) };
        let (b, d) = (fine.bottom as u32, coarse.bottom as u32);
        if b == d {
            Self::new(fine.top + coarse.top, fine.bottom)
        } else if b.is_multiple_of(d) {
            Self::new(fine.top + coarse.top * i64::from(b / d), fine.bottom)
        } else {
            Self::new(fine.top * i64::from(d) + coarse.top * i64::from(b), fine.bottom * coarse.bottom)
        }
    }

    /// `a/(gp) + b/(gq) = (aq + bp)/(gpq)`, and from lowest terms only a divisor of `g` can cancel.
    fn wide_sum(self, other: Self) -> Option<Self> {
        let shared = gcd_u64(self.bottom, other.bottom);
        let (p, q) = (self.bottom / shared, other.bottom / shared);
        let unshared = p.checked_mul(q)?;
        let top = i128::from(self.top) * i128::from(q) + i128::from(other.top) * i128::from(p);
        let common = gcd_u64((top.unsigned_abs() % u128::from(shared)) as u64, shared);
        Self::of_coprime(top / i128::from(common), u128::from(unshared) * u128::from(shared / common))
    }

    #[inline]
    pub(crate) fn product(self, other: Self) -> Option<Self> {
        if self.is_small() && other.is_small() {
            return Self::new(self.top * other.top, self.bottom * other.bottom);
        }
        self.lowest_terms().wide_product(other.lowest_terms())
    }

    /// From lowest terms, factors can only cancel crosswise.
    fn wide_product(self, other: Self) -> Option<Self> {
        let crosswise = |x: Self, y: Self| {
            let common = gcd_u64(x.top.unsigned_abs(), y.bottom);
            (i128::from(x.top / common as i64), u128::from(y.bottom / common))
        };
        let ((a, d), (c, b)) = (crosswise(self, other), crosswise(other, self));
        Self::of_coprime(a * c, b * d)
    }

    /// Also `None` if the divisor is zero.
    #[inline]
    pub(crate) fn quotient(self, other: Self) -> Option<Self> {
        // The inverse may exceed `MAX_BOTTOM`, which a product does not mind.
        let inverse =
            Self { top: other.bottom as i64 * other.top.signum(), bottom: other.top.unsigned_abs() };
        if other.top == 0 { None } else { self.product(inverse) }
    }
}
