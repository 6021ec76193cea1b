//! The way into the pipeline, past everything that answers more cheaply.

use alloc::string::String;
use core::cell::Cell;
use core::cmp::Ordering;

use dashu_ratio::RBig;

use super::cache::History;
use super::goal::Goal;
use super::race::{Race, Turn};
use super::session::{Ending, Session};
use super::{Evaluator, Progress, Strategy};
use crate::error::{Error, Limit};
use crate::trusted::bigfloat::{Arithmetic, Backend, Ball, Dyadic, Magnitude, Tolerance, Tuned};
use crate::trusted::dag::{CachedBall, Handle, Kind, Node, Operand, Outlook};
use crate::trusted::interval::Enclosure;
use crate::trusted::interval::mode::with_default_mode;
use crate::trusted::number::{Meter, Number, Rational, ShortFraction};
use crate::trusted::tape::{Recording, Reuse, record};

/// A value this deep is tried in exact arithmetic even if the filter answers, so that its history can be freed.
const LONG_HISTORY: u32 = 2048;
/// See [`Evaluator::ripen`]. It is more than a predicate takes.
const RIPE_DEPTH: u32 = 12;

/// Runs a question whose arithmetic on doubles needs the default floating-point mode.
#[inline]
pub(crate) fn in_default_mode<T>(question: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    with_default_mode(question).unwrap_or(Err(Error::FloatingPointMode))
}

impl Evaluator {
    #[inline(always)]
    pub(crate) fn decide_sign(&self, x: &Handle) -> Result<Ordering, Error> {
        self.decide_order(x, &Handle::ZERO)
    }

