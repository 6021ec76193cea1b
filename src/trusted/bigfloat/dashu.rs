//! The reference backend: exact operations on dashu's integers, and truncation.
//!
//! Of dashu-float it uses only the pair of significand and exponent. How that crate rounds and compares changes
//! between its versions, and no bound here depends on it.

use core::cmp::Ordering;

use dashu_base::{BitTest, DivRem, SquareRootRem, UnsignedAbs};
use dashu_float::Repr;
use dashu_int::{IBig, Sign, UBig};

use super::{Backend, Dyadic, Leading, Rounded};

type Float = Repr<2>;

/// An integer root works on `degree * precision` bits, so larger degrees use Newton's method.
const LARGEST_DIRECT_DEGREE: u32 = 8;

/// The reference [`Backend`], on dashu's integers. It is slower than [`Tuned`](super::Tuned) and shares no
/// arithmetic with it, so it serves as a second opinion.
///
/// It panics on a zero divisor, and on a radicand that is not positive.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dashu;

impl Backend for Dashu {
    type Float = Repr<2>;

    fn import(&self, x: &Dyadic) -> Float {
        let (significand, exponent) = x.to_parts();
        float(significand, exponent)
    }

    fn export(&self, x: &Float) -> Dyadic {
        Dyadic::from_parts(x.significand().clone(), exponent(x))
    }

    fn leading(&self, x: &Float) -> Option<Leading> {
        let exponent = top(x)? - 64;
        let bits = in_units(x, exponent).value.unsigned_abs().try_into().expect("64 bits are left");
        Some(Leading { negative: x.significand().sign() == Sign::Negative, bits, exponent })
    }

    fn neg(&self, x: Float) -> Float {
        let (significand, exponent) = x.into_parts();
        Repr::new(-significand, exponent)
    }

    /// Each term loses less than one unit, and the larger has at least `2^(precision + 1)` units.
    fn add(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        let Some(top) = top(a).max(top(b)) else { return Rounded { value: Repr::zero(), exact: true } };
        let unit = (top - precision as i64 - 2).max(exponent(a).min(exponent(b)));
        let (a, b) = (in_units(a, unit), in_units(b, unit));
        Rounded { value: float(a.value + b.value, unit), exact: a.exact && b.exact }
    }

    fn sub(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        self.add(a, &self.neg(b.clone()), precision)
    }

    /// Truncation to `precision + 1` bits loses less than `2^-precision` of the value.
    fn mul(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        product(a, b, precision + 1, Rounding::TowardsZero)
    }

    /// The quotient has more than `2^(precision + 1)` units, and loses less than one.
    fn div(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        let divisor_top = top(b).expect("the divisor must not be zero");
        let Some(top) = top(a) else { return Rounded { value: Repr::zero(), exact: true } };
        let unit = top - divisor_top - precision as i64 - 2;
        // Truncating the dividend to a whole number does not change a truncated quotient.
        let dividend = in_units(a, unit + exponent(b));
        let (quotient, rest) = dividend.value.div_rem(b.significand());
        Rounded { value: float(quotient, unit), exact: dividend.exact && rest.is_zero() }
    }

    /// The root has at least `2^(precision + 1)` units, and loses less than one.
    fn root(&self, x: &Float, degree: u32, precision: usize) -> Rounded<Float> {
        let top = top(x).filter(|_| x.significand().sign() == Sign::Positive);
        let top = top.expect("the radicand must be positive");
        if degree > LARGEST_DIRECT_DEGREE {
            return high_root(x, degree, precision);
        }
        let unit = (top - 1).div_euclid(degree.into()) - precision as i64 - 1;
        // Truncating the radicand to a whole number does not change a truncated root.
        let Rounded { value, exact } = in_units(x, unit * i64::from(degree));
        let radicand = value.unsigned_abs();
        let (root, is_power) = if degree == 2 {
            let (root, rest) = radicand.sqrt_rem();
            (root, rest.is_zero())
        } else {
            let root = radicand.nth_root(degree as usize);
            let is_power = root.pow(degree as usize) == radicand;
            (root, is_power)
        };
        Rounded { value: float(root.into(), unit), exact: exact && is_power }
    }
}

fn float(significand: IBig, exponent: i64) -> Float {
    // dashu reads a zero with an exponent as an infinity, or as a negative zero.
    let Some(zeros) = significand.trailing_zeros() else { return Repr::zero() };
    let exponent = (exponent + zeros as i64).try_into().expect("the exponent is within the backend's range");
    Repr::new(significand >> zeros, exponent)
}

fn exponent(x: &Float) -> i64 {
    x.exponent() as i64
}

