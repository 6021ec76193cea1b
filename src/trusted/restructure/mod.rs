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
mod gather;
mod mobius;
mod pairs;
mod powers;
mod segments;
mod sum;
mod terms;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use crate::trusted::tape::{Index, NOWHERE, Tape};

pub(crate) use brent::brent;
pub(crate) use fold::fold;
pub(crate) use pairs::pair_products;
pub(crate) use segments::record_folding;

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

impl Rewritten {
    /// Without the entries that the root no longer needs. The old root was the last entry.
    fn pruned(mut self) -> Self {
        let (tape, moved) = self.tape.below(self.moved[self.moved.len() - 1]);
        self.then(Self { tape, moved });
        self
    }

    /// Goes on with a rewrite of its tape.
    fn then(&mut self, next: Self) {
        follow(&mut self.moved, &next.moved);
        self.tape = next.tape;
    }

    fn places<'a>(&'a self, entries: &'a [Index]) -> impl Iterator<Item = Index> + 'a {
        entries.iter().map(|&index| self.moved[index as usize])
    }
}

/// Moves indices along to where their entries went.
pub(crate) fn follow<'i>(indices: impl IntoIterator<Item = &'i mut Index>, moved: &[Index]) {
    indices.into_iter().filter(|index| **index != NOWHERE).for_each(|index| *index = moved[*index as usize]);
}

/// Whether each entry has several uses, or is to be kept.
fn shared_entries(tape: &Tape, keep: impl Iterator<Item = Index>) -> Vec<bool> {
    let mut is_shared: Vec<bool> = tape.uses().into_iter().map(|uses| uses > 1).collect();
    keep.for_each(|index| is_shared[index as usize] = true);
    is_shared
}
