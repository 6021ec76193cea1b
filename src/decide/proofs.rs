//! When provers get a turn between rounds, and with what budget.

use core::cell::Cell;

use super::provers::Rota;
use super::{Evaluator, Progress};
use crate::error::Error;
use crate::guess::likeness::has_bits;
use crate::trusted::evidence::{Evidence, Stage, Storing};
use crate::trusted::prove::Proof;
use crate::trusted::tape::{Leaf, Op, Tape};

/// Enough for most identities that a person would write by hand. It doubles with each attempt.
const LEAST_BUDGET: u64 = 200_000;
/// Enough for most long identities to need one round only.
const COST_OF_AN_ENTRY: u64 = 800;
/// Refining a cosine costs as much as this many other entries.
const ENTRIES_IN_A_COSINE: u64 = 400;
/// Radicals nested deeper than this mostly come from an iteration that converges, and is not at its limit.
const TALL_TOWER: u32 = 256;
/// A loss of this many bits in one operation is sudden. Doubles keep them through millions of harmless steps.
const SUDDEN_BITS: i64 = 24;
/// Where a zero is unlikely, budgets are divided by this. Failing proofs then take under half the time of the rounds.
const UNPROMISING_SHARE: u64 = 16;

#[derive(Default)]
pub(super) struct Proofs {
    rota: Rota,
    is_merged: bool,
    /// The height of the tape's tower of radicals, once it has been measured.
    tower: Option<u32>,
    /// In rough nanoseconds.
    budget: u64,
    /// The round after which they last had a turn.
    tried_after: Option<u32>,
}

/// Where a question stands when something in it may be zero.
#[derive(Clone, Copy)]
pub(super) struct Occasion {
    pub(super) progress: Progress,
    /// The precision that the enclosures reflect.
    pub(super) precision: u64,
    /// Whether the root's sign is needed, and not only those of divisors and radicands.
    pub(super) needs_sign: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TapeChange {
    None,
    Merged,
    Findings,
}

impl Proofs {
    /// What they were last allowed.
    pub(super) fn budget(&self) -> u64 {
        self.budget
    }

    /// Does nothing if they have had a turn since the last round.
    pub(super) fn take_turn(
        &mut self,
        evaluator: &Evaluator,
        evidence: &mut Evidence,
        occasion: Occasion,
    ) -> Result<TapeChange, Error> {
        if self.tried_after.replace(occasion.progress.round) == Some(occasion.progress.round) {
            return Ok(TapeChange::None);
        }
        evaluator.timed(|s| &mut s.prove_seconds, || self.prove(evaluator, evidence, occasion))
    }

    fn prove(
        &mut self,
        evaluator: &Evaluator,
        evidence: &mut Evidence,
        Occasion { progress, precision, needs_sign }: Occasion,
    ) -> Result<TapeChange, Error> {
        evidence.inform_base();
        let change = if !self.is_merged && evidence.merge() { TapeChange::Merged } else { TapeChange::None };
        self.is_merged = true;
        let survey = evidence.survey_base()?;
        let root = evidence.base().root();
        if root.is_zero() {
            evaluator.note(|statistics| statistics.proof = Some(Proof::Cancellation));
        }
        if !(survey.doubtful_guard || (needs_sign && root.sign().is_none())) {
            return Ok(change);
        }

        self.raise_budget(evidence.base(), precision);
        let is_ripe = evaluator.cancellable(&progress, |keep_going| {
            evidence.attempt(|attempt| self.rota.run(attempt, self.budget, keep_going))
        })??;
        if !is_ripe {
            return Ok(change);
        }
        let proof =
            evidence.apply_findings(if evaluator.caching { Storing::OnNodes } else { Storing::Nowhere });
        evaluator.note(|statistics| statistics.proof = proof);
        // The budget grows only if it was used up, or many layers of zeros would inflate it.
        let budget = if self.rota.is_paused() { self.budget } else { self.budget / 2 };
        *self = Self { budget, tried_after: self.tried_after, ..Self::default() };
        Ok(TapeChange::Findings)
    }

    /// Allows about what the next round will cost, so that neither holds the other up for long.
    fn raise_budget(&mut self, Stage { tape, known, .. }: &Stage, precision: u64) {
        // A zero loses all its bits at once. Where they wear away step by step, more of them will most likely do.
        let first_doubt = known.iter().position(|x| !x.excludes_zero() && !x.is_zero());
        let is_sudden = first_doubt.is_none_or(|index| {
            tape.ops[index].children().all(|child| has_bits(known[child as usize], SUDDEN_BITS))
        });
        let is_promising = is_sudden && *self.tower.get_or_insert_with(|| tower_height(tape)) <= TALL_TOWER;
        let words = precision / 32;
        let per_entry = COST_OF_AN_ENTRY + words * words.min(400) / 60;
        let least = LEAST_BUDGET << self.rota.attempts().min(32);
        let entries = tape.len() as u64 + tape.leaves.iter().map(entries_in).sum::<u64>();
        let round = entries.saturating_mul(per_entry).saturating_add(least);
        let more = if is_promising && self.rota.is_paused() { self.budget / 2 } else { 0 };
        let share = if is_promising { round } else { (round / UNPROMISING_SHARE).max(LEAST_BUDGET) };
        self.budget = self.budget.saturating_add(more).max(share);
    }
}

/// How many operations the ball of a leaf costs.
fn entries_in(leaf: &Leaf) -> u64 {
    match leaf {
        Leaf::Algebraic(root) if root.angle().is_some() => ENTRIES_IN_A_COSINE,
        Leaf::Algebraic(root) => 4 * root.degree().min(256) as u64,
        Leaf::Exact(_) | Leaf::Cached(_) => 0,
    }
}

/// The most radicals on one path.
fn tower_height(tape: &Tape) -> u32 {
    let height = |index: usize, [a, b]: [Option<u32>; 2]| {
        a.max(b).unwrap_or(0) + u32::from(matches!(tape.ops[index], Op::Root(..)))
    };
    tape.bottom_up(height)[tape.root() as usize]
}

impl Evaluator {
    /// Runs work that polls whether to keep going, and turns a refusal into an error.
    pub(crate) fn cancellable<T>(
        &self,
        progress: &Progress,
        work: impl FnOnce(&dyn Fn() -> bool) -> T,
    ) -> Result<T, Error> {
        let verdict = Cell::new(Ok(()));
        let result = work(&|| {
            verdict.set(verdict.get().and_then(|()| self.report(progress)));
            verdict.get().is_ok()
        });
        verdict.get().map(|()| result)
    }
}
