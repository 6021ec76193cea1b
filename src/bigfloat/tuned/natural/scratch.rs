//! Zeroed memory for results and for work.

use alloc::vec::Vec;
use core::mem::MaybeUninit;

use crate::bigfloat::dyadic::{INLINE_LIMBS, Limbs};

/// Runs `work` on `len` zero limbs, which are on the stack if there are at most `STACK` of them.
#[inline(always)]
pub fn with_stack<const STACK: usize, R>(len: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    let mut stack = [const { MaybeUninit::<u64>::uninit() }; STACK];
    let mut heap;
    let limbs = if let Some(part) = stack.get_mut(..len) {
        part.fill(MaybeUninit::new(0));
        // SAFETY: all `len` limbs were just written, and `MaybeUninit<u64>` has the layout of `u64`.
        unsafe { core::slice::from_raw_parts_mut(part.as_mut_ptr().cast(), len) }
    } else {
        heap = zeroed_vec(len);
        heap.as_mut_slice()
    };
    work(limbs)
}

/// [`with_stack`] with 3 KB, which recursion of logarithmic depth can afford.
#[inline(always)]
pub fn with_scratch<R>(len: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    with_stack::<384, R>(len, work)
}

/// `len` zero limbs for a result.
#[inline(always)]
pub fn zeroed(len: usize) -> Limbs {
    if len <= INLINE_LIMBS {
        Limbs::from_buf_and_len([0; INLINE_LIMBS], len)
    } else {
        Limbs::from_vec(zeroed_vec(len))
    }
}

/// The spare limb takes a carry. It also keeps this from becoming `calloc`, which is slower on small blocks.
#[inline]
fn zeroed_vec(len: usize) -> Vec<u64> {
    let mut limbs = Vec::with_capacity(len + 1);
    limbs.resize(len, 0);
    limbs
}
