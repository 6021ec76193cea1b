//! `ComplexField` and `RealField`. Their methods hide `Real`'s own of the same names, which are called by path.

use core::cmp::Ordering;

use simba::scalar::{ComplexField, Field, RealField};

use crate::error::Error;
use crate::real::questions::{DEFAULT, or_undefined};
use crate::real::{Real, Sign};
use crate::trusted::answer::Mode;
use crate::trusted::dag::Handle;

fn not_algebraic(name: &'static str) -> Real {
    Real(Handle::undefined(Error::NotAlgebraic(name)))
}

/// A function of which only the value at one argument is known.
fn only_at(name: &'static str, x: Real, (argument, value): (u8, u8)) -> Real {
    match or_undefined(x.try_cmp(&argument.into())) {
        None => x,
        Some(Ordering::Equal) => value.into(),
        Some(_) => not_algebraic(name),
    }
}

/// `a` if it compares with `b` in this way, else `b`; undefined if either is.
fn chosen(a: Real, order: Ordering, b: Real) -> Real {
    match or_undefined(a.try_cmp(&b)) {
        None => a + b,
        Some(found) if found == order => a,
        Some(_) => b,
    }
}

/// A power whose exponent is a fraction.
fn power(name: &'static str, base: Real, exponent: Real) -> Real {
    let Some(fraction) = or_undefined(exponent.try_to_rational()) else { return exponent };
    let parts =
        fraction.and_then(|x| Some((x.numerator().try_into().ok()?, x.denominator().try_into().ok()?)));
    match parts {
        Some((top, degree)) => Real::powi(&base.root(degree), top),
        None => only_at(name, base, (1, 1)),
    }
}

macro_rules! only_at {
    ($($name:ident($argument:literal) = $value:literal,)*) => {$(
        fn $name(self) -> Self {
            only_at(stringify!($name), self, ($argument, $value))
        }
    )*};
}

macro_rules! as_they_are {
    ($($name:ident = $own:ident,)*) => {$(
        fn $name(self) -> Self {
            Real::$own(&self)
        }
    )*};
}

macro_rules! roundings {
    ($($name:ident = $mode:ident,)*) => {$(
        fn $name(self) -> Self {
            Self(self.0.whole(Mode::$mode))
        }
    )*};
}

macro_rules! constants {
    ($($name:ident)*) => {$(
        fn $name() -> Self {
            not_algebraic(stringify!($name))
        }
    )*};
}

impl Field for Real {}

/// Exact. What is not algebraic is undefined, and a question about it fails with [`Error::NotAlgebraic`].
impl ComplexField for Real {
    type RealField = Self;

    as_they_are! {
        real = clone, conjugate = clone, abs = abs, modulus = abs, recip = recip, cbrt = cbrt,
        fract = fract,
    }

    roundings! { floor = Floor, ceil = Ceil, round = HalfAway, trunc = Trunc, }

    only_at! {
        sin(0) = 0, cos(0) = 1, tan(0) = 0, asin(0) = 0, acos(1) = 0, atan(0) = 0,
        sinh(0) = 0, cosh(0) = 1, tanh(0) = 0, asinh(0) = 0, acosh(1) = 0, atanh(0) = 0,
        exp(0) = 1, exp_m1(0) = 0, ln(1) = 0, ln_1p(0) = 0, log2(1) = 0, log10(1) = 0,
    }

    fn from_real(real: Self) -> Self {
        real
    }

    fn imaginary(self) -> Self {
        self * Self::ZERO
    }

    fn norm1(self) -> Self {
        Self(self.0.marked_size())
    }

    fn modulus_squared(self) -> Self {
        &self * &self
    }

    fn argument(self) -> Self {
        match or_undefined(self.try_sign()) {
            Some(Sign::Negative) => not_algebraic("argument"),
            _ => self * Self::ZERO,
        }
    }

    fn to_exp(self) -> (Self, Self) {
        match or_undefined(self.try_sign()) {
            None => (self.clone(), self),
            Some(Sign::Negative) => (-self, Self::from(-1)),
            Some(_) => (self, Self::ONE),
        }
    }

    fn scale(self, factor: Self) -> Self {
        self * factor
    }

    fn unscale(self, factor: Self) -> Self {
        self / factor
    }

    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    fn hypot(self, other: Self) -> Self {
        Real::hypot(&self, other)
    }

    fn sin_cos(self) -> (Self, Self) {
        (self.clone().sin(), self.cos())
    }

    fn log(self, base: Self) -> Self {
        // The divisors leave a zero as it is, unless the base is not positive or is 1.
        only_at("log", self, (1, 0)) / Real::sqrt(&base) / (base - 1)
    }

    /// `Rotation3::from_matrix` nudges by the root of the default epsilon until that makes a difference.
    fn sqrt(self) -> Self {
        if self.0.is_epsilon() { Self(Handle::undefined(Error::EndlessIteration)) } else { Real::sqrt(&self) }
    }

    fn try_sqrt(self) -> Option<Self> {
        (self >= 0).then(|| Real::sqrt(&self))
    }

    fn exp2(self) -> Self {
        power("exp2", 2.into(), self)
    }

    fn powi(self, exponent: i32) -> Self {
        Real::powi(&self, exponent.into())
    }

    fn powf(self, exponent: Self) -> Self {
        power("powf", self, exponent)
    }

    fn powc(self, exponent: Self) -> Self {
        power("powc", self, exponent)
    }

    /// Whether the value is defined.
    fn is_finite(&self) -> bool {
        or_undefined(DEFAULT.require_defined(self)).is_some()
    }
}

/// Exact. Zero counts as positive, as `0.0` does. All the constants are undefined, since none is algebraic.
impl RealField for Real {
    constants! {
        pi two_pi frac_pi_2 frac_pi_3 frac_pi_4 frac_pi_6 frac_pi_8 frac_1_pi frac_2_pi frac_2_sqrt_pi
        e log2_e log10_e ln_2 ln_10
    }

    fn is_sign_positive(&self) -> bool {
        *self >= 0
    }

    fn is_sign_negative(&self) -> bool {
        *self < 0
    }

    fn copysign(self, sign: Self) -> Self {
        Real::abs(&self) * sign.to_exp().1
    }

    fn max(self, other: Self) -> Self {
        chosen(self, Ordering::Greater, other)
    }

    fn min(self, other: Self) -> Self {
        chosen(self, Ordering::Less, other)
    }

    fn clamp(self, min: Self, max: Self) -> Self {
        chosen(chosen(self, Ordering::Greater, min), Ordering::Less, max)
    }

    fn atan2(self, other: Self) -> Self {
        match or_undefined(other.try_sign()) {
            None => other,
            Some(Sign::Negative) => self + not_algebraic("atan2"),
            Some(_) => only_at("atan2", self, (0, 0)),
        }
    }

    fn min_value() -> Option<Self> {
        None
    }

    fn max_value() -> Option<Self> {
        None
    }
}
