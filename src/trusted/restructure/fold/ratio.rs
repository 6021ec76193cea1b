//! Fractions of two machine words, such as the quotient of two doubles.

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::odd_parts;
use crate::trusted::number::Fraction;
use crate::trusted::tape::Op;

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
        let ((top, up), (bottom, down)) = (odd_parts(top), odd_parts(bottom));
        Self { top, bottom, shift: (up - down).into() }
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

    /// A binary operation, if no part of the result outgrows two words. For the parts of doubles.
    #[inline]
    pub(super) fn combined(self, op: Op, other: Self) -> Option<Fraction> {
        // Two products of 53 bits each leave this much room for a shift, and one bit for their sum.
        const MAX_SHIFT: u64 = 20;
        if self.top == 0 || other.top == 0 || self.shift.abs().max(other.shift.abs()) > 64 {
            return None;
        }
        let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let (top, bottom, shift) = match op {
            Op::Mul(..) => {
                (times(self.top, other.top), times(self.bottom, other.bottom), self.shift + other.shift)
            }
            Op::Div(..) => {
                (times(self.top, other.bottom), times(self.bottom, other.top), self.shift - other.shift)
            }
            _ if self.shift.abs_diff(other.shift) > MAX_SHIFT => return None,
            _ => {
                let (shift, term) = (
                    self.shift.min(other.shift),
                    if matches!(op, Op::Sub(..)) { -other.top } else { other.top },
                );
                let (left, right) = (times(self.top, other.bottom), times(term, self.bottom));
                // A common denominator is not squared.
                if self.bottom == other.bottom && self.bottom != 1 {
                    return None;
                }
                let top = (left << (self.shift - shift)) + (right << (other.shift - shift));
                (top, times(self.bottom, other.bottom), shift)
            }
        };
        Some(Fraction { top: Dyadic::from_double_word(top, shift), bottom: Dyadic::from_i128(bottom) })
    }

    /// Both parts as integers, for a span below 64.
    #[inline]
    pub(super) fn integers(self) -> (i64, i64) {
        (self.top << self.shift.max(0), self.bottom << (-self.shift).max(0))
    }
}

/// An odd `m` and an `e` with `x = m * 2^e`, for an `x` that is not zero, if `m` fits.
#[inline]
fn odd_part(x: &Dyadic) -> Option<(i64, i64)> {
    let length = Some(x.bit_length()).filter(|&length| length < 64)?;
    let odd = (x.leading()?.bits >> (64 - length)) as i64;
    Some((if x.is_negative() { -odd } else { odd }, x.lowest_exponent()))
}
