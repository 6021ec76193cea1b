//! Hashing by value.
//!
//! What is hashed is the value rounded to nearest, which is the same however it was made. A double would be too
//! coarse for that: neighbouring fractions and large integers would collide, and so would all beyond its range.

use core::hash::{Hash, Hasher};

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::Real;
use super::questions::{DEFAULT, or_panic};
use crate::error::Error;
use crate::trusted::answer::Mode;
use crate::trusted::dag::Operand;
use crate::trusted::interval::odd_parts;

/// The significant bits that count. With the carry of rounding they fit a `u128`.
const BITS: u32 = 127;
/// Numbers with more bits than those before the point, but at most this many, are rounded to integers.
const MOST_WHOLE_BITS: i64 = 1 << 12;

/// Equal values hash alike, however they were made. The first 127 bits of a value count, and all bits of an integer
/// below `2^4096`. Like `==`, it panics if the value is undefined, or a default limit is exceeded.
impl Hash for Real {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.0.operand().resolved() {
            Operand::Double(x) => {
                let (odd, exponent) = odd_parts(x);
                write(state, odd.signum(), odd.unsigned_abs().into(), exponent.into());
            }
            Operand::Short(x) => {
                let (top, bottom) = x.parts();
                let (size, exponent) = rounded_quotient(top.unsigned_abs(), bottom);
                write(state, top.signum(), size, exponent);
            }
            Operand::Node(_) => {
                let (significand, exponent) = or_panic(self.rounded_for_hash());
                let zeros = significand.trailing_zeros().unwrap_or(0);
                let (sign, exponent) = (significand.cmp(&IBig::ZERO) as i64, exponent + zeros as i64);
                let odd = significand.unsigned_abs() >> zeros;
                match u128::try_from(&odd) {
                    Ok(odd) => write(state, sign, odd, exponent),
                    Err(_) => (sign, odd, exponent).hash(state),
                }
            }
        }
    }
}

/// The nearest number of [`BITS`] bits, for parts from 1 to `2^63`. It cannot be a tie: a binary number would fit.
#[inline]
fn rounded_quotient(top: u64, bottom: u64) -> (u128, i64) {
    let (up, down) = (top.leading_zeros(), bottom.leading_zeros());
    let (top, bottom) = (u128::from(top << up), u128::from(bottom << down));
    // So shifted, the first quotient has 64 bits.
    let shift = if top < bottom { 64 } else { 63 };
    let (high, rest) = ((top << shift) / bottom, ((top << shift) % bottom) << 63);
    let nearest = (high << 63) + rest / bottom + u128::from(2 * (rest % bottom) > bottom);
    (nearest, i64::from(down) - i64::from(up) - shift - 63)
}

/// For `sign * size * 2^exponent`.
#[inline]
fn write(state: &mut impl Hasher, sign: i64, size: u128, exponent: i64) {
    if size == 0 {
        return state.write_u64(0);
    }
    let zeros = size.trailing_zeros();
    state.write_u128(size >> zeros);
    state.write_i64((exponent + i64::from(zeros)) << 1 | i64::from(sign < 0));
}

impl Real {
    fn rounded_for_hash(&self) -> Result<(IBig, i64), Error> {
        let (significand, exponent) = DEFAULT.round_to_bits(&self.0, BITS.into())?;
        // The choice goes by the rounded value, and not by how that is written.
        let whole_bits = exponent + (&significand).unsigned_abs().bit_len() as i64;
        if (i64::from(BITS) + 1..=MOST_WHOLE_BITS).contains(&whole_bits) {
            return Ok((DEFAULT.round_to_integer(&self.0, Mode::HalfEven)?, 0));
        }
        Ok((significand, exponent))
    }
}
