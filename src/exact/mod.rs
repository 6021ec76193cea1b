//! Proofs that an entry of a tape is exactly zero, or exactly some other rational number.

mod algebra;
mod cancel;
mod facts;
mod merge;
mod proof;
mod separation;

use alloc::vec;
use alloc::vec::Vec;

use dashu_ratio::RBig;

use crate::interval::Enclosure;
use crate::tape::{Index, Tape};
use algebra::Sweep;
use cancel::Cancelled;
use facts::Facts;

pub(crate) use merge::merge;
pub use proof::Proof;

/// An entry is defined, and has exactly this value.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) index: Index,
    pub(crate) value: RBig,
    pub(crate) proof: Proof,
}

/// The work on one merged tape, kept from one attempt to the next.
#[derive(Default)]
pub(crate) struct Prover {
    cancelled: Option<Cancelled>,
    /// How many entries were not known to be defined when the terms were cancelled.
    undefined: usize,
    sweep: Option<Sweep>,
    wants_root: bool,
}

impl Prover {
    /// Tries to show that the entries whose enclosures contain zero are zero, in about `budget` nanoseconds.
    ///
    /// `known` encloses every entry, and is unknown wherever an entry is not proved defined. The findings
    /// are in the order of the tape. If the root is among them, it is the only one.
    pub(crate) fn attempt(
        &mut self,
        tape: &Tape,
        known: &[Enclosure],
        budget: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> Vec<Finding> {
        let mut facts = Facts::new(tape, known);
        let undefined = known.iter().filter(|enclosure| enclosure.is_unknown()).count();
        if self.cancelled.as_ref().is_none_or(|cancelled| cancelled.ran_short || undefined < self.undefined) {
            let fresh = cancel::run(&mut facts, budget, keep_going);
            if self.cancelled.as_ref().map(|old| &old.ops) != fresh.as_ref().map(|new| &new.ops) {
                self.sweep = None;
            }
            (self.cancelled, self.undefined) = (fresh, undefined);
        }
        let Some(Cancelled { ops, numbers, .. }) = &mut self.cancelled else { return Vec::new() };
        if let Some(root) = take_root(tape, [&mut facts.findings, numbers]) {
            return vec![root];
        }

        self.sweep.take_if(|sweep| sweep.is_worth_restarting());
        let sweep = self.sweep.get_or_insert_with(|| Sweep::new(&facts, ops, self.wants_root));
        sweep.run(&mut facts, ops, budget, keep_going);
        if let Some(root) = take_root(tape, [&mut facts.findings, &mut sweep.numbers]) {
            return vec![root];
        }

        if keep_going() {
            separation::prove(&mut facts, ops);
        }
        if let Some(root) = take_root(tape, [&mut facts.findings]) {
            return vec![root];
        }
        // Any finding makes the caller start again, which numbers alone are not worth while a sweep is under way.
        let mut findings = facts.findings;
        if !findings.is_empty() || sweep.is_finished() {
            findings.append(numbers);
            findings.append(&mut sweep.numbers);
        }
        findings.sort_by_key(|finding| finding.index);
        findings.dedup_by_key(|finding| finding.index);
        findings
    }
}

fn take_root<const N: usize>(tape: &Tape, lists: [&mut Vec<Finding>; N]) -> Option<Finding> {
    lists.into_iter().find_map(|list| {
        let place = list.iter().position(|finding| finding.index == tape.root())?;
        Some(list.swap_remove(place))
    })
}

/// The value of a defined root, if it can be shown to be rational in about `budget` nanoseconds.
pub(crate) fn rational_value(
    tape: &Tape,
    known: &[Enclosure],
    budget: u64,
    keep_going: &dyn Fn() -> bool,
) -> Option<(RBig, Proof)> {
    let mut prover = Prover { wants_root: true, ..Prover::default() };
    let root = take_root(tape, [&mut prover.attempt(tape, known, budget, keep_going)]);
    root.map(|finding| (finding.value, finding.proof))
}

/// A finite double as `significand * 2^exponent` with an odd significand, or `(0, 0)`.
#[inline]
fn odd_parts(x: f64) -> (i64, i32) {
    if x == 0.0 {
        return (0, 0);
    }
    let biased = (x.to_bits() >> 52 & 0x7ff) as i32;
    let significand = (x.to_bits() & ((1 << 52) - 1) | u64::from(biased != 0) << 52) as i64;
    let zeros = significand.trailing_zeros();
    let odd = significand >> zeros;
    (if x < 0.0 { -odd } else { odd }, biased.max(1) - 1075 + zeros as i32)
}
