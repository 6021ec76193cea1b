//! Gives up references, and frees what dies.

use alloc::boxed::Box;
use core::ptr::NonNull;
use core::sync::atomic::Ordering::{Acquire, Release};

use super::{Content, Handle, Kind, Node};
use crate::trusted::dag::pool;
use crate::trusted::dag::sync::fence;

type Link = Option<NonNull<Node>>;

impl Drop for Handle {
    #[inline(always)]
    fn drop(&mut self) {
        if self.as_node().is_some() {
            // SAFETY: the handle owns one reference and is not used again.
            unsafe { drop_reference(self.node) }
        }
    }
}

impl Node {
    #[inline(always)]
    fn has_boxes(&self) -> bool {
        self.notes.get().is_some() || self.kind == Kind::Constant
    }

    #[inline(always)]
    fn owns_nothing(&self) -> bool {
        (self.contents[0] as u8 | self.contents[1] as u8) < Content::Node as u8 && !self.has_boxes()
    }
}

/// Gives up one reference, and returns the node if that was the last.
///
/// # Safety
/// The caller owns the reference.
#[inline(always)]
unsafe fn release(node: NonNull<Node>) -> Option<NonNull<Node>> {
    // SAFETY: the caller's reference keeps the node alive until it is given up.
    let references = unsafe { &(*node.as_ptr()).references };
    // Nobody can clone the only reference but its owner. Acquiring orders all earlier uses before the drop.
    if references.load(Acquire) != 1 {
        if references.fetch_sub(1, Release) != 1 {
            return None;
        }
        fence(Acquire);
    }
    Some(node)
}

/// Gives up one reference and frees all that dies with it, in constant space.
///
/// # Safety
/// The caller owns the reference.
#[inline(never)]
unsafe fn drop_reference(node: NonNull<Node>) {
    // SAFETY: the caller gives its reference up.
    if let Some(dead) = unsafe { release(node) } {
        // SAFETY: that was the last one.
        unsafe { free(dead) }
    }
}

/// # Safety
/// Nothing refers to the node.
#[inline(never)]
unsafe fn free(mut dead: NonNull<Node>) {
    // A dead node that waits for its turn holds the link to the next in place of its interval.
    let (mut waiting, mut batch): (Link, _) = (None, pool::Batch::new());
    // SAFETY: `release` returns only nodes that nothing else refers to, so they may be changed and freed. Each
    // is read and freed once. A link is no larger and no more aligned than an end of an interval.
    unsafe {
        let link = |node: NonNull<Node>| (&raw mut (*node.as_ptr()).lo).cast::<Link>();
        loop {
            let node = dead.as_ptr();
            if (*node).has_boxes() {
                drop_boxes(node);
            }
            let mut next = None;
            for side in 0..2 {
                if (*node).contents[side] >= Content::Node
                    && let Some(operand) = release((*node).slots[side].node)
                {
                    // Half of a tree's nodes own nothing.
                    if operand.as_ref().owns_nothing() {
                        batch.add(operand);
                    } else if let Some(other) = next.replace(operand) {
                        link(other).write(waiting.replace(other));
                    }
                }
            }
            batch.add(dead);
            batch.trim();
            dead = match (next, waiting) {
                (Some(next), _) => next,
                (None, Some(next)) => {
                    waiting = link(next).read();
                    next
                }
                (None, None) => return batch.finish(),
            };
        }
    }
}

/// # Safety
/// The node is dead, and this is done once.
#[inline(never)]
unsafe fn drop_boxes(node: *mut Node) {
    // SAFETY: the node owns its notes, and a constant the box that `Handle::constant` leaked. A known value is a
    // leaf, so this recurses once at most.
    unsafe {
        (&raw mut (*node).notes).drop_in_place();
        if (*node).kind == Kind::Constant {
            drop(Box::from_raw((*node).slots[0].constant.as_ptr()));
        }
    }
}
