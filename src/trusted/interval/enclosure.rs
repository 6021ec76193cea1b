//! Intervals with a wide exponent: the cheap bounds from which evaluations are planned.

use core::cmp::Ordering;
use core::ops::{Add, Div, Mul, Neg, Sub};

use super::root::root_of;
use super::{Interval, max, min, power_of_two, split};

/// `interval * 2^exponent`. Like an [`Interval`], it proves its value defined unless it is unknown.
///
/// The endpoints are finite, and the larger one is zero or within `2^±DRIFT`, so that one operation
/// neither overflows nor underflows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Enclosure {
    interval: Interval,
    exponent: i64,
}

const DRIFT: i64 = 250;
/// Past this, a bound is dropped or relaxed, so that sums of exponents cannot wrap.
const MAX_EXPONENT: i64 = 1 << 61;

impl Enclosure {
    pub(crate) const UNKNOWN: Self = Self { interval: Interval::UNKNOWN, exponent: 0 };
    pub(crate) const ZERO: Self = Self { interval: Interval::point(0.0), exponent: 0 };

    #[inline]
    pub(crate) fn new(interval: Interval, exponent: i64) -> Self {
        let size = max(interval.lo.abs(), interval.hi.abs());
        if (power_of_two(-DRIFT)..power_of_two(DRIFT)).contains(&size) && exponent.abs() <= MAX_EXPONENT {
            Self { interval, exponent }
        } else {
            Self::rescaled(interval, exponent, size)
        }
    }

    fn rescaled(interval: Interval, exponent: i64, size: f64) -> Self {
        if !size.is_finite() {
            return Self::UNKNOWN;
        }
        if size == 0.0 {
            return Self::ZERO;
        }
        let shift = split(size).1;
        let (interval, exponent) = (interval.scaled(-shift), exponent + shift);
        if exponent > MAX_EXPONENT {
            Self::UNKNOWN
        } else if exponent < -MAX_EXPONENT {
            let interval = Interval { lo: min(interval.lo, 0.0), hi: max(interval.hi, 0.0) };
            Self { interval, exponent: -MAX_EXPONENT }
        } else {
            Self { interval, exponent }
        }
    }

    #[inline]
    pub(crate) fn point(x: f64) -> Self {
        Self::new(Interval::point(x), 0)
    }

    pub(crate) fn to_interval(self) -> Interval {
        self.interval.scaled(self.exponent)
    }

    /// The endpoints, and the power of two that scales them.
    pub(crate) fn parts(self) -> (Interval, i64) {
        (self.interval, self.exponent)
    }

    #[inline]
    pub(crate) fn is_unknown(self) -> bool {
        self.interval.is_unknown()
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.interval.lo == 0.0 && self.interval.hi == 0.0
    }

    #[inline]
    pub(crate) fn excludes_zero(self) -> bool {
        self.interval.excludes_zero()
    }

    /// Whether the value is defined and could be zero.
    #[inline]
    pub(crate) fn contains_zero(self) -> bool {
        self.interval.lo <= 0.0 && 0.0 <= self.interval.hi
    }

    #[inline]
    pub(crate) fn sign(self) -> Option<Ordering> {
        self.interval.sign()
    }

    /// An upper bound on the magnitude, as `(x, e)` for `x * 2^e`.
    #[inline]
    pub(crate) fn magnitude(self) -> (f64, i64) {
        (max(self.interval.lo.abs(), self.interval.hi.abs()), self.exponent)
    }

    /// A lower bound on the magnitude, as `(x, e)` for `x * 2^e`.
    #[inline]
    pub(crate) fn magnitude_lower(self) -> (f64, i64) {
        (self.interval.abs().lo, self.exponent)
    }

    /// The least `e` with `|value| < 2^e` that the enclosure shows, unless it is zero or unknown.
    #[inline]
    pub(crate) fn exponent(self) -> Option<i64> {
        let (size, exponent) = self.magnitude();
        (size > 0.0).then(|| split(size).1 + exponent + 1)
    }

