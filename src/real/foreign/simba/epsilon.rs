//! The default epsilon: a zero that ends the iterations which would wait for it in vain.
//!
//! nalgebra's eigenvalue, Schur and singular value decompositions go on until `error <= epsilon * size`. Exact
//! errors shrink without reaching zero, and each step costs several times the last. So this zero is one that a
//! product can recognise, and it becomes undefined when `size` has more history than a direct method gives it.
//! That can turn an answer into an error, but never into another answer.
//!
//! A plain zero that the caller passes counts as this one where `size` is a sum of `norm1`s, as nalgebra's always is.

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use crate::error::Error;
use crate::trusted::dag::{Handle, Kind, Operand};

/// A step of those iterations is 10 to 40 operations deep, and triples the bits that the next comparison needs.
const DEEPEST_SIZE: u32 = 100;

static EPSILON: OnceBox<Handle> = OnceBox::new();

impl Handle {
    pub(in crate::real) fn epsilon() -> Self {
        EPSILON.get_or_init(|| Box::new(Self::zero_node())).clone()
    }

    #[inline(always)]
    pub(super) fn is_epsilon(&self) -> bool {
        EPSILON.get().is_some_and(|epsilon| self.operand().is_same_node(epsilon.operand()))
    }

    /// Only the left factor is looked at, since that is where nalgebra has it.
    #[inline(always)]
    pub(in crate::real) fn watched_product(self, other: Self) -> Self {
        if self.is_epsilon() || (self.as_double() == Some(0.0) && has_marked_term(other.operand())) {
            self.scaled_epsilon(other)
        } else {
            self.ripe_product(other)
        }
    }

    /// The absolute value. That of a deep value is marked, by adding the epsilon.
    pub(super) fn marked_size(self) -> Self {
        let size = self.abs();
        if size.operand().depth() > DEEPEST_SIZE { size.sum(Self::epsilon()) } else { size }
    }

    #[cold]
    fn scaled_epsilon(self, size: Self) -> Self {
        if size.operand().depth() > DEEPEST_SIZE {
            // The sum keeps any fault of the size.
            size.sum(Self::undefined(Error::EndlessIteration))
        } else if size.interval().is_unknown() {
            self.product(size)
        } else {
            self
        }
    }
}

#[inline(never)]
fn has_marked_term(x: Operand<'_>) -> bool {
    fn terms(x: Operand<'_>) -> impl Iterator<Item = Operand<'_>> {
        let sum = if let Operand::Node(node) = x { Some(node) } else { None };
        sum.filter(|node| node.kind() == Kind::Add).into_iter().flat_map(|node| node.operands())
    }
    EPSILON.get().is_some_and(|epsilon| terms(x).flat_map(terms).any(|x| x.is_same_node(epsilon.operand())))
}
