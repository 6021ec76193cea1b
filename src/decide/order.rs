//! Signs and comparisons: the filter, then what is known, then the race.

use core::cmp::Ordering;

use super::exactly::LONG_HISTORY;
use super::question::in_default_mode;
use super::race::{Race, Turn};
use super::session::Ending;
use super::{Evaluator, Progress};
use crate::error::Error;
use crate::trusted::answer::Goal;
use crate::trusted::dag::{Handle, Node, Operand};
use crate::trusted::number::ShortFraction;

impl Evaluator {
    #[inline(always)]
    pub(crate) fn decide_sign(&self, x: &Handle) -> Result<Ordering, Error> {
        self.decide_order(x, &Handle::ZERO)
    }

    #[inline(always)]
    pub(crate) fn decide_order(&self, a: &Handle, b: &Handle) -> Result<Ordering, Error> {
        if let Some(order) = a.quick_order_of_words(b) {
            return Ok(order);
        }
        let (x, y) = (a.operand(), b.operand());
        let shorts = match (x, y) {
            (Operand::Short(x), Operand::Short(y)) => Some((x, y)),
            (Operand::Short(x), Operand::Double(y)) => ShortFraction::of_double(y).map(|y| (x, y)),
            (Operand::Double(x), Operand::Short(y)) => ShortFraction::of_double(x).map(|x| (x, y)),
            _ => None,
        };
        if let Some((x, y)) = shorts {
            return Ok(x.compare(y));
        }
        match x.interval().compare(y.interval()) {
            Some(order) if self.caching && x.depth().max(y.depth()) < LONG_HISTORY => Ok(order),
            _ => self.order_past_filter(a, b),
        }
    }

    fn order_past_filter(&self, a: &Handle, b: &Handle) -> Result<Ordering, Error> {
        if let (Operand::Double(x), Operand::Double(y)) = (a.operand(), b.operand()) {
            return Ok(x.total_cmp(&y));
        }
        in_default_mode(|| {
            if self.caching {
                if let Some(order) = a.interval().compare(b.interval()) {
                    [a, b].into_iter().for_each(|x| self.shed_history(x));
                    return Ok(order);
                }
                if let Some(order) = a.recall_order(b) {
                    return Ok(order);
                }
            }
            let order = Race::run(self, [a, b], |race| self.contest_order(a, b, race))?;
            if order.is_eq() && self.caching {
                a.remember_equal(b);
            }
            Ok(order)
        })
    }

    fn contest_order(&self, a: &Handle, b: &Handle, race: &mut Race) -> Result<Ordering, Error> {
        if self.takes_short_cuts()
            && let Some(order) = race.take_turn(Turn::First, &Progress::default())?
        {
            return Ok(order);
        }
        let difference = Handle::lazy_difference(a, b);
        let (root, asked_about) = match (a.operand(), b.operand()) {
            (Operand::Node(node), Operand::Double(0.0)) => (node, [None; 2]),
            _ => (difference.as_node().expect("it is lazy"), [a, b].map(Handle::as_node)),
        };
        let asked_about: smallvec::SmallVec<[&Node; 2]> = asked_about.into_iter().flatten().collect();
        Ok(match self.evaluate(root, Goal::Sign, &asked_about, race)? {
            Ending::Outrun(order) => order,
            Ending::Answered(answer) => {
                // Otherwise the two keep the balls that told them apart.
                if let Some(gap) = root.known().filter(|_| !asked_about.is_empty()) {
                    a.remember_gap(b, gap);
                }
                answer.enclosure.sign().expect("an answer meets its goal")
            }
        })
    }
}
