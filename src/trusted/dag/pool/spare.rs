//! The free nodes that a thread keeps at hand. Any thread may free any node.

use core::cell::Cell;
use core::mem::take;
use core::ptr::NonNull;

use super::depot;
use super::list::FreeList;
use crate::trusted::dag::node::Node;

/// The history that one question typically frees, in 112 KB.
const CAPACITY: usize = 2048;

/// It has no destructor, which makes access one load.
struct Spare {
    list: Cell<FreeList>,
    /// Whether a [`Cleaner`] is registered and has yet to run.
    is_cleaned: Cell<bool>,
}

struct Cleaner;

std::thread_local! {
    static SPARE: Spare = const { Spare { list: Cell::new(FreeList::EMPTY), is_cleaned: Cell::new(false) } };
    static CLEANER: Cleaner = const { Cleaner };
}

impl Drop for Cleaner {
    fn drop(&mut self) {
        let _ = SPARE.try_with(|spare| {
            spare.is_cleaned.set(false);
            depot::give_back(spare.list.take());
        });
    }
}

/// Room for one node, if this thread has some to spare.
#[inline(always)]
pub(crate) fn reuse() -> Option<NonNull<Node>> {
    // SAFETY: `pop` calls nothing, so this is the only reference.
    SPARE.try_with(|spare| unsafe { (*spare.list.as_ptr()).pop() }).ok()?
}

/// Room for one node.
#[cold]
pub(crate) fn allocate() -> NonNull<Node> {
    let mut list = depot::borrow();
    let memory = list.pop().expect("the depot lends at least one");
    restock(list);
    memory
}

/// Nodes that die together. It borrows the thread's list, so that each costs only a link.
pub(crate) struct Batch {
    list: FreeList,
}

impl Batch {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { list: SPARE.try_with(|spare| spare.list.take()).unwrap_or_default() }
    }

    /// # Safety
    /// The memory came from [`allocate`] or [`reuse`], holds nothing that needs dropping, and is not used again.
    #[inline(always)]
    pub(crate) unsafe fn add(&mut self, memory: NonNull<Node>) {
        // SAFETY: the caller gives the memory up.
        unsafe { self.list.push(memory) };
    }

    /// Gives the nodes back if there are too many to keep.
    #[inline(always)]
    pub(crate) fn trim(&mut self) {
        if self.list.len() > CAPACITY {
            depot::give_back(take(&mut self.list));
        }
    }

    #[inline(always)]
    pub(crate) fn finish(mut self) {
        let put_back = |spare: &Spare| {
            spare.is_cleaned.get().then(|| self.list = spare.list.replace(take(&mut self.list)))
        };
        match SPARE.try_with(put_back) {
            Ok(Some(())) if self.list.len() == 0 => {}
            Ok(Some(())) => adopt(self.list),
            _ => restock(self.list),
        }
    }
}

/// Takes in the leaves of known values, which were freed while a batch had the thread's list.
#[inline(never)]
fn adopt(mut list: FreeList) {
    let mut batch = Batch::new();
    while let Some(memory) = list.pop() {
        // SAFETY: the list has given it up.
        unsafe { batch.add(memory) };
    }
    batch.trim();
    batch.finish();
}

/// Makes this the thread's list, and gives the old one back. A thread that is ending keeps nothing.
fn restock(mut list: FreeList) {
    let _ = CLEANER.try_with(|_| {
        SPARE.try_with(|spare| {
            spare.is_cleaned.set(true);
            list = spare.list.replace(take(&mut list));
        })
    });
    if list.len() > 0 {
        depot::give_back(list);
    }
}
