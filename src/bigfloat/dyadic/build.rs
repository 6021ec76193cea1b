//! Making a [`Dyadic`] from limbs.
//!
//! Short results are computed on the stack and then read limb by limb. Moving a whole number whose limbs
//! were just written would stall the processor for longer than the arithmetic takes.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Dyadic, INLINE_LIMBS, Limbs};

/// Results of up to this many limbs are computed on the stack, and allocate only if they stay long.
const STACK_LIMBS: usize = 12;

impl Dyadic {
    /// `±limbs * B^place`, for the `len` limbs that `fill` writes over zeros.
    #[inline(always)]
    pub(in crate::bigfloat) fn build(
        negative: bool,
        len: usize,
        place: i64,
        fill: impl FnOnce(&mut [u64]),
    ) -> Self {
        let (mut stack, mut heap) = ([0; STACK_LIMBS], Vec::new());
        let limbs = stack.get_mut(..len).unwrap_or_else(|| {
            // The spare limb keeps this from becoming `calloc`, which is slower on small blocks.
            heap = Vec::with_capacity(len + 1);
            heap.resize(len, 0);
            &mut heap
        });
        fill(limbs);
        let used = used(limbs);
        let place = place + used.start as i64;
        // Copying also gives the memory back when cancellation left little.
        if len <= STACK_LIMBS || 2 * used.len() <= len {
            return Self::from_trimmed(negative, &limbs[used], place);
        }
        if used.start > 0 {
            limbs.copy_within(used.clone(), 0);
        }
        heap.truncate(used.len());
        Self { limbs: Limbs::from_vec(heap), place_and_sign: 2 * place + i64::from(negative) }
    }

    /// `±limbs * B^place`, where either end of `limbs` may be zero.
    #[inline(always)]
    pub(crate) fn from_limbs(negative: bool, limbs: &[u64], place: i64) -> Self {
        let used = used(limbs);
        Self::from_trimmed(negative, &limbs[used.clone()], place + used.start as i64)
    }

    #[inline(always)]
    pub(super) fn from_trimmed(negative: bool, limbs: &[u64], place: i64) -> Self {
        let Some(last) = limbs.len().checked_sub(1) else { return Self::zero() };
        let place_and_sign = 2 * place + i64::from(negative);
        if last < INLINE_LIMBS {
            let inline = core::array::from_fn(|i| limbs[i.min(last)]);
            Self { limbs: Limbs::from_buf_and_len(inline, limbs.len()), place_and_sign }
        } else {
            Self { limbs: Limbs::from_vec(limbs.to_vec()), place_and_sign }
        }
    }

    /// `±value * B^place`.
    #[inline]
    pub(in crate::bigfloat) fn from_two_limbs(negative: bool, value: u128, place: i64) -> Self {
        if value == 0 {
            return Self::zero();
        }
        let (value, place) = if value as u64 == 0 { (value >> 64, place + 1) } else { (value, place) };
        let (low, high) = (value as u64, (value >> 64) as u64);
        let limbs = Limbs::from_buf_and_len([low, high, 0, 0, 0, 0], 1 + usize::from(high != 0));
        Self { limbs, place_and_sign: 2 * place + i64::from(negative) }
    }
}

/// From the lowest to the highest limb that is not zero.
#[inline(always)]
fn used(limbs: &[u64]) -> Range<usize> {
    let end = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1);
    limbs[..end].iter().position(|&limb| limb != 0).unwrap_or(0)..end
}
