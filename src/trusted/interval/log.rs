//! Base-2 logarithms in fixed point: how weights and operation constants are stored.
//!
//! Sums and differences are exact. Everything else rounds up, unless its name ends in `_lower`.

use core::ops::{Add, Neg, Sub};

use super::log_tables::{EXP2, INDEX_BITS, LOG2, LOG2_SLOPE, ONE_BITS};
use super::{Enclosure, split};

/// A logarithm, in units of `2^-FRACTION_BITS`. Its integer part has 95 bits: a path of `2^32` operations
/// with exponents of `2^62` still fits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Log(i128);

impl Log {
    pub(crate) const FRACTION_BITS: u32 = 32;
    /// The logarithm of 1.
    pub(crate) const ZERO: Self = Self(0);

    /// The logarithm of `2^exponent`.
    #[inline]
    pub(crate) const fn whole(exponent: i64) -> Self {
        Self((exponent as i128) << Self::FRACTION_BITS)
    }

    pub(crate) const fn from_units(units: i128) -> Self {
        Self(units)
    }

    pub(crate) const fn units(self) -> i128 {
        self.0
    }

    /// At least `log2 x`, for a finite `x > 0`.
    #[inline]
    pub(crate) fn of(x: f64) -> Self {
        let (mantissa, exponent) = split(x);
        Self::whole(exponent) + Self::of_one_plus(fraction(mantissa))
    }

    /// At most `log2 x`, for a finite `x > 0`.
    #[inline]
    pub(crate) fn of_lower(x: f64) -> Self {
        let (mantissa, exponent) = split(x);
        let (index, offset) = table_position(fraction(mantissa));
        // The logarithm is concave, so it lies above its chords; an entry is less than two units too high.
        let rise = ((LOG2[index + 1] - LOG2[index]) * (offset >> (OFFSET_BITS - 32))) >> 32;
        Self::whole(exponent) + Self((LOG2[index] + rise).saturating_sub(2).into())
    }

    /// At least the logarithm of the magnitude, for an enclosure that is known and not zero.
    #[inline]
    pub(crate) fn of_magnitude(x: Enclosure) -> Self {
        let (size, exponent) = x.magnitude();
        Self::of(size) + Self::whole(exponent)
    }

    /// At most the logarithm of the magnitude, for an enclosure that excludes zero.
    #[inline]
    pub(crate) fn of_magnitude_lower(x: Enclosure) -> Self {
        let (size, exponent) = x.magnitude_lower();
        Self::of_lower(size) + Self::whole(exponent)
    }

    /// At least `log2(1 + t / 2^ONE_BITS)`, for `t < 2^ONE_BITS`.
    #[inline]
    fn of_one_plus(t: u64) -> Self {
        let (index, offset) = table_position(t);
        // The logarithm lies below its tangents. The first one, t / ln 2, is the paper's linear tail.
        let rise = (u128::from(LOG2_SLOPE[index]) * u128::from(offset)).div_ceil(1 << ONE_BITS) as u64;
        Self((LOG2[index] + rise).into())
    }

    /// At least `log2(2^self + 2^other)`.
    #[inline]
    pub(crate) fn sum(self, other: Self) -> Self {
        let (large, distance) = (self.max(other), self.0.abs_diff(other.0));
        if distance >> Self::FRACTION_BITS > u128::from(Self::FRACTION_BITS) {
            // 2^-33 / ln 2 is less than one unit.
            return Self(large.0 + 1);
        }
        let (shift, part) = ((distance >> Self::FRACTION_BITS) as u32, distance as u32);
        let step_bits = Self::FRACTION_BITS - INDEX_BITS;
        let (index, offset) = ((part >> step_bits) as usize, u64::from(part & ((1 << step_bits) - 1)));
        // 2^-x is convex, so it lies below its chords.
        let power = EXP2[index] - ((EXP2[index] - EXP2[index + 1]) >> step_bits) * offset;
        let ratio = (power >> shift) + 1;
        large + if ratio >> ONE_BITS == 0 { Self::of_one_plus(ratio) } else { Self::whole(1) }
    }

    /// The integer part, rounded down, and clamped to the range of `i64`.
    #[inline]
    pub(crate) fn floor(self) -> i64 {
        (self.0 >> Self::FRACTION_BITS).clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// The nearest value to an estimate. It bounds nothing.
    pub(crate) fn from_estimate(log: f64) -> Self {
        Self((log * (1u64 << Self::FRACTION_BITS) as f64) as i128)
    }

    #[inline]
    pub(crate) fn to_f64(self) -> f64 {
        let units = i64::try_from(self.0).map_or_else(|_| self.0 as f64, |units| units as f64);
        units / (1u64 << Self::FRACTION_BITS) as f64
    }
}

const OFFSET_BITS: u32 = ONE_BITS - INDEX_BITS;

/// `(mantissa - 1) * 2^ONE_BITS`, exactly.
#[inline]
fn fraction(mantissa: f64) -> u64 {
    (mantissa.to_bits() & ((1 << 52) - 1)) << (ONE_BITS - 52)
}

#[inline]
fn table_position(fraction: u64) -> (usize, u64) {
    ((fraction >> OFFSET_BITS) as usize % (1 << INDEX_BITS), fraction & ((1 << OFFSET_BITS) - 1))
}

impl Add for Log {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Log {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for Log {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}
