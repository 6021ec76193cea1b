//! Cosines, sines and tangents of rational multiples of pi.

use alloc::sync::Arc;

use super::Real;
use crate::error::Error;
use crate::trusted::dag::Handle;
use crate::trusted::polynomial::{Angle, IsolatedRoot};

impl Real {
    /// `cos(pi * numerator / denominator)`, exactly. It is undefined if the denominator is zero.
    ///
    /// ```
    /// use truereal::Real;
    ///
    /// let degrees = |angle| Real::cos_pi(angle, 180);
    /// assert_eq!(degrees(20) * degrees(40) * degrees(80) * 8, 1);
    /// assert_eq!(format!("{:.10}", Real::cos_pi(2, 7)), "0.6234898019");
    /// ```
    #[must_use]
    pub fn cos_pi(numerator: i64, denominator: i64) -> Self {
        Self::try_cos_pi(numerator, denominator).unwrap_or_else(|cause| Self(Handle::undefined(cause)))
    }

    /// `sin(pi * numerator / denominator)`, exactly. It is undefined if the denominator is zero.
    #[must_use]
    pub fn sin_pi(numerator: i64, denominator: i64) -> Self {
        Self::try_sin_pi(numerator, denominator).unwrap_or_else(|cause| Self(Handle::undefined(cause)))
    }

    /// `tan(pi * numerator / denominator)`, exactly. It is undefined, as a division by zero, for an odd number
    /// of right angles or if the denominator is zero.
    #[must_use]
    pub fn tan_pi(numerator: i64, denominator: i64) -> Self {
        Self::try_tan_pi(numerator, denominator).unwrap_or_else(|cause| Self(Handle::undefined(cause)))
    }

    /// [`cos_pi`](Self::cos_pi), with an error in place of an undefined value.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if the denominator is zero.
    pub fn try_cos_pi(numerator: i64, denominator: i64) -> Result<Self, Error> {
        folded(numerator.into(), denominator.into()).map(Self::signed_cosine)
    }

    /// [`sin_pi`](Self::sin_pi), with an error in place of an undefined value.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if the denominator is zero.
    pub fn try_sin_pi(numerator: i64, denominator: i64) -> Result<Self, Error> {
        complement(numerator, denominator).map(Self::signed_cosine)
    }

    /// [`tan_pi`](Self::tan_pi), with an error in place of an undefined value.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for an odd number of right angles, or if the denominator is zero.
    pub fn try_tan_pi(numerator: i64, denominator: i64) -> Result<Self, Error> {
        let (angle, cosine_is_negative) = folded(numerator.into(), denominator.into())?;
        let (complement, sine_is_negative) = complement(numerator, denominator)?;
        let size = match angle.denominator() {
            2 => return Err(Error::DivisionByZero),
            4 => Self::from(1),
            _ => Self::cosine(complement) / Self::cosine(angle),
        };
        Ok(if sine_is_negative == cosine_is_negative { size } else { -size })
    }

    pub(super) fn signed_cosine((angle, is_negative): (Angle, bool)) -> Self {
        if is_negative { -Self::cosine(angle) } else { Self::cosine(angle) }
    }

    /// Those of degree one and two are written out, so that they mix freely with other square roots.
    fn cosine(angle: Angle) -> Self {
        let root = |radicand: i32| Self::from(radicand).sqrt();
        match (angle.numerator(), angle.denominator()) {
            (_, 1) => Self::from(1),
            (_, 2) => Self::from(0),
            (_, 3) => Self::ratio(1, 2),
            (_, 4) => root(2) / 2,
            (1, 5) => (root(5) + 1) / 4,
            (_, 5) => (root(5) - 1) / 4,
            (_, 6) => root(3) / 2,
            _ => Self(Handle::algebraic(Arc::new(IsolatedRoot::cosine(angle)))),
        }
    }
}

/// The cosine is even, so the signs do not matter.
fn folded(numerator: i128, denominator: i128) -> Result<(Angle, bool), Error> {
    if denominator == 0 {
        return Err(Error::DivisionByZero);
    }
    Ok(Angle::folded(numerator.unsigned_abs(), denominator.unsigned_abs()))
}

/// A right angle less the given one.
fn complement(numerator: i64, denominator: i64) -> Result<(Angle, bool), Error> {
    folded(i128::from(denominator) - 2 * i128::from(numerator), 2 * i128::from(denominator))
}
