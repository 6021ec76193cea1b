//! Conversions to and from num-rational's fractions.

use num_bigint::BigInt;
use num_rational::Ratio;

use super::num_bigint::export;
use crate::error::Error;
use crate::real::Real;

/// Exact. A zero denominator, which only `Ratio::new_raw` lets through, gives an undefined value.
impl<T: Into<Real>> From<Ratio<T>> for Real {
    fn from(value: Ratio<T>) -> Self {
        let (numerator, denominator) = value.into_raw();
        numerator.into() / denominator.into()
    }
}

impl<T: Clone + Into<Real>> From<&Ratio<T>> for Real {
    fn from(value: &Ratio<T>) -> Self {
        value.clone().into()
    }
}

/// Exact: it gives [`Error::NotRepresentable`] if [`Real::to_rational`] finds no fraction, or a part does not fit.
impl<T: TryFrom<BigInt>> TryFrom<&Real> for Ratio<T> {
    type Error = Error;

    fn try_from(value: &Real) -> Result<Self, Error> {
        let (numerator, denominator) = value.try_to_rational()?.ok_or(Error::NotRepresentable)?.into_parts();
        let part = |part| T::try_from(export(&part)).map_err(|_| Error::NotRepresentable);
        Ok(Self::new_raw(part(numerator)?, part(denominator.into())?))
    }
}

/// As for a reference.
impl<T: TryFrom<BigInt>> TryFrom<Real> for Ratio<T> {
    type Error = Error;

    fn try_from(value: Real) -> Result<Self, Error> {
        Self::try_from(&value)
    }
}
