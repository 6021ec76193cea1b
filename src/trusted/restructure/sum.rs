//! Sums of signed terms: finds them on a tape, and writes them with no negation but at the end.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::tape::{Index, Op, Tape};

/// An entry, and whether it is to be negated.
pub(super) type Signed = (Index, bool);

/// A tree of sums and differences, of which only the root may be shared.
pub(super) struct SumTree {
    pub(super) root: Index,
    /// From left to right.
    pub(super) terms: Vec<Signed>,
    /// Its operators below the root.
    pub(super) inner: Vec<Index>,
}

/// The largest trees on a tape, the last one first.
pub(super) fn trees<'a>(tape: &'a Tape, is_shared: &'a [bool]) -> impl Iterator<Item = SumTree> + 'a {
    let (mut is_inner, mut open) = (vec![false; tape.len()], Vec::new());
    (0..=tape.root()).rev().filter_map(move |root| {
        if is_inner[root as usize] || !matches!(tape.op(root), Op::Add(..) | Op::Sub(..)) {
            return None;
        }
        let mut tree = SumTree { root, terms: Vec::new(), inner: Vec::new() };
        open.push((root, false));
        while let Some((index, minus)) = open.pop() {
            match tape.op(index) {
                op @ (Op::Add(a, b) | Op::Sub(a, b)) if index == root || !is_shared[index as usize] => {
                    is_inner[index as usize] = true;
                    tree.inner.extend((index != root).then_some(index));
                    open.extend([(b, minus != matches!(op, Op::Sub(..))), (a, minus)]);
                }
                _ => tree.terms.push((index, minus)),
            }
        }
        Some(tree)
    })
}

pub(super) fn add(out: &mut Tape, (a, minus_a): Signed, (b, minus_b): Signed) -> Signed {
    if minus_a == minus_b {
        (out.push(Op::Add(a, b)), minus_a)
    } else {
        (out.push(if minus_a { Op::Sub(b, a) } else { Op::Sub(a, b) }), false)
    }
}

#[derive(Default)]
pub(super) struct SignedSum(Option<Signed>);

impl SignedSum {
    pub(super) fn add(&mut self, out: &mut Tape, term: Signed) {
        self.0 = Some(self.0.map_or(term, |sum| add(out, sum, term)));
    }

    /// Applies a linear map to the sum so far.
    pub(super) fn map(&mut self, map: impl FnOnce(Index) -> Index) {
        self.0 = self.0.map(|(sum, minus)| (map(sum), minus));
    }

    /// `None` for a sum of nothing.
    pub(super) fn into_term(self) -> Option<Signed> {
        self.0
    }

    pub(super) fn finish(self, out: &mut Tape) -> Index {
        match self.0 {
            None => out.push(Op::Double(0.0)),
            Some((sum, true)) => out.push(Op::Neg(sum)),
            Some((sum, false)) => sum,
        }
    }
}
