//! Roots of intervals: estimated with `libm`, then checked by raising them to their degree.

use super::{Enclosure, Interval, is_inexact_product, rounding, split};

impl Interval {
    #[inline]
    pub(crate) fn sqrt(self) -> Self {
        if self.is_unknown() || self.lo < 0.0 {
            return Self::UNKNOWN;
        }
        let (lo, hi) = (libm::sqrt(self.lo), libm::sqrt(self.hi));
        if lo > 0.0 && hi.is_finite() && is_inexact_product(lo, lo) && is_inexact_product(hi, hi) {
            Self::widened(lo, hi)
        } else if self.is_point() {
            Self::between(rounding::square_root(self.lo))
        } else {
            Self { lo: rounding::square_root(self.lo).0, hi: rounding::square_root(self.hi).1 }
        }
    }

    pub(crate) fn root(self, degree: u32) -> Self {
        if degree == 2 {
            return self.sqrt();
        }
        if self.is_unknown() || degree == 0 || (degree.is_multiple_of(2) && self.lo < 0.0) {
            return Self::UNKNOWN;
        }
        let of_end = |x: f64| if x.is_finite() { root_of(x, 0, degree) } else { Self::point(x) };
        let low = of_end(self.lo);
        let high = if self.is_point() { low } else { of_end(self.hi) };
        Self { lo: low.lo, hi: high.hi }
    }
}

/// The real root of `x * 2^exponent`, for finite `x` and `0 <= exponent < degree`.
pub(super) fn root_of(x: f64, exponent: i64, degree: u32) -> Interval {
    if x == 0.0 {
        return Interval::point(0.0);
    }
    if x < 0.0 {
        return -root_of(-x, exponent, degree);
    }
    let (mantissa, own) = split(x);
    let total = own + exponent;
    let (whole, rest) = (total.div_euclid(degree.into()), total.rem_euclid(degree.into()));
    let estimate = libm::exp2((libm::log2(mantissa) + rest as f64) / f64::from(degree));
    root_near(estimate, Enclosure::new(Interval::point(mantissa), rest), degree).scaled(whole)
}

/// The root of a radicand in `[1, 2^degree)`. The estimate is positive, but may be far off.
pub(super) fn root_near(estimate: f64, radicand: Enclosure, degree: u32) -> Interval {
    let excess = |root: f64| (Enclosure::point(root).power(degree) - radicand).sign();
    // A perfect power of degree three or more has a root of at most 18 bits.
    let short = f64::from(estimate as f32);
    if (short - estimate).abs() < 16.0 * f64::EPSILON && excess(short).is_some_and(|sign| sign.is_eq()) {
        return Interval::point(short);
    }
    for steps in [4.0, 64.0] {
        let (lo, hi) = (estimate - steps * f64::EPSILON, estimate + steps * f64::EPSILON);
        if excess(lo).is_some_and(|sign| sign.is_le()) && excess(hi).is_some_and(|sign| sign.is_ge()) {
            return Interval { lo, hi };
        }
    }
    Interval { lo: 1.0, hi: 2.0 }
}