/// The `e` with `2^(e - 1) <= |x| < 2^e`, or `None` for zero.
fn top(x: &Float) -> Option<i64> {
    (!x.significand().is_zero()).then(|| exponent(x) + x.significand().unsigned_abs().bit_len() as i64)
}

/// `x / 2^unit`, rounded towards zero.
fn in_units(x: &Float, unit: i64) -> Rounded<IBig> {
    let Some(zeros) = x.significand().trailing_zeros() else {
        return Rounded { value: IBig::ZERO, exact: true };
    };
    if unit <= exponent(x) {
        return Rounded { value: x.significand() << (exponent(x) - unit) as usize, exact: true };
    }
    let (sign, size) = x.significand().clone().into_parts();
    let dropped = (unit - exponent(x)).min(size.bit_len() as i64) as usize;
    Rounded { value: IBig::from_parts(sign, size >> dropped), exact: dropped <= zeros }
}

#[derive(Clone, Copy, PartialEq)]
enum Rounding {
    TowardsZero,
    AwayFromZero,
}

fn product(a: &Float, b: &Float, bits: usize, rounding: Rounding) -> Rounded<Float> {
    let (sign, size) = (a.significand() * b.significand()).into_parts();
    let dropped = size.bit_len().saturating_sub(bits);
    let exact = size.trailing_zeros().is_none_or(|zeros| dropped <= zeros);
    let size = (size >> dropped) + UBig::from(!exact && rounding == Rounding::AwayFromZero);
    Rounded { value: float(IBig::from_parts(sign, size), exponent(a) + exponent(b) + dropped as i64), exact }
}

/// For positive numbers.
fn compare(a: &Float, b: &Float) -> Ordering {
    let unit = exponent(a).min(exponent(b));
    top(a).cmp(&top(b)).then_with(|| in_units(a, unit).value.cmp(&in_units(b, unit).value))
}

/// `x^n` for `x > 0`, with every product rounded the same way.
fn power(x: &Float, n: u32, bits: usize, rounding: Rounding) -> Rounded<Float> {
    let mut result = Rounded { value: x.clone(), exact: true };
    for bit in (0..n.ilog2()).rev() {
        let square = product(&result.value, &result.value, bits, rounding);
        let exact = result.exact && square.exact;
        result = if n >> bit & 1 == 1 { product(&square.value, x, bits, rounding) } else { square };
        result.exact &= exact;
    }
    result
}

/// Newton's method, until powers rounded outwards prove that the root is close enough.
fn high_root(x: &Float, degree: u32, precision: usize) -> Rounded<Float> {
    // The guard bits keep the rounding errors far below the width of the interval that is tested.
    let working = precision + 64;
    let value = |result: Rounded<Float>| result.value;
    let power = |y: &Float, rounding| power(y, degree, working, rounding);
    let mut y = estimate_root(x, degree);
    loop {
        let candidate = value(Dashu.add(&y, &Repr::zero(), precision + 8));
        let nearest_power = power(&candidate, Rounding::TowardsZero);
        if nearest_power.exact && compare(&nearest_power.value, x).is_eq() {
            return Rounded { value: candidate, exact: true };
        }
        // A root r with |y - r| <= e*y/2 has y <= 2r, so |y - r| <= e*r.
        let (margin, unit) = (candidate.significand(), exponent(&candidate) - precision as i64 - 1);
        let middle = margin << (precision + 1);
        let (low, high) = (float(&middle - margin, unit), float(middle + margin, unit));
        if compare(&power(&low, Rounding::AwayFromZero).value, x).is_le()
            && compare(x, &power(&high, Rounding::TowardsZero).value).is_le()
        {
            return Rounded { value: candidate, exact: false };
        }
        // y += y * (x / y^d - 1) / d
        let ratio = value(Dashu.div(x, &power(&y, Rounding::TowardsZero).value, working));
        let excess = value(Dashu.sub(&ratio, &Repr::one(), working));
        let step = value(Dashu.div(&excess, &float(degree.into(), 0), working));
        y = value(Dashu.add(&y, &value(Dashu.mul(&y, &step, working)), working));
    }
}

/// The root to about 50 bits, which is far within the `1/degree` that Newton's method needs.
fn estimate_root(x: &Float, degree: u32) -> Float {
    let leading = Dashu.leading(x).expect("the radicand is positive");
    let (exponent, divisor) = (leading.exponent + 63, i64::from(degree));
    let logarithm = exponent.rem_euclid(divisor) as f64 + libm::log2(libm::ldexp(leading.bits as f64, -63));
    let fraction = libm::exp2(logarithm / f64::from(degree));
    Dashu.import(&Dyadic::from_f64(fraction).scaled(exponent.div_euclid(divisor)))
}
