//! A value as the program holds it.

use core::hint::select_unpredictable;
use core::num::NonZero;
use core::ptr::NonNull;
use core::sync::atomic::Ordering::Relaxed;

use super::{Kind, Node};
use crate::trusted::interval::mode::bits_of;
use crate::trusted::interval::{Interval, power_of_two};
use crate::trusted::number::ShortFraction;

/// A double, a short fraction, or a counted reference to a node. Two fields, unlike an enum's, travel in registers.
pub(crate) struct Handle {
    /// An odd address is no node's. It is [`DOUBLE`], or twice a short fraction's denominator plus one.
    pub(super) node: NonNull<Node>,
    /// The double's bits, or the numerator.
    pub(super) payload: u64,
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

// SAFETY: as for `Arc`: the node is `Sync`, and what it owns may be dropped on any thread.
unsafe impl Send for Handle {}
// SAFETY: a shared handle gives only shared access to the node.
unsafe impl Sync for Handle {}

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
    pub(in crate::trusted::dag) fn of_own_double(x: f64) -> Self {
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
    pub(in crate::trusted::dag) fn as_nodes<'a>(&'a self, other: &'a Self) -> Option<(&'a Node, &'a Node)> {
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
    pub(in crate::trusted::dag) fn without_history(self) -> Self {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_count_of_references_never_wraps() {
        let x = Handle::lazy_difference(&Handle::ONE, &Handle::ONE);
        let references = &x.as_node().unwrap().references;
        references.store(1 << 31, Relaxed);
        assert!(std::panic::catch_unwind(|| x.share()).is_err());
        assert_eq!(references.swap(1, Relaxed), 1 << 31);
    }

    #[test]
    fn an_interval_that_another_thread_has_half_written_is_unknown() {
        let x = Handle::lazy_difference(&Handle::ONE, &Handle::ONE);
        x.as_node().unwrap().hi.store(1f64.to_bits(), Relaxed);
        assert!((-x.interval()).is_unknown());
    }
}
