//! Writes new nodes.

use alloc::boxed::Box;
use core::mem::{ManuallyDrop, forget};
use core::ptr::NonNull;
use core::sync::atomic::Ordering::Relaxed;

use super::{Constant, Content, Handle, Kind, MILESTONE, Node, Operand, Outlook, Slot};
use crate::trusted::dag::pool;
use crate::trusted::dag::sync::{AtomicU8, AtomicU32, AtomicU64, OnceBox};
use crate::trusted::interval::Interval;
use crate::trusted::number::Number;

impl Handle {
    pub(in crate::trusted::dag) fn constant(value: Constant, interval: Interval) -> Self {
        let is_fraction = matches!(value, Constant::Number(Number::Rational(_)));
        let outlook = if is_fraction { Outlook::Untried } else { Outlook::Open } as u8;
        let mut slot = Slot { word: 0 };
        slot.constant = NonNull::from(Box::leak(Box::new(value)));
        Self::link(Kind::Constant, interval, Link { slot, outlook, ..Link::word(0) }, Link::word(0))
    }

    #[inline(always)]
    pub(in crate::trusted::dag) fn node(kind: Kind, interval: Interval, left: Self, right: Self) -> Self {
        let (mut left, right) = (Link::any(left), Link::any(right));
        left.outlook |= if kind == Kind::Root { Outlook::Open } else { Outlook::Untried } as u8;
        Self::link(kind, interval, left, right)
    }

    /// The same for a binary operation on nodes and doubles only, if nothing about it needs a second look: an
    /// operand's value may be known, or the node is at a milestone, or the thread has no spare room.
    #[inline(always)]
    pub(in crate::trusted::dag) fn quick_node(
        kind: Kind,
        interval: Interval,
        left: Self,
        right: Self,
    ) -> Result<Self, (Self, Self)> {
        let (a, b) = (Link::peek(&left), Link::peek(&right));
        let (depth, cheap) = (a.depth.max(b.depth).wrapping_add(1), Outlook::Cheap as u8);
        if a.outlook != cheap
            && b.outlook != cheap
            && !depth.is_multiple_of(MILESTONE)
            && let Some(memory) = pool::reuse()
        {
            forget((left, right));
            // SAFETY: the pool gave out room for one node, and the links own the operands' references now.
            return Ok(unsafe { Self::write(memory, kind, interval, depth, a, b) });
        }
        Err((left, right))
    }

    /// `left - right` as a node, with both exactly as they are and no bounds.
    pub(crate) fn lazy_difference(left: &Self, right: &Self) -> Self {
        Self::node(Kind::Sub, Interval::UNKNOWN, left.share(), right.share())
    }

    #[inline(always)]
    fn link(kind: Kind, interval: Interval, left: Link, right: Link) -> Self {
        let (memory, depth) = (pool::reuse().unwrap_or_else(pool::allocate), left.depth.max(right.depth));
        // SAFETY: the pool gave out room for one node.
        unsafe { Self::write(memory, kind, interval, depth.saturating_add(1), left, right) }
    }

    /// # Safety
    /// `memory` came from the pool, and is not used otherwise.
    #[inline(always)]
    unsafe fn write(
        memory: NonNull<Node>,
        kind: Kind,
        interval: Interval,
        depth: u32,
        left: Link,
        right: Link,
    ) -> Self {
        let node = Node {
            references: AtomicU32::new(1),
            mark: AtomicU32::new(0),
            lo: AtomicU64::new(interval.lo.to_bits()),
            hi: AtomicU64::new(interval.hi.to_bits()),
            slots: [left.slot, right.slot],
            notes: OnceBox::new(),
            depth,
            kind,
            contents: [left.content, right.content],
            outlook: AtomicU8::new(left.outlook | right.outlook),
        };
        // SAFETY: there is room for one node. The operands' references move into it.
        unsafe { memory.write(node) };
        Self { node: memory, payload: 0 }
    }
}

/// What a new node takes from an operand, whose reference this owns.
struct Link {
    slot: Slot,
    content: Content,
    depth: u32,
    outlook: u8,
}

impl Link {
    #[inline(always)]
    fn word(word: u64) -> Self {
        Self { slot: Slot { word }, content: Content::Double, depth: 0, outlook: 0 }
    }

    /// For a node or a double.
    #[inline(always)]
    fn plain(handle: Handle) -> Self {
        Self::peek(&ManuallyDrop::new(handle))
    }

    /// The same, but it owns the reference only once the handle is forgotten.
    #[inline(always)]
    fn peek(handle: &Handle) -> Self {
        debug_assert!(!matches!(handle.operand(), Operand::Short(_)));
        let Some(node) = handle.as_node() else { return Self::word(handle.payload) };
        let (depth, outlook) = (node.depth, node.outlook.load(Relaxed));
        Self { slot: Slot { node: handle.node }, content: Content::Node, depth, outlook }
    }

    #[inline(always)]
    fn any(handle: Handle) -> Self {
        let Operand::Short(value) = handle.operand() else { return Self::plain(handle) };
        let (top, bottom) = value.parts();
        if value.is_small() {
            return Self {
                slot: Slot { small: (top as i32, bottom as u32) },
                content: Content::Small,
                ..Self::word(0)
            };
        }
        let holder = Handle::link(Kind::Div, Interval::UNKNOWN, Self::word(top as u64), Self::word(bottom));
        Self { content: Content::Wide, depth: 0, ..Self::plain(holder) }
    }
}
