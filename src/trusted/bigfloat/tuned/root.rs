//! Roots of any degree: the exact ones of short numbers, and Newton's method for the others.

use dashu_int::Sign;

use super::natural::Kernels;
use super::span::{Span, place_of};
use super::sum::{exact_sum, rounded_sum};
use crate::trusted::bigfloat::{Dyadic, RootKind, Rounded};

/// The bits that [`estimate`] gets right. Its error is near `2^-51`, so the margin is generous.
const ESTIMATE_BITS: usize = 46;

/// Radicands of up to this many bits, or of half the precision, are tested for an exact root.
const SHORT_RADICAND: u64 = 256;

impl Kernels {
    /// `x^(1/degree)` within a relative `2^-precision`, for `x > 0` and `degree >= 2`.
    pub(super) fn root(self, x: &Dyadic, degree: u32, precision: usize) -> Rounded<Dyadic> {
        assert!(!x.is_zero() && !x.is_negative() && degree >= 2, "a root needs x > 0 and degree >= 2");
        match self.exact_root(x, degree, precision) {
            Some(value) => Rounded { value, exact: true },
            None => Rounded { value: self.approximate_root(x, degree, precision), exact: false },
        }
    }

    /// `x^(-1/degree)` within a relative `2^-precision`, for `x > 0` and `degree >= 1`.
    pub(super) fn inverse_root(self, x: &Dyadic, degree: u32, precision: usize) -> Rounded<Dyadic> {
        assert!(
            !x.is_zero() && !x.is_negative() && degree >= 1,
            "an inverse root needs x > 0 and degree >= 1"
        );
        if x.bit_length() == 1 && x.lowest_exponent() % i64::from(degree) == 0 {
            return Rounded { value: power_of_two(-x.lowest_exponent() / i64::from(degree)), exact: true };
        }
        let value = match degree {
            1 => self.divide(&Dyadic::one(), x, precision).value,
            2 => self.inverse_sqrt_lower(Span::of(x), precision),
            _ => self.newton(x, degree, RootKind::Inverse, precision),
        };
        Rounded { value, exact: false }
    }

    fn approximate_root(self, x: &Dyadic, degree: u32, precision: usize) -> Dyadic {
        if degree == 2 {
            self.sqrt(x, precision)
        } else {
            self.newton(x, degree, RootKind::Direct, precision)
        }
    }

    /// The root of a short `x`, if it is a dyadic number of at most `precision` bits.
    fn exact_root(self, x: &Dyadic, degree: u32, precision: usize) -> Option<Dyadic> {
        // x = m * 2^exponent with m odd has one if `degree` divides `exponent` and m is a power.
        let (bits, exponent) = (x.bit_length(), x.lowest_exponent());
        if bits > SHORT_RADICAND.max(precision as u64 / 2) {
            return None;
        }
        let mut low = [0];
        Span::of(x).extract(&mut low, exponent);
        // Odd squares are 1 modulo 8, and powers of 3 or more have more than `degree` bits.
        if degree.is_multiple_of(2) && (exponent & 1 == 1 || low[0] & 7 != 1)
            || exponent % i64::from(degree) != 0
            || (2..=u64::from(degree)).contains(&bits)
        {
            return None;
        }
        let (root_bits, unit) = (bits.div_ceil(u64::from(degree)) as usize, exponent / i64::from(degree));
        if bits == 1 {
            return Some(power_of_two(unit));
        } else if root_bits > precision {
            return None;
        } else if degree == 2 && bits <= 64 {
            // The double is within 2^-20 of the root.
            let root = (libm::sqrt(low[0] as f64) + 0.5) as u64;
            let is_square = root.wrapping_mul(root) == low[0];
            return is_square.then(|| {
                Dyadic::from_two_limbs(Dyadic::POSITIVE, u128::from(root) << (unit & 63), place_of(unit))
            });
        }
        // The root of m is below 2^root_bits, so this is within 1/4 of it. Add 1/2 and truncate.
        let near = exact_sum(
            &self.approximate_root(x, degree, root_bits + 2),
            Sign::Positive,
            &power_of_two(unit - 1),
        );
        let candidate =
            Dyadic::build(Dyadic::POSITIVE, root_bits / 64 + 1, 0, |out| Span::of(&near).extract(out, unit))
                .scaled(unit);
        let power = self.power(&candidate, degree, bits as usize + 1);
        (power.exact && power.value == *x).then_some(candidate)
    }

