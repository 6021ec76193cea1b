//! Decides whether a value is a fraction, and which.
//!
//! Four methods take turns with growing budgets. Exact arithmetic and the provers may find the fraction, and
//! conjugates may show that there is none. Digits always end, but only at twice the length that a denominator
//! could have: by then the simplest fraction near the value either equals it or is too long.

use dashu_ratio::RBig;

use super::irrational::has_other_conjugate;
use super::provers::rational_value;
use super::{Evaluator, Progress};
use crate::error::Error;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::dag::{Handle, Operand};
use crate::trusted::evidence::Stage;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Meter, Metered, Number, Rational};
use crate::trusted::prove::{denominator_bits, merge};
use crate::trusted::tape::{Leaf, Op, Tape};

/// The first look at a value has this many places, unless fewer decide.
const FIRST_PLACES: u64 = 512;
/// A fraction is tested if chance would put it so near only once in 2 to this power.
const SURPRISE_BITS: u64 = 32;
/// In rough nanoseconds: for exact arithmetic before the graph is looked at.
const QUICK_BUDGET: u64 = 30_000;
/// For the first turn of a method, and for each entry in it.
const FIRST_BUDGET: (u64, u64) = (1_000_000, 2_000);
/// For its last turn: at least, and for each bit that the precision limit allows.
const LAST_BUDGET: (u64, u64) = (20_000_000, 64);
/// For the gcd of a fraction that has been found. Whatever the limit, that reaches about a million bits.
const LEAST_BUDGET_PER_BIT: u64 = 500;

enum Rationality {
    Fraction(Rational),
    Irrational,
}

impl Evaluator {
    pub(crate) fn rational(&self, x: &Handle) -> Result<Option<RBig>, Error> {
        let value = match self.exact_number(x, QUICK_BUDGET)? {
            Some(Number::Rational(value)) => value,
            _ => match self.rationality(x)? {
                Rationality::Fraction(value) => value,
                Rationality::Irrational => return Ok(None),
            },
        };
        if self.caching && matches!(x.operand().resolved(), Operand::Node(node) if node.number().is_none()) {
            x.remember_equal(&Handle::rational(value.clone()));
        }
        self.written_out(value).map(Some)
    }

    fn rationality(&self, x: &Handle) -> Result<Rationality, Error> {
        // This also shows that the value is defined.
        let Some(leading) = self.relative_ball(x, 2)?.midpoint.leading() else {
            return Ok(Rationality::Fraction(Dyadic::zero().into()));
        };
        let stage = self.whole_stage(x)?;
        let tape = &stage.tape;
        let has_roots = tape.ops.iter().any(|op| matches!(op, Op::Root(..)))
            || tape.leaves.iter().any(|leaf| !matches!(leaf, Leaf::Exact(_)));
        let (mut bound, mut is_known) = (denominator_bits(tape).unwrap_or(u64::MAX), false);
        // A fraction of this magnitude would be too long, so the only possible answer is that there is none.
        let may_be_written = (leading.exponent + 64).unsigned_abs() <= self.bounds.precision;
        if !has_roots && !may_be_written {
            return Err(self.bounds.precision_exceeded().into());
        }
        if let Some(folded) = (!has_roots).then(|| self.folded_chain(tape)).flatten()
            && let Some(value) = self.by_proof(&folded, &folded.enclosures(), self.last_budget() / 2)?
        {
            return Ok(Rationality::Fraction(value));
        }

        let mut budget = FIRST_BUDGET.0 + FIRST_BUDGET.1 * tape.len() as u64;
        // With roots there are more methods to share the time, and digits go on for as long as they can decide.
        let least_budget = budget + if has_roots { LAST_BUDGET.0 } else { 2 * LAST_BUDGET.0 };
        let last_budget = (self.last_budget() / 16 * if has_roots { 1 } else { 6 }).max(least_budget);
        let mut next_places = (has_roots && may_be_written).then_some(FIRST_PLACES);
        let mut last_places = 0;
        loop {
            let enough = bound.saturating_add(SURPRISE_BITS).saturating_mul(2);
            if let Some(places) = next_places {
                let is_end_near = last_places > 0 && cost_of_digits(tape, enough) <= 8 * budget;
                let places = if is_end_near { enough } else { places };
                // Past `enough`, only a rare coincidence has left the question open.
                let places = places.min(enough).max(last_places + last_places / 8);
                let is_worth_more = enough <= self.bounds.precision || 2 * budget < last_budget;
                (last_places, next_places) = match self.by_digits(x, places, bound) {
                    Ok(Some(verdict)) => return Ok(verdict),
                    Ok(None) => (places, is_worth_more.then_some(4 * places)),
                    Err(Error::Limit(_)) => (places, None),
                    Err(error) => return Err(error),
                };
            }
            if has_roots
                && self
                    .metered(budget, |meter| has_other_conjugate(tape, &stage.known, budget, meter))?
                    .is_some()
            {
                return Ok(Rationality::Irrational);
            }
            match if is_known { None } else { self.exact_number(x, budget)? } {
                Some(Number::Rational(value)) => return Ok(Rationality::Fraction(value)),
                // Written out in its field, it shows its true denominator, which shared parts may have hidden.
                Some(value) => {
                    let mut short = Tape::default();
                    let root = short.push_number(&value);
                    short.end_with(root);
                    (bound, is_known) = (bound.min(denominator_bits(&short).unwrap_or(u64::MAX)), true);
                    next_places = next_places.or(may_be_written.then_some(FIRST_PLACES));
                    continue;
                }
                None => {}
            }
            // Exact arithmetic is the better way to a fraction, except that it stops at a low precision limit.
            let share = if has_roots { budget } else { (budget / 4).max(budget.min(least_budget)) };
            if may_be_written && let Some(value) = self.by_proof(tape, &stage.known, share)? {
                return Ok(Rationality::Fraction(value));
            }
            if next_places.is_none() && budget >= last_budget {
                return Err(self.bounds.precision_exceeded().into());
            }
            budget = budget.saturating_mul(if has_roots { 4 } else { 8 });
            // Two turns of about the last budget would only delay a refusal.
            budget = if budget > last_budget / 2 { last_budget } else { budget };
        }
    }

