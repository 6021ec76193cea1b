//! The simplest fraction between two [`Real`]s.

use dashu_ratio::RBig;

use super::Real;
use super::questions::{DEFAULT, or_panic};
use crate::decide::{Evaluator, in_default_mode};
use crate::error::Error;

impl Real {
    /// The fraction of least denominator from `a` to `b`, both included, whichever of them is greater.
    /// Of several integers, it is the one nearest to zero.
    ///
    /// Rounding a constructed point with it keeps later arithmetic short.
    ///
    /// ```
    /// use truereal::Real;
    ///
    /// let (root, tolerance) = (Real::from(2).sqrt(), Real::ratio(1, 1000));
    /// assert_eq!(Real::simplest_between(&(&root - &tolerance), &(&root + &tolerance)).to_string(), "41/29");
    /// assert_eq!(Real::simplest_between(&(&root * &root / 3), &Real::ratio(3, 5)).to_string(), "2/3");
    /// ```
    ///
    /// # Panics
    /// If the ends are equal and irrational, one is undefined, or a default limit is exceeded.
    #[must_use]
    #[track_caller]
    pub fn simplest_between(a: &Self, b: &Self) -> RBig {
        or_panic(DEFAULT.simplest_between(a, b))
    }

    /// [`simplest_between`](Self::simplest_between) without the panic.
    ///
    /// # Errors
    /// As for [`Evaluator::simplest_between`], with the default limits.
    pub fn try_simplest_between(a: &Self, b: &Self) -> Result<RBig, Error> {
        DEFAULT.simplest_between(a, b)
    }
}

impl Evaluator {
    /// The fraction of least denominator from `a` to `b`, as for [`Real::simplest_between`].
    ///
    /// # Errors
    /// [`Error::IrrationalPoint`] if the ends are equal and irrational. Also if one is undefined, a limit is
    /// exceeded, or the question is cancelled. An interval of width `2^-n` needs a precision of `2n` bits.
    pub fn simplest_between(&self, a: &Real, b: &Real) -> Result<RBig, Error> {
        in_default_mode(|| self.simplest_fraction(&a.0, &b.0))
    }
}
