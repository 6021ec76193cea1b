//! What the workloads ask of a number type.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub, SubAssign};

use truereal::{RBig, Real};

pub trait Operators<Right>:
    Sized
    + Add<Right, Output = Self>
    + Sub<Right, Output = Self>
    + Mul<Right, Output = Self>
    + Div<Right, Output = Self>
{
}

impl<T, R> Operators<R> for T where
    T: Add<R, Output = T> + Sub<R, Output = T> + Mul<R, Output = T> + Div<R, Output = T>
{
}

/// Operators consume their left operand. The methods borrow it, so that no library pays for a copy.
pub trait Number:
    'static + Clone + Operators<Self> + for<'a> Operators<&'a Self> + for<'a> SubAssign<&'a Self>
{
    fn whole(value: i64) -> Self;
    fn double(value: f64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;

    fn ratio(top: i64, bottom: i64) -> Self {
        Self::whole(top) / Self::whole(bottom)
    }
}

pub trait Exact: Number + Ord {
    fn sign(&self) -> Ordering;
}

pub trait Floor: Exact {
    fn floor(&self) -> Self;
}

pub trait Sqrt: Number {
    fn sqrt(&self) -> Self;
}

/// The borrowing methods of [`Number`], for a type that has operators on references.
macro_rules! by_reference {
    () => {
        by_reference!(plus +, minus -, times *, over /);
    };
    ($($method:ident $operator:tt),*) => {$(
        #[inline]
        fn $method(&self, other: &Self) -> Self {
            self $operator other
        }
    )*};
}

#[allow(unused_imports, reason = "`peers/` uses it")]
pub(crate) use by_reference;

impl Number for Real {
    by_reference!();

    #[inline]
    fn whole(value: i64) -> Self {
        value.into()
    }

    #[inline]
    fn double(value: f64) -> Self {
        value.try_into().expect("it is finite")
    }

    #[inline]
    fn ratio(top: i64, bottom: i64) -> Self {
        Self::ratio(top, bottom)
    }
}

impl Exact for Real {
    #[inline]
    fn sign(&self) -> Ordering {
        self.sign().into()
    }
}

impl Floor for Real {
    fn floor(&self) -> Self {
        self.floor().into()
    }
}

impl Sqrt for Real {
    fn sqrt(&self) -> Self {
        self.sqrt()
    }
}

impl Number for RBig {
    by_reference!();

    fn whole(value: i64) -> Self {
        value.into()
    }

    fn double(value: f64) -> Self {
        value.try_into().expect("it is finite")
    }

    fn ratio(top: i64, bottom: i64) -> Self {
        Self::from_parts_signed(top.into(), bottom.into())
    }
}

impl Exact for RBig {
    fn sign(&self) -> Ordering {
        self.numerator().cmp(&truereal::IBig::ZERO)
    }
}

impl Floor for RBig {
    fn floor(&self) -> Self {
        self.floor().into()
    }
}
