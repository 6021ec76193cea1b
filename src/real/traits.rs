//! The traits through which generic code uses numbers: those of num-traits, `Sum` and `Product`.

use core::iter::{Product, Sum};

use dashu_int::IBig;
use num_traits::{Euclid, FromPrimitive, Inv, Num, One, Pow, Signed, ToPrimitive, Zero};

use super::convert::Integer;
use super::parse::parse_in_radix;
use super::{ParseRealError, Real, Sign};

impl Zero for Real {
    fn zero() -> Self {
        Self::default()
    }

    /// Exact. It panics where [`Real::try_sign`] fails.
    #[track_caller]
    fn is_zero(&self) -> bool {
        self.sign() == Sign::Zero
    }
}

impl One for Real {
    fn one() -> Self {
        1.into()
    }
}

impl Num for Real {
    type FromStrRadixErr = ParseRealError;

    /// Parses exactly, in a radix from 2 to 36: an optional sign, then digits with an optional point, or a
    /// fraction of two such numbers. Only radix 10 takes an exponent, and none takes the prefix `0x`.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseRealError> {
        parse_in_radix(text, radix)
    }
}

/// All but `abs` are exact decisions, which panic where [`Real::try_sign`] fails.
impl Signed for Real {
    fn abs(&self) -> Self {
        Self::abs(self)
    }

    #[track_caller]
    fn abs_sub(&self, other: &Self) -> Self {
        if self > other { self - other } else { Self::zero() }
    }

    #[track_caller]
    fn signum(&self) -> Self {
        (self.sign() as i8).into()
    }

    #[track_caller]
    fn is_positive(&self) -> bool {
        self.sign() == Sign::Positive
    }

    #[track_caller]
    fn is_negative(&self) -> bool {
        self.sign() == Sign::Negative
    }
}

impl Euclid for Real {
    #[track_caller]
    fn div_euclid(&self, divisor: &Self) -> Self {
        Self::div_euclid(self, divisor)
    }

    #[track_caller]
    fn rem_euclid(&self, divisor: &Self) -> Self {
        Self::rem_euclid(self, divisor)
    }
}

macro_rules! by_value_and_by_reference {
    ($($operand:ty),*) => {$(
        /// [`Real::powi`].
        impl<T: Integer + Into<i64>> Pow<T> for $operand {
            type Output = Real;

            fn pow(self, exponent: T) -> Real {
                self.powi(exponent.into())
            }
        }

        /// [`Real::recip`].
        impl Inv for $operand {
            type Output = Real;

            fn inv(self) -> Real {
                self.recip()
            }
        }
    )*};
}

by_value_and_by_reference!(Real, &Real);

impl Sum for Real {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(|sum, term| sum + term).unwrap_or_else(Self::zero)
    }
}

impl<'a> Sum<&'a Self> for Real {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.cloned().sum()
    }
}

impl Product for Real {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.reduce(|product, factor| product * factor).unwrap_or_else(Self::one)
    }
}

impl<'a> Product<&'a Self> for Real {
    fn product<I: Iterator<Item = &'a Self>>(factors: I) -> Self {
        factors.cloned().product()
    }
}

/// Exact. Only NaN and the infinities give `None`.
impl FromPrimitive for Real {
    fn from_i64(value: i64) -> Option<Self> {
        Some(value.into())
    }

    fn from_u64(value: u64) -> Option<Self> {
        Some(value.into())
    }

    fn from_i128(value: i128) -> Option<Self> {
        Some(value.into())
    }

    fn from_u128(value: u128) -> Option<Self> {
        Some(value.into())
    }

    fn from_f32(value: f32) -> Option<Self> {
        value.try_into().ok()
    }

    fn from_f64(value: f64) -> Option<Self> {
        value.try_into().ok()
    }
}

/// Integers are rounded towards zero, and floats to the nearest. None of these panics: an undefined value
/// gives `None`, like an integer that does not fit.
impl ToPrimitive for Real {
    fn to_i64(&self) -> Option<i64> {
        self.to_primitive_integer()
    }

    fn to_u64(&self) -> Option<u64> {
        self.to_primitive_integer()
    }

    fn to_i128(&self) -> Option<i128> {
        self.to_primitive_integer()
    }

    fn to_u128(&self) -> Option<u128> {
        self.to_primitive_integer()
    }

    fn to_f32(&self) -> Option<f32> {
        self.try_to_f32().ok()
    }

    fn to_f64(&self) -> Option<f64> {
        self.try_to_f64().ok()
    }
}

impl Real {
    fn to_primitive_integer<T: TryFrom<IBig>>(&self) -> Option<T> {
        // This spares computing all the digits of a number that is far too large.
        if self.0.interval().abs().lo > u128::MAX as f64 {
            return None;
        }
        self.try_trunc().ok()?.try_into().ok()
    }
}
