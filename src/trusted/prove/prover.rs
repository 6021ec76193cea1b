//! What every method of proof offers.

use super::facts::Facts;

/// One method at work on one tape.
pub(crate) trait Prover {
    /// Plans the work. All later calls are about the same tape, whose enclosures may have become tighter.
    fn new(facts: &Facts) -> Self
    where
        Self: Sized;

    /// Adds to the facts what it can prove in about `budget` nanoseconds, or until `keep_going` says no.
    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing;
}

/// How far a prover has come. It is advice for the scheduler only.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Standing {
    /// It stopped in the middle of the tape, and its next run goes on from there.
    pub(crate) is_midway: bool,
    /// It gave up on an entry for want of budget.
    pub(crate) ran_short: bool,
    /// It gave up on an entry for want of tighter enclosures.
    pub(crate) lacked_signs: bool,
}
