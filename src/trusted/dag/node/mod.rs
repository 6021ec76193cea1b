//! Reference-counted nodes of 56 bytes.
//!
//! This is `Arc` cut down for speed: no weak count, no atomic write to drop the only reference, memory from
//! a pool, and a drop that loops where `Arc`'s would recurse.

mod free;
mod handle;
mod make;

use alloc::sync::Arc;
use core::ptr::NonNull;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::cached::CachedBall;
use super::sync::{AtomicU8, AtomicU32, AtomicU64, Once, OnceBox, SpinMutex};
use crate::error::Error;
use crate::trusted::interval::Interval;
use crate::trusted::number::{Number, ShortFraction};
use crate::trusted::polynomial::IsolatedRoot;

pub(crate) use handle::{Handle, Operand};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A leaf that does not fit a handle. See [`Node::constant`].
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

/// At multiples of this depth, building looks whether the history has become known behind its back.
pub(crate) const MILESTONE: u32 = 512;

/// A hint at how exact arithmetic would fare. A new node takes the later of its operands' in this list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outlook {
    Untried = 0,
    /// It is built on fractions of a few words that a question needed, and has no roots.
    Cheap = 0b1,
    /// It has roots, or is built on long fractions.
    Open = 0b11,
    /// Exact arithmetic was begun, and found too dear.
    Dear = 0b111,
}

#[derive(Debug)]
pub(crate) enum Constant {
    Number(Number),
    Algebraic(Arc<IsolatedRoot>),
    Undefined(Error),
}

#[derive(Clone, Copy)]
union Slot {
    double: f64,
    small: (i32, u32),
    /// One part of a wide fraction.
    word: u64,
    node: NonNull<Node>,
    /// The first slot of a constant owns a box.
    constant: NonNull<Constant>,
}

/// What a slot holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Content {
    Double,
    Small,
    /// A counted reference.
    Node,
    /// A counted reference to a node that nothing else sees, whose slots are a short fraction's parts.
    Wide,
}

pub(crate) struct Node {
    references: AtomicU32,
    /// A note of whoever walks the graph. It means nothing to others.
    pub(super) mark: AtomicU32,
    lo: AtomicU64,
    hi: AtomicU64,
    slots: [Slot; 2],
    /// One null pointer until a question has something to note.
    pub(super) notes: OnceBox<Notes>,
    depth: u32,
    kind: Kind,
    contents: [Content; 2],
    /// An [`Outlook`].
    outlook: AtomicU8,
}

#[derive(Default)]
pub(super) struct Notes {
    /// The exact value, as a leaf.
    pub(super) known: Once<Handle>,
    /// The lock is held only to swap pointers.
    pub(super) remarks: SpinMutex<Remarks>,
}

#[derive(Default)]
pub(super) struct Remarks {
    pub(super) ball: Option<Arc<CachedBall>>,
    /// Nodes that hold the same token have been proved equal.
    pub(super) class: Option<Arc<()>>,
    /// The token of the nodes that this one was last proved to be below.
    pub(super) below: Option<Arc<()>>,
}

// SAFETY: a shared node changes only through atomics and its notes' lock, and the count is atomic.
unsafe impl Sync for Node {}

// A note is replaced whole and always true, so a panic leaves nothing half done.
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

    #[inline]
    pub(crate) fn has_outlook(&self, outlook: Outlook) -> bool {
        self.outlook.load(Relaxed) == outlook as u8
    }

    #[inline]
    pub(super) fn set_outlook(&self, outlook: Outlook) {
        self.outlook.store(outlook as u8, Relaxed);
    }

    /// The number of handles and parents. Other threads may change it, so it can only guide heuristics.
    #[inline]
    pub(crate) fn references(&self) -> u32 {
        self.references.load(Relaxed)
    }

    /// The operands of an operation. The second one of a unary operation is a double.
    #[inline(always)]
    pub(crate) fn operands(&self) -> [Operand<'_>; 2] {
        [self.operand(0), self.operand(1)]
    }

    #[inline(always)]
    pub(crate) fn operand(&self, side: usize) -> Operand<'_> {
        let slot = self.slots[side];
        let short = |top, bottom| Operand::Short(ShortFraction::from_parts(top, bottom));
        // SAFETY: `contents` names the live field, and this node's reference keeps a child alive. A constant's
        // slots are written as doubles before a pointer goes into one, so all their bytes are initialised.
        unsafe {
            match self.contents[side] {
                Content::Double => Operand::Double(slot.double),
                Content::Node => Operand::Node(slot.node.as_ref()),
                Content::Small => short(slot.small.0.into(), slot.small.1.into()),
                Content::Wide => {
                    let [top, bottom] = slot.node.as_ref().slots;
                    short(top.word as i64, bottom.word)
                }
            }
        }
    }

    /// The operands of an operation, if they are both doubles.
    #[inline(always)]
    pub(crate) fn doubles(&self) -> Option<[f64; 2]> {
        match self.operands() {
            [Operand::Double(x), Operand::Double(y)] if self.kind != Kind::Constant => Some([x, y]),
            _ => None,
        }
    }

    /// The degree of a root.
    #[inline]
    pub(crate) fn degree(&self) -> u32 {
        match (self.kind, self.operand(1)) {
            (Kind::Root, Operand::Double(degree)) => degree as u32,
            _ => unreachable!("only roots have a degree"),
        }
    }

    /// The value of a leaf.
    #[inline]
    pub(crate) fn constant(&self) -> Option<&Constant> {
        // SAFETY: a constant owns the box in its first slot.
        (self.kind == Kind::Constant).then(|| unsafe { self.slots[0].constant.as_ref() })
    }

    /// The value of a leaf that is an exact number.
    #[inline]
    pub(crate) fn number(&self) -> Option<&Number> {
        if let Constant::Number(value) = self.constant()? { Some(value) } else { None }
    }

    /// The exact value of an operation, as a leaf, if a question has found it.
    #[inline(always)]
    pub(crate) fn known(&self) -> Option<&Handle> {
        self.notes.get()?.known.get()
    }

    /// Asks the processor to fetch the operands' nodes, which in a large graph may lie anywhere.
    #[inline(always)]
    pub(crate) fn prefetch_operands(&self) {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
        for operand in self.operands() {
            if let Operand::Node(node) = operand {
                use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
                for end in [0, size_of::<Self>() - 1] {
                    // SAFETY: the target has SSE, and a prefetch changes nothing.
                    unsafe { _mm_prefetch::<_MM_HINT_T0>(core::ptr::from_ref(node).cast::<i8>().add(end)) };
                }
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
        debug_assert!(!interval.is_unknown(), "in a race, this could leave only `lo` known");
        self.hi.store(interval.hi.to_bits(), Relaxed);
        self.lo.store(interval.lo.to_bits(), Release);
    }
}
