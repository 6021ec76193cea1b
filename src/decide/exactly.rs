//! Turns of exact arithmetic outside a race with balls: to free a history, or because the number itself is wanted.

use dashu_ratio::RBig;

use super::question::in_default_mode;
use super::race::{Race, Turn};
use super::{Evaluator, Progress};
use crate::error::Error;
use crate::trusted::dag::{Handle, Kind, Node, Operand, Outlook, RIPE_DEPTH};
use crate::trusted::number::{Meter, Number};

/// A value this deep is tried in exact arithmetic even if the filter answers, so that its history can be freed.
pub(super) const LONG_HISTORY: u32 = 2048;
/// How many operations behind a loop's newest value its questions may be.
const LOOK_BACK: usize = 64;

impl Evaluator {
    pub(super) fn shed_history(&self, x: &Handle) {
        if x.operand().resolved().depth() >= LONG_HISTORY {
            let _the_answer_stands_anyway = self.try_exactly(x, Turn::ForMemory);
        }
    }

    /// Gives exact arithmetic one turn at a value, whose node keeps the result.
    #[inline(never)]
    pub(super) fn try_exactly(&self, x: &Handle, turn: Turn) -> Result<(), Error> {
        if !self.takes_short_cuts()
            || matches!(x.operand(), Operand::Node(node) if node.has_outlook(Outlook::Dear))
        {
            return Ok(());
        }
        in_default_mode(|| {
            Race::run(self, [x, &Handle::ZERO], |race| race.take_turn(turn, &Progress::default()).map(drop))
        })
    }

    /// A new value, computed at once if it has come a way from fractions that questions needed.
    ///
    /// Such a program will most likely need this one too. Its graph is still in the processor's cache, and does not
    /// pile up however seldom the program asks.
    pub(crate) fn ripen(&self, x: Handle) -> Handle {
        let Operand::Node(node) = x.operand() else { return x };
        if !node.has_outlook(Outlook::Cheap) {
            // A loop that builds its next values before it asks about these would else never let go of any.
            if deepest_path(node).take(LOOK_BACK).any(|earlier| earlier.known().is_some()) {
                let _building_never_fails = self.try_exactly(&x, Turn::ForMemory);
            }
            return x.clone();
        }
        // A product is most often a term of a sum, which is the cheaper place to reduce.
        if matches!(node.kind(), Kind::Mul | Kind::Div) && node.depth() < RIPE_DEPTH + 4 {
            return x;
        }
        let _building_never_fails = self.try_exactly(&x, Turn::FirstWithoutRoots);
        x.clone()
    }

    /// The value as an exact number, if that is found in about `budget` nanoseconds, and a microsecond for each
    /// operation. Whether it is may depend on earlier questions.
    pub(crate) fn exact_number(&self, x: &Handle, budget: u64) -> Result<Option<Number>, Error> {
        in_default_mode(|| {
            Race::run(self, [x, &Handle::ZERO], |race| {
                race.take_turn(Turn::BetweenRounds(budget), &Progress::default())?;
                Ok(race.value())
            })
        })
    }

    /// The value, if it takes only a little arithmetic on fractions.
    pub(crate) fn plain_fraction(&self, x: &Handle) -> Option<RBig> {
        let turn =
            |race: &mut Race| race.take_turn(Turn::ForDigits, &Progress::default()).map(|_| race.value());
        let value = in_default_mode(|| Race::run(self, [x, &Handle::ZERO], turn)).ok()??;
        let mut meter = Meter::new(&|| true);
        meter.allow(1_000_000);
        value.as_rational()?.to_rbig(&mut meter).ok()
    }
}

fn deepest_path(node: &Node) -> impl Iterator<Item = &Node> {
    core::iter::successors(Some(node), |node| {
        match node.operands().into_iter().max_by_key(|operand| operand.depth())? {
            Operand::Node(operand) => Some(operand),
            _ => None,
        }
    })
}
