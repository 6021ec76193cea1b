//! Memory for work, on the stack where it is small.

use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// Runs `work` on `len` slots, which are on the stack if there are at most `STACK` of them.
#[inline(always)]
pub fn with_unwritten<const STACK: usize, T: Copy, R>(
    len: usize,
    work: impl FnOnce(&mut [MaybeUninit<T>]) -> R,
) -> R {
    let mut stack = [const { MaybeUninit::<T>::uninit() }; STACK];
    let mut heap;
    work(if len <= STACK {
        &mut stack[..len]
    } else {
        heap = Vec::with_capacity(len);
        &mut heap.spare_capacity_mut()[..len]
    })
}

/// # Safety
///
/// Every slot must have been written.
#[inline(always)]
pub unsafe fn assume_written<T>(slots: &mut [MaybeUninit<T>]) -> &mut [T] {
    // SAFETY: the caller wrote the slots, and `MaybeUninit<T>` has the layout of `T`.
    unsafe { core::slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), slots.len()) }
}

/// Runs `work` on `item(0)` to `item(len - 1)`, which are on the stack if there are at most `STACK` of them.
#[inline(always)]
pub fn with_filled<const STACK: usize, T: Copy, R>(
    len: usize,
    item: impl Fn(usize) -> T,
    work: impl FnOnce(&mut [T]) -> R,
) -> R {
    with_unwritten::<STACK, T, R>(
        len,
        #[inline(always)]
        |slots| {
            for (index, slot) in slots.iter_mut().enumerate() {
                slot.write(item(index));
            }
            // SAFETY: all slots were just written.
            work(unsafe { assume_written(slots) })
        },
    )
}

/// Runs `work` on `len` zero limbs. It takes 3 KB of stack, which recursion of logarithmic depth can afford.
#[inline(always)]
pub fn with_scratch<R>(len: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    with_filled::<384, _, _>(len, |_| 0, work)
}
