//! Arithmetic operators, by value and by reference, with integers on either side.

use core::borrow::Borrow;
use core::mem::take;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign};

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Real;
use super::convert::{Argument, Integer, with_integers};
use super::questions::DEFAULT;
use crate::trusted::dag::{Handle, Kind};

macro_rules! ripening {
    ($($name:ident $kind:ident),*) => {
        impl Handle {$(
            #[inline]
            pub(super) fn $name(self, other: Self) -> Self {
                self.combined(Kind::$kind, other, |x| DEFAULT.ripen(x))
            }
        )*}
    };
}

ripening!(ripe_sum Add, ripe_difference Sub, ripe_product Mul, ripe_quotient Div);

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
    Add add AddAssign add_assign ripe_sum take;
    Sub sub SubAssign sub_assign ripe_difference take;
    Mul mul MulAssign mul_assign watched_product take;
    Div div DivAssign div_assign ripe_quotient take;
    // This one can panic, and must then leave the variable as it was.
    Rem rem RemAssign rem_assign remainder Real::clone;
}

macro_rules! between_references {
    ($($trait:ident $method:ident $build:ident),*) => {$(
        impl $trait<&Real> for &Real {
            type Output = Real;

            // Two doubles take a way of their own, on which nothing is cloned or saved on the stack.
            #[inline]
            fn $method(self, other: &Real) -> Real {
                // Being generic, it is compiled into the program, where a thread's pool is one load away.
                #[inline(never)]
                fn in_general<T: Borrow<Real>>(a: &T, b: &T) -> Real {
                    Real(a.borrow().0.clone().$build(b.borrow().0.clone()))
                }
                match (self.0.as_double(), other.0.as_double()) {
                    (Some(a), Some(b)) => Real(Handle::of_doubles(Kind::$trait, a, b)),
                    _ => in_general(self, other),
                }
            }
        }
    )*};
}

between_references!(Add add ripe_sum, Sub sub ripe_difference, Mul mul watched_product, Div div ripe_quotient);
operator!(Rem rem remainder, [] a: &Real, b: &Real => a.clone(), b.clone());

macro_rules! integers_on_the_left {
    ($($integer:ty)*) => {$(
        integers_on_the_left!(@ $integer, Add add ripe_sum, Sub sub ripe_difference, Mul mul ripe_product, Div div ripe_quotient);
        integers_on_the_left!(@ $integer, Rem rem remainder);
    )*};
    (@ $integer:ty, $($trait:ident $method:ident $build:ident),*) => {$(
        operator!($trait $method $build, [] a: $integer, b: Real => a.to_real(), b);
        operator!($trait $method $build, [] a: $integer, b: &Real => a.to_real(), b.clone());
    )*};
}

with_integers!(integers_on_the_left);

/// On the right a big number goes by value. Were there a second reference that can stand there, programs would no
/// longer infer `x + &2.into()`.
macro_rules! with_big_numbers {
    ($($big:ty)*) => {$(
        with_big_numbers!(@ $big, Add add ripe_sum, Sub sub ripe_difference, Mul mul ripe_product, Div div ripe_quotient);
        with_big_numbers!(@right $big, Rem rem remainder);
    )*};
    (@ $big:ty, $($trait:ident $method:ident $build:ident),*) => {$(
        with_big_numbers!(@right $big, $trait $method $build);
        operator!($trait $method $build, [] a: $big, b: Real => Real::from(a), b);
        operator!($trait $method $build, [] a: $big, b: &Real => Real::from(a), b.clone());
        operator!($trait $method $build, [] a: &$big, b: Real => Real::from(a), b);
        operator!($trait $method $build, [] a: &$big, b: &Real => Real::from(a), b.clone());
    )*};
    (@right $big:ty, $trait:ident $method:ident $build:ident) => {
        operator!($trait $method $build, [] a: Real, b: $big => a, Real::from(b));
        operator!($trait $method $build, [] a: &Real, b: $big => a.clone(), Real::from(b));
    };
}

with_big_numbers!(IBig UBig RBig);

impl Real {
    /// The length `sqrt(self² + other²)`.
    #[must_use]
    pub fn hypot(&self, other: impl Argument) -> Self {
        (self.powi(2) + other.into_real().powi(2)).sqrt()
    }
}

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
