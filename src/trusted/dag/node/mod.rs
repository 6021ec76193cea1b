//! Reference-counted nodes of 56 bytes.
//!
//! This is `Arc` cut down for speed: no weak count, no atomic write to drop the only reference, memory from
//! a pool, and a drop that loops where `Arc`'s would recurse.

mod free;
mod make;

use alloc::sync::Arc;
use core::hint::select_unpredictable;
use core::num::NonZero;
use core::ptr::NonNull;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::cached::CachedBall;
use super::sync::{AtomicU8, AtomicU32, AtomicU64, Once, OnceBox, SpinMutex};
use crate::error::Error;
use crate::trusted::interval::mode::bits_of;
use crate::trusted::interval::{Interval, power_of_two};
use crate::trusted::number::{Number, ShortFraction};
use crate::trusted::polynomial::IsolatedRoot;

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

/// A double, a short fraction, or a counted reference to a node. Two fields, unlike an enum's, travel in registers.
pub(crate) struct Handle {
    /// An odd address is no node's. It is [`DOUBLE`], or twice a short fraction's denominator plus one.
    node: NonNull<Node>,
    /// The double's bits, or the numerator.
    payload: u64,
}

const DOUBLE: NonNull<Node> = NonNull::without_provenance(NonZero::<usize>::MIN);

/// A borrowed [`Handle`].
#[derive(Clone, Copy)]
pub(crate) enum Operand<'a> {
    Double(f64),
    /// Never equal to a double.
    Short(ShortFraction),
    Node(&'a Node),
}

// SAFETY: a shared node changes only through atomics and its notes' lock, and the count is atomic.
unsafe impl Sync for Node {}
// SAFETY: as for `Arc`: the node is `Sync`, and what it owns may be dropped on any thread.
unsafe impl Send for Handle {}
// SAFETY: a shared handle gives only shared access to the node.
unsafe impl Sync for Handle {}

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
        self.hi.store(interval.hi.to_bits(), Relaxed);
        self.lo.store(interval.lo.to_bits(), Release);
    }
}

impl Handle {
    pub(crate) const ZERO: Self = Self { node: DOUBLE, payload: 0 };
    pub(crate) const ONE: Self = Self { node: DOUBLE, payload: 1f64.to_bits() };

    /// For a finite double.
    #[inline(always)]
    pub(crate) fn double(x: f64) -> Self {
        // There is one zero. Adding zero would not do: what it gives depends on the floating-point mode.
        let bits = bits_of(x);
        Self { node: DOUBLE, payload: if bits << 1 == 0 { 0 } else { bits } }
    }

    /// For a double that came out of a handle.
    #[inline(always)]
    pub(super) fn of_own_double(x: f64) -> Self {
        Self { node: DOUBLE, payload: x.to_bits() }
    }

    #[inline]
    pub(crate) fn short(value: ShortFraction) -> Self {
        if let Some(x) = value.to_double() {
            return Self::double(x);
        }
        let (top, bottom) = value.parts();
        let address = NonZero::<usize>::MIN | (bottom as usize) << 1;
        Self { node: NonNull::without_provenance(address), payload: top as u64 }
    }

    #[inline(always)]
    pub(crate) fn as_node(&self) -> Option<&Node> {
        // SAFETY: an even address is a node's, which this handle's reference keeps alive.
        if self.node.addr().get() & 1 == 0 { Some(unsafe { self.node.as_ref() }) } else { None }
    }

