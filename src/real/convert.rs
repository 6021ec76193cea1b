//! Exact conversions from primitive numbers.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Real;
use crate::error::Error;
use crate::trusted::dag::Handle;
use crate::trusted::interval::mode::single_to_double;

mod sealed {
    /// The primitive integer types, which operators accept beside a `Real`. It cannot be implemented elsewhere.
    #[diagnostic::on_unimplemented(
        message = "`{Self}` cannot be combined with a `Real`",
        note = "the other operand must be a `Real`, a primitive integer, or an `IBig`, `UBig` or `RBig` by value",
        note = "convert a float with `Real::try_from`, or parse a decimal"
    )]
    pub trait Integer: Copy {
        fn to_real(self) -> super::Real;
    }

    /// What may stand to the right of an operator: a `Real`, a reference to one, an integer or a fraction.
    #[diagnostic::on_unimplemented(
        message = "`{Self}` cannot be combined with a `Real`",
        note = "convert a float with `Real::try_from`, or parse a decimal"
    )]
    pub trait Argument {
        fn into_real(self) -> super::Real;
    }
}

pub(super) use sealed::{Argument, Integer};

impl<T: Integer> Argument for T {
    fn into_real(self) -> Real {
        self.to_real()
    }
}

impl Argument for &Real {
    fn into_real(self) -> Real {
        self.clone()
    }
}

macro_rules! arguments {
    ($($number:ty)*) => {$(
        impl Argument for $number {
            fn into_real(self) -> Real {
                self.into()
            }
        }
    )*};
}

arguments!(Real IBig UBig RBig);

/// Calls a macro with all primitive integer types.
macro_rules! with_integers {
    ($callback:ident) => {
        $callback!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    };
}

pub(super) use with_integers;

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl Integer for $integer {
            #[inline]
            fn to_real(self) -> Real {
                Real::from(self)
            }
        }

        impl From<$integer> for Real {
            #[inline]
            fn from(value: $integer) -> Self {
                // Rounding is monotone, so only an integer below 2^53 gives a double below 2^53.
                let double = value as f64;
                if double.abs() < (1u64 << 53) as f64 { Self(Handle::double(double)) } else { IBig::from(value).into() }
            }
        }
    )*};
}

with_integers!(from_integers);

/// That double, exactly. For one tenth, parse `"0.1"` instead.
impl TryFrom<f64> for Real {
    type Error = Error;

    #[inline]
    fn try_from(value: f64) -> Result<Self, Error> {
        if value.is_finite() { Ok(Self(Handle::double(value))) } else { Err(Error::NotFinite) }
    }
}

/// That float, exactly.
impl TryFrom<f32> for Real {
    type Error = Error;

    #[inline]
    fn try_from(value: f32) -> Result<Self, Error> {
        single_to_double(value).try_into()
    }
}
