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

/// From here on a product costs more than the three sums that pairing puts in its place.
const LEAST_BITS_FOR_PAIRS: u64 = 5000;
const LEAST_PRODUCTS_FOR_PAIRS: usize = 200;

#[derive(Default)]
pub(super) struct Folding {
    /// The limit that the tape was folded with, if a higher one would fold more.
    limit: Option<u64>,
    /// Zero once pairing has been tried.
    long_products: usize,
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

    /// Pairs the products of a tape that is ready for a plan, if that pays at this precision. Says whether it did.
    pub(super) fn pair(
        &mut self,
        evaluator: &Evaluator,
        evidence: &mut Evidence,
        bits: u64,
        keep: &[Keep],
    ) -> bool {
        (LEAST_BITS_FOR_PAIRS..evaluator.bounds.precision / 4).contains(&bits)
            && core::mem::take(&mut self.long_products) >= LEAST_PRODUCTS_FOR_PAIRS
            && evaluator.timed(|s| &mut s.restructure_seconds, || evidence.pair_products(always(keep), bits))
    }

    fn fold(
        &mut self,
        evaluator: &Evaluator,
        evidence: &mut Evidence,
        bits: u64,
        keep: &[Keep],
    ) -> Result<(), Error> {
        let precision = evaluator.folding_precision(bits);
        if !evidence.base().known.is_empty() {
            evaluator.survey(evidence)?;
        }
        let (limit, long_products) =
            evaluator.timed(|s| &mut s.restructure_seconds, || evidence.fold(always(keep), precision));
        (self.limit, self.long_products) = (limit.map(|limit| limit.max(bits)), long_products);
        Ok(())
    }
}

fn always(keep: &[Keep]) -> impl Iterator<Item = usize> {
    keep.iter().filter(|keep| keep.always).map(|keep| keep.place)
}

impl Evaluator {
    /// Folding for an absurd precision would take long to fail.
    pub(super) fn folding_precision(&self, bits: u64) -> u64 {
        bits.min(self.bounds.precision).min(1 << 22)
    }

    pub(super) fn survey(&self, evidence: &mut Evidence) -> Result<Survey, Error> {
        self.timed(|s| &mut s.bounds_seconds, || evidence.survey())
    }
}