    /// A quick test that its [`exponent`](Self::exponent), if it has one, is within `±limit`.
    #[inline]
    pub(crate) fn is_well_within(self, limit: i64) -> bool {
        self.exponent.abs() + DRIFT < limit
    }

    /// An `e` with `width < 2^e`, unless the enclosure is a point or unknown.
    pub(crate) fn width_exponent(self) -> Option<i64> {
        let width = self.interval.hi - self.interval.lo;
        (width > 0.0).then(|| split(width).1 + self.exponent + 1)
    }

    /// Whether it gives the magnitude to within a factor of two.
    #[inline]
    pub(crate) fn is_tight(self) -> bool {
        2.0 * self.magnitude_lower().0 >= self.magnitude().0
    }

    /// What two enclosures of one value say together.
    #[inline]
    pub(crate) fn intersect(self, other: Self) -> Self {
        if self.is_unknown() || other.is_zero() {
            return other;
        }
        if other.is_unknown() || self.is_zero() {
            return self;
        }
        // On the smaller one's scale the other may overflow, which does no harm here.
        let smaller_first = self.exponent == other.exponent || self.exponent() <= other.exponent();
        let (small, large) = if smaller_first { (self, other) } else { (other, self) };
        let (a, b) = (small.interval, large.interval.scaled(large.exponent - small.exponent));
        Self::new(Interval { lo: max(a.lo, b.lo), hi: min(a.hi, b.hi) }, small.exponent)
    }

    /// The least enclosure of both, which must be known.
    pub(crate) fn hull(self, other: Self) -> Self {
        let (a, b, exponent) = self.aligned(other);
        Self::new(Interval { lo: min(a.lo, b.lo), hi: max(a.hi, b.hi) }, exponent)
    }

    #[inline]
    fn aligned(self, other: Self) -> (Interval, Interval, i64) {
        if self.exponent == other.exponent || other.is_zero() {
            (self.interval, other.interval, self.exponent)
        } else if self.is_zero() {
            (self.interval, other.interval, other.exponent)
        } else {
            let exponent = self.exponent.max(other.exponent);
            let on_scale = |x: Self| x.interval.scaled(x.exponent - exponent);
            (on_scale(self), on_scale(other), exponent)
        }
    }

    pub(crate) fn abs(self) -> Self {
        Self { interval: self.interval.abs(), ..self }
    }

    /// The exponent is at least 1.
    pub(crate) fn power(self, exponent: u32) -> Self {
        (0..exponent.ilog2()).rev().fold(self, |power, bit| {
            if exponent >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    pub(crate) fn root(self, degree: u32) -> Self {
        let Interval { lo, hi } = self.interval;
        if self.is_unknown() || degree == 0 || (degree.is_multiple_of(2) && lo < 0.0) {
            return Self::UNKNOWN;
        }
        let (whole, rest) =
            (self.exponent.div_euclid(degree.into()), self.exponent.rem_euclid(degree.into()));
        let root = match degree {
            1 => self.interval,
            2 => self.interval.scaled(rest).sqrt(),
            _ if lo == hi => root_of(lo, rest, degree),
            _ => Interval { lo: root_of(lo, rest, degree).lo, hi: root_of(hi, rest, degree).hi },
        };
        Self::new(root, whole)
    }
}

impl Neg for Enclosure {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { interval: -self.interval, ..self }
    }
}

impl Add for Enclosure {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (a, b, exponent) = self.aligned(other);
        Self::new(if a.is_point() && b.is_point() { Interval::sum_of(a.lo, b.lo) } else { a + b }, exponent)
    }
}

impl Sub for Enclosure {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Enclosure {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self.interval, other.interval);
        let product = if a.is_point() && b.is_point() { Interval::product_of(a.lo, b.lo) } else { a * b };
        Self::new(product, self.exponent + other.exponent)
    }
}

impl Div for Enclosure {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.interval / other.interval, self.exponent - other.exponent)
    }
}
