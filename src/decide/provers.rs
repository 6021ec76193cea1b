//! The list of provers, and when each of them runs.

use dashu_base::Gcd;

use super::groups::Groups;
use super::local::LocalPass;
use crate::guess::likeness::is_narrow;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::Rational;
use crate::trusted::prove::{
    Attempt, Cancel, Claim, Factoring, Facts, Proof, Prover, Residues, Separation, Standing, Sweep, Symmetry,
    Unity, Workbench,
};
use crate::trusted::tape::{Leaf, Op, Tape};

/// Cheapest first. An attempt goes down the list until the root's value is known.
const PROVERS: &[Listing] = &[
    Listing::of::<Cancel>(Pace::Whole, |now, last| match last {
        None if now.attempts == 1 && suits_algebra_first(now.facts) => ProverTurn::Skip,
        Some(last) if !last.ran_short && !now.has_more_defined => ProverTurn::Skip,
        _ => ProverTurn::Restart,
    }),
    Listing::of::<Unity>(Pace::Whole, |now, last| match last {
        None if !suits_unity(now) => ProverTurn::Skip,
        Some(last) if !last.ran_short && !now.has_more_defined && !now.has_sharpened => ProverTurn::Skip,
        _ => ProverTurn::Restart,
    }),
    // It spends much only on a proof that is all but sure to succeed.
    Listing::of::<Residues>(Pace::Whole, |now, last| {
        let may_succeed = last.is_none_or(|last| last.ran_short) || now.has_more_defined || now.has_sharpened;
        ProverTurn::Restart
            .only_if(!now.facts.wants_root && !now.facts.has_zero() && may_succeed && suits_unity(now))
    })
    .with_budgets(8),
    Listing::of::<Sweep>(Pace::Stepwise, |_, last| resume_or_retry(last)),
    Listing::of::<Separation>(Pace::Whole, |_, _| ProverTurn::Restart),
    Listing::of::<LocalPass>(Pace::Stepwise, |now, last| match last {
        None if !now.is_stuck() => ProverTurn::Skip,
        _ if now.facts.has_zero() => ProverTurn::Skip,
        // A pair that was passed over for its wide enclosures would defeat all those above it.
        _ if now.has_sharpened => ProverTurn::Restart,
        _ => resume_or_retry(last),
    }),
    Listing::of::<Factoring>(Pace::Whole, |now, last| {
        resume_or_retry(last).only_if(now.is_stuck() && radicals(now.facts) > 0)
    }),
    Listing::of::<Symmetry>(Pace::Whole, |now, _| {
        ProverTurn::Resume.only_if(now.is_stuck() && polynomial_roots(now.facts) > 1)
    }),
    Listing::of::<Groups>(Pace::Whole, |now, last| {
        resume_or_retry(last).only_if(now.is_stuck() && radicals(now.facts) + polynomial_roots(now.facts) > 3)
    }),
];

/// A prover that is making headway has this many attempts before dearer ones join in.
const UNDISTURBED_ATTEMPTS: u32 = 2;

struct Listing {
    run: fn(&mut Attempt, usize, u64, &dyn Fn() -> bool) -> Standing,
    pace: Pace,
    budgets: u64,
    /// It is told where the prover stood after its last run on this tape.
    turn: fn(&Situation, Option<Standing>) -> ProverTurn,
}

impl Listing {
    const fn of<P: Prover + 'static>(
        pace: Pace,
        turn: fn(&Situation, Option<Standing>) -> ProverTurn,
    ) -> Self {
        Self {
            run: |attempt, seat, budget, keep_going| attempt.run::<P>(seat, budget, keep_going),
            pace,
            budgets: 1,
            turn,
        }
    }

    const fn with_budgets(self, budgets: u64) -> Self {
        Self { budgets, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    /// Each run goes over the whole tape.
    Whole,
    /// It may pause. A new tape would lose its work, so only zeros are applied until it is through.
    Stepwise,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ProverTurn {
    Skip,
    Resume,
    Restart,
}

impl ProverTurn {
    fn only_if(self, condition: bool) -> Self {
        if condition { self } else { Self::Skip }
    }
}

struct Situation<'a> {
    facts: &'a Facts<'a>,
    /// On this tape, this one included.
    attempts: u32,
    /// Whether more entries are known to be defined than at the last attempt.
    has_more_defined: bool,
    /// Whether more enclosures are narrow than at the last attempt.
    has_sharpened: bool,
    /// Whether a prover further up the list has paused without giving up on anything.
    is_making_headway: bool,
}

/// Where a tape's cosines share a small field, the race with exact arithmetic goes first. It keeps what it finds,
/// so a loop that asks at every step does not walk its history each time.
fn suits_unity(now: &Situation) -> bool {
    let angle = |leaf: &Leaf| if let Leaf::Algebraic(root) = leaf { root.angle() } else { None };
    let denominators = now.facts.tape.leaves.iter().filter_map(angle).map(|angle| angle.denominator());
    match denominators.fold(1_u128, |common, q| (common / common.gcd(q)).saturating_mul(q)) {
        1 => false,
        ..=360 => now.attempts > UNDISTURBED_ATTEMPTS,
        _ => true,
    }
}

impl Situation<'_> {
    /// Whether there is a zero to look for that the provers further up are not about to find.
    fn is_stuck(&self) -> bool {
        let is_waiting = self.is_making_headway && self.attempts <= UNDISTURBED_ATTEMPTS;
        !(self.facts.wants_root || self.facts.has_zero() || is_waiting)
    }
}

