//! Exact binary numbers.

mod build;
mod convert;

use core::cmp::Ordering;

use smallvec::SmallVec;

use super::Leading;
pub(super) use convert::{integer_from_limbs, write_limbs};

/// The most limbs that a [`Dyadic`] holds without allocating.
const INLINE_LIMBS: usize = 6;

/// Digits in base `B = 2^64`, lowest first.
type Limbs = SmallVec<[u64; INLINE_LIMBS]>;

/// An integer of any length times a power of two.
///
/// Equality, order and hash go by value.
// The value is `±limbs * B^place`. Exponents count whole limbs, so sums need no shifts. Neither the first
// nor the last limb is zero, and zero has `place_and_sign == 0`, so each value has one form.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Dyadic {
    limbs: Limbs,
    /// `2 * place`, plus one if the number is negative.
    place_and_sign: i64,
}

impl Dyadic {
    /// The limbs of the magnitude. Neither end is zero.
    #[inline(always)]
    pub(super) fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// The weight of the lowest limb is `B^place`.
    #[inline(always)]
    pub(super) fn place(&self) -> i64 {
        self.place_and_sign >> 1
    }

    #[inline]
    pub(crate) fn zero() -> Self {
        Self::default()
    }

    #[inline]
    pub(crate) fn one() -> Self {
        Self::from_two_limbs(false, 1, 0)
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.place_and_sign == 0 && matches!(self.limbs(), [1])
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        self.place_and_sign & 1 == 1
    }

    /// The sign and first 64 bits, or `None` for zero.
    #[inline]
    pub(crate) fn leading(&self) -> Option<Leading> {
        let (&top, rest) = self.limbs().split_last()?;
        let zeros = top.leading_zeros();
        let pair = u128::from(top) << 64 | u128::from(rest.last().copied().unwrap_or(0));
        Some(Leading {
            negative: self.is_negative(),
            bits: (pair << zeros >> 64) as u64,
            exponent: 64 * (self.place() + rest.len() as i64) - i64::from(zeros),
        })
    }

    /// The number of bits from the highest set bit to the lowest; 0 for zero.
    #[inline]
    pub(crate) fn bit_length(&self) -> u64 {
        let limbs = self.limbs();
        let (Some(low), Some(top)) = (limbs.first(), limbs.last()) else { return 0 };
        64 * limbs.len() as u64 - u64::from(top.leading_zeros() + low.trailing_zeros())
    }

    /// The exponent of the lowest set bit; 0 for zero.
    #[inline]
    pub(crate) fn lowest_exponent(&self) -> i64 {
        self.limbs().first().map_or(0, |low| 64 * self.place() + i64::from(low.trailing_zeros()))
    }

    #[inline]
    pub(crate) fn negated(mut self) -> Self {
        self.place_and_sign ^= i64::from(!self.is_zero());
        self
    }

    /// `self * 2^by`.
    pub(crate) fn scaled(mut self, by: i64) -> Self {
        let Some(&low) = self.limbs().first() else { return self };
        let shift = (by & 63) as u32;
        self.place_and_sign += 2 * (by >> 6);
        if shift == 0 {
            return self;
        }
        let limbs = self.limbs.as_mut_slice();
        let last = limbs.len() - 1;
        let spill = limbs[last] >> (64 - shift);
        if low << shift == 0 {
            for i in 0..last {
                limbs[i] = limbs[i] >> (64 - shift) | limbs[i + 1] << shift;
            }
            limbs[last] = spill;
            self.limbs.truncate(last + usize::from(spill != 0));
            self.place_and_sign += 2;
        } else {
            for i in (0..last).rev() {
                limbs[i + 1] = limbs[i] >> (64 - shift) | limbs[i + 1] << shift;
            }
            limbs[0] <<= shift;
            if spill != 0 {
                self.limbs.reserve_exact(1);
                self.limbs.push(spill);
            }
        }
        self
    }

    /// The size of the allocation that this number owns.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        if self.limbs.spilled() { 8 * self.limbs.capacity() } else { 0 }
    }

    fn cmp_magnitude(&self, other: &Self) -> Ordering {
        let size = |x: &Self| (!x.is_zero(), x.place() + x.limbs().len() as i64);
        size(self).cmp(&size(other)).then_with(|| self.limbs().iter().rev().cmp(other.limbs().iter().rev()))
    }
}

impl Clone for Dyadic {
    #[inline]
    fn clone(&self) -> Self {
        Self::from_trimmed(self.is_negative(), self.limbs(), self.place())
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.cmp_magnitude(other),
            (true, true) => other.cmp_magnitude(self),
            (left, right) => right.cmp(&left),
        }
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
