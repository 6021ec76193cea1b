//! The way into the pipeline, past everything that answers more cheaply.

use alloc::string::String;
use core::cell::Cell;

use super::cache::History;
use super::race::{Race, Turn};
use super::session::{Ending, Session};
use super::sweeps::Verdict;
use super::{Evaluator, Progress, Strategy};
use crate::error::{Error, Limit};
use crate::trusted::answer::{Goal, shortened};
use crate::trusted::bigfloat::{Arithmetic, Ball, Dyadic, Magnitude, Tolerance, Tuned};
use crate::trusted::dag::{CachedBall, Handle, Node, Operand};
use crate::trusted::interval::Enclosure;
use crate::trusted::interval::mode::with_default_mode;
use crate::trusted::number::{Meter, Number, Rational};
use crate::trusted::restructure::record_folding;
use crate::trusted::tape::{Recording, Reuse, record};

/// Runs a question whose arithmetic on doubles needs the default floating-point mode.
#[inline]
pub(crate) fn in_default_mode<T>(question: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    with_default_mode(question).unwrap_or(Err(Error::FloatingPointMode))
}

impl Evaluator {
    /// Whether exact arithmetic may go first, which it may unless another way of evaluating was asked for.
    #[inline]
    pub(super) fn takes_short_cuts(&self) -> bool {
        self.chooses_its_way() && self.caching
    }

    #[inline]
    fn chooses_its_way(&self) -> bool {
        self.strategy == Strategy::AUTO && self.engine.is_none()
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
    pub(super) fn evaluate(
        &self,
        root: &Node,
        goal: Goal,
        asked_about: &[&Node],
        race: &mut Race,
    ) -> Result<Ending, Error> {
        let swept = match self.chooses_its_way().then(|| self.sweep(root, goal, asked_about)).transpose()? {
            Some(Verdict::Answered(answer)) => return Ok(Ending::Answered(answer)),
            Some(Verdict::AroundZero(pass)) => Some(pass),
            _ => None,
        };
        let seen = Cell::new(History::default());
        let accept = |node: &Node, cached: &CachedBall| {
            let mut history = seen.get();
            let accepted = !core::ptr::eq(node, root) && history.accept(node, cached, goal, asked_about);
            seen.set(history);
            accepted
        };
        let recording = if self.chooses_its_way() && goal != Goal::Sign && swept.is_none() {
            let (reuse, precision) = (self.reuse(&accept), self.folding_precision(goal.bits()));
            self.checked(|| record_folding(Operand::Node(root), reuse, precision, self.threads))?
        } else {
            self.record(root, self.reuse(&accept))?
        };
        let mut history = seen.get();
        if root.approximation().is_some() {
            // The same value is wanted more accurately; the graph has not grown.
            history.lost_bits = None;
        }
        let session = Session::new(self, root, recording, goal, history, asked_about);
        let plain;
        let evaluator = match session.after(swept).run(race) {
            Ok(Some(ending)) => return Ok(ending),
            Ok(None) => self,
            // The powers and products that restructuring made may be out of range where the graph's values are not.
            Err(Error::Limit(Limit::Exponent(_))) if self.strategy == Strategy::AUTO => {
                plain = self.clone().strategy(Strategy::OPT);
                &plain
            }
            Err(error) => return Err(error),
        };
        let (recording, history) = (self.record(root, self.reuse(&|_, _| false))?, history.without_leaves());
        let ending = Session::new(evaluator, root, recording, goal, history, asked_about).run(race)?;
        Ok(ending.expect("only cached leaves and folded parts make a session give up"))
    }

    /// Known values, and the cached balls that `accept` takes, unless caching is off.
    pub(super) fn reuse<'a>(&self, accept: &'a dyn Fn(&Node, &CachedBall) -> bool) -> Reuse<'a> {
        if self.caching { Reuse::Accepted(accept) } else { Reuse::Nothing }
    }

    pub(super) fn record<'a>(&self, root: &'a Node, reuse: Reuse<'_>) -> Result<Recording<'a>, Error> {
        self.checked(|| record(Operand::Node(root), reuse))
    }

    fn checked<'a>(&self, record: impl FnOnce() -> Recording<'a>) -> Result<Recording<'a>, Error> {
        let recording = self.timed(|s| &mut s.record_seconds, record);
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