fn radicals(facts: &Facts) -> usize {
    facts.tape.ops.iter().filter(|op| matches!(op, Op::Root(..))).count()
}

fn polynomial_roots(facts: &Facts) -> usize {
    facts.tape.leaves.iter().filter(|leaf| matches!(leaf, Leaf::Algebraic(_))).count()
}

fn resume_or_retry(last: Option<Standing>) -> ProverTurn {
    match last {
        Some(Standing { ran_short: false, is_midway: true, .. }) => ProverTurn::Resume,
        Some(Standing { ran_short: false, lacked_signs: false, .. }) => ProverTurn::Skip,
        _ => ProverTurn::Restart,
    }
}

/// Whether the tape is a long recurrence in one or two roots. The algebra's forms then have few terms, while
/// cancelling has to name every shared step, so it waits for the second attempt.
fn suits_algebra_first(facts: &Facts) -> bool {
    let tape = facts.tape;
    let shared = || tape.uses().iter().filter(|&&uses| uses > 1).count();
    tape.len() > 1000 && (1..=2).contains(&radicals(facts)) && 4 * shared() > tape.len()
}

/// What the schedule remembers of earlier attempts on a tape.
#[derive(Default)]
pub(super) struct Rota {
    attempts: u32,
    defined: usize,
    narrow: usize,
    is_paused: bool,
}

impl Rota {
    /// Gives each prover that is due about `budget` nanoseconds. Says whether it is time to apply the findings.
    pub(super) fn run(&mut self, attempt: &mut Attempt, budget: u64, keep_going: &dyn Fn() -> bool) -> bool {
        let count =
            |test: fn(Enclosure) -> bool| attempt.facts().enclosures().iter().filter(|&&x| test(x)).count();
        let (defined, narrow) = (count(|x| !x.is_unknown()), count(is_narrow));
        let (has_more_defined, has_sharpened) = (defined > self.defined, narrow > self.narrow);
        *self = Self { attempts: self.attempts + 1, defined, narrow, is_paused: false };

        let mut is_through = false;
        for (seat, listing) in PROVERS.iter().enumerate() {
            let (facts, attempts, is_making_headway) = (attempt.facts(), self.attempts, self.is_paused);
            if facts.has_root() || !keep_going() {
                break;
            }
            let now = Situation { facts, attempts, has_more_defined, has_sharpened, is_making_headway };
            let last = attempt.standing(seat);
            match (listing.turn)(&now, last) {
                ProverTurn::Skip => continue,
                ProverTurn::Restart => attempt.dismiss(seat),
                ProverTurn::Resume => {}
            }
            // Whoever is less likely to win than another gets half.
            let is_outsider = match listing.pace {
                Pace::Whole => is_making_headway,
                Pace::Stepwise => last.is_some_and(|last| last.ran_short),
            };
            let share = budget.saturating_mul(listing.budgets) >> u32::from(is_outsider);
            let standing = (listing.run)(attempt, seat, share, keep_going);
            self.is_paused |= standing.is_midway && !standing.ran_short;
            if listing.pace == Pace::Stepwise {
                is_through = !standing.is_midway;
            }
        }
        let facts = attempt.facts();
        facts.has_root() || facts.has_zero() || (is_through && !facts.findings().is_empty())
    }

    pub(super) fn attempts(&self) -> u32 {
        self.attempts
    }

    /// Whether the last attempt stopped in the middle of the tape for want of budget.
    pub(super) fn is_paused(&self) -> bool {
        self.is_paused
    }
}

/// The value of a defined root, if it can be shown to be rational in about `budget` nanoseconds.
pub(crate) fn rational_value(
    tape: &Tape,
    known: &[Enclosure],
    budget: u64,
    keep_going: &dyn Fn() -> bool,
) -> Option<(Rational, Proof)> {
    let mut workbench = Workbench::default();
    workbench.attempt(tape, known, |attempt| {
        attempt.want_root();
        Rota::default().run(attempt, budget, keep_going)
    });
    let finding = workbench.into_findings().pop().filter(|finding| finding.index == tape.root())?;
    let Claim::Number(value) = finding.claim else { return None };
    Some((value.as_rational()?.clone(), finding.proof))
}
