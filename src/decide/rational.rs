//! Finds out whether a value is a fraction, and which.

use dashu_ratio::RBig;

use super::provers::rational_value;
use super::{Evaluator, Progress};
use crate::error::Error;
use crate::trusted::bigfloat::{Ball, Dyadic};
use crate::trusted::dag::{Handle, Node, Operand};
use crate::trusted::evidence::Stage;
use crate::trusted::number::{Fraction, Number};
use crate::trusted::prove;
use crate::trusted::tape::{Leaf, Op, Reuse};

/// A value with radicals is looked at to this many bits. A fraction of well under half as many stands out.
const GUESS_BITS: u64 = 320;
/// The proofs' budgets, in rough nanoseconds: for any expression, and for each of its entries.
const BUDGET: (u64, u64) = (20_000_000, 2_000);

impl Evaluator {
    pub(crate) fn rational(&self, x: &Handle) -> Result<Option<RBig>, Error> {
        if let Some(Number::Rational(value)) = self.exact_number(x, BUDGET.0 / 100)?
            && value.bits() + value.top().lowest_exponent().unsigned_abs() < 1 << 16
        {
            return Ok(Some(
                Fraction { top: value.top().clone(), bottom: value.bottom().clone() }.to_rational(),
            ));
        }
        let lazy = Handle::lazy_difference(x, &Handle::ZERO);
        let Operand::Node(node) = lazy.operand() else { unreachable!("it is lazy") };
        // This also shows that the value is defined.
        let ball = self.relative_ball(x, GUESS_BITS)?;
        let midpoint = Fraction::whole(ball.midpoint.clone());
        let value = if ball.radius.is_zero() {
            self.allow_precision(midpoint.span())?;
            // An `RBig` is only made through a quadratic gcd, which gets the proofs' last budget.
            let words = ball.midpoint.bit_length().min((-ball.midpoint.lowest_exponent()).max(0) as u64) / 64;
            self.allow_precision(words.saturating_mul(words) / 32)?;
            Some(midpoint.to_rational())
        } else if let Some(value) =
            self.prove_rational(node, midpoint.span().saturating_sub(ball.midpoint.bit_length()))?
        {
            Some(value)
        } else {
            self.guess_rational(x, &ball)?
        };
        if let Some(value) = value.as_ref().filter(|_| self.caching) {
            x.remember_equal(&Handle::rational(value.into()));
        }
        Ok(value)
    }

    /// For a defined value, which as a fraction would have at least `least_bits` bits.
    fn prove_rational(&self, node: &Node, least_bits: u64) -> Result<Option<RBig>, Error> {
        let reuse = if self.caching { Reuse::Accepted(&|_, _| false) } else { Reuse::Nothing };
        let mut stage = Stage::new(prove::merge(&self.record(node, reuse)?.tape).0);
        stage.survey(self.bounds)?;
        let Stage { tape, known, .. } = &stage;
        let root_free = !tape.ops.iter().any(|op| matches!(op, Op::Root(..)))
            && tape.leaves.iter().all(|leaf| matches!(leaf, Leaf::Exact(_)));
        if root_free {
            self.allow_precision(least_bits)?;
        }
        let mut budget = BUDGET.0 + BUDGET.1 * tape.len() as u64;
        let last_budget = budget.max(64 * self.bounds.precision);
        loop {
            let attempt = |keep_going: &dyn Fn() -> bool| rational_value(tape, known, budget, keep_going);
            match self.timed(|s| &mut s.prove_seconds, || self.cancellable(&Progress::default(), attempt))? {
                Some((value, proof)) => {
                    self.note(|statistics| statistics.proof = Some(proof));
                    return Ok(Some(value));
                }
                None if !root_free => return Ok(None),
                None if budget >= last_budget => return Err(self.bounds.precision_exceeded().into()),
                None => budget = budget.saturating_mul(8).min(last_budget),
            }
        }
    }

    /// Tries the simplest fraction in the ball, if it is too simple to be there by chance.
    fn guess_rational(&self, x: &Handle, ball: &Ball<Dyadic>) -> Result<Option<RBig>, Error> {
        use dashu_base::BitTest;
        let (midpoint, radius) = (&ball.midpoint, Dyadic::one().scaled(ball.radius.exponent() + 2));
        if radius.lowest_exponent().unsigned_abs() > 16 * GUESS_BITS {
            return Ok(None);
        }
        let [low, high] = [midpoint.difference(&radius), midpoint.sum(&radius)]
            .map(|end| Fraction::whole(end).to_rational());
        let guess = RBig::simplest_in(low, high);
        if (guess.numerator().bit_len() + guess.denominator().bit_len()) as u64 > GUESS_BITS - 64 {
            return Ok(None);
        }
        let fraction = Handle::integer(guess.numerator().clone())
            .quotient(Handle::integer(guess.denominator().clone().into()));
        Ok(self.decide_order(x, &fraction)?.is_eq().then_some(guess))
    }
}
