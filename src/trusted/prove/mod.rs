//! Proofs that an entry of a tape is exactly zero, or exactly some other rational number.
//!
//! After [`merge`], an attempt tries them cheapest first: [`cancel`], [`algebra`], the [`separation`] bound,
//! and the algebra again on [`local`] parts. Each may give up, and adds what it found to the [`facts`].

mod algebra;
mod cancel;
mod facts;
mod local;
mod merge;
mod proof;
mod separation;
#[cfg(test)]
mod tests;

use alloc::vec;
use alloc::vec::Vec;

use dashu_ratio::RBig;

use crate::trusted::interval::{Enclosure, split};
use crate::trusted::tape::{Index, Op, Tape};
use algebra::Sweep;
use cancel::Cancelled;
use facts::Facts;
use local::Local;

pub(crate) use merge::merge;
pub use proof::Proof;

/// An entry is defined, and its value is known exactly.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) index: Index,
    pub(crate) outcome: Outcome,
    pub(crate) proof: Proof,
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Number(RBig),
    /// The value of an earlier entry, or its negative. The root is never one.
    Twin {
        of: Index,
        is_opposite: bool,
    },
}

impl Finding {
    fn number(index: Index, value: RBig, proof: Proof) -> Self {
        Self { index, outcome: Outcome::Number(value), proof }
    }
}

/// A sweep that is making headway has this many attempts to itself.
const UNDISTURBED_ATTEMPTS: u32 = 2;

/// The work on one merged tape, kept from one attempt to the next.
#[derive(Default)]
pub(crate) struct Prover {
    cancelled: Option<Cancelled>,
    /// How many entries were not known to be defined when the terms were cancelled.
    undefined: usize,
    sweep: Option<Sweep>,
    local: Option<Local>,
    /// How many enclosures were narrow when it last ran.
    narrow: usize,
    attempts: u32,
    wants_root: bool,
}

impl Prover {
    /// Tries to show that the entries whose enclosures contain zero are zero. Each method may take about
    /// `budget` nanoseconds.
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
        self.attempts += 1;
        let mut facts = Facts::new(tape, known);
        let undefined = known.iter().filter(|enclosure| enclosure.is_unknown()).count();
        if self.attempts == 1 && suits_algebra_first(tape) {
            self.cancelled = Some(Cancelled { ops: tape.ops.clone(), numbers: Vec::new(), ran_short: true });
        } else if self
            .cancelled
            .as_ref()
            .is_none_or(|cancelled| cancelled.ran_short || undefined < self.undefined)
        {
            let fresh = cancel::run(&mut facts, budget, keep_going);
            if self.cancelled.as_ref().map(|old| &old.ops) != fresh.as_ref().map(|new| &new.ops) {
                (self.sweep, self.local) = (None, None);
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
        let is_slow = self.local.is_some() || self.attempts > UNDISTURBED_ATTEMPTS;
        let is_stuck = is_slow || sweep.ran_short() || sweep.is_finished();
        if is_stuck && facts.findings.is_empty() && !self.wants_root {
            // A pair that was passed over for its wide enclosures would defeat all those above it.
            let narrow = known.iter().filter(|&&enclosure| is_narrow(enclosure)).count();
            let has_sharpened = narrow > core::mem::replace(&mut self.narrow, narrow);
            self.local.take_if(|local| local.is_finished() || has_sharpened);
            self.local.get_or_insert_with(|| Local::new(ops)).run(&mut facts, ops, budget, keep_going);
        }
        if let Some(root) = take_root(tape, [&mut facts.findings]) {
            return vec![root];
        }

        // Any finding makes the caller start again, which only a zero is worth while a pass is under way.
        let mut findings = facts.findings;
        if let Some(local) = self.local.as_mut().filter(|local| !findings.is_empty() || local.is_finished()) {
            findings.append(&mut local.twins);
        }
        if !findings.is_empty() || sweep.is_finished() {
            findings.append(numbers);
            findings.append(&mut sweep.numbers);
        }
        findings.sort_by_key(|finding| (finding.index, matches!(finding.outcome, Outcome::Twin { .. })));
        findings.dedup_by_key(|finding| finding.index);
        findings
    }

    pub(crate) fn attempts(&self) -> u32 {
        self.attempts
    }

    /// Whether the last attempt stopped in the middle of the tape for want of budget.
    pub(crate) fn is_paused(&self) -> bool {
        self.sweep.as_ref().is_some_and(|sweep| !sweep.is_finished() && !sweep.ran_short())
            || self.local.as_ref().is_some_and(|local| !local.is_finished())
    }
}

/// Whether the tape is a long recurrence in one or two roots. The algebra's forms then have few terms, while
/// cancelling has to name every shared step, so it waits for the second attempt.
fn suits_algebra_first(tape: &Tape) -> bool {
    let roots = || tape.ops.iter().filter(|op| matches!(op, Op::Root(..))).count();
    let shared = || tape.uses().iter().filter(|&&uses| uses > 1).count();
    tape.len() > 1000 && (1..=2).contains(&roots()) && 4 * shared() > tape.len()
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
    match take_root(tape, [&mut prover.attempt(tape, known, budget, keep_going)])? {
        Finding { outcome: Outcome::Number(value), proof, .. } => Some((value, proof)),
        Finding { outcome: Outcome::Twin { .. }, .. } => None,
    }
}

/// Whether an enclosure gives a value to most of the bits of a double.
pub(crate) fn is_narrow(enclosure: Enclosure) -> bool {
    enclosure.excludes_zero() && enclosure.width_exponent() < enclosure.exponent().map(|top| top - 38)
}

/// The first 28 bits and the exponent of a magnitude. Equal values nearly always get the same, so they serve
/// as a hash.
fn leading_bits(enclosure: Enclosure) -> Option<(u64, i64)> {
    is_narrow(enclosure).then(|| {
        let (size, scale) = enclosure.magnitude();
        let (mantissa, exponent) = split(size);
        (mantissa.to_bits() >> 24, exponent + scale)
    })
}
