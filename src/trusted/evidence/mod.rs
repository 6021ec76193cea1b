//! What one question's answer rests on: a tape, all that is known about its entries, and which nodes they are.
//!
//! Every method keeps that true, whenever and with whatever arguments it is called. `decide` chooses the calls.

mod findings;
mod stage;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;
use core::cell::LazyCell;
use core::mem::take;

use crate::error::Error;
use crate::trusted::bigfloat::{Ball, Bounds, Dyadic, Tuned};
use crate::trusted::dag::Node;
use crate::trusted::execute::{Engine, Job, Precision, Run};
use crate::trusted::prove::{self, Attempt, Proof, Workbench};
use crate::trusted::restructure::{self, Restructuring, Rewritten, follow};
use crate::trusted::tape::{Index, NOWHERE, Tape};

pub(crate) use stage::{Stage, Survey};

pub(crate) struct Evidence<'a> {
    root: &'a Node,
    bounds: Bounds,
    /// The expression as it was written, less what proofs have replaced.
    base: Stage,
    /// Its restructured form, which runs in its place, and where each entry of the base went.
    restructured: Option<(Stage, Vec<Index>)>,
    /// The provers at work on the base.
    workbench: Workbench,
    /// Nodes and their entries of the base, or `NOWHERE`. They keep their places in this list.
    held: Vec<(Index, &'a Node)>,
    /// The last round's balls of held nodes.
    kept: Vec<(&'a Node, Ball<Dyadic>)>,
}

/// How to run a round. The fields are those of a [`Job`], but for two.
pub(crate) struct Orders<'a> {
    pub(crate) precision: Precision<'a>,
    pub(crate) longest: u64,
    pub(crate) threads: usize,
    /// The places of the held nodes whose balls are wanted.
    pub(crate) keep: &'a mut dyn Iterator<Item = usize>,
    pub(crate) enclose: bool,
    /// Whether the root's ball ends the question, so that the enclosures are of no more use.
    pub(crate) is_enough: &'a dyn Fn(&Ball<Dyadic>) -> bool,
    pub(crate) watch: &'a (dyn Fn(usize) -> Result<(), Error> + Sync),
}

