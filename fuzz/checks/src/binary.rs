//! Binary numbers with exact arithmetic, on dashu's integers alone.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

/// `self.0 * 2^self.1`.
#[derive(Clone, Debug)]
pub struct Binary(pub IBig, pub i64);

impl Binary {
    pub const ONE: Self = Self(IBig::ONE, 0);

    pub fn of(x: f64) -> Self {
        let (fraction, exponent) = libm::frexp(x);
        Self((libm::ldexp(fraction, 53) as i64).into(), i64::from(exponent) - 53)
    }

    pub fn scaled(&self, by: i64) -> Self {
        Self(self.0.clone(), self.1 + by)
    }

    pub fn abs(&self) -> Self {
        Self((&self.0).unsigned_abs().into(), self.1)
    }

    pub fn bits(&self) -> usize {
        (&self.0).unsigned_abs().bit_len()
    }

    fn in_units_of(&self, exponent: i64) -> IBig {
        &self.0 << (self.1 - exponent) as usize
    }

    /// A bound from one side on a power of a number that is not negative, exact if `bits` hold it.
    pub fn power(&self, degree: u32, bits: usize, upper: bool) -> Self {
        let shortened = |x: Self| {
            let excess = x.bits().saturating_sub(bits);
            Self(if upper { -(-x.0 >> excess) } else { x.0 >> excess }, x.1 + excess as i64)
        };
        (0..degree.ilog2()).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            shortened(if degree >> bit & 1 == 1 { &square * self } else { square })
        })
    }
}

impl Add for &Binary {
    type Output = Binary;

    fn add(self, other: Self) -> Binary {
        match (self, other) {
            (zero, x) | (x, zero) if zero.0.is_zero() => x.clone(),
            _ => {
                let exponent = self.1.min(other.1);
                Binary(self.in_units_of(exponent) + other.in_units_of(exponent), exponent)
            }
        }
    }
}

impl Neg for &Binary {
    type Output = Binary;

    fn neg(self) -> Binary {
        Binary(-&self.0, self.1)
    }
}

impl Sub for &Binary {
    type Output = Binary;

    fn sub(self, other: Self) -> Binary {
        self + &-other
    }
}

impl Mul for &Binary {
    type Output = Binary;

    fn mul(self, other: Self) -> Binary {
        Binary(&self.0 * &other.0, self.1 + other.1)
    }
}

impl PartialEq for Binary {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Binary {
    /// Sizes come first, since exponents may be too far apart to subtract the numbers.
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let size = |x: &Self| {
            let sign = x.0.cmp(&IBig::ZERO) as i64;
            (sign, sign * (x.1 + x.bits() as i64))
        };
        Some(size(self).cmp(&size(other)).then_with(|| (self - other).0.cmp(&IBig::ZERO)))
    }
}
