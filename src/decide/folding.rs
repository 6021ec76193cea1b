//! When a question's tape is restructured, and for what precision.

use super::Evaluator;
use super::cache::Keep;
use super::schedule::FIRST_BITS;
use crate::error::Error;
use crate::trusted::answer::Goal;
use crate::trusted::evidence::{Evidence, Survey};
use crate::trusted::restructure::Restructuring;

/// A folded tape is folded anew when the precision has grown by this factor.
const REFOLD_FACTOR: u64 = 3;

#[derive(Default)]
pub(super) struct Folding {
    /// The limit that the tape was folded with, if a higher one would fold more.
    limit: Option<u64>,
}

impl Folding {
    /// Restructures a tape that is not, if it is time to.
    pub(super) fn begin(
        &mut self,
        evaluator: &Evaluator,
        evidence: &mut Evidence,
        goal: Goal,
        keep: &[Keep],
    ) -> Result<(), Error> {
        match evaluator.strategy.restructuring() {
            _ if evidence.is_restructured() => Ok(()),
            Restructuring::None => Ok(()),
            // A sign is first tried on the tape as it stands: proofs need bounds on all of its entries.
            Restructuring::Auto if goal == Goal::Sign => Ok(()),
            Restructuring::Auto => self.fold(evaluator, evidence, goal.bits(), keep),
            weights => {
                evaluator.survey(evidence)?;
                evaluator.timed(|s| &mut s.restructure_seconds, || evidence.rebalance(weights))
            }
        }
    }

    /// Folds the tape for a round at this precision, unless it suits that already. Says whether it did.
    pub(super) fn suit(
        &mut self,
        evaluator: &Evaluator,
        evidence: &mut Evidence,
        bits: u64,
        keep: &[Keep],
    ) -> Result<bool, Error> {
        let outgrown = if evidence.is_restructured() {
            self.limit.is_some_and(|limit| bits >= REFOLD_FACTOR * limit)
        } else {
            evaluator.strategy.restructuring() == Restructuring::Auto && bits > 2 * FIRST_BITS
        };
        if outgrown {
            evidence.return_to_base();
            self.fold(evaluator, evidence, bits, keep)?;
            evaluator.survey(evidence)?;
        }
        Ok(outgrown)
    }

    fn fold(
        &mut self,
        evaluator: &Evaluator,
        evidence: &mut Evidence,
        bits: u64,
        keep: &[Keep],
    ) -> Result<(), Error> {
        // Folding for an absurd precision would take long to fail.
        let precision = bits.min(evaluator.bounds.precision.min(1 << 22));
        if !evidence.base().known.is_empty() {
            evaluator.survey(evidence)?;
        }
        let keep = keep.iter().filter(|keep| keep.always).map(|keep| keep.place);
        let limit = evaluator.timed(|s| &mut s.restructure_seconds, || evidence.fold(keep, precision));
        self.limit = limit.map(|limit| limit.max(bits));
        Ok(())
    }
}

impl Evaluator {
    pub(super) fn survey(&self, evidence: &mut Evidence) -> Result<Survey, Error> {
        self.timed(|s| &mut s.bounds_seconds, || evidence.survey())
    }
}
