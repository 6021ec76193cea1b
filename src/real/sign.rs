//! The answer to the most basic question.

use core::cmp::Ordering;
use core::ops::{Mul, MulAssign, Neg};

/// The sign of a number. `sign as i8` is -1, 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(i8)]
pub enum Sign {
    /// Less than zero.
    Negative = -1,
    /// Exactly zero.
    Zero = 0,
    /// Greater than zero.
    Positive = 1,
}

/// From the result of a comparison with zero.
impl From<Ordering> for Sign {
    #[inline]
    fn from(order: Ordering) -> Self {
        match order {
            Ordering::Less => Self::Negative,
            Ordering::Equal => Self::Zero,
            Ordering::Greater => Self::Positive,
        }
    }
}

/// How a number of this sign compares with zero.
impl From<Sign> for Ordering {
    #[inline]
    fn from(sign: Sign) -> Self {
        sign.cmp(&Sign::Zero)
    }
}

impl Neg for Sign {
    type Output = Self;

    fn neg(self) -> Self {
        Self::Zero.cmp(&self).into()
    }
}

/// The sign of a product.
impl Mul for Sign {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        (self as i8 * other as i8).cmp(&0).into()
    }
}

impl MulAssign for Sign {
    #[inline]
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}