    #[inline(always)]
    pub(crate) fn decide_order(&self, a: &Handle, b: &Handle) -> Result<Ordering, Error> {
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
        let node_of = |x| if let Operand::Node(node) = Handle::operand(x) { Some(node) } else { None };
        let difference = Handle::lazy_difference(a, b);
        let (root, asked_about) = match (a.operand(), b.operand()) {
            (Operand::Node(node), Operand::Double(0.0)) => (node, [None; 2]),
            _ => (node_of(&difference).expect("it is lazy"), [a, b].map(node_of)),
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

    /// Whether exact arithmetic may go first, which it may unless another way of evaluating was asked for.
    #[inline]
    fn takes_short_cuts(&self) -> bool {
        self.strategy == Strategy::AUTO && self.engine.is_none() && self.caching
    }

    fn shed_history(&self, x: &Handle) {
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
        // A product is most often a term of a sum, which is the cheaper place to reduce.
        if node.depth() < RIPE_DEPTH + if matches!(node.kind(), Kind::Mul | Kind::Div) { 4 } else { 0 } {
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

    /// A ball of radius at most `2^q`, with few bits below that.
    pub(crate) fn ball(&self, x: &Handle, q: i64) -> Result<Ball<Dyadic>, Error> {
        // Far enough outside the range, every accuracy is alike.
        let reach = self.bounds.exponent + self.bounds.precision as i64 + 64;
        let goal = q.clamp(-reach, reach);
        in_default_mode(|| {
            let ball = self.solve(x, Goal::Absolute(goal))?;
            if q < goal && !Goal::Absolute(q).is_met_by(&ball) {
                return Err(self.bounds.precision_exceeded().into());
            }
            Ok(shortened(ball, q.clamp(-1 << 62, reach)))
        })
    }

    /// A ball with this many accurate leading bits, or exactly zero.
    pub(crate) fn relative_ball(&self, x: &Handle, bits: u64) -> Result<Ball<Dyadic>, Error> {
        in_default_mode(|| {
            let ball = self.solve(x, Goal::Relative(bits))?;
            let size = Magnitude::of_lower(ball.midpoint.leading()).exponent();
            Ok(if ball.midpoint.is_zero() { ball } else { shortened(ball, size - bits as i64) })
        })
    }

    fn solve(&self, x: &Handle, goal: Goal) -> Result<Ball<Dyadic>, Error> {
        let operand = if self.caching { x.operand().resolved() } else { x.operand() };
        let root = match operand {
            Operand::Double(x) => return Ok(Ball::exact(Dyadic::from_f64(x))),
            Operand::Short(value) => return self.divide_out(&value.into(), x, goal),
            Operand::Node(node) => node,
        };
        if self.caching {
            if let Some(cached) = root.approximation().filter(|cached| goal.is_met_by(cached.ball())) {
                return Ok(cached.ball().clone());
            }
            if let Some(answer) = goal.answer_from(Enclosure::new(root.interval(), 0)) {
                return Ok(answer.ball);
            }
        }
        if let Some(value) = root.number().and_then(Number::as_rational) {
            return self.divide_out(value, x, goal);
        }
        let found = Race::run(self, [x, &Handle::ZERO], |race| -> Result<_, Error> {
            let goes_first = self.takes_short_cuts() && !operand.is_leaf();
            if !(goes_first && race.take_turn(Turn::ForDigits, &Progress::default())?.is_some())
                && let Ending::Answered(answer) = self.evaluate(root, goal, &[], race)?
            {
                return Ok(Ok(answer.ball));
            }
            Ok(Err(race.value().expect("exact arithmetic has won")))
        })?;
        found.or_else(|value| match value.as_rational() {
            Some(fraction) => self.divide_out(fraction, &Handle::rational(fraction.clone()), goal),
            None => self.without_race(&Handle::from_number(value, &mut Meter::new(&|| true)), goal),
        })
    }

    /// The ball of a fraction, which `x` stands for.
    fn divide_out(&self, value: &Rational, x: &Handle, goal: Goal) -> Result<Ball<Dyadic>, Error> {
        let tolerance = match goal {
            Goal::Absolute(q) => Tolerance::Absolute(q - 2),
            _ => Tolerance::Relative(goal.bits() + 8),
        };
        if self.takes_short_cuts()
            && self.on_progress.is_none()
            && value.enclosure().is_well_within(self.bounds.exponent)
        {
            let [top, bottom] = [value.top(), value.bottom()].map(|part| Ball::exact(part.clone()));
            let ball = if value.bottom().is_one() {
                Some(top)
            } else {
                Arithmetic::new(&Tuned::new(), self.bounds).div(&top, &bottom, tolerance)?
            };
            if let Some(ball) = ball.filter(|ball| goal.is_met_by(ball)) {
                return Ok(ball);
            }
        }
        self.without_race(x, goal)
    }

    /// For a value that exact arithmetic has nothing more to say about.
    fn without_race(&self, x: &Handle, goal: Goal) -> Result<Ball<Dyadic>, Error> {
        let x = Handle::lazy_difference(x, &Handle::ZERO);
        let Operand::Node(root) = x.operand() else { unreachable!("it is lazy") };
        match Race::run(self, [&x, &Handle::ZERO], |race| self.evaluate(root, goal, &[], race.forfeit()))? {
            Ending::Answered(answer) => Ok(answer.ball),
            Ending::Outrun(_) => unreachable!("a forfeited race has no winner"),
        }
    }

    /// `asked_about` are the nodes below `root` that the caller's question concerns, if `root` is a temporary.
    fn evaluate(
        &self,
        root: &Node,
        goal: Goal,
        asked_about: &[&Node],
        race: &mut Race,
    ) -> Result<Ending, Error> {
        let (mut reuse, mut history) = (Reuse::Nothing, History::default());
        if self.caching {
            let seen = Cell::new(history);
            let accept = |node: &Node, cached: &CachedBall| {
                let mut history = seen.get();
                let asked_about = asked_about.iter().any(|&asked| core::ptr::eq(asked, node));
                let accepted = !core::ptr::eq(node, root) && history.accept(node, cached, goal, asked_about);
                seen.set(history);
                accepted
            };
            let recording = self.record(root, Reuse::Accepted(&accept))?;
            history = seen.get();
            if root.approximation().is_some() {
                // The same value is wanted more accurately; the graph has not grown.
                history.lost_bits = None;
            }
            if let Some(ending) = Session::new(self, root, recording, goal, history, asked_about).run(race)? {
                return Ok(ending);
            }
            (reuse, history) = (Reuse::Accepted(&|_, _| false), history.without_leaves());
        }
        let ending =
            Session::new(self, root, self.record(root, reuse)?, goal, history, asked_about).run(race)?;
        Ok(ending.expect("only cached leaves make a session give up"))
    }

    pub(super) fn record<'a>(&self, root: &'a Node, reuse: Reuse<'_>) -> Result<Recording<'a>, Error> {
        let recording = self.timed(|s| &mut s.record_seconds, || record(Operand::Node(root), reuse));
        match recording.flaw {
            Some(cause) => Err(cause),
            None if recording.largest_degree > self.max_root_degree => {
                Err(Limit::RootDegree(self.max_root_degree.into()).into())
            }
            None => Ok(recording),
        }
    }

    pub(crate) fn draw_plan(&self, x: &Handle, q: i64) -> Result<String, Error> {
        let Operand::Node(root) = x.operand() else {
            return Ok(record(x.operand(), Reuse::Nothing).tape.to_dot(|_| None));
        };
        let (uncached, goal) = (self.clone().caching(false), Goal::Absolute(q.clamp(-1 << 60, 1 << 60)));
        Session::new(&uncached, root, self.record(root, Reuse::Nothing)?, goal, History::default(), &[])
            .draw_plan()
    }
}

/// Drops the bits of a ball that lie far below `2^q`, if that leaves its radius within `2^q`.
pub(super) fn shortened(ball: Ball<Dyadic>, q: i64) -> Ball<Dyadic> {
    const KEPT_BELOW: i64 = 256;
    let size = Magnitude::of(ball.midpoint.leading());
    let bits = size.exponent().saturating_sub(q - KEPT_BELOW).max(2);
    if ball.midpoint.bit_length() <= 2 * bits.max(KEPT_BELOW) as u64 || ball.radius.exponent() >= q - 1 {
        return ball;
    }
    let midpoint = Tuned::new().add(&ball.midpoint, &Dyadic::zero(), bits as usize).value;
    Ball { midpoint, radius: ball.radius + size.scaled(-bits) }
}
