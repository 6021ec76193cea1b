//! Gives up references, and frees what dies.

use alloc::boxed::Box;
use core::ptr::NonNull;
use core::sync::atomic::Ordering::{Acquire, Release};
use core::sync::atomic::fence;

use super::{Content, Handle, Kind, Node, Slot};
use crate::trusted::dag::pool;

impl Drop for Handle {
    #[inline(always)]
    fn drop(&mut self) {
        if self.as_node().is_some() {
            // SAFETY: the handle owns one reference and is not used again.
            unsafe { drop_reference(self.node) }
        }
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
    // SAFETY: `release` returns only nodes that nothing else refers to, so they may be changed and freed. Each
    // is read and freed once. A node on the `waiting` list holds the next link and one dead child.
    unsafe {
        let Some(mut dead) = release(node) else { return };
        let mut waiting: Option<NonNull<Node>> = None;
        loop {
            let node = dead.as_ptr();
            if (*node).notes.get().is_some() || (*node).kind == Kind::Constant {
                drop_boxes(node);
            }
            let child = |side: usize| {
                if (*node).contents[side] >= Content::Node { release((*node).slots[side].node) } else { None }
            };
            dead = match (child(0), child(1)) {
                (Some(left), Some(_)) => {
                    (*node).slots[0] = Slot { next: waiting.replace(dead) };
                    left
                }
                (Some(only), None) | (None, Some(only)) => {
                    pool::free(dead);
                    only
                }
                (None, None) => {
                    pool::free(dead);
                    let Some(parent) = waiting else { return };
                    let [link, right] = (*parent.as_ptr()).slots;
                    waiting = link.next;
                    pool::free(parent);
                    right.node
                }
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
