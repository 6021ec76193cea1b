//! One `f64` operation, bracketed from both sides without touching the rounding mode.
//!
//! Each function returns `(down, up)` around the exact result. The two are equal only if it is exact.
//! Infinite operands stand for unknown finite values.

/// Brackets a rounded result, given a number with the sign of `exact - rounded`.
#[inline]
fn by_residual(rounded: f64, residual: f64) -> (f64, f64) {
    let down = if residual < 0.0 { rounded.next_down() } else { rounded };
    let up = if residual > 0.0 { rounded.next_up() } else { rounded };
    (down, up)
}

/// Both neighbours of a rounded non-zero result. A zero kept its sign when it underflowed.
fn neighbours(rounded: f64) -> (f64, f64) {
    if rounded == 0.0 {
        by_residual(0.0, if rounded.is_sign_negative() { -1.0 } else { 1.0 })
    } else {
        (rounded.next_down(), rounded.next_up())
    }
}

/// Dekker's two-product: `a * b == product + error` exactly, or `None` where that could fail.
#[inline]
fn two_product(a: f64, b: f64) -> Option<(f64, f64)> {
    let halves = |x: f64| {
        let spread = x * 134_217_729.0; // 2^27 + 1
        let high = spread - (spread - x);
        (high, x - high)
    };
    let product = a * b;
    let factor_range = f64::MIN_POSITIVE..=power_of_two(995);
    let safe = factor_range.contains(&a.abs())
        && factor_range.contains(&b.abs())
        && (power_of_two(-968)..=power_of_two(1022)).contains(&product.abs());
    let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
    let error = ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low;
    safe.then_some((product, error))
}

/// `2^exponent`, for `-1022 <= exponent <= 1023`.
#[inline]
pub(crate) const fn power_of_two(exponent: i64) -> f64 {
    debug_assert!(-1022 <= exponent && exponent <= 1023);
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// Splits a finite non-zero `|x|` into a mantissa in `[1, 2)` and an exponent.
#[inline]
pub(crate) fn split(x: f64) -> (f64, i64) {
    debug_assert!(x.is_finite() && x != 0.0);
    let (x, shift) = if x.abs() < f64::MIN_POSITIVE { (x * power_of_two(64), 64) } else { (x, 0) };
    let bits = x.to_bits();
    (f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52), (bits >> 52 & 0x7ff) as i64 - 1023 - shift)
}

/// Whether a finite double has its sign set, and its magnitude as `significand * 2^exponent`.
#[inline(always)]
pub(crate) fn integer_parts(x: f64) -> (bool, u64, i32) {
    let bits = super::mode::bits_of(x);
    let biased = (bits >> 52 & 0x7ff) as i32;
    (bits >> 63 == 1, bits & ((1 << 52) - 1) | u64::from(biased != 0) << 52, biased.max(1) - 1075)
}

/// A finite double as `significand * 2^exponent` with an odd significand, or `(0, 0)`.
#[inline]
pub(crate) fn odd_parts(x: f64) -> (i64, i32) {
    let (negative, significand, exponent) = integer_parts(x);
    if significand == 0 {
        return (0, 0);
    }
    let zeros = significand.trailing_zeros();
    let odd = (significand >> zeros) as i64;
    (if negative { -odd } else { odd }, exponent + zeros as i32)
}

pub(super) fn sum(a: f64, b: f64) -> (f64, f64) {
    let rounded = a + b;
    if !rounded.is_finite() {
        return neighbours(rounded);
    }
    // With the larger operand first, the residual is exact, subnormals included.
    let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
    by_residual(rounded, small - (rounded - large))
}

pub(super) fn product(a: f64, b: f64) -> (f64, f64) {
    if a == 0.0 || b == 0.0 {
        return (0.0, 0.0);
    }
    two_product(a, b).map_or_else(|| neighbours(a * b), |(rounded, error)| by_residual(rounded, error))
}

/// For `b != 0`, and at most one infinite operand.
#[inline]
pub(super) fn quotient(a: f64, b: f64) -> (f64, f64) {
    if a == 0.0 {
        return (0.0, 0.0);
    }
    let rounded = a / b;
    let Some((back, error)) = two_product(rounded, b) else { return neighbours(rounded) };
    // a - back is exact, since they are within a factor of two.
    let residual = (a - back) - error;
    by_residual(rounded, if b < 0.0 { -residual } else { residual })
}

/// For `a >= 0`.
pub(super) fn square_root(a: f64) -> (f64, f64) {
    if a == 0.0 {
        return (0.0, 0.0);
    }
    let rounded = libm::sqrt(a);
    two_product(rounded, rounded)
        .map_or_else(|| neighbours(rounded), |(back, error)| by_residual(rounded, (a - back) - error))
}

/// `x * 2^exponent`.
#[inline]
pub(super) fn scaled(x: f64, exponent: i64) -> (f64, f64) {
    if x == 0.0 || !x.is_finite() {
        return (x, x);
    }
    let (mantissa, own) = split(x);
    match own.saturating_add(exponent) {
        total @ -1022..=1023 => {
            let exact = mantissa.copysign(x) * power_of_two(total);
            (exact, exact)
        }
        1024.. => neighbours(f64::INFINITY.copysign(x)),
        total => {
            // The first product is exact, the second rounds once, and scaling back is exact.
            let raised = mantissa.copysign(x) * power_of_two(total.max(-1100) + 200);
            let rounded = raised * power_of_two(-200);
            by_residual(rounded, raised - rounded * power_of_two(200))
        }
    }
}
