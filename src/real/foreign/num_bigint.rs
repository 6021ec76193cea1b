//! Conversions to and from num-bigint's integers.

use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint, Sign, ToBigInt, ToBigUint};

use crate::error::Error;
use crate::real::Real;

pub(super) fn export(value: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}

impl From<&BigUint> for Real {
    fn from(value: &BigUint) -> Self {
        UBig::from_le_bytes(&value.to_bytes_le()).into()
    }
}

impl From<&BigInt> for Real {
    fn from(value: &BigInt) -> Self {
        let size = IBig::from(UBig::from_le_bytes(&value.magnitude().to_bytes_le()));
        if value.sign() == Sign::Minus { (-size).into() } else { size.into() }
    }
}

macro_rules! integers {
    ($($integer:ident $trait:ident $method:ident;)*) => {$(
        impl From<$integer> for Real {
            fn from(value: $integer) -> Self {
                Self::from(&value)
            }
        }

        /// Rounds towards zero, as for floats. An undefined value gives `None`.
        impl $trait for Real {
            fn $method(&self) -> Option<$integer> {
                export(&self.try_trunc().ok()?).$method()
            }
        }

        /// Exact: a value that is no such integer gives [`Error::NotRepresentable`].
        impl TryFrom<&Real> for $integer {
            type Error = Error;

            fn try_from(value: &Real) -> Result<Self, Error> {
                let nearest = value.try_round()?;
                let is_whole = value.try_cmp(&Real::from(&nearest))?.is_eq();
                export(&nearest).$method().filter(|_| is_whole).ok_or(Error::NotRepresentable)
            }
        }

        /// As for a reference.
        impl TryFrom<Real> for $integer {
            type Error = Error;

            fn try_from(value: Real) -> Result<Self, Error> {
                Self::try_from(&value)
            }
        }
    )*};
}

integers! {
    BigInt ToBigInt to_bigint;
    BigUint ToBigUint to_biguint;
}
