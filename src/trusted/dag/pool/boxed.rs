//! Nodes straight from the allocator.

use alloc::boxed::Box;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use crate::trusted::dag::node::Node;

#[inline(always)]
pub(crate) fn reuse() -> Option<NonNull<Node>> {
    None
}

#[inline(always)]
pub(crate) fn allocate() -> NonNull<Node> {
    NonNull::from(Box::leak(Box::<Node>::new_uninit())).cast()
}

/// Nodes that die together.
pub(crate) struct Batch;

impl Batch {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self
    }

    /// # Safety
    /// The memory came from [`allocate`], holds nothing that needs dropping, and is not used again.
    #[inline(always)]
    pub(crate) unsafe fn add(&mut self, memory: NonNull<Node>) {
        // SAFETY: `allocate` leaked a box of this type.
        drop(unsafe { Box::from_raw(memory.cast::<MaybeUninit<Node>>().as_ptr()) });
    }

    #[inline(always)]
    pub(crate) fn trim(&mut self) {}

    #[inline(always)]
    pub(crate) fn finish(self) {}
}
