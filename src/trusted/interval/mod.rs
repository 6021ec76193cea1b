//! The filter: intervals of doubles, rounded outwards by hand.
//!
//! An interval contains the exact value **and proves that it is defined**. Where a division by zero or an even
//! root of a negative number cannot be ruled out, the result is [`Interval::UNKNOWN`], and so is all that
//! depends on it. An infinite endpoint stands for an unknown finite one.

mod enclosure;
mod log;
mod log_tables;
pub(crate) mod mode;
mod root;
mod rounding;
#[cfg(test)]
mod tests;

use core::cmp::Ordering;
use core::ops::{Add, Div, Mul, Neg, Sub};

pub(crate) use enclosure::Enclosure;
pub(crate) use log::Log;
pub(crate) use rounding::{integer_parts, odd_parts, power_of_two, split};

/// Above this, `2^-52 · |r|` is a normal number, and an operand that was taken for zero is lost in the last place.
const TINY: f64 = power_of_two(-960);
/// Below this, nothing has overflowed, although some rounding modes show that only as the largest double.
const HUGE: f64 = power_of_two(1023);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) lo: f64,
    pub(crate) hi: f64,
}

// These compile to one instruction each; `f64::min` and `f64::max` pay for handling NaN.
#[inline(always)]
fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn is_same(a: f64, b: f64) -> bool {
    let (a, b) = (mode::bits_of(a), mode::bits_of(b));
    a == b || (a | b) << 1 == 0
}

/// True only if the product is no double, for normal numbers. For others it may be true regardless.
#[inline(always)]
fn is_inexact_product(a: f64, b: f64) -> bool {
    // The odd parts have 53 - z bits each, so their product has at least 105 - z_a - z_b.
    trailing_zeros(a) + trailing_zeros(b) < 52
}

/// Of the 53-bit significand of a normal number.
#[inline(always)]
fn trailing_zeros(x: f64) -> u32 {
    (x.to_bits() | 1 << 52).trailing_zeros()
}

impl Interval {
    pub(crate) const UNKNOWN: Self = Self::point(f64::NAN);

    #[inline]
    pub(crate) const fn point(x: f64) -> Self {
        Self { lo: x, hi: x }
    }

    #[inline]
    const fn between((lo, hi): (f64, f64)) -> Self {
        Self { lo, hi }
    }

    /// The interval between two rounded endpoints, each between [`TINY`] and [`HUGE`] in magnitude.
    ///
    /// In any rounding mode the exact value lies between the neighbours of the rounded `r`. Those are within
    /// `2^-52 · |r|` of it, and rounding is monotone.
    #[inline(always)]
    fn widened(lo: f64, hi: f64) -> Self {
        Self { lo: lo - f64::EPSILON * lo.abs(), hi: hi + f64::EPSILON * hi.abs() }
    }

    #[inline]
    pub(crate) fn is_unknown(self) -> bool {
        self.lo.is_nan()
    }

    /// Whether the value is exactly `self.lo`, which is then finite. Like [`compare`](Self::compare), it holds in
    /// any floating-point mode, so it goes by the bits: some modes take all subnormal numbers for equal.
    #[inline]
    pub(crate) fn is_point(self) -> bool {
        self.lo == self.hi && is_same(self.lo, self.hi)
    }

    /// What two intervals of one value say together.
    #[inline]
    pub(crate) fn intersect(self, other: Self) -> Self {
        // `max` and `min` pass over the NaN of an unknown interval.
        Self { lo: self.lo.max(other.lo), hi: self.hi.min(other.hi) }
    }

    #[inline]
    pub(crate) fn excludes_zero(self) -> bool {
        self.lo > 0.0 || self.hi < 0.0
    }

    /// How the value compares with zero, if the interval shows it.
    #[inline]
    pub(crate) fn sign(self) -> Option<Ordering> {
        self.compare(Self::point(0.0))
    }

