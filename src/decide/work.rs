//! When a session restructures its tape, and how.

use alloc::vec::Vec;

use super::goal::Goal;
use super::schedule::FIRST_BITS;
use super::session::Session;
use super::stage::{Stage, Survey};
use crate::error::Error;
use crate::trusted::restructure::{self, Restructuring, Rewritten};
use crate::trusted::tape::Index;

/// A folded tape is folded anew when the precision has grown by this factor.
const REFOLD_FACTOR: u64 = 3;

pub(super) struct Work {
    pub(super) stage: Stage,
    /// Where each entry of the base went.
    pub(super) moved: Vec<Index>,
    /// The limit that it was folded with, if a higher one would fold more.
    fold_limit: Option<u64>,
}

impl Session<'_> {
    /// Restructures if it is time to, and surveys the tape that will run.
    pub(super) fn prepare(&mut self) -> Result<Survey, Error> {
        match self.evaluator.strategy.restructuring() {
            _ if self.work.is_some() => {}
            Restructuring::None => {}
            // A sign is first tried on the tape as it stands: proofs need bounds on all of its entries.
            Restructuring::Auto if self.goal == Goal::Sign => {}
            Restructuring::Auto => self.fold(self.goal.bits())?,
            weights => {
                // Divisions can only join a tree once their divisors are known not to be zero.
                let survey = self.survey()?;
                if !survey.doubtful_guard && !survey.unbounded {
                    let (Stage { tape, known, .. }, held) = (&self.base, self.held.iter().map(|held| held.0));
                    let brent = || restructure::brent(tape, known, held, weights);
                    let rewritten = self.evaluator.timed(|s| &mut s.restructure_seconds, brent);
                    self.adopt(rewritten, None);
                }
            }
        }
        self.survey()
    }

    /// Folds the tape for a round at this precision, unless it suits that already. Says whether it did.
    pub(super) fn refold_for(&mut self, bits: u64) -> Result<bool, Error> {
        let outgrown = match &self.work {
            Some(work) => work.fold_limit.is_some_and(|limit| bits >= REFOLD_FACTOR * limit),
            None => self.evaluator.strategy.restructuring() == Restructuring::Auto && bits > 2 * FIRST_BITS,
        };
        if outgrown {
            self.return_to_base();
            self.fold(bits)?;
            self.survey()?;
        }
        Ok(outgrown)
    }

    /// Gives up the restructured tape, but not what its rounds found.
    pub(super) fn return_to_base(&mut self) {
        self.inform_base();
        self.work = None;
    }

    pub(super) fn inform_base(&mut self) {
        if let Some(work) = &self.work {
            self.base.learn_from(&work.stage, &work.moved);
        }
    }

    fn survey(&mut self) -> Result<Survey, Error> {
        let stage = self.work.as_mut().map_or(&mut self.base, |work| &mut work.stage);
        self.evaluator.timed(|s| &mut s.bounds_seconds, || stage.survey(self.evaluator.bounds))
    }

    fn fold(&mut self, bits: u64) -> Result<(), Error> {
        // Folding for an absurd precision would take long to fail.
        let precision = bits.min(self.evaluator.bounds.precision.min(1 << 22));
        if !self.base.known.is_empty() {
            self.survey()?;
        }
        let keep: Vec<Index> = self.keep.iter().filter(|keep| keep.always).map(|keep| keep.index).collect();
        let Stage { tape, known, .. } = &self.base;
        // Most tapes never ask, so they are spared a pass.
        let enclosures = core::cell::LazyCell::new(|| tape.enclosures());
        let mut is_nonzero = |index: Index| {
            known.get(index as usize).unwrap_or_else(|| &enclosures[index as usize]).excludes_zero()
        };
        let fold = || restructure::fold(tape, &mut is_nonzero, &keep, precision);
        let folded = self.evaluator.timed(|s| &mut s.restructure_seconds, fold);
        self.adopt(folded.rewritten, folded.limit.map(|limit| limit.max(bits)));
        Ok(())
    }

    fn adopt(&mut self, Rewritten { tape, moved }: Rewritten, fold_limit: Option<u64>) {
        let mut stage = Stage::new(tape);
        stage.inherit(&self.base, &moved);
        self.work = Some(Work { stage, moved, fold_limit });
    }
}