impl<'a> Evidence<'a> {
    /// For a tape and its held nodes as they were recorded from `root`.
    pub(crate) fn new(root: &'a Node, tape: Tape, held: Vec<(Index, &'a Node)>, bounds: Bounds) -> Self {
        let (base, workbench) = (Stage::new(tape), Workbench::default());
        Self { root, bounds, base, restructured: None, workbench, held, kept: Vec::new() }
    }

    /// The tape that provers see.
    pub(crate) fn base(&self) -> &Stage {
        &self.base
    }

    /// The tape that runs.
    pub(crate) fn stage(&self) -> &Stage {
        self.restructured.as_ref().map_or(&self.base, |(stage, _)| stage)
    }

    fn stage_mut(&mut self) -> &mut Stage {
        self.restructured.as_mut().map_or(&mut self.base, |(stage, _)| stage)
    }

    pub(crate) fn is_restructured(&self) -> bool {
        self.restructured.is_some()
    }

    /// Surveys the tape that runs.
    pub(crate) fn survey(&mut self) -> Result<Survey, Error> {
        let bounds = self.bounds;
        self.stage_mut().survey(bounds)
    }

    pub(crate) fn survey_base(&mut self) -> Result<Survey, Error> {
        self.base.survey(self.bounds)
    }

    /// Tells the base what the rounds of the restructured tape have found.
    pub(crate) fn inform_base(&mut self) {
        if let Some((stage, moved)) = &self.restructured {
            self.base.learn_from(stage, moved);
        }
    }

    /// Gives up the restructured tape, but not what its rounds found.
    pub(crate) fn return_to_base(&mut self) {
        self.inform_base();
        self.restructured = None;
    }

    /// Restructures the base by folding, with an entry left for each of these held nodes. Returns the limit
    /// that it folded with, if a higher precision would fold more, and about how many long products remain.
    pub(crate) fn fold(&mut self, keep: impl Iterator<Item = usize>, precision: u64) -> (Option<u64>, usize) {
        let mut keep: Vec<Index> = keep.map(|place| self.held[place].0).filter(|&at| at != NOWHERE).collect();
        keep.sort_unstable();
        let Stage { tape, known, .. } = &self.base;
        // Most tapes never ask, so they are spared a pass.
        let enclosures = LazyCell::new(|| tape.enclosures());
        let mut is_nonzero = |index: Index| {
            known.get(index as usize).unwrap_or_else(|| &enclosures[index as usize]).excludes_zero()
        };
        let folded = restructure::fold(tape, &mut is_nonzero, &keep, precision);
        self.adopt(folded.rewritten);
        (folded.limit, folded.long_products)
    }

    /// Pairs the products of a folded and surveyed tape, but leaves these held nodes. Says whether it found any.
    pub(crate) fn pair_products(&mut self, keep: impl Iterator<Item = usize>, precision: u64) -> bool {
        let Some((stage, moved)) = &mut self.restructured else { return false };
        let keep = keep.filter_map(|place| moved.get(self.held[place].0 as usize)).copied();
        let keep = keep.filter(|&index| index != NOWHERE);
        let Some(paired) = restructure::pair_products(&stage.tape, &stage.known, keep, precision) else {
            return false;
        };
        *stage = stage.rewritten(paired.tape, &paired.moved);
        follow(moved, &paired.moved);
        true
    }

    /// Restructures the base by Brent's algorithm, unless a divisor could still be zero.
    pub(crate) fn rebalance(&mut self, weights: Restructuring) -> Result<(), Error> {
        let survey = self.survey_base()?;
        if !survey.doubtful_guard && !survey.unbounded {
            let held = self.held.iter().map(|held| held.0).filter(|&index| index != NOWHERE);
            self.adopt(restructure::brent(&self.base.tape, &self.base.known, held, weights));
        }
        Ok(())
    }

    fn adopt(&mut self, Rewritten { tape, moved }: Rewritten) {
        self.restructured = Some((self.base.rewritten(tape, &moved), moved));
    }

    /// Drops from the tape that runs what lies only below zeros. Says whether there was any.
    ///
    /// An entry with the enclosure zero is defined, and so is all below it: no error is lost.
    pub(crate) fn prune(&mut self) -> bool {
        if !take(&mut self.stage_mut().has_loose_ends) {
            return false;
        }
        let old = &self.stage().tape;
        let (tape, pruned) = old.below(old.root());
        if tape.len() == old.len() {
            return false;
        }
        match &mut self.restructured {
            None => self.rebase(tape, &pruned),
            Some((stage, moved)) => {
                *stage = stage.rewritten(tape, &pruned);
                follow(moved.iter_mut(), &pruned);
            }
        }
        true
    }

    /// Keeps each repeated subexpression of the base once. Says whether there was any.
    pub(crate) fn merge(&mut self) -> bool {
        let (tape, moved) = prove::merge(&self.base.tape);
        let is_shorter = tape.len() < self.base.tape.len();
        if is_shorter {
            self.rebase(tape, &moved);
        }
        is_shorter
    }

    /// Continues with an equivalent tape.
    fn rebase(&mut self, tape: Tape, moved: &[Index]) {
        (self.base, self.restructured) = (self.base.rewritten(tape, moved), None);
        self.workbench = Workbench::default();
        follow(self.held.iter_mut().map(|held| &mut held.0), moved);
    }

    /// Lets a scheduler run provers on the base. What they find waits for [`Self::apply_findings`].
    pub(crate) fn attempt<T>(&mut self, schedule: impl FnOnce(&mut Attempt) -> T) -> Result<T, Error> {
        self.survey_base()?;
        Ok(self.workbench.attempt(&self.base.tape, &self.base.known, schedule))
    }

    /// Puts all that was proved into the base, and returns the method of the last finding.
    pub(crate) fn apply_findings(&mut self, storing: Storing) -> Option<Proof> {
        let found = take(&mut self.workbench).into_findings();
        let proof = found.last()?.proof;
        if storing == Storing::OnNodes {
            findings::store(&found, self.held.iter().chain([&(self.base.tape.root(), self.root)]));
        }
        let (tape, moved) = findings::apply(&found, &self.base.tape);
        self.rebase(tape, &moved);
        Some(proof)
    }

    /// Runs a round on a surveyed tape. What comes back lacks the enclosures and the kept balls, which stay here.
    pub(crate) fn run(&mut self, engine: Option<&dyn Engine>, orders: Orders) -> Result<Run, Error> {
        let Orders { precision, longest, threads, keep, enclose, is_enough, watch } = orders;
        let mut wanted: Vec<_> = keep.map(|place| self.held[place]).collect();
        if let Some((_, moved)) = &self.restructured {
            follow(wanted.iter_mut().map(|held| &mut held.0), moved);
        }
        wanted.retain(|held| held.0 != NOWHERE);
        wanted.sort_by_key(|held| held.0);

        let (Stage { tape, known, .. }, bounds) = (self.stage(), self.bounds);
        let keep = &wanted.iter().map(|held| held.0).collect::<Vec<_>>();
        let job = Job { tape, known, precision, longest, bounds, threads, keep, enclose, watch };
        let mut run = engine.map_or_else(|| Tuned::new().run(&job), |engine| engine.run(&job))?;

        self.kept.clear();
        for (index, ball) in take(&mut run.kept) {
            let from = &wanted[wanted.partition_point(|held| held.0 < index)..];
            self.kept
                .extend(from.iter().take_while(|held| held.0 == index).map(|held| (held.1, ball.clone())));
        }
        let enclosures = take(&mut run.enclosures);
        if !run.root.as_ref().is_some_and(is_enough) {
            self.stage_mut().narrow(enclosures);
        }
        Ok(run)
    }

    /// The root, and the held nodes with their last balls.
    pub(crate) fn into_balls(self) -> (&'a Node, Vec<(&'a Node, Ball<Dyadic>)>) {
        (self.root, self.kept)
    }
}

/// Whether later questions get to know the numbers that were found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Storing {
    OnNodes,
    Nowhere,
}
