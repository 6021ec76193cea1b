//! The numbers in a predicate's formula.

use core::ops::{Add, Div, Mul, Neg, Sub};

use crate::trusted::interval::Interval;

/// A number in the [formula](super::Predicate::formula) of a predicate. It is `Copy`, and has `+ - * /` with
/// others of its kind or with an `i32` on the right.
///
/// It has no comparisons, since a formula must be the same for all inputs. It cannot be implemented elsewhere.
pub trait Scalar:
    Sealed
    + Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<i32, Output = Self>
    + Sub<i32, Output = Self>
    + Mul<i32, Output = Self>
    + Div<i32, Output = Self>
{
    /// The absolute value.
    #[must_use]
    fn abs(self) -> Self;

    /// The square root; undefined for a negative number.
    #[must_use]
    fn sqrt(self) -> Self;
}

pub trait Sealed {}

/// One way to evaluate a formula.
pub(super) trait Reckoning: Copy {
    /// The integer, in the same evaluation as `self`.
    fn constant(self, value: i32) -> Self;
    fn negated(self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn sum(self, other: Self) -> Self;
    fn difference(self, other: Self) -> Self;
    fn product(self, other: Self) -> Self;
    fn quotient(self, other: Self) -> Self;
}

/// Gives a stage its operators.
#[derive(Clone, Copy)]
pub(super) struct Staged<S>(pub(super) S);

impl<S: Reckoning> Sealed for Staged<S> {}

impl<S: Reckoning> Scalar for Staged<S> {
    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
}

impl<S: Reckoning> Neg for Staged<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(self.0.negated())
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operation:ident),*) => {$(
        impl<S: Reckoning> $trait for Staged<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$operation(other.0))
            }
        }

        impl<S: Reckoning> $trait<i32> for Staged<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: i32) -> Self {
                Self(self.0.$operation(self.0.constant(other)))
            }
        }
    )*};
}

operators!(Add add sum, Sub sub difference, Mul mul product, Div div quotient);

/// An exact result stays a point, so that small integers are decided here even if the answer is zero.
impl Reckoning for Interval {
    fn constant(self, value: i32) -> Self {
        Self::point(value.into())
    }

    #[inline]
    fn negated(self) -> Self {
        -self
    }

    #[inline]
    fn abs(self) -> Self {
        Self::abs(self)
    }

    fn sqrt(self) -> Self {
        self.root(2)
    }

    #[inline]
    fn sum(self, other: Self) -> Self {
        if self.is_point() && other.is_point() { Self::sum_of(self.lo, other.lo) } else { self + other }
    }

    #[inline]
    fn difference(self, other: Self) -> Self {
        self.sum(-other)
    }

    #[inline]
    fn product(self, other: Self) -> Self {
        if self.is_point() && other.is_point() { Self::product_of(self.lo, other.lo) } else { self * other }
    }

    #[inline]
    fn quotient(self, other: Self) -> Self {
        self / other
    }
}