    /// Both nodes, by one test.
    #[inline(always)]
    pub(super) fn as_nodes<'a>(&'a self, other: &'a Self) -> Option<(&'a Node, &'a Node)> {
        if (self.node.addr().get() | other.node.addr().get()) & 1 == 1 {
            return None;
        }
        // SAFETY: both addresses are even.
        unsafe { Some((self.as_node().unwrap_unchecked(), other.as_node().unwrap_unchecked())) }
    }

    #[inline(always)]
    pub(crate) fn as_double(&self) -> Option<f64> {
        (self.node == DOUBLE).then_some(f64::from_bits(self.payload))
    }

    #[inline(always)]
    pub(crate) fn operand(&self) -> Operand<'_> {
        if let Some(node) = self.as_node() {
            Operand::Node(node)
        } else if let Some(x) = self.as_double() {
            Operand::Double(x)
        } else {
            Operand::Short(ShortFraction::from_parts(self.payload as i64, self.node.addr().get() as u64 >> 1))
        }
    }

    /// The order of two doubles or short fractions, if one rounded product each shows it. It has no branch on which
    /// they are, since that is hard to predict. Rounding is monotone in any mode, so unequal products tell the truth.
    #[inline(always)]
    pub(crate) fn quick_order_of_words(&self, other: &Self) -> Option<core::cmp::Ordering> {
        if self.node.addr().get() & other.node.addr().get() & 1 == 0 {
            return None;
        }
        let parts = |x: &Self| {
            let (is_double, bottom) = (x.node == DOUBLE, x.node.addr().get() as u64 >> 1);
            let top = x.payload as i64;
            // Were it seen to choose between doubles, the compiler would branch.
            let bits = select_unpredictable(is_double, x.payload, bits_of(top as f64));
            let size = select_unpredictable(is_double, 0, top.unsigned_abs());
            (f64::from_bits(bits), (bottom | u64::from(is_double)) as i64 as f64, size | bottom)
        };
        let ((a, b, left), (c, d, right)) = (parts(self), parts(other));
        let are_exact = (left | right) >> f64::MANTISSA_DIGITS == 0;
        let (left, right) = (a * d, c * b);
        // Equal products are a tie if they are of integers and too small to be rounded, or of the very same words.
        let are_whole = (self.node != DOUBLE) & (other.node != DOUBLE) & (left.abs() < power_of_two(53));
        let are_same = (self.node == other.node) & (self.payload == other.payload);
        let is_clear = are_exact & ((left != right) | are_whole | are_same);
        is_clear.then(|| u8::from(left > right).cmp(&u8::from(left < right)))
    }

    #[inline(always)]
    pub(crate) fn interval(&self) -> Interval {
        self.operand().interval()
    }

    /// Another handle to the very same node.
    #[inline(always)]
    pub(crate) fn share(&self) -> Self {
        if let Some(node) = self.as_node()
            && node.references.fetch_add(1, Relaxed) > i32::MAX as u32
        {
            too_many_references(node);
        }
        Self { node: self.node, payload: self.payload }
    }

    /// The value as a leaf if it is known, and else as it is.
    #[inline(always)]
    pub(super) fn without_history(self) -> Self {
        self.known().unwrap_or(self)
    }

    #[inline(always)]
    fn known(&self) -> Option<Self> {
        self.as_node()?.known().map(Self::share)
    }
}

/// A copy of a known value leaves its history behind.
impl Clone for Handle {
    #[inline(always)]
    fn clone(&self) -> Self {
        match self.as_node() {
            Some(node) if node.notes.get().is_some() => node.known().unwrap_or(self).share(),
            _ => self.share(),
        }
    }
}

impl<'a> Operand<'a> {
    #[inline(always)]
    pub(crate) fn interval(self) -> Interval {
        match self {
            Self::Double(x) => Interval::point(x),
            Self::Short(x) => x.interval(),
            Self::Node(node) => node.interval(),
        }
    }

    /// The length of the longest path to a leaf, or `u32::MAX` if that is less.
    #[inline(always)]
    pub(crate) fn depth(self) -> u32 {
        if let Self::Node(node) = self { node.depth } else { 0 }
    }

    #[inline(always)]
    pub(crate) fn is_same_node(self, other: Operand<'_>) -> bool {
        matches!((self, other), (Self::Node(a), Operand::Node(b)) if core::ptr::eq(a, b))
    }

    #[inline]
    pub(crate) fn is_leaf(self) -> bool {
        !matches!(self, Self::Node(node) if node.kind != Kind::Constant)
    }

    /// The known value in place of an operation that has one.
    #[inline(always)]
    pub(crate) fn resolved(self) -> Operand<'a> {
        if let Self::Node(node) = self { node.known().map_or(self, Handle::operand) } else { self }
    }
}

/// It takes 32 GB of handles, or leaking them, to get here. The count must not wrap, even if the panic is caught.
#[cold]
fn too_many_references(node: &Node) -> ! {
    node.references.fetch_sub(1, Relaxed);
    panic!("too many references to one value");
}
