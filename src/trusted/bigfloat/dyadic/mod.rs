//! Exact binary numbers.

mod build;
mod convert;

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::Leading;

/// The most limbs that a [`Dyadic`] holds without allocating.
const INLINE_LIMBS: usize = 6;

/// Digits in base `B = 2^64`, lowest first.
#[derive(Clone, Debug)]
enum Limbs {
    /// With zeros from `len` on.
    Inline { len: u32, limbs: [u64; INLINE_LIMBS] },
    /// Those from `start` on, which are too many to be inline.
    Heap { start: usize, limbs: Vec<u64> },
}

/// A [`Dyadic`] that owns no memory. Its limbs are zero from `len` on.
#[derive(Clone, Copy)]
pub(super) struct Short<'a> {
    pub limbs: &'a [u64; INLINE_LIMBS],
    pub len: u32,
    pub place: i64,
    pub negative: bool,
}

/// An integer of any length times a power of two.
///
/// Equality, order and hash go by value.
// The value is `±limbs * B^place`. Exponents count whole limbs, so sums need no shifts. Neither the first
// nor the last limb is zero, and zero has `place_and_sign == 0`, so each value has one form.
#[derive(Clone, Debug)]
pub struct Dyadic {
    limbs: Limbs,
    /// `2 * place`, plus one if the number is negative.
    place_and_sign: i64,
}

impl Dyadic {
    /// For the constructors' `negative`.
    pub(crate) const POSITIVE: bool = false;

    /// The limbs of the magnitude. Neither end is zero.
    #[inline(always)]
    pub(super) fn limbs(&self) -> &[u64] {
        match &self.limbs {
            Limbs::Inline { len, limbs } => &limbs[..*len as usize],
            Limbs::Heap { start, limbs } => &limbs[*start..],
        }
    }

    #[inline(always)]
    pub(super) fn short(&self) -> Option<Short<'_>> {
        let Limbs::Inline { len, limbs } = &self.limbs else { return None };
        Some(Short { limbs, len: *len, place: self.place(), negative: self.is_negative() })
    }

    /// The weight of the lowest limb is `B^place`.
    #[inline(always)]
    pub(crate) fn place(&self) -> i64 {
        self.place_and_sign >> 1
    }

    #[inline]
    pub(crate) fn zero() -> Self {
        Self { limbs: Limbs::Inline { len: 0, limbs: [0; INLINE_LIMBS] }, place_and_sign: 0 }
    }

    #[inline]
    pub(crate) fn one() -> Self {
        Self::from_two_limbs(Self::POSITIVE, 1, 0)
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.limbs, Limbs::Inline { len: 0, .. })
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.place_and_sign == 0 && matches!(self.limbs, Limbs::Inline { len: 1, limbs: [1, ..] })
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

    /// The 64-bit words that it takes.
    #[inline(always)]
    pub(crate) fn limb_count(&self) -> u64 {
        self.limbs().len() as u64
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
        let (shift, place) = ((by & 63) as u32, self.place() + (by >> 6));
        if shift == 0 || self.is_zero() {
            self.place_and_sign += if self.is_zero() { 0 } else { 2 * (by >> 6) };
            return self;
        }
        let limbs = self.limbs();
        Self::build(self.is_negative(), limbs.len() + 1, place, |out| {
            out[0] = limbs[0] << shift;
            for (out, pair) in out[1..].iter_mut().zip(limbs.windows(2)) {
                *out = pair[1] << shift | pair[0] >> (64 - shift);
            }
            out[limbs.len()] = limbs[limbs.len() - 1] >> (64 - shift);
        })
    }

    /// The size of the allocation that this number owns.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        if let Limbs::Heap { limbs, .. } = &self.limbs { 8 * limbs.capacity() } else { 0 }
    }

    fn cmp_magnitude(&self, other: &Self) -> Ordering {
        let size = |x: &Self| (!x.is_zero(), x.place() + x.limbs().len() as i64);
        size(self).cmp(&size(other)).then_with(|| self.limbs().iter().rev().cmp(other.limbs().iter().rev()))
    }
}

impl Default for Dyadic {
    #[inline]
    fn default() -> Self {
        Self::zero()
    }
}

impl PartialEq for Dyadic {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        // Most numbers differ in their first limb, which needs no call to compare memory.
        self.place_and_sign == other.place_and_sign
            && self.limbs().first() == other.limbs().first()
            && self.limbs() == other.limbs()
    }
}

impl Eq for Dyadic {}

impl Hash for Dyadic {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.limbs(), self.place_and_sign).hash(state);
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
