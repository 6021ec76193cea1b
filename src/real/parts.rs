//! Whole and fractional parts, and remainders. Unlike other operations these have to decide something, but an
//! undefined result still waits for a question.

use super::Real;
use super::convert::Argument;
use super::questions::{DEFAULT, or_undefined};
use crate::trusted::answer::Mode;
use crate::trusted::dag::Handle;

impl Handle {
    /// The integer that the value rounds to, or the value itself if that is undefined.
    #[track_caller]
    pub(super) fn whole(self, mode: Mode) -> Self {
        or_undefined(DEFAULT.round_to_integer(&self, mode)).map_or(self, Self::integer)
    }

    #[track_caller]
    pub(super) fn remainder(self, divisor: Self) -> Self {
        let whole = self.clone().quotient(divisor.clone()).whole(Mode::Trunc);
        self.difference(divisor.product(whole))
    }
}

impl Real {
    /// The value minus its integer part, so with the value's sign, as `f64::fract`.
    ///
    /// # Panics
    /// If a default limit is exceeded.
    #[must_use]
    #[track_caller]
    pub fn fract(&self) -> Self {
        self - Self(self.0.clone().whole(Mode::Trunc))
    }

    /// The whole number `n` with `self = n * divisor + self.rem_euclid(divisor)`; undefined for a zero divisor.
    ///
    /// # Panics
    /// If a default limit is exceeded.
    #[must_use]
    #[track_caller]
    pub fn div_euclid(&self, divisor: impl Argument) -> Self {
        let divisor = divisor.into_real();
        let whole = Self((self / divisor.abs()).0.whole(Mode::Floor));
        if or_undefined(divisor.try_sign()).is_some_and(|sign| (sign as i8) < 0) { -whole } else { whole }
    }

    /// The remainder that is at least zero and below `|divisor|`; undefined for a zero divisor.
    ///
    /// ```
    /// use truereal::Real;
    ///
    /// assert_eq!(Real::from(-30).rem_euclid(360), 330);
    /// ```
    ///
    /// # Panics
    /// If a default limit is exceeded.
    #[must_use]
    #[track_caller]
    pub fn rem_euclid(&self, divisor: impl Argument) -> Self {
        let size = divisor.into_real().abs();
        self - Self((self / &size).0.whole(Mode::Floor)) * size
    }
}
