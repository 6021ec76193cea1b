//! Adds each term of a long sum as soon as it exists. The sum of a loop's steps would else hold them all in memory,
//! if it begins with the last one.

use alloc::vec;
use alloc::vec::Vec;

use super::Rewritten;
use super::sum::{self, Signed, SignedSum};
use crate::trusted::tape::{Index, NOWHERE, Op, Tape};

/// So many terms that wait for so many entries are worth a pass over the tape.
pub(super) const LONG_WAIT: u32 = 256;

/// The entries in `keep` get a place.
pub(super) fn gather(tape: Tape, keep: impl Iterator<Item = Index>) -> Rewritten {
    let is_shared = super::shared_entries(&tape, keep);
    let (mut terms, mut roots, mut is_inner) =
        (Vec::<(Signed, usize)>::new(), Vec::new(), vec![false; tape.len()]);
    for tree in sum::trees(&tape, &is_shared).filter(|tree| tree.terms.len() >= LONG_WAIT as usize) {
        terms.extend(tree.terms.into_iter().map(|term| (term, roots.len())));
        tree.inner.into_iter().for_each(|index| is_inner[index as usize] = true);
        roots.push((tree.root, SignedSum::default()));
    }
    terms.sort_by_key(|((index, _), _)| core::cmp::Reverse(*index));
    let (mut moved, ops) = (vec![NOWHERE; tape.len()], Vec::<Op>::with_capacity(tape.len() + roots.len()));
    let mut out = Tape { ops, leaves: tape.leaves, ..Tape::default() };
    for (op, index) in tape.ops.into_iter().zip(0..).filter(|&(_, index)| !is_inner[index as usize]) {
        let place = match roots.pop_if(|(root, _)| *root == index) {
            Some((_, sum)) => sum.finish(&mut out),
            None => out.push(op.map_children(|child| moved[child as usize])),
        };
        moved[index as usize] = place;
        while let Some(((_, minus), sum)) = terms.pop_if(|((term, _), _)| *term == index) {
            roots[sum].1.add(&mut out, (place, minus));
        }
    }
    out.end_with(moved[moved.len() - 1]);
    Rewritten { tape: out, moved }
}
