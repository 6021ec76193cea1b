//! External balancing: rewrites a tape into one with the same value that is cheaper to evaluate.
//!
//! Both rewrites rest on one fact. An operation with one operand fixed is a Möbius map `(AX + B)/(CX + D)` of
//! the other, and such maps compose like matrices, in any grouping. [`brent`] groups them to cut the depth.
//! [`fold`] multiplies out those with short exact entries.
//!
//! Composition would hide a division by zero, since `1/(1/0)` comes out as `0/1`. So a division joins in only
//! if its divisor is known not to be zero; otherwise it stays on the tape as it is.

mod brent;
mod fold;
mod mobius;
mod terms;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use crate::trusted::tape::{Index, Tape};

pub(crate) use brent::brent;
pub(crate) use fold::fold;

/// How the operations are regrouped before an evaluation (the paper's *external* balancing).
/// The graph itself never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Restructuring {
    /// The operations run as they were written.
    None,
    /// Brent's algorithm, with every operand of an operator tree weighing the same.
    Unit,
    /// Brent's algorithm, weighted by depth.
    Depth,
    /// Brent's algorithm, weighted by the number of operators below each node.
    Count,
    /// Short operands are combined exactly, by product trees, and repeated divisors are inverted once.
    Auto,
}

pub(crate) struct Rewritten {
    pub(crate) tape: Tape,
    /// For each old entry, a new one with the same value, or `NOWHERE`.
    pub(crate) moved: Vec<Index>,
}
