//! Keeps provers with the tape that they work on, so that no schedule can mix two tapes up.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::take;

use super::facts::{Facts, Finding, Lasting};
use super::prover::{Prover, Standing};
use crate::trusted::interval::Enclosure;
use crate::trusted::tape::Tape;

type Seats = Vec<Option<(Box<dyn Prover>, Standing)>>;

/// The work on one tape, kept from one attempt to the next.
#[derive(Default)]
pub(crate) struct Workbench {
    notes: Lasting,
    seats: Seats,
}

impl Workbench {
    /// `known` encloses every entry, and is unknown wherever an entry is not proved defined.
    pub(crate) fn attempt<T>(
        &mut self,
        tape: &Tape,
        known: &[Enclosure],
        schedule: impl FnOnce(&mut Attempt) -> T,
    ) -> T {
        let facts = Facts::resume(tape, known, take(&mut self.notes));
        let mut attempt = Attempt { facts, seats: &mut self.seats };
        let result = schedule(&mut attempt);
        self.notes = attempt.facts.into_notes();
        result
    }

    /// At most one for each entry, in the order of the tape. If the root is among them, it is the last.
    pub(crate) fn into_findings(self) -> Vec<Finding> {
        self.notes.into_findings()
    }
}

/// Runs provers on the same enclosures. The scheduler numbers their seats.
pub(crate) struct Attempt<'a> {
    facts: Facts<'a>,
    seats: &'a mut Seats,
}

impl<'a> Attempt<'a> {
    pub(crate) fn facts(&self) -> &Facts<'a> {
        &self.facts
    }

    /// Asks for the root's value even if that is not near zero.
    pub(crate) fn want_root(&mut self) {
        self.facts.wants_root = true;
    }

    /// `None` if the seat is empty.
    pub(crate) fn standing(&self, seat: usize) -> Option<Standing> {
        self.seats.get(seat)?.as_ref().map(|taken| taken.1)
    }

    pub(crate) fn dismiss(&mut self, seat: usize) {
        self.seats.get_mut(seat).map(take);
    }

    /// Runs the prover in a seat, or a new `P` if there is none.
    pub(crate) fn run<P: Prover + 'static>(
        &mut self,
        seat: usize,
        budget: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> Standing {
        let seated = self.seats.get_mut(seat).and_then(take);
        let mut prover = seated.map_or_else(|| Box::new(P::new(&self.facts)) as _, |taken| taken.0);
        let standing = prover.run(&mut self.facts, budget, keep_going);
        if take(&mut self.facts.is_rewired) {
            self.seats.truncate(seat);
        }
        self.seats.resize_with(self.seats.len().max(seat + 1), || None);
        self.seats[seat] = Some((prover, standing));
        standing
    }
}
