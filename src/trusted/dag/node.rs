//! Reference-counted nodes of 56 bytes.
//!
//! This is `Arc` cut down for speed: no weak count, no atomic write to drop the only reference, memory from
//! a pool, and a drop that loops where `Arc`'s would recurse.

use core::mem::ManuallyDrop;
use core::ptr::NonNull;
#[cfg(target_has_atomic = "64")]
use core::sync::atomic::AtomicU64;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicU32, fence};

#[cfg(not(target_has_atomic = "64"))]
use portable_atomic::AtomicU64;

use super::memo::Notes;
use super::pool;
use crate::trusted::interval::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A leaf that is not a double. Its value is its memo.
    Constant,
    Neg,
    Abs,
    Add,
    Sub,
    Mul,
    Div,
    /// The right operand is the degree.
    Root,
}

impl Kind {
    #[inline]
    pub(crate) fn is_binary(self) -> bool {
        matches!(self, Self::Add | Self::Sub | Self::Mul | Self::Div)
    }
}

#[derive(Clone, Copy)]
union Slot {
    double: f64,
    node: NonNull<Node>,
    /// Links dead nodes while a graph is dropped.
    next: Option<NonNull<Node>>,
}

pub(crate) struct Node {
    references: AtomicU32,
    /// A note of whoever walks the graph. It means nothing to others.
    pub(super) mark: AtomicU32,
    lo: AtomicU64,
    hi: AtomicU64,
    /// A slot holds a counted reference if `holds_node` says so, else a double.
    slots: [Slot; 2],
    pub(super) notes: Notes,
    depth: u32,
    kind: Kind,
    holds_node: [bool; 2],
}

/// A double, or a counted reference to a node. Two fields, unlike an enum's, travel in registers.
pub(crate) struct Handle {
    node: Option<NonNull<Node>>,
    double: f64,
}

/// A borrowed [`Handle`].
#[derive(Clone, Copy)]
pub(crate) enum Operand<'a> {
    Double(f64),
    Node(&'a Node),
}

// SAFETY: a shared node changes only through atomics and its notes' lock, and the count is atomic.
unsafe impl Sync for Node {}
// SAFETY: as for `Arc`: the node is `Sync`, and what it owns may be dropped on any thread.
unsafe impl Send for Handle {}
// SAFETY: a shared handle gives only shared access to the node.
unsafe impl Sync for Handle {}

// A memo is replaced whole and always true, so a panic leaves nothing half done.
impl core::panic::RefUnwindSafe for Node {}

impl Node {
    #[inline]
    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }

    #[inline]
    pub(crate) fn depth(&self) -> u32 {
        self.depth
    }

    /// The number of handles and parents. Other threads may change it, so it can only guide heuristics.
    #[inline]
    pub(crate) fn references(&self) -> u32 {
        self.references.load(Relaxed)
    }

    /// Both operands. The second one of a unary operation is a double.
    #[inline]
    pub(crate) fn operands(&self) -> [Operand<'_>; 2] {
        // SAFETY: `holds_node` names the live field, and this node's reference keeps a child alive.
        let operand = |side: usize| unsafe {
            let slot = self.slots[side];
            if self.holds_node[side] {
                Operand::Node(slot.node.as_ref())
            } else {
                Operand::Double(slot.double)
            }
        };
        [operand(0), operand(1)]
    }

    /// Asks the processor to fetch the operands' nodes, which in a large graph may lie anywhere.
    #[inline(always)]
    pub(crate) fn prefetch_operands(&self) {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
        for operand in self.operands() {
            if let Operand::Node(node) = operand {
                use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
                // SAFETY: the target has SSE, and a prefetch changes nothing.
                unsafe { _mm_prefetch::<_MM_HINT_T0>(core::ptr::from_ref(&node.depth).cast()) };
            }
        }
    }

    #[inline(always)]
    pub(crate) fn interval(&self) -> Interval {
        let endpoints = self.endpoints();
        if endpoints.is_unknown() { Interval::UNKNOWN } else { endpoints }
    }

    /// The interval, except that `hi` may be known while `lo` is still NaN.
    #[inline(always)]
    pub(super) fn endpoints(&self) -> Interval {
        // Each end is a bound on its own. `lo` is written last, so `hi` is known whenever `lo` is.
        let lo = f64::from_bits(self.lo.load(Acquire));
        Interval { lo, hi: f64::from_bits(self.hi.load(Relaxed)) }
    }

    /// For a known interval that contains the value.
    pub(super) fn set_interval(&self, interval: Interval) {
        self.hi.store(interval.hi.to_bits(), Relaxed);
        self.lo.store(interval.lo.to_bits(), Release);
    }
}

