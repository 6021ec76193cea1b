//! The conversions behind nalgebra's `convert` and `cast`, and `Real` as a vector of one lane.

use simba::scalar::SubsetOf;
use simba::simd::SimdValue;

use crate::real::Real;
use crate::real::convert::with_integers;
use crate::trusted::dag::Handle;

impl SimdValue for Real {
    const LANES: usize = 1;
    type Element = Self;
    type SimdBool = bool;

    fn splat(value: Self) -> Self {
        value
    }

    fn extract(&self, _: usize) -> Self {
        self.clone()
    }

    unsafe fn extract_unchecked(&self, _: usize) -> Self {
        self.clone()
    }

    fn replace(&mut self, _: usize, value: Self) {
        *self = value;
    }

    unsafe fn replace_unchecked(&mut self, _: usize, value: Self) {
        *self = value;
    }

    fn select(self, condition: bool, other: Self) -> Self {
        if condition { self } else { other }
    }
}

impl SubsetOf<Self> for Real {
    fn to_superset(&self) -> Self {
        self.clone()
    }

    fn from_superset_unchecked(element: &Self) -> Self {
        element.clone()
    }

    fn is_in_subset(_: &Self) -> bool {
        true
    }
}

macro_rules! floats {
    ($($float:ident $round:ident;)*) => {$(
        /// Exact. NaN and the infinities become undefined values.
        impl SubsetOf<Real> for $float {
            fn to_superset(&self) -> Real {
                Real::try_from(*self).unwrap_or_else(|error| Real(Handle::undefined(error)))
            }

            #[track_caller]
            fn from_superset_unchecked(element: &Real) -> Self {
                element.$round()
            }

            fn is_in_subset(element: &Real) -> bool {
                let nearest = element.$round();
                *element == nearest
            }
        }

        /// Rounds to nearest, as simba's cast from `f64` to `f32` does. It panics on an undefined value.
        impl SubsetOf<$float> for Real {
            #[track_caller]
            fn to_superset(&self) -> $float {
                self.$round()
            }

            fn from_superset_unchecked(element: &$float) -> Self {
                element.to_superset()
            }

            fn is_in_subset(element: &$float) -> bool {
                element.is_finite()
            }
        }
    )*};
}

floats! {
    f32 to_f32;
    f64 to_f64;
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        impl SubsetOf<Real> for $integer {
            fn to_superset(&self) -> Real {
                Real::from(*self)
            }

            /// Truncates and saturates, as `as` does for floats.
            #[track_caller]
            fn from_superset_unchecked(element: &Real) -> Self {
                let within = element.clone().clamp(Self::MIN.into(), Self::MAX.into());
                within.trunc().try_into().expect("it was clamped")
            }

            fn is_in_subset(element: &Real) -> bool {
                *element == Self::from_superset_unchecked(element)
            }
        }
    )*};
}

with_integers!(integers);
