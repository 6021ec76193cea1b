//! Conversions to and from dashu's numbers.

use dashu_float::FBig;
use dashu_float::round::Round;
use dashu_int::{IBig, UBig, Word};
use dashu_ratio::{RBig, Relaxed};

use super::Real;
use crate::decide::Evaluator;
use crate::error::{Error, Limit};
use crate::trusted::bigfloat::{Bounds, Dyadic};
use crate::trusted::dag::Handle;
use crate::trusted::number::Rational;

const BEYOND_EVERY_LIMIT: Error = Error::Limit(Limit::Exponent(Bounds::WIDEST.exponent as u64));

impl Real {
    /// `significand * 2^exponent`, unless that is so far out of range that sums of exponents could wrap.
    pub(super) fn from_binary(significand: IBig, exponent: i64) -> Result<Self, Error> {
        let Some(zeros) = significand.trailing_zeros() else { return Ok(Self::default()) };
        // Twice the range takes in every literal that parses.
        if exponent.saturating_add(zeros as i64).unsigned_abs() > 2 * Bounds::WIDEST.exponent as u64 {
            return Err(BEYOND_EVERY_LIMIT);
        }
        Ok(Self(Handle::exact(Dyadic::from_parts(significand, exponent))))
    }

    fn from_fraction((numerator, denominator): (IBig, UBig)) -> Self {
        if let (Ok(top), Ok(bottom)) = (i64::try_from(&numerator), i64::try_from(&denominator)) {
            return Self::ratio(top, bottom);
        }
        let [top, bottom] = [numerator, denominator.into()].map(|part| Dyadic::from_parts(part, 0));
        Self(Handle::rational(Rational::new(top, bottom)))
    }
}

impl Evaluator {
    /// The nearest binary float with this many significant bits (at least one), ties to even.
    ///
    /// ```
    /// use truereal::{Evaluator, FBig, Real};
    ///
    /// let third = Evaluator::new().to_fbig(&Real::from(3).recip(), 8)?;
    /// assert_eq!(third, <FBig>::from_parts(0b1010_1011.into(), -9));
    /// # Ok::<(), truereal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the value is undefined, a limit is exceeded, or the question is cancelled.
    pub fn to_fbig(&self, x: &Real, bits: usize) -> Result<FBig, Error> {
        let bits = bits.max(1);
        let (significand, exponent) = self.round_to_bits(&x.0, bits as u64)?;
        let exponent = exponent.try_into().map_err(|_| Limit::Exponent(isize::MAX as u64))?;
        Ok(FBig::from_parts(significand, exponent).with_precision(bits).value())
    }
}

impl From<IBig> for Real {
    fn from(value: IBig) -> Self {
        Self(Handle::integer(value))
    }
}

impl From<UBig> for Real {
    fn from(value: UBig) -> Self {
        IBig::from(value).into()
    }
}

impl From<RBig> for Real {
    fn from(value: RBig) -> Self {
        Self::from_fraction(value.into_parts())
    }
}

impl From<Relaxed> for Real {
    fn from(value: Relaxed) -> Self {
        Self::from_fraction(value.into_parts())
    }
}

macro_rules! from_references {
    ($($number:ty)*) => {$(
        impl From<&$number> for Real {
            fn from(value: &$number) -> Self {
                value.clone().into()
            }
        }
    )*};
}

from_references!(IBig UBig RBig Relaxed);

/// That float, exactly, in any base. It fails on an infinity, and on a binary exponent that no evaluator allows.
impl<R: Round, const BASE: Word> TryFrom<FBig<R, BASE>> for Real {
    type Error = Error;

    fn try_from(value: FBig<R, BASE>) -> Result<Self, Error> {
        if value.repr().is_infinite() {
            return Err(Error::NotFinite);
        }
        let (significand, exponent) = value.into_repr().into_parts();
        let (twos, exponent) = (BASE.trailing_zeros(), exponent as i64);
        let scaled = Self::from_binary(significand, exponent.saturating_mul(twos.into()))?;
        if BASE.is_power_of_two() || exponent == 0 {
            return Ok(scaled);
        }
        let power = Self::from(BASE >> twos).powi(exponent.checked_abs().ok_or(BEYOND_EVERY_LIMIT)?);
        Ok(if exponent < 0 { scaled / power } else { scaled * power })
    }
}

/// As for the float itself.
impl<R: Round, const BASE: Word> TryFrom<&FBig<R, BASE>> for Real {
    type Error = Error;

    fn try_from(value: &FBig<R, BASE>) -> Result<Self, Error> {
        value.clone().try_into()
    }
}
