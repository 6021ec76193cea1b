//! Fractions of two machine words, such as the quotient of two doubles.

use crate::bigfloat::Dyadic;
use crate::restructure::Fraction;

/// `top / bottom * 2^shift`, with both parts odd unless the value is zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ratio {
    top: i64,
    bottom: i64,
    shift: i64,
}

impl Ratio {
    pub(super) const ZERO: Self = Self { top: 0, bottom: 1, shift: 0 };

    #[inline]
    pub(super) fn of_doubles([top, bottom]: [f64; 2]) -> Self {
        if top == 0.0 {
            return Self::ZERO;
        }
        let ((top, up), (bottom, down)) = (odd_part_of_double(top), odd_part_of_double(bottom));
        Self { top, bottom, shift: up - down }
    }

    #[inline]
    pub(super) fn of_fraction(value: &Fraction) -> Option<Self> {
        if value.top.is_zero() {
            return Some(Self::ZERO);
        }
        let ((top, up), (bottom, down)) = (odd_part(&value.top)?, odd_part(&value.bottom)?);
        Some(Self { top, bottom, shift: up - down })
    }

    /// The bits of the longer part, once both are integers.
    #[inline]
    pub(super) fn span(self) -> u64 {
        let bits =
            |x: i64, shift: i64| u64::from(64 - x.unsigned_abs().leading_zeros()) + shift.max(0) as u64;
        bits(self.top, self.shift).max(bits(self.bottom, -self.shift))
    }

    #[inline]
    pub(super) fn to_fraction(self) -> Fraction {
        Fraction { top: Dyadic::from_word(self.top, self.shift), bottom: Dyadic::from_word(self.bottom, 0) }
    }

    /// Both parts as integers, for a span below 64.
    #[inline]
    pub(super) fn integers(self) -> (i64, i64) {
        (self.top << self.shift.max(0), self.bottom << (-self.shift).max(0))
    }
}

/// An odd `m` and an `e` with `x = m * 2^e`, for a finite `x` that is not zero.
#[inline]
fn odd_part_of_double(x: f64) -> (i64, i64) {
    let biased = (x.to_bits() >> 52 & 0x7ff) as i64;
    let significand = (x.to_bits() & ((1 << 52) - 1) | u64::from(biased != 0) << 52) as i64;
    let zeros = significand.trailing_zeros();
    let odd = significand >> zeros;
    (if x.is_sign_negative() { -odd } else { odd }, biased.max(1) - 1075 + i64::from(zeros))
}

/// The same for a number that is not zero, if `m` fits.
#[inline]
fn odd_part(x: &Dyadic) -> Option<(i64, i64)> {
    let length = Some(x.bit_length()).filter(|&length| length < 64)?;
    let odd = (x.leading()?.bits >> (64 - length)) as i64;
    Some((if x.is_negative() { -odd } else { odd }, x.lowest_exponent()))
}
