//! Gives exact proofs their turn between rounds, and puts what they find into the tape.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;

use dashu_ratio::RBig;

use super::goal::Goal;
use super::session::Session;
use super::stage::{Stage, Survey};
use super::{Evaluator, Progress};
use crate::error::Error;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::dag::{Memo, Node};
use crate::trusted::prove::{self, Finding, Outcome, Prover};
use crate::trusted::tape::{Index, NOWHERE, Op, Tape};

/// Enough for most identities that a person would write by hand. It doubles with each attempt.
const LEAST_BUDGET: u64 = 200_000;
/// Enough for most long identities to need one round only.
const COST_OF_AN_ENTRY: u64 = 800;

#[derive(Default)]
pub(super) struct Proofs {
    prover: Prover,
    merged: bool,
    /// In rough nanoseconds.
    budget: u64,
    /// The round after which they last had a turn on this tape.
    tried_after: Option<u32>,
}

impl Session<'_> {
    /// Tries to prove that a doubtful root, divisor or radicand is zero. Says whether the tape has changed.
    pub(super) fn try_proofs(&mut self, survey: Survey) -> Result<bool, Error> {
        let needs_sign = !matches!(self.goal, Goal::Absolute(_)) && self.stage().root().contains_zero();
        if !(needs_sign || survey.doubtful_guard) || self.proofs.tried_after == Some(self.progress.round) {
            return Ok(false);
        }
        self.proofs.tried_after = Some(self.progress.round);
        let evaluator = self.evaluator;
        evaluator.timed(|s| &mut s.prove_seconds, || self.prove(needs_sign))
    }

    fn prove(&mut self, needs_sign: bool) -> Result<bool, Error> {
        self.inform_base();
        let mut changed = false;
        if !self.proofs.merged {
            let (tape, moved) = prove::merge(&self.base.tape);
            changed = tape.len() < self.base.tape.len();
            if changed {
                self.rebase(tape, &moved);
            }
            self.proofs.merged = true;
        }
        let survey = self.base.survey(self.evaluator.bounds)?;
        if self.base.root().is_zero() {
            self.evaluator
                .note(|statistics| statistics.proof = Some(crate::trusted::prove::Proof::Cancellation));
        }
        let lacks_sign = needs_sign && self.base.root().sign().is_none();
        if !lacks_sign && !survey.doubtful_guard {
            return Ok(changed);
        }

        self.raise_budget();
        let Proofs { prover, budget, .. } = &mut self.proofs;
        let Stage { tape, known, .. } = &self.base;
        let findings = self
            .evaluator
            .cancellable(&self.progress, |keep_going| prover.attempt(tape, known, *budget, keep_going))?;
        if findings.is_empty() {
            return Ok(changed);
        }
        self.replace(&findings);
        Ok(true)
    }

    /// Allows about what the next round will cost, so that neither holds the other up for long.
    fn raise_budget(&mut self) {
        let Stage { tape, known, .. } = &self.base;
        // A zero loses all its bits at once. Where they wear away step by step, more of them will most likely do.
        let first_doubt = known.iter().position(|x| !x.excludes_zero() && !x.is_zero());
        let is_sudden = first_doubt.is_none_or(|index| {
            tape.ops[index].children().all(|child| prove::is_narrow(known[child as usize]))
        });
        let words = self.schedule.precision() / 32;
        let per_entry = (COST_OF_AN_ENTRY + words * words.min(400) / 60) / if is_sudden { 1 } else { 8 };
        let least = LEAST_BUDGET << self.proofs.prover.attempts().min(32);
        let round = (tape.len() as u64).saturating_mul(per_entry).saturating_add(least);
        let is_promising = is_sudden && self.proofs.prover.is_paused();
        let more = if is_promising { self.proofs.budget / 2 } else { 0 };
        self.proofs.budget = self.proofs.budget.saturating_add(more).max(round);
    }

    /// The findings are in the order of the tape.
    fn replace(&mut self, findings: &[Finding]) {
        self.evaluator.note(|statistics| statistics.proof = findings.last().map(|finding| finding.proof));
        if self.evaluator.caching {
            for &(index, node) in self.held.iter().chain([&(self.base.tape.root(), self.root)]) {
                if let Some(Outcome::Number(value)) = outcome_at(findings, index) {
                    remember_rational(node, value);
                }
            }
        }

        let (tape, moved) = with_findings(&self.base.tape, findings);
        self.rebase(tape, &moved);
        // The budget grows only if it was used up, or many layers of zeros would inflate it.
        let budget = if self.proofs.prover.is_paused() { self.proofs.budget } else { self.proofs.budget / 2 };
        self.proofs = Proofs { budget, ..Proofs::default() };
        // What was blocked may need no more precision than it has had.
        self.proofs.tried_after = Some(self.progress.round);
        self.schedule.set(self.schedule.precision() / 2);
    }

    /// Continues with an equivalent tape.
    fn rebase(&mut self, tape: Tape, moved: &[Index]) {
        let mut base = Stage::new(tape);
        base.inherit(&self.base, moved);
        (self.base, self.work) = (base, None);
        self.held.iter_mut().for_each(|held| held.0 = moved[held.0 as usize]);
        self.held.retain(|held| held.0 != NOWHERE);
        self.keep.iter_mut().for_each(|keep| keep.index = moved[keep.index as usize]);
        self.keep.retain(|keep| keep.index != NOWHERE);
        self.keep.sort_by_key(|keep| keep.index);
    }
}

fn outcome_at(findings: &[Finding], index: Index) -> Option<&Outcome> {
    findings.binary_search_by_key(&index, |finding| finding.index).ok().map(|place| &findings[place].outcome)
}

/// The tape with what was found in place of the entries, and where each entry went.
fn with_findings(old: &Tape, findings: &[Finding]) -> (Tape, Vec<Index>) {
    let (mut tape, mut moved) = (Tape::default(), vec![NOWHERE; old.len()]);
    if let Some(Outcome::Number(value)) = outcome_at(findings, old.root()) {
        moved[old.root() as usize] = tape.push_rational(value);
        return (tape, moved);
    }
    for (index, &op) in (0..).zip(&old.ops) {
        moved[index as usize] = match outcome_at(findings, index) {
            Some(Outcome::Number(value)) => tape.push_rational(value),
            Some(&Outcome::Twin { of, is_opposite: true }) => tape.push(Op::Neg(moved[of as usize])),
            Some(&Outcome::Twin { of, is_opposite: false }) => moved[of as usize],
            None => tape.push_from(old, op, |child| moved[child as usize]),
        };
    }
    let (tape, pruned) = tape.below(tape.root());
    moved.iter_mut().for_each(|place| *place = pruned[*place as usize]);
    (tape, moved)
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

pub(super) fn remember_rational(node: &Node, value: &RBig) {
    let [top, bottom] =
        [value.numerator(), value.denominator().as_ibig()].map(|n| Dyadic::from_parts(n.clone(), 0));
    node.narrow((top.enclosure() / bottom.enclosure()).to_interval());
    node.remember(Memo::Rational(value.clone()));
}
