//! Comparisons, by value and by reference, with primitive and big numbers.
//!
//! Floats and big numbers stand only on the right. Each of them compares with one type alone, and a second would
//! stop programs that never mention a `Real` from inferring `a == b.into()`.

use core::cmp::Ordering;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Real;
use super::convert::{Integer, with_integers};
use super::questions::{DEFAULT, or_panic};
use crate::trusted::interval::mode::single_to_double;

/// Exact. It panics where [`Real::try_cmp`] fails.
impl Ord for Real {
    #[inline]
    #[track_caller]
    fn cmp(&self, other: &Self) -> Ordering {
        // Sorting words should not pay for the registers that the general case saves.
        #[inline(never)]
        #[track_caller]
        fn in_general(a: &Real, b: &Real) -> Ordering {
            or_panic(DEFAULT.compare(a, b))
        }
        match self.0.quick_order_of_words(&other.0) {
            Some(order) => order,
            None => in_general(self, other),
        }
    }
}

impl PartialOrd for Real {
    #[inline]
    #[track_caller]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Exact. It panics where [`Real::try_cmp`] fails.
impl PartialEq for Real {
    #[inline]
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

impl<T: Integer> PartialEq<T> for Real {
    #[inline]
    #[track_caller]
    fn eq(&self, other: &T) -> bool {
        *self == other.to_real()
    }
}

impl<T: Integer> PartialOrd<T> for Real {
    #[inline]
    #[track_caller]
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        Some(self.cmp(&other.to_real()))
    }
}

/// Implements `==` and `<` for two types, from an expression for their order.
macro_rules! comparison {
    ($(#[$doc:meta])* $a:ident: $left:ty, $b:ident: $right:ty => $order:expr) => {
        $(#[$doc])*
        impl PartialEq<$right> for $left {
            #[inline]
            #[track_caller]
            fn eq(&self, other: &$right) -> bool {
                self.partial_cmp(other) == Some(Ordering::Equal)
            }
        }

        $(#[$doc])*
        impl PartialOrd<$right> for $left {
            #[inline]
            #[track_caller]
            fn partial_cmp(&self, $b: &$right) -> Option<Ordering> {
                let $a = self;
                $order
            }
        }
    };
}

comparison!(a: Real, b: &Real => Some(a.cmp(*b)));
comparison!(a: &Real, b: Real => Some(Real::cmp(a, b)));

/// With a single impl for `&Real`, Rust would coerce the right side to this.
impl PartialOrd<&mut Real> for &Real {
    #[inline]
    #[track_caller]
    fn partial_cmp(&self, other: &&mut Real) -> Option<Ordering> {
        Some(Real::cmp(self, other))
    }
}

macro_rules! with_an_integer {
    ($($integer:ty)*) => {$(
        comparison!(a: &Real, b: $integer => Some(Real::cmp(a, &b.to_real())));
        comparison!(a: $integer, b: Real => Some(a.to_real().cmp(b)));
        comparison!(a: $integer, b: &Real => Some(a.to_real().cmp(*b)));
    )*};
}

with_integers!(with_an_integer);

macro_rules! with_a_big_number {
    ($($number:ty)*) => {$(
        comparison!(a: Real, b: $number => Some(a.cmp(&b.into())));
        comparison!(a: &Real, b: $number => Some(Real::cmp(a, &b.into())));
    )*};
}

with_a_big_number!(IBig UBig RBig);

macro_rules! with_a_float {
    ($($left:ty, $float:ty, $to_double:path;)*) => {$(
        comparison! {
            /// Exact, so `0.1` is that float and not one tenth. Every value lies between the infinities, and none
            /// compares with NaN.
            a: $left, b: $float => a.compare_with_float($to_double(*b))
        }
    )*};
}

with_a_float! {
    Real, f64, f64::from;
    &Real, f64, f64::from;
    Real, f32, single_to_double;
    &Real, f32, single_to_double;
}

impl Real {
    #[inline]
    #[track_caller]
    fn compare_with_float(&self, float: f64) -> Option<Ordering> {
        if let Ok(other) = Self::try_from(float) {
            return Some(self.cmp(&other));
        }
        or_panic(DEFAULT.require_defined(self));
        0.0.partial_cmp(&float)
    }
}
