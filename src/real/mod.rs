//! The public number type.

mod allowance;
mod angles;
mod approximation;
mod comparisons;
mod convert;
mod dashu;
mod debug;
mod exact;
mod foreign;
mod format;
mod hash;
mod isolation;
mod minimal;
mod operators;
mod parse;
mod parts;
mod questions;
mod roots;
#[cfg(feature = "serde")]
mod saving;
mod sign;
mod simplest;
mod traits;

use alloc::string::String;

use crate::trusted::dag::Handle;
use crate::trusted::tape::{Reuse, record};

use convert::Integer;

pub use approximation::Approximation;
pub use parse::ParseRealError;
pub(crate) use questions::{DEFAULT, or_panic};
#[cfg(feature = "serde")]
pub use saving::shared;
pub use sign::Sign;

/// A real number whose comparisons are never wrong.
///
/// A `Real` records the operations that made it in a shared graph, so cloning is cheap, and computes as many
/// bits as a question needs. A double or a fraction of two machine words is stored as such and allocates nothing.
/// Once a question has had to compute a value exactly, later operations start from that and not from its history.
///
/// ```
/// use truereal::Real;
///
/// let (two, three) = (Real::from(2), Real::from(3));
/// assert_eq!(two.sqrt() + three.sqrt(), (Real::from(6).sqrt() * 2 + 5).sqrt());
/// assert_eq!(format!("{:.20}", two.cbrt()), "1.25992104989487316477");
/// ```
///
/// Operators take values and references, and primitive integers on either side: `2 * &x + 1`. A float comes in
/// through `Real::try_from`, and a decimal through `parse`. For generic code there are the traits of num-traits.
///
/// # Undefined values
///
/// Building an expression decides nothing and never fails. A division by zero or an even root of a negative
/// number makes the whole expression undefined, which surfaces when a question is asked. Comparisons,
/// formatting with `{}` and methods such as [`sign`](Self::sign) then panic, as integer division does; the
/// `try_` methods and the [`Evaluator`](crate::Evaluator) return the [`Error`](crate::Error). The same goes
/// for a question that exceeds the default limits.
///
/// # Remainders
///
/// `a % b` is exactly `a - b * (a / b).trunc()`, with the sign of `a` as for `f64`. It is the one operator that
/// evaluates its operands, so it panics past a default limit. `a % 0` is undefined.
pub struct Real(pub(crate) Handle);

impl Clone for Real {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl Real {
    /// The number 0.
    pub const ZERO: Self = Self(Handle::ZERO);
    /// The number 1.
    pub const ONE: Self = Self(Handle::ONE);

    /// The quotient of two primitive integers; undefined if the denominator is zero.
    ///
    /// ```
    /// use truereal::Real;
    ///
    /// assert_eq!(Real::ratio(1, 3) * 3 - Real::ONE, Real::ZERO);
    /// ```
    #[inline]
    #[must_use]
    pub fn ratio(numerator: impl Integer, denominator: impl Integer) -> Self {
        numerator.to_real() / denominator.to_real()
    }

    /// The square root; undefined for a negative number.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        self.root(2)
    }

    /// The real cube root.
    #[must_use]
    pub fn cbrt(&self) -> Self {
        self.root(3)
    }

    /// The real root of this degree. For a negative number it is negative if the degree is odd, and else
    /// undefined. It is also undefined for degree zero.
    #[must_use]
    pub fn root(&self, degree: u32) -> Self {
        Self(self.0.clone().root(degree))
    }

    /// An integer power. `0^0` is 1, and a negative power of zero is undefined.
    #[must_use]
    pub fn powi(&self, exponent: i64) -> Self {
        Self(self.0.clone().power(exponent))
    }

    /// The absolute value. It does not decide the sign.
    #[must_use]
    pub fn abs(&self) -> Self {
        Self(self.0.clone().abs())
    }

    /// One over the value; undefined for zero.
    #[must_use]
    pub fn recip(&self) -> Self {
        Self(Handle::double(1.0).quotient(self.0.clone()))
    }

    /// A guess at the value in constant time, **with no guarantee**: the middle of the bounds that plain doubles
    /// give, which tighten as questions are asked. It is `None` if those are infinite or do not show that the
    /// value is defined. [`to_f64`](Self::to_f64) is the correctly rounded value.
    #[must_use]
    pub fn estimate(&self) -> Option<f64> {
        let interval = self.0.interval();
        Some(interval.lo.midpoint(interval.hi)).filter(|middle| middle.is_finite())
    }

    /// The graph in Graphviz's DOT language, with the root on top and operands from left to right.
    #[must_use]
    pub fn to_dot(&self) -> String {
        record(self.0.operand(), Reuse::Nothing).tape.to_dot(|_| None)
    }
}

impl Default for Real {
    /// Zero.
    fn default() -> Self {
        Self(Handle::double(0.0))
    }
}
