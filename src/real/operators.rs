//! Arithmetic operators and comparisons, by value and by reference, with integers on either side.

use core::cmp::Ordering;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::Real;
use super::convert::{Integer, with_integers};
use super::questions::{DEFAULT, or_panic};

/// Implements an operator for two operand types, from expressions that turn each into a `Real`.
macro_rules! operator {
    ($trait:ident $method:ident $build:ident, [$($generics:tt)*] $a:ident: $left:ty, $b:ident: $right:ty => $x:expr, $y:expr) => {
        impl<$($generics)*> $trait<$right> for $left {
            type Output = Real;

            #[inline]
            fn $method(self, $b: $right) -> Real {
                let $a = self;
                Real($x.0.$build($y.0))
            }
        }
    };
}

macro_rules! operators {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident $build:ident;)*) => {$(
        operator!($trait $method $build, [] a: Real, b: Real => a, b);
        operator!($trait $method $build, [] a: Real, b: &Real => a, b.clone());
        operator!($trait $method $build, [] a: &Real, b: Real => a.clone(), b);
        operator!($trait $method $build, [] a: &Real, b: &Real => a.clone(), b.clone());
        // One impl for all integers, so that a literal needs no suffix.
        operator!($trait $method $build, [T: Integer] a: Real, b: T => a, b.to_real());
        operator!($trait $method $build, [T: Integer] a: &Real, b: T => a.clone(), b.to_real());

        impl<T> $assign_trait<T> for Real
        where
            Real: $trait<T, Output = Real>,
        {
            #[inline]
            fn $assign(&mut self, other: T) {
                *self = core::mem::take(self).$method(other);
            }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign sum;
    Sub sub SubAssign sub_assign difference;
    Mul mul MulAssign mul_assign product;
    Div div DivAssign div_assign quotient;
}

macro_rules! integers_on_the_left {
    ($($integer:ty)*) => {$(
        integers_on_the_left!(@ $integer, Add add sum, Sub sub difference, Mul mul product, Div div quotient);
    )*};
    (@ $integer:ty, $($trait:ident $method:ident $build:ident),*) => {$(
        operator!($trait $method $build, [] a: $integer, b: Real => a.to_real(), b);
        operator!($trait $method $build, [] a: $integer, b: &Real => a.to_real(), b.clone());
    )*};
}

with_integers!(integers_on_the_left);

impl Neg for Real {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0.negated())
    }
}

impl Neg for &Real {
    type Output = Real;

    #[inline]
    fn neg(self) -> Real {
        -self.clone()
    }
}

/// Exact. It panics where [`Real::try_cmp`] fails.
impl Ord for Real {
    #[inline]
    #[track_caller]
    fn cmp(&self, other: &Self) -> Ordering {
        or_panic(DEFAULT.compare(self, other))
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

macro_rules! compare_from_the_left {
    ($($integer:ty)*) => {$(
        impl PartialEq<Real> for $integer {
            #[inline]
            #[track_caller]
            fn eq(&self, other: &Real) -> bool {
                other == self
            }
        }

        impl PartialOrd<Real> for $integer {
            #[inline]
            #[track_caller]
            fn partial_cmp(&self, other: &Real) -> Option<Ordering> {
                Some(self.to_real().cmp(other))
            }
        }
    )*};
}

with_integers!(compare_from_the_left);
