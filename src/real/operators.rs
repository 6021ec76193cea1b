//! Arithmetic operators and comparisons, by value and by reference, with integers on either side.

use core::cmp::Ordering;
use core::mem::take;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign};

use super::Real;
use super::convert::{Integer, with_integers};
use super::questions::{DEFAULT, or_panic};
use crate::decide::Mode;
use crate::error::Error;
use crate::trusted::dag::Handle;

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
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident $build:ident $old:path;)*) => {$(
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
                *self = $old(self).$method(other);
            }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign sum take;
    Sub sub SubAssign sub_assign difference take;
    Mul mul MulAssign mul_assign product take;
    Div div DivAssign div_assign quotient take;
    // This one can panic, and must then leave the variable as it was.
    Rem rem RemAssign rem_assign remainder Real::clone;
}

impl Handle {
    /// `a - b * trunc(a / b)`. Unlike the other operations it has to decide something, but an undefined result
    /// still waits for a question.
    fn remainder(self, divisor: Self) -> Self {
        let quotient = self.clone().quotient(divisor.clone());
        match DEFAULT.round_to_integer(&quotient, Mode::Trunc) {
            Err(Error::DivisionByZero | Error::NegativeRoot | Error::ZeroDegree) => quotient,
            whole => self.difference(divisor.product(Self::integer(or_panic(whole)))),
        }
    }
}

macro_rules! integers_on_the_left {
    ($($integer:ty)*) => {$(
        integers_on_the_left!(@ $integer, Add add sum, Sub sub difference, Mul mul product, Div div quotient);
        integers_on_the_left!(@ $integer, Rem rem remainder);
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
