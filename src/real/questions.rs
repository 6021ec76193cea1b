//! The questions that can be asked about a [`Real`]: through an [`Evaluator`], or with the default one.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Approximation, Real, Sign};
use crate::decide::{Evaluator, in_default_mode};
use crate::error::Error;
use crate::trusted::answer::{Format, Mode};

pub(crate) static DEFAULT: Evaluator = Evaluator::new();

#[inline]
#[track_caller]
pub(crate) fn or_panic<T>(answer: Result<T, Error>) -> T {
    match answer {
        Ok(answer) => answer,
        Err(error) => panic!("{error}"),
    }
}

/// `None` if the value asked about is undefined. It panics on any other error.
#[track_caller]
pub(super) fn or_undefined<T>(answer: Result<T, Error>) -> Option<T> {
    match answer {
        Err(error) if error.is_undefined() => None,
        answer => Some(or_panic(answer)),
    }
}

/// Defines each question on the evaluator, and on `Real` both with and without `try_`.
macro_rules! questions {
    ($($(#[$doc:meta])* $name:ident $try_name:ident -> $answer:ty = |$evaluator:ident, $x:ident| $body:expr;)*) => {
        impl Evaluator {$(
            $(#[$doc])*
            ///
            /// # Errors
            /// If the value is undefined, a limit is exceeded, or the question is cancelled.
            #[inline]
            pub fn $name(&self, x: &Real) -> Result<$answer, Error> {
                let ($evaluator, $x) = (self, &x.0);
                $body
            }
        )*}

        impl Real {$(
            $(#[$doc])*
            ///
            /// # Panics
            /// If the value is undefined, or a default limit is exceeded.
            #[inline]
            #[must_use]
            #[track_caller]
            pub fn $name(&self) -> $answer {
                or_panic(DEFAULT.$name(self))
            }

            #[doc = concat!("[`", stringify!($name), "`](Self::", stringify!($name), ") without the panic.")]
            ///
            /// # Errors
            /// If the value is undefined, or a default limit is exceeded.
            #[inline]
            pub fn $try_name(&self) -> Result<$answer, Error> {
                DEFAULT.$name(self)
            }
        )*}
    };
}

questions! {
    /// The exact sign.
    ///
    /// ```
    /// use truereal::{Error, Real, Sign};
    ///
    /// let zero = Real::from(8).sqrt() - Real::from(2).sqrt() * 2;
    /// assert_eq!(zero.sign(), Sign::Zero);
    /// assert_eq!(zero.recip().try_sign(), Err(Error::DivisionByZero));
    /// ```
    sign try_sign -> Sign = |evaluator, x| evaluator.decide_sign(x).map(Sign::from);
    /// The greatest integer that is not above the value.
    floor try_floor -> IBig = |evaluator, x| evaluator.round_to_integer(x, Mode::Floor);
    /// The least integer that is not below the value.
    ceil try_ceil -> IBig = |evaluator, x| evaluator.round_to_integer(x, Mode::Ceil);
    /// The integer part, rounded towards zero.
    trunc try_trunc -> IBig = |evaluator, x| evaluator.round_to_integer(x, Mode::Trunc);
    /// The nearest integer. Ties go away from zero, as in [`f64::round`].
    round try_round -> IBig = |evaluator, x| evaluator.round_to_integer(x, Mode::HalfAway);
    /// The nearest integer. Ties go to the even one.
    round_ties_even try_round_ties_even -> IBig = |evaluator, x| evaluator.round_to_integer(x, Mode::HalfEven);
    /// The nearest double, ties to even. As in IEEE 754, a value out of range gives an infinity or a signed zero.
    to_f64 try_to_f64 -> f64 = |evaluator, x| evaluator.round_to_float(x, Format::DOUBLE);
    /// The nearest `f32`, ties to even, rounded once.
    to_f32 try_to_f32 -> f32 = |evaluator, x| in_default_mode(|| evaluator.round_to_float(x, Format::SINGLE).map(|x| x as f32));
    /// The tightest doubles `(lo, hi)` with `lo <= value <= hi`: equal if the value is a double, else neighbours.
    to_f64_interval try_to_f64_interval -> (f64, f64) = |evaluator, x| evaluator.bracket_by_doubles(x);
    /// The value as a fraction in lowest terms, or `None` if it is irrational.
    ///
    /// Both are proved. That takes at most twice as many bits as the denominators in the expression have together,
    /// and often far fewer. A long recurrence in roots that depend on each other may meet the precision limit.
    ///
    /// ```
    /// use truereal::Real;
    ///
    /// let root = |n| Real::from(n).sqrt();
    /// assert_eq!((root(2) / root(18)).to_rational().map(|x| x.to_string()), Some("1/3".into()));
    /// assert_eq!((root(2) + root(3)).to_rational(), None);
    /// ```
    to_rational try_to_rational -> Option<RBig> = |evaluator, x| in_default_mode(|| evaluator.rational(x));
    /// The integer polynomial of least degree that has the value as a root: constant term first, without a common
    /// factor, and with a positive leading coefficient. It is proved to vanish and to be irreducible.
    ///
    /// A value whose roots span a number field of degree above 256 may meet a limit.
    ///
    /// ```
    /// use truereal::{IBig, Real};
    ///
    /// let x = Real::from(2).sqrt() + Real::from(3).sqrt();
    /// assert_eq!(x.minimal_polynomial(), [1, 0, -10, 0, 1].map(IBig::from));
    /// ```
    minimal_polynomial try_minimal_polynomial -> Vec<IBig> = |evaluator, x| in_default_mode(|| evaluator.find_minimal_polynomial(&Real(x.clone())));
    /// The value as a person would write it: a fraction, a sum of roots, nested roots, a cosine or a `rootof`.
    ///
    /// Equal values give the same text, and [`Real::parse_expression`] reads it back. The limits are those of
    /// [`minimal_polynomial`](Self::minimal_polynomial), except for sums of roots of fractions, and a length of a
    /// million characters.
    ///
    /// ```
    /// use truereal::Real;
    ///
    /// assert_eq!((Real::from(2).sqrt() - 1_i32).recip().to_exact(), "1 + sqrt(2)");
    /// ```
    to_exact try_to_exact -> String = |evaluator, x| in_default_mode(|| evaluator.find_exact_form(&Real(x.clone())));
}

impl Evaluator {
    /// Fails if the value is undefined, without deciding whether it is zero.
    pub(crate) fn require_defined(&self, x: &Real) -> Result<(), Error> {
        if x.0.interval().is_unknown() { self.sign(&(x * Real::ZERO + 1)).map(drop) } else { Ok(()) }
    }

    /// The exact order of two values.
    ///
    /// # Errors
    /// If a value is undefined, a limit is exceeded, or the question is cancelled.
    #[inline]
    pub fn compare(&self, a: &Real, b: &Real) -> Result<Ordering, Error> {
        self.decide_order(&a.0, &b.0)
    }

    /// A ball around the value, with a radius of at most `2^q`.
    ///
    /// Which ball it is may depend on the strategy and on earlier questions, but not on the number of threads.
    ///
    /// ```
    /// use truereal::{Evaluator, Real};
    ///
    /// let root = Real::from(2).sqrt();
    /// let ball = Evaluator::new().approximate(&root, -1000)?;
    /// let (low, high) = (Real::try_from(ball.lower())?, Real::try_from(ball.upper())?);
    /// assert!(low <= root && root <= high && high - low <= Real::from(2).powi(-999));
    /// # Ok::<(), truereal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the value is undefined, a limit is exceeded, or the question is cancelled.
    pub fn approximate(&self, x: &Real, q: i64) -> Result<Approximation, Error> {
        Approximation::new(&self.ball(&x.0, q)?)
            .ok_or(crate::error::Limit::Exponent(isize::MAX as u64).into())
    }

    /// The value with `places` digits after the point, ties to even. A result of zero has no minus sign, so a
    /// value near zero needs no exact decision.
    ///
    /// # Errors
    /// If the value is undefined, a limit is exceeded, or the question is cancelled.
    pub fn to_fixed(&self, x: &Real, places: usize) -> Result<String, Error> {
        self.fixed(&x.0, places)
    }

    /// The value rounded to `digits` significant digits (at least one), ties to even, without trailing zeros.
    /// It has an exponent if it is below `1e-7` or has more than `digits` digits before the point.
    ///
    /// # Errors
    /// If the value is undefined, a limit is exceeded, or the question is cancelled.
    pub fn to_significant(&self, x: &Real, digits: usize) -> Result<String, Error> {
        let number = self.significant(&x.0, digits)?;
        Ok(String::from(if number.negative { "-" } else { "" }) + &number.readable())
    }

    /// The plan by which this evaluator would reach a radius of `2^q` with nothing cached, in Graphviz's DOT
    /// language: the restructured operations, each with the error that it may add and the bits that this takes.
    ///
    /// # Errors
    /// If the value is undefined, a limit is exceeded, or the question is cancelled.
    pub fn plan_to_dot(&self, x: &Real, q: i64) -> Result<String, Error> {
        in_default_mode(|| self.draw_plan(&x.0, q))
    }
}

impl Real {
    /// [`cmp`](Ord::cmp) without the panic.
    ///
    /// # Errors
    /// If a value is undefined, or a default limit is exceeded.
    #[inline]
    pub fn try_cmp(&self, other: &Self) -> Result<Ordering, Error> {
        DEFAULT.compare(self, other)
    }
}