    /// The root, or its inverse, for `degree >= 3`.
    fn newton(self, x: &Dyadic, degree: u32, kind: RootKind, precision: usize) -> Dyadic {
        if precision <= ESTIMATE_BITS {
            return estimate(x, degree, kind);
        }
        let start = self.newton(x, degree, kind, bits_before_step(degree, precision));
        self.newton_step(&start, x, degree, kind, precision)
    }

    /// `y + y * (1 - u) / degree` with `u = y^degree / x` or `y^degree * x`, where `y` has [`bits_before_step`].
    ///
    /// Let `degree <= 2^L`, and `y` be off by a relative `d <= 2^-known <= 2^-(L + 8)`. Then `u` is
    /// `1 + degree * d + r` with `0 <= r <= 0.51 * (degree * d)^2`, and the exact step leaves at most
    /// `(1 + 0.52 * degree) * d^2 <= 2^(L - 2 * known) <= 2^-(precision + 1)`.
    ///
    /// With `w = 2^-working`, `1 - u` is off by `1.01 * (degree + 2) * w`, which moves `y` by less than `2w`. The
    /// three roundings of the correction add less than `w`, and the last sum `1.01w`: less than `2^-(precision + 1)`.
    pub(super) fn newton_step(
        self,
        y: &Dyadic,
        x: &Dyadic,
        degree: u32,
        kind: RootKind,
        precision: usize,
    ) -> Dyadic {
        let known = bits_before_step(degree, precision);
        let (working, short) = (precision + 4, known + 6);
        let power = self.power(y, degree, working).value;
        let residual = if kind == RootKind::Inverse {
            rounded_sum(&Dyadic::one(), Sign::Negative, &self.multiply(&power, x, working).value, working)
                .value
        } else {
            self.divide(&rounded_sum(x, Sign::Negative, &power, working).value, x, short).value
        };
        let step = self
            .divide(&residual, &Dyadic::from_two_limbs(Dyadic::POSITIVE, u128::from(degree), 0), short)
            .value;
        rounded_sum(y, Sign::Positive, &self.multiply(y, &step, short).value, working).value
    }
}

pub(super) fn bits_before_step(degree: u32, precision: usize) -> usize {
    (precision + (degree - 1).ilog2() as usize + 2).div_ceil(2)
}

fn power_of_two(exponent: i64) -> Dyadic {
    Dyadic::from_two_limbs(Dyadic::POSITIVE, 1 << (exponent & 63), place_of(exponent))
}

/// The root or its inverse to [`ESTIMATE_BITS`]. The multiples of `degree` leave the exponent exactly, so
/// the logarithm of the rest of the root is at most one, and its absolute error is a few times `2^-53`.
fn estimate(x: &Dyadic, degree: u32, kind: RootKind) -> Dyadic {
    let inverse = kind == RootKind::Inverse;
    let (exponent, mut top) = (Span::of(x).exponent(), [0]);
    Span::of(x).extract(&mut top, exponent - 52);
    let significand = top[0] as f64 / (1_u64 << 52) as f64;
    let (whole, rest) = (exponent.div_euclid(degree.into()), exponent.rem_euclid(degree.into()));
    let logarithm = (rest as f64 + libm::log2(significand)) / f64::from(degree);
    let (whole, logarithm) = if inverse { (-whole, -logarithm) } else { (whole, logarithm) };
    Dyadic::from_f64(libm::exp2(logarithm)).scaled(whole)
}
