//! The slabs of all threads. Nodes leave and come back in batches, and a slab is freed with its last node.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet};
use core::mem::{MaybeUninit, take};
use core::ptr::NonNull;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::list::FreeList;
use crate::trusted::dag::node::Node;

/// Allocators serve blocks of 56 KB without asking the system each time.
const SLAB_NODES: usize = 1024;
/// A new slab is handed out in parts, so that a thread with few nodes touches few pages.
const FRESH_BATCH: usize = 256;

type Memory = MaybeUninit<[Node; SLAB_NODES]>;

struct Slab {
    start: NonNull<Node>,
    returned: FreeList,
    /// The nodes from here on have never been handed out.
    fresh: usize,
}

// SAFETY: the depot owns the allocation, and touches only those of its nodes that are free.
unsafe impl Send for Slab {}

impl Slab {
    fn is_exhausted(&self) -> bool {
        self.returned.len() == 0 && self.fresh == SLAB_NODES
    }
}

struct Depot {
    /// By their addresses.
    slabs: BTreeMap<usize, Slab>,
    /// The addresses of those that are not exhausted. The lowest are used first, so that the others can empty.
    open: BTreeSet<usize>,
}

static DEPOT: Mutex<Depot> = Mutex::new(Depot { slabs: BTreeMap::new(), open: BTreeSet::new() });

fn lock() -> MutexGuard<'static, Depot> {
    DEPOT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One free node or more.
pub(super) fn borrow() -> FreeList {
    let mut depot = lock();
    let Depot { slabs, open } = &mut *depot;
    let address = open.first().copied().unwrap_or_else(|| {
        let start = NonNull::from(Box::leak(Box::<[Node; SLAB_NODES]>::new_uninit())).cast::<Node>();
        slabs.insert(start.addr().get(), Slab { start, returned: FreeList::EMPTY, fresh: 0 });
        open.insert(start.addr().get());
        start.addr().get()
    });
    let slab = slabs.get_mut(&address).expect("an open slab exists");
    let (start, first, mut list) = (slab.start, slab.fresh, take(&mut slab.returned));
    if list.len() == 0 {
        slab.fresh += FRESH_BATCH;
    }
    let fresh = first..slab.fresh;
    if slab.is_exhausted() {
        open.remove(&address);
    }
    drop(depot);
    // SAFETY: these nodes are within the slab, which stays until they are all back, and were ours alone to take.
    fresh.rev().for_each(|index| unsafe { list.push(start.add(index)) });
    list
}

pub(super) fn give_back(mut list: FreeList) {
    let mut depot = lock();
    let Depot { slabs, open } = &mut *depot;
    while let Some(first) = list.first() {
        let (&address, slab) = slabs.range_mut(..=first.addr().get()).next_back().expect("it has a slab");
        if slab.is_exhausted() {
            open.insert(address);
        }
        let is_inside = |node: &NonNull<Node>| holds(address, node.addr().get());
        while let Some(node) = list.first().filter(is_inside).and_then(|_| list.pop()) {
            // SAFETY: the other list has given it up.
            unsafe { slab.returned.push(node) };
        }
        if slab.returned.len() == slab.fresh {
            // SAFETY: `borrow` leaked a box of this type, and every node that it handed out is back.
            drop(unsafe { Box::from_raw(slab.start.cast::<Memory>().as_ptr()) });
            slabs.remove(&address);
            open.remove(&address);
        }
    }
}

fn holds(slab: usize, address: usize) -> bool {
    address.wrapping_sub(slab) < size_of::<Memory>()
}

const _: () = assert!(SLAB_NODES.is_multiple_of(FRESH_BATCH));

#[cfg(test)]
mod tests {
    use super::{Node, SLAB_NODES, holds};

    /// Some allocators leave no gap between two slabs.
    #[test]
    fn a_slab_holds_no_node_of_its_neighbours() {
        let node = |index: usize| 4096 + index * size_of::<Node>();
        let held = [0, 1, SLAB_NODES, SLAB_NODES + 1].map(|index| holds(node(1), node(index)));
        assert_eq!(held, [false, true, true, false]);
    }
}
