//! Memory for nodes. With `std`, each thread keeps a few freed nodes, so that a predicate's temporaries never
//! reach the allocator. Every node is its own allocation, so any thread may free it, and the pool shares nothing.

use alloc::boxed::Box;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use super::Node;

/// Room for one node, if this thread has some to spare.
#[inline(always)]
pub(super) fn reuse() -> Option<NonNull<Node>> {
    #[cfg(feature = "std")]
    return spare::take();
    #[cfg(not(feature = "std"))]
    None
}

/// Room for one node.
#[inline(always)]
pub(super) fn allocate() -> NonNull<Node> {
    NonNull::from(Box::leak(Box::<Node>::new_uninit())).cast()
}

/// # Safety
/// The memory came from [`allocate`] or [`reuse`], holds nothing that needs dropping, and is not used again.
#[inline(always)]
pub(super) unsafe fn free(memory: NonNull<Node>) {
    #[cfg(feature = "std")]
    // SAFETY: the caller gives the memory up.
    if unsafe { spare::keep(memory) } {
        return;
    }
    // SAFETY: likewise.
    unsafe { deallocate(memory) }
}

/// # Safety
/// As for [`free`].
unsafe fn deallocate(memory: NonNull<Node>) {
    // SAFETY: `allocate` leaked a box of this type.
    drop(unsafe { Box::from_raw(memory.cast::<MaybeUninit<Node>>().as_ptr()) });
}

#[cfg(feature = "std")]
mod spare {
    use core::cell::Cell;
    use core::ptr::NonNull;

    use super::Node;

    /// The history that one question typically frees, in 112 KB.
    const CAPACITY: usize = 2048;

    type Link = Option<NonNull<Node>>;

    /// Free nodes, each holding the link to the next. It has no destructor, which makes access one load.
    struct List {
        first: Cell<Link>,
        /// Zero until a [`Cleaner`] is registered, and again once it has run.
        room: Cell<usize>,
        registered: Cell<bool>,
    }

    struct Cleaner;

    std::thread_local! {
        static LIST: List = const { List { first: Cell::new(None), room: Cell::new(0), registered: Cell::new(false) } };
        static CLEANER: Cleaner = const { Cleaner };
    }

    impl Drop for Cleaner {
        fn drop(&mut self) {
            while let Some(memory) = take() {
                // SAFETY: the list owned this memory.
                unsafe { super::deallocate(memory) };
            }
            let _ = LIST.try_with(|list| list.room.set(0));
        }
    }

    #[inline(always)]
    pub(super) fn take() -> Link {
        let take = |list: &List| {
            let memory = list.first.get()?;
            // SAFETY: `keep` wrote a link there.
            list.first.set(unsafe { memory.cast::<Link>().read() });
            list.room.set(list.room.get() + 1);
            Some(memory)
        };
        LIST.try_with(take).ok()?
    }

    /// Whether the list took the memory.
    ///
    /// # Safety
    /// As for [`free`](super::free).
    #[inline(always)]
    pub(super) unsafe fn keep(memory: NonNull<Node>) -> bool {
        let keep = |list: &List| {
            if list.room.get() == 0 && (list.registered.get() || !register(list)) {
                return false;
            }
            // SAFETY: the memory is unused, and a node is at least as large and as aligned as a link.
            unsafe { memory.cast::<Link>().write(list.first.replace(Some(memory))) };
            list.room.set(list.room.get() - 1);
            true
        };
        LIST.try_with(keep).unwrap_or(false)
    }

    #[cold]
    fn register(list: &List) -> bool {
        list.registered.set(true);
        CLEANER.try_with(|_| list.room.set(CAPACITY)).is_ok()
    }
}
