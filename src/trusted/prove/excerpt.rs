//! Small tapes that provers make, and hand to other provers.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::algebra::Sweep;
use super::facts::Facts;
use super::proof::Proof;
use super::prover::Prover;
use crate::trusted::bigfloat::Ball;
use crate::trusted::interval::Enclosure;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

/// What copying an entry costs, in rough nanoseconds.
pub(super) const ENTRY_COST: u64 = 100;

/// Some entries of a tape, and all that lies below them.
pub(super) struct Excerpt {
    pub(super) tape: Tape,
    pub(super) known: Vec<Enclosure>,
    sources: Vec<Index>,
}

impl Excerpt {
    pub(super) fn new(facts: &Facts, tops: impl Iterator<Item = Index>) -> Self {
        Self::cut(facts, tops, |index| Some(facts.op(index)))
    }

    /// `op` gives an operation that has the entry's value, or nothing to make it an unknown.
    pub(super) fn cut(
        facts: &Facts,
        tops: impl Iterator<Item = Index>,
        op: impl Fn(Index) -> Option<Op>,
    ) -> Self {
        let op = |index| if facts.enclosure(index).is_zero() { Some(Op::Double(0.0)) } else { op(index) };
        let (mut waiting, mut sources) = (tops.collect::<BinaryHeap<_>>(), Vec::new());
        while let Some(index) = waiting.pop() {
            if sources.last() != Some(&index) {
                sources.push(index);
                waiting.extend(op(index).into_iter().flat_map(Op::children));
            }
        }
        sources.reverse();
        let mut tape = Tape::default();
        for &index in &sources {
            let enclosure = facts.enclosure(index);
            match op(index) {
                Some(op) => {
                    tape.push_from(facts.tape, op, |child| sources.partition_point(|&at| at < child) as Index)
                }
                // No prover looks at an entry that is not known to be defined.
                None if enclosure.is_unknown() => tape.push(Op::Double(0.0)),
                None => tape.push_leaf(Leaf::Cached(Ball::around(enclosure))),
            };
        }
        Self { tape, known: sources.iter().map(|&index| facts.enclosure(index)).collect(), sources }
    }

    /// Where one of the tops went.
    pub(super) fn place(&self, top: Index) -> Index {
        self.sources.partition_point(|&source| source < top) as Index
    }

    pub(super) fn push(&mut self, op: Op) -> Index {
        self.known.push(self.tape.enclose(op, &self.known));
        self.tape.push(op)
    }
}

pub(crate) enum Verdict {
    Zero(Proof),
    NotZero,
    TooCostly,
    Open,
}

/// What the algebra says of a tape's root, and what that cost.
pub(super) fn by_algebra(facts: &mut Facts, allowance: u64, keep_going: &dyn Fn() -> bool) -> (Verdict, u64) {
    let (standing, cost) = Sweep::new(facts).advance(facts, allowance, keep_going);
    let value = facts.enclosure(facts.tape.root());
    let verdict = if value.is_zero() {
        Verdict::Zero(facts.findings().last().map_or(Proof::Cancellation, |finding| finding.proof))
    } else if value.excludes_zero() {
        Verdict::NotZero
    } else if standing.ran_short || standing.is_midway {
        Verdict::TooCostly
    } else {
        Verdict::Open
    };
    (verdict, cost)
}
