//! Making a [`Dyadic`] from limbs.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Dyadic, INLINE_LIMBS, Limbs};

/// Results of up to this many limbs are computed on the stack, and allocate only if they stay long.
const STACK_LIMBS: usize = 8;

impl Dyadic {
    /// `±limbs * B^place`, for the `len` limbs that `fill` writes over zeros.
    #[inline(always)]
    pub(in crate::trusted::bigfloat) fn build(
        negative: bool,
        len: usize,
        place: i64,
        fill: impl FnOnce(&mut [u64]),
    ) -> Self {
        let (mut stack, mut heap) = ([0; STACK_LIMBS], Vec::new());
        fill(stack.get_mut(..len).unwrap_or_else(|| {
            // The spare limb keeps this from becoming `calloc`, which is slower on small blocks.
            heap = Vec::with_capacity(len + 1);
            heap.resize(len, 0);
            &mut heap
        }));
        if len <= STACK_LIMBS {
            return Self::from_ring(negative, &stack, place);
        }
        let used = used(&heap);
        // Copying gives the memory back when cancellation left little.
        if used.len() <= INLINE_LIMBS || 2 * used.len() <= len {
            return Self::from_limbs(negative, &heap, place);
        }
        heap.truncate(used.end);
        Self::new(negative, Limbs::Heap { start: used.start, limbs: heap }, place + used.start as i64)
    }

    /// `±limbs * B^place`, where either end of `limbs` may be zero.
    #[inline]
    pub(crate) fn from_limbs(negative: bool, limbs: &[u64], place: i64) -> Self {
        let used = used(limbs);
        let (place, limbs) = (place + used.start as i64, &limbs[used]);
        let limbs = match limbs.len() {
            0 => return Self::zero(),
            len @ ..=INLINE_LIMBS => Limbs::Inline {
                len: len as u32,
                limbs: core::array::from_fn(|i| *limbs.get(i).unwrap_or(&0)),
            },
            _ => Limbs::Heap { start: 0, limbs: limbs.to_vec() },
        };
        Self::new(negative, limbs, place)
    }

    /// [`Self::from_limbs`] for a power of two of limbs. It finds their ends without branching, because the
    /// lengths of short numbers are too irregular for the processor to predict.
    #[inline(always)]
    pub(in crate::trusted::bigfloat) fn from_ring<const N: usize>(
        negative: bool,
        ring: &[u64; N],
        place: i64,
    ) -> Self {
        let (mut start, mut end) = (0, 0);
        for i in 0..N {
            start = core::hint::select_unpredictable(ring[N - 1 - i] != 0, N - 1 - i, start);
            end = core::hint::select_unpredictable(ring[i] != 0, i + 1, end);
        }
        if end == 0 {
            return Self::zero();
        } else if N > INLINE_LIMBS && end - start > INLINE_LIMBS {
            let mut limbs = ring.to_vec();
            limbs.truncate(end);
            return Self::new(negative, Limbs::Heap { start, limbs }, place + start as i64);
        }
        // What comes round from below `start` is zero.
        let limbs = core::array::from_fn(|i| if i < N { ring[(start + i) % N] } else { 0 });
        Self::new(negative, Limbs::Inline { len: (end - start) as u32, limbs }, place + start as i64)
    }

    /// `±limbs * B^place`, where the first limb and the one before `len` are not zero, and all later ones are.
    #[inline(always)]
    pub(in crate::trusted::bigfloat) fn from_inline(
        negative: bool,
        limbs: [u64; INLINE_LIMBS],
        len: u32,
        place: i64,
    ) -> Self {
        debug_assert_eq!(used(&limbs), 0..len as usize);
        Self::new(negative, Limbs::Inline { len, limbs }, place)
    }

    /// `±value * B^place`.
    #[inline]
    pub(in crate::trusted::bigfloat) fn from_two_limbs(negative: bool, value: u128, place: i64) -> Self {
        if value == 0 {
            return Self::zero();
        }
        let aligned = value as u64 == 0;
        let value = core::hint::select_unpredictable(aligned, value >> 64, value);
        let (low, high) = (value as u64, (value >> 64) as u64);
        let limbs = Limbs::Inline { len: 1 + u32::from(high != 0), limbs: [low, high, 0, 0, 0, 0] };
        Self::new(negative, limbs, place + i64::from(aligned))
    }

    /// `±odd * 2^exponent`.
    #[inline(always)]
    pub(in crate::trusted::bigfloat) fn from_odd_pair(negative: bool, odd: u128, exponent: i64) -> Self {
        let shift = (exponent & 63) as u32;
        let (low, high) = (odd << shift, (odd >> 64 << shift >> 64) as u64);
        let middle = (low >> 64) as u64;
        let len = 1 + u32::from(middle | high != 0) + u32::from(high != 0);
        Self::new(negative, Limbs::Inline { len, limbs: [low as u64, middle, high, 0, 0, 0] }, exponent >> 6)
    }

    /// `(high, low)` with `self = high * B^place + low`, both of the sign of `self`, `high` whole and
    /// `|low| < B^place`.
    pub(crate) fn split_at_limb(&self, place: i64) -> (Self, Self) {
        let cut = (place - self.place()).clamp(0, self.limbs().len() as i64);
        let (low, high) = self.limbs().split_at(cut as usize);
        (
            Self::from_limbs(self.is_negative(), high, self.place() + cut - place),
            Self::from_limbs(self.is_negative(), low, self.place()),
        )
    }

    #[inline(always)]
    fn new(negative: bool, limbs: Limbs, place: i64) -> Self {
        Self { limbs, place_and_sign: 2 * place + i64::from(negative) }
    }
}

/// From the lowest to the highest limb that is not zero.
#[inline(always)]
fn used(limbs: &[u64]) -> Range<usize> {
    let end = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1);
    let start = usize::from(end > 0 && limbs[0] == 0);
    start + limbs[start..end].iter().position(|&limb| limb != 0).unwrap_or(0)..end
}
