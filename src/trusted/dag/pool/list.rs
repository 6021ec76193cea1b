//! Lists of free nodes.

use core::ptr::NonNull;

use crate::trusted::dag::node::Node;

type Link = Option<NonNull<Node>>;

/// It owns its nodes, each of which holds the link to the next. Dropping it leaks them.
#[derive(Default)]
pub(super) struct FreeList {
    first: Link,
    len: usize,
}

// SAFETY: nothing else refers to the nodes, and they hold only links.
unsafe impl Send for FreeList {}

impl FreeList {
    pub(super) const EMPTY: Self = Self { first: None, len: 0 };

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Link {
        self.first
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Link {
        let memory = self.first?;
        // SAFETY: `push` wrote a link there.
        (self.first, self.len) = (unsafe { memory.cast::<Link>().read() }, self.len - 1);
        Some(memory)
    }

    /// # Safety
    /// The memory is room for a node in a slab, and nothing else uses it.
    #[inline(always)]
    pub(super) unsafe fn push(&mut self, memory: NonNull<Node>) {
        // SAFETY: a node is at least as large and as aligned as a link.
        unsafe { memory.cast::<Link>().write(self.first.replace(memory)) };
        self.len += 1;
    }
}