impl Handle {
    /// For a finite double.
    #[inline(always)]
    pub(crate) const fn double(x: f64) -> Self {
        // Adding zero turns -0 into 0.
        Self { node: None, double: x + 0.0 }
    }

    #[inline(always)]
    pub(super) fn node(kind: Kind, interval: Interval, left: Self, right: Self) -> Self {
        match pool::reuse() {
            // SAFETY: the pool gave out room for one node.
            Some(memory) => unsafe { Self::write(memory, kind, interval, left, right) },
            None => Self::node_in_new_memory(kind, interval, left, right),
        }
    }

    #[inline(never)]
    fn node_in_new_memory(kind: Kind, interval: Interval, left: Self, right: Self) -> Self {
        // SAFETY: the pool gave out room for one node.
        unsafe { Self::write(pool::allocate(), kind, interval, left, right) }
    }

    /// # Safety
    /// `memory` came from the pool, and is not used otherwise.
    #[inline(always)]
    unsafe fn write(memory: NonNull<Node>, kind: Kind, interval: Interval, left: Self, right: Self) -> Self {
        let (left, right) = (ManuallyDrop::new(left), ManuallyDrop::new(right));
        let slot = |x: &Self| x.node.map_or(Slot { double: x.double }, |node| Slot { node });
        let node = Node {
            references: AtomicU32::new(1),
            mark: AtomicU32::new(0),
            lo: AtomicU64::new(interval.lo.to_bits()),
            hi: AtomicU64::new(interval.hi.to_bits()),
            slots: [slot(&left), slot(&right)],
            notes: Notes::default(),
            depth: left.operand().depth().max(right.operand().depth()).saturating_add(1),
            kind,
            holds_node: [left.node.is_some(), right.node.is_some()],
        };
        // SAFETY: there is room for one node. The operands' references move into it.
        unsafe { memory.write(node) };
        Self { node: Some(memory), double: 0.0 }
    }

    #[inline(always)]
    pub(crate) fn operand(&self) -> Operand<'_> {
        // SAFETY: this handle's reference keeps the node alive.
        self.node.map_or(Operand::Double(self.double), |node| Operand::Node(unsafe { node.as_ref() }))
    }
}

impl Clone for Handle {
    #[inline]
    fn clone(&self) -> Self {
        if let Operand::Node(node) = self.operand()
            && node.references.fetch_add(1, Relaxed) > i32::MAX as u32
        {
            too_many_references(node);
        }
        Self { node: self.node, double: self.double }
    }
}

/// It takes 32 GB of handles, or leaking them, to get here. The count must not wrap, even if the panic is caught.
#[cold]
fn too_many_references(node: &Node) -> ! {
    node.references.fetch_sub(1, Relaxed);
    panic!("too many references to one value");
}

impl Drop for Handle {
    #[inline]
    fn drop(&mut self) {
        if let Some(node) = self.node {
            // SAFETY: the handle owns one reference and is not used again.
            unsafe { drop_reference(node) }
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
#[inline]
unsafe fn drop_reference(node: NonNull<Node>) {
    // SAFETY: `release` returns only nodes that nothing else refers to, so they may be changed and freed. Each
    // is read and freed once. A node on the `waiting` list holds the next link and one dead child.
    unsafe {
        let Some(mut dead) = release(node) else { return };
        let mut waiting: Option<NonNull<Node>> = None;
        loop {
            let node = dead.as_ptr();
            (&raw mut (*node).notes).drop_in_place();
            let child =
                |side: usize| if (*node).holds_node[side] { release((*node).slots[side].node) } else { None };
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