    /// The graph down to its exact leaves, with equal parts merged.
    fn whole_stage(&self, x: &Handle) -> Result<Stage, Error> {
        let lazy = Handle::lazy_difference(x, &Handle::ZERO);
        let Operand::Node(node) = lazy.operand() else { unreachable!("it is lazy") };
        let reuse = self.reuse(&|_, _| false);
        let mut stage = Stage::new(merge(&self.record(node, reuse)?.tape).0);
        stage.survey(self.bounds)?;
        Ok(stage)
    }

    /// For a value whose denominator, if it has one, is below `2^bound`.
    fn by_digits(&self, x: &Handle, places: u64, bound: u64) -> Result<Option<Rationality>, Error> {
        self.allow_precision(places)?;
        let [low, high] = self.bracket(x, places as i64)?;
        let simplest = self.simplest_in(&low, &high, u64::MAX)?;
        if simplest.denominator_bits() > bound {
            return Ok(Some(Rationality::Irrational));
        } else if 2 * simplest.denominator_bits() + SURPRISE_BITS > places {
            return Ok(None);
        }
        let guess = Rational::from(simplest);
        Ok(self
            .decide_order(x, &Handle::rational(guess.clone()))?
            .is_eq()
            .then_some(Rationality::Fraction(guess)))
    }

    fn by_proof(&self, tape: &Tape, known: &[Enclosure], budget: u64) -> Result<Option<Rational>, Error> {
        let attempt = |keep_going: &dyn Fn() -> bool| rational_value(tape, known, budget, keep_going);
        let found =
            self.timed(|s| &mut s.prove_seconds, || self.cancellable(&Progress::default(), attempt))?;
        Ok(found.map(|(value, proof)| {
            self.note(|statistics| statistics.proof = Some(proof));
            value
        }))
    }

    /// An `RBig` is only made through a quadratic gcd, even over a power of two. That gets the last budget.
    pub(super) fn written_out(&self, mut value: Rational) -> Result<RBig, Error> {
        let lengths = |value: &Rational| {
            let twos = value.top().lowest_exponent();
            let [top, bottom] = [(value.top(), twos), (value.bottom(), -twos)];
            [top, bottom].map(|(part, twos)| part.bit_length() + twos.max(0) as u64)
        };
        let rbig = self.metered(self.last_budget(), |meter| {
            if value.bottom().bit_length() > self.bounds.precision.isqrt() {
                value.reduce(meter)?;
            }
            let [top, bottom] = lengths(&value);
            // The odd parts are in memory already, so only a power of two can be too long.
            let [odd_top, odd_bottom] = [value.top(), value.bottom()].map(Dyadic::bit_length);
            if top.max(bottom) > self.small_bounds().precision + odd_top + odd_bottom {
                return Ok(None);
            }
            meter.allow(self.last_budget().max(LEAST_BUDGET_PER_BIT * odd_bottom));
            meter.gcd(top / 64 + 1, bottom / 64 + 1)?;
            meter.allow(u64::MAX);
            value.to_rbig(meter).map(Some)
        })?;
        rbig.flatten().ok_or(self.bounds.precision_exceeded().into())
    }

    pub(crate) fn last_budget(&self) -> u64 {
        LAST_BUDGET.0.max(LAST_BUDGET.1 * self.bounds.precision)
    }

    /// `None` if the work fails or needs more than the budget.
    pub(crate) fn metered<T>(
        &self,
        budget: u64,
        work: impl FnOnce(&mut Meter) -> Metered<T>,
    ) -> Result<Option<T>, Error> {
        self.cancellable(&Progress::default(), |keep_going| {
            let mut meter = Meter::new(keep_going);
            meter.allow(budget);
            work(&mut meter).ok()
        })
    }
}

/// In rough nanoseconds.
fn cost_of_digits(tape: &Tape, places: u64) -> u64 {
    let words = places / 64;
    words.saturating_mul(1 + words.min(400) / 8).saturating_mul(tape.len() as u64)
}
