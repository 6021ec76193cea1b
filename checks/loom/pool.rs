//! Stands in for `src/trusted/dag/pool` in the models. Each use of a node reads a cell that freeing it writes, so loom
//! reports a use that is not ordered before the free, as well as a node that is never freed.

extern crate std;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::cell::RefCell;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use loom::alloc::Track;
use loom::cell::UnsafeCell;

use super::Node;

/// It is aligned, so that a field's address leads to it.
#[repr(C, align(256))]
struct Watched {
    node: MaybeUninit<Node>,
    life: UnsafeCell<Option<Track<()>>>,
}

const _: () = assert!(size_of::<Watched>() == align_of::<Watched>());

/// More than a model makes, so that a late use still finds its cell.
const QUARANTINE: usize = 1024;

std::thread_local! {
    static FREED: RefCell<VecDeque<Box<Watched>>> = const { RefCell::new(VecDeque::new()) };
}

pub(super) fn reuse() -> Option<NonNull<Node>> {
    Some(allocate())
}

pub(super) fn allocate() -> NonNull<Node> {
    let memory =
        Box::into_raw(Box::new(Watched { node: MaybeUninit::uninit(), life: Some(Track::new(())).into() }));
    memory.expose_provenance();
    NonNull::new(memory.cast()).expect("a box is not null")
}

/// For a field of a node.
pub(super) fn note_use<T>(field: &T) {
    let address = core::ptr::from_ref(field).addr() & !(align_of::<Watched>() - 1);
    // SAFETY: `allocate` made it, and the quarantine keeps it. The model's threads take turns on one real thread.
    let is_alive = unsafe {
        (*core::ptr::with_exposed_provenance::<Watched>(address)).life.with(|life| (*life).is_some())
    };
    assert!(is_alive, "a node is used after it was freed");
}

pub(super) struct Batch;

impl Batch {
    pub(super) fn new() -> Self {
        Self
    }

    /// # Safety
    /// The memory came from [`allocate`].
    pub(super) unsafe fn add(&mut self, memory: NonNull<Node>) {
        // SAFETY: as in `note_use`. A second free panics before it makes a second box.
        let watched = unsafe {
            let watched = memory.cast::<Watched>();
            watched.as_ref().life.with_mut(|life| (*life).take()).expect("a node is freed twice");
            Box::from_raw(watched.as_ptr())
        };
        FREED.with_borrow_mut(|freed| {
            freed.truncate(QUARANTINE);
            freed.push_front(watched);
        });
    }

    pub(super) fn trim(&mut self) {}

    pub(super) fn finish(self) {}
}
