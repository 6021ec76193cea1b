//! Fractions of machine words. An operation whose result does not fit answers `None`.

use dashu_base::Gcd;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::{Enclosure, Interval};
use crate::trusted::number::{Number, Rational};

/// `numerator / denominator * 2^exponent` in lowest terms. Both integers are odd, unless it is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Multiplier {
    pub(super) numerator: i64,
    pub(super) denominator: i64,
    pub(super) exponent: i32,
}

/// Keeps every scale cheap to write out as a fraction.
const MAX_EXPONENT: i128 = 1 << 16;

impl Multiplier {
    pub(super) const ZERO: Self = Self { numerator: 0, denominator: 1, exponent: 0 };
    pub(super) const ONE: Self = Self { numerator: 1, denominator: 1, exponent: 0 };

    /// From coprime integers, of which the denominator is odd and positive.
    #[inline]
    pub(super) fn new(numerator: i128, denominator: i64, exponent: i128) -> Option<Self> {
        if numerator == 0 {
            return Some(Self::ZERO);
        }
        let zeros = numerator.trailing_zeros();
        let (numerator, exponent) = ((numerator >> zeros).try_into().ok()?, exponent + i128::from(zeros));
        (exponent.abs() <= MAX_EXPONENT).then_some(Self { numerator, denominator, exponent: exponent as i32 })
    }

    pub(super) fn is_zero(self) -> bool {
        self.numerator == 0
    }

    pub(super) fn is_negative(self) -> bool {
        self.numerator < 0
    }

    /// An odd numerator is never `i64::MIN`.
    #[inline]
    pub(super) fn negated_if(self, condition: bool) -> Self {
        Self { numerator: if condition { -self.numerator } else { self.numerator }, ..self }
    }

    pub(super) fn abs(self) -> Self {
        self.negated_if(self.is_negative())
    }

    /// One over a scale that is not zero.
    pub(super) fn inverse(self) -> Self {
        Self { numerator: self.denominator, denominator: self.numerator.abs(), exponent: -self.exponent }
            .negated_if(self.is_negative())
    }

    #[inline]
    pub(super) fn times(self, other: Self) -> Option<Self> {
        let (a, d) = without_common_factor(self.numerator, other.denominator);
        let (c, b) = without_common_factor(other.numerator, self.denominator);
        Self::new(i128::from(a) * i128::from(c), b.checked_mul(d)?, (self.exponent + other.exponent).into())
    }

    #[inline]
    pub(super) fn plus(self, other: Self) -> Option<Self> {
        if self.is_zero() || other.is_zero() {
            return Some(if self.is_zero() { other } else { self });
        }
        let (b, d) = without_common_factor(self.denominator, other.denominator);
        let (denominator, exponent) = (self.denominator.checked_mul(d)?, self.exponent.min(other.exponent));
        let part = |x: Self, factor: i64| {
            let (product, shift) = (i128::from(x.numerator) * i128::from(factor), x.exponent - exponent);
            (product.unsigned_abs().leading_zeros() as i32 > shift + 1).then(|| product << shift)
        };
        let sum = part(self, d)? + part(other, b)?;
        if denominator == 1 {
            return Self::new(sum, 1, exponent.into());
        }
        let common = ((sum % i128::from(denominator)).unsigned_abs() as u64).gcd(denominator as u64) as i64;
        Self::new(sum / i128::from(common), denominator / common, exponent.into())
    }

    /// Whether it takes a few words as a fraction.
    pub(super) fn is_short(self) -> bool {
        self.exponent.abs() <= 512
    }

    pub(super) fn enclosure(self) -> Enclosure {
        let around =
            |integer: i64| Interval { lo: (integer as f64).next_down(), hi: (integer as f64).next_up() };
        Enclosure::new(around(self.numerator) / around(self.denominator), self.exponent.into())
    }

    pub(super) fn to_double(self) -> Option<f64> {
        let fits = self.denominator == 1 && self.numerator.abs() < 1 << 53 && self.exponent.abs() < 970;
        fits.then(|| libm::scalbn(self.numerator as f64, self.exponent))
    }

    pub(super) fn to_number(self) -> Number {
        let top = Dyadic::from_parts(self.numerator.into(), self.exponent.into());
        Number::Rational(Rational::new(top, Dyadic::from_parts(self.denominator.into(), 0)))
    }
}

/// Divides both by their greatest common divisor. The second is positive.
#[inline]
pub(super) fn without_common_factor(a: i64, b: i64) -> (i64, i64) {
    if b == 1 || a.abs() == 1 {
        return (a, b);
    }
    let common = a.unsigned_abs().gcd(b as u64) as i64;
    (a / common, b / common)
}