    #[inline]
    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        if self.lo > other.hi {
            Some(Ordering::Greater)
        } else if self.hi < other.lo {
            Some(Ordering::Less)
        } else {
            (self.is_point() && other.is_point() && is_same(self.lo, other.lo)).then_some(Ordering::Equal)
        }
    }

    #[inline]
    pub(crate) fn abs(self) -> Self {
        if self.hi <= 0.0 {
            -self
        } else if self.lo < 0.0 {
            Self { lo: 0.0, hi: max(-self.lo, self.hi) }
        } else {
            self
        }
    }

    /// Times `2^exponent`.
    #[inline]
    pub(crate) fn scaled(self, exponent: i64) -> Self {
        if exponent == 0 {
            return self;
        }
        Self { lo: rounding::scaled(self.lo, exponent).0, hi: rounding::scaled(self.hi, exponent).1 }
    }

    /// `a + b`, a point if that is a double.
    #[inline(always)]
    pub(crate) fn sum_of(a: f64, b: f64) -> Self {
        let sum = a + b;
        // Subtracting the larger operand is exact, so one of the two tests sees any rounding.
        if sum - a == b && sum - b == a {
            return Self::point(sum);
        }
        Self::around(sum).unwrap_or_else(|| Self::point(a).add_at_extremes(Self::point(b)))
    }

    /// The sum if it is plainly exact, and else its neighbours. The test is that of [`sum_of`](Self::sum_of), but
    /// by the bits, so that a subnormal operand which was taken for zero does not come back.
    #[inline(always)]
    pub(crate) fn quick_sum_of(a: f64, b: f64) -> Result<f64, Option<Self>> {
        let (sum, bits) = (a + b, mode::bits_of);
        if bits(sum - a) == bits(b) && bits(sum - b) == bits(a) {
            Ok(sum)
        } else {
            Err(Self::around(sum).filter(|_| a != 0.0 && b != 0.0))
        }
    }

    /// The product, if the factors have so few bits that it is exact. It holds in any floating-point mode.
    #[inline(always)]
    pub(crate) fn short_product_of(a: f64, b: f64) -> Option<f64> {
        // A subnormal factor has fewer bits than it seems.
        Some(a * b)
            .filter(|&product| trailing_zeros(a) + trailing_zeros(b) >= 53 && Self::around(product).is_some())
    }

    /// `a * b`, a point if that is a double (at the ends of the range: if that is easy to see).
    #[inline(always)]
    pub(crate) fn product_of(a: f64, b: f64) -> Self {
        let quick = Self::around(a * b).filter(|_| is_inexact_product(a, b));
        quick.unwrap_or_else(|| Self::between(rounding::product(a, b)))
    }

    /// `a / b` for `b != 0`, a point if that is a double (at the ends of the range: if that is easy to see).
    #[inline(always)]
    fn quotient_of(a: f64, b: f64) -> Self {
        Self::quick_quotient_of(a, b).unwrap_or_else(|| Self::between(rounding::quotient(a, b)))
    }

    /// The neighbours of a rounded result.
    ///
    /// This and the `quick_` functions are the common cases, which call nothing, never give a point and hold
    /// in any floating-point mode. They give `None` near the ends of the range, and if any endpoint is NaN.
    #[inline(always)]
    pub(crate) fn around(rounded: f64) -> Option<Self> {
        Self::around_below(rounded, HUGE)
    }

    /// The same for a result that must be smaller than `limit`, which is at most [`HUGE`].
    #[inline(always)]
    fn around_below(rounded: f64, limit: f64) -> Option<Self> {
        // Without their signs, the bits of doubles are in the order of the magnitudes.
        let (least, size) = (TINY.to_bits() << 1, rounded.to_bits() << 1);
        (size.wrapping_sub(least + 1) < (limit.to_bits() << 1) - least - 1)
            .then(|| Self::widened(rounded, rounded))
    }

    /// Also `None` if the product may be a double or an integer.
    #[inline(always)]
    pub(crate) fn quick_product_of(a: f64, b: f64) -> Option<Self> {
        if is_inexact_product(a, b) { Self::around_below(a * b, power_of_two(52)) } else { None }
    }

    /// Also `None` if the quotient may be a double. An exact one times `b` is the double `a`.
    #[inline(always)]
    pub(crate) fn quick_quotient_of(a: f64, b: f64) -> Option<Self> {
        if b == 0.0 {
            return None;
        }
        Self::around(a / b).filter(|_| is_inexact_product(a / b, b))
    }

    #[inline(always)]
    pub(crate) fn quick_add(self, other: Self) -> Option<Self> {
        let (lo, hi) = (self.lo + other.lo, self.hi + other.hi);
        (min(lo.abs(), hi.abs()) > TINY && lo.abs() + hi.abs() < HUGE).then(|| Self::widened(lo, hi))
    }

    #[inline(always)]
    pub(crate) fn quick_mul(self, other: Self) -> Option<Self> {
        Self::of_corners([self.lo * other.lo, self.lo * other.hi, self.hi * other.lo, self.hi * other.hi])
    }

    /// Also `None` if the divisor may be zero. A subnormal one that is taken for zero counts as that.
    #[inline(always)]
    pub(crate) fn quick_div(self, other: Self) -> Option<Self> {
        // The test comes first, for threads that trap a division by zero.
        if !other.excludes_zero() {
            return None;
        }
        Self::of_corners([self.lo / other.lo, self.lo / other.hi, self.hi / other.lo, self.hi / other.hi])
    }

    #[inline(always)]
    fn of_corners([a, b, c, d]: [f64; 4]) -> Option<Self> {
        let (lo, hi) = (min(min(a, b), min(c, d)), max(max(a, b), max(c, d)));
        // The sum shows a NaN that `min` may have dropped. A subnormal factor taken for zero gives a zero corner.
        let (a, b, c, d) = (a.abs(), b.abs(), c.abs(), d.abs());
        (min(min(a, b), min(c, d)) > TINY && (a + b) + (c + d) < HUGE).then(|| Self::widened(lo, hi))
    }

    /// Also `None` if the interval contains zero.
    #[inline(always)]
    pub(crate) fn quick_square(self) -> Option<Self> {
        let (a, b) = (self.lo * self.lo, self.hi * self.hi);
        (min(min(a, b), self.lo * self.hi) > TINY && a + b < HUGE)
            .then(|| Self::widened(min(a, b), max(a, b)))
    }

    #[cold]
    fn add_at_extremes(self, other: Self) -> Self {
        Self { lo: rounding::sum(self.lo, other.lo).0, hi: rounding::sum(self.hi, other.hi).1 }
    }

    #[cold]
    fn mul_at_extremes(self, other: Self) -> Self {
        if self.is_unknown() || other.is_unknown() {
            return Self::UNKNOWN;
        }
        // A loop that has left the range of doubles comes here at every step.
        if self.excludes_zero() && other.excludes_zero() {
            let (a, b) = (self.abs(), other.abs());
            let size = Self { lo: rounding::product(a.lo, b.lo).0, hi: rounding::product(a.hi, b.hi).1 };
            return if (self.lo < 0.0) == (other.lo < 0.0) { size } else { -size };
        }
        [(self.lo, other.lo), (self.lo, other.hi), (self.hi, other.lo), (self.hi, other.hi)]
            .map(|(a, b)| Self::between(rounding::product(a, b)))
            .into_iter()
            .fold(Self { lo: f64::INFINITY, hi: f64::NEG_INFINITY }, |all, corner| Self {
                lo: min(all.lo, corner.lo),
                hi: max(all.hi, corner.hi),
            })
    }
}

impl Neg for Interval {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.quick_add(other).unwrap_or_else(|| self.add_at_extremes(other))
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.quick_mul(other).unwrap_or_else(|| self.mul_at_extremes(other))
    }
}

impl Div for Interval {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        if self.is_unknown() || !other.excludes_zero() {
            return Self::UNKNOWN;
        }
        if self.is_point() && other.is_point() {
            return Self::quotient_of(self.lo, other.lo);
        }
        let (top, bottom) = if other.lo > 0.0 { (self, other) } else { (-self, -other) };
        // An infinite end of `top` meets only `bottom.lo`, which is finite.
        let under_lo = if top.lo >= 0.0 { bottom.hi } else { bottom.lo };
        let under_hi = if top.hi <= 0.0 { bottom.hi } else { bottom.lo };
        let (lo, hi) = (top.lo / under_lo, top.hi / under_hi);
        if min(lo.abs(), hi.abs()) > TINY && (hi - lo).is_finite() {
            Self::widened(lo, hi)
        } else {
            Self { lo: rounding::quotient(top.lo, under_lo).0, hi: rounding::quotient(top.hi, under_hi).1 }
        }
    }
}
