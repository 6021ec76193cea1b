//! The way into the pipeline, past everything that answers more cheaply.

use alloc::string::String;
use core::cell::Cell;
use core::cmp::Ordering;

use dashu_ratio::RBig;

use super::cache::History;
use super::goal::{Answer, Goal};
use super::session::Session;
use super::{Evaluator, Strategy, small};
use crate::error::{Error, Limit};
use crate::trusted::bigfloat::{Backend, Ball, Dyadic, Magnitude, Tuned};
use crate::trusted::dag::{CachedBall, Handle, Memo, Node, Operand};
use crate::trusted::evidence::remember_rational;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::Fraction;
use crate::trusted::prove::Proof;
use crate::trusted::tape::{Recording, Reuse, record};

impl Evaluator {
    #[inline]
    pub(crate) fn decide_sign(&self, x: &Handle) -> Result<Ordering, Error> {
        match x.interval().sign() {
            Some(sign) if self.caching => Ok(sign),
            _ => self.sign_past_filter(x, &[]),
        }
    }

    #[inline]
    pub(crate) fn decide_order(&self, a: &Handle, b: &Handle) -> Result<Ordering, Error> {
        match a.interval().compare(b.interval()) {
            Some(order) if self.caching => Ok(order),
            _ => self.order_past_filter(a, b),
        }
    }

    fn sign_past_filter(&self, x: &Handle, asked_about: &[&Node]) -> Result<Ordering, Error> {
        if let Some(value) = self.small_value(x) {
            if let Operand::Node(node) = x.operand() {
                node.narrow((value.top.enclosure() / value.bottom.enclosure()).to_interval());
            }
            return Ok(value.sign());
        }
        let answer = self.solve(x, Goal::Sign, asked_about)?;
        Ok(answer.enclosure.sign().expect("an answer meets its goal"))
    }

    fn order_past_filter(&self, a: &Handle, b: &Handle) -> Result<Ordering, Error> {
        let difference = || a.clone().difference(b.clone());
        match (a.operand(), b.operand()) {
            (Operand::Double(x), Operand::Double(y)) => Ok(x.total_cmp(&y)),
            (Operand::Node(_), Operand::Double(0.0)) => self.sign_past_filter(a, &[]),
            (Operand::Node(node), Operand::Double(x)) | (Operand::Double(x), Operand::Node(node)) => {
                let difference = difference();
                let order = self.sign_past_filter(&difference, &[node])?;
                if order.is_eq() && self.caching {
                    node.narrow(crate::trusted::interval::Interval::point(x));
                    node.remember(Memo::Dyadic(Dyadic::from_f64(x)));
                } else if let Some(gap) = proved_value(&difference) {
                    let x = Fraction::whole(Dyadic::from_f64(x)).to_rational();
                    let is_left = matches!(a.operand(), Operand::Node(_));
                    remember_rational(node, &if is_left { x + gap } else { x - gap });
                }
                Ok(order)
            }
            (Operand::Node(x), Operand::Node(y)) => {
                let same_and_defined = core::ptr::eq(x, y) && !x.interval().is_unknown();
                if self.caching && (same_and_defined || x.is_proved_equal(y)) {
                    return Ok(Ordering::Equal);
                }
                for (low, high, order) in [(x, y, Ordering::Less), (y, x, Ordering::Greater)] {
                    if self.caching && low.is_proved_below(high) {
                        return Ok(order);
                    }
                }
                let difference = difference();
                let order = self.sign_past_filter(&difference, &[x, y])?;
                match order {
                    Ordering::Equal if self.caching => x.remember_equal(y),
                    // Otherwise the two keep the balls that told them apart.
                    Ordering::Less if proved_value(&difference).is_some() => x.remember_below(y),
                    Ordering::Greater if proved_value(&difference).is_some() => y.remember_below(x),
                    _ => {}
                }
                Ok(order)
            }
        }
    }

    /// The exact value of a small root-free expression, unless another way of evaluating was asked for.
    pub(crate) fn small_value(&self, x: &Handle) -> Option<Fraction> {
        if self.strategy != Strategy::AUTO || self.engine.is_some() || !self.caching {
            return None;
        }
        let value = small::exact_value(x.operand())?;
        self.note(|statistics| statistics.proof = Some(Proof::Rational));
        Some(value)
    }

    /// A ball of radius at most `2^q`, with few bits below that.
    pub(crate) fn ball(&self, x: &Handle, q: i64) -> Result<Ball<Dyadic>, Error> {
        // Far enough outside the range, every accuracy is alike.
        let reach = self.bounds.exponent + self.bounds.precision as i64 + 64;
        let goal = q.clamp(-reach, reach);
        let ball = self.solve(x, Goal::Absolute(goal), &[])?.ball;
        if q < goal && !Goal::Absolute(q).is_met_by(&ball) {
            return Err(self.bounds.precision_exceeded().into());
        }
        Ok(shortened(ball, q.clamp(-1 << 62, reach)))
    }

    /// A ball with this many accurate leading bits, or exactly zero.
    pub(super) fn relative_ball(&self, x: &Handle, bits: u64) -> Result<Ball<Dyadic>, Error> {
        let ball = self.solve(x, Goal::Relative(bits), &[])?.ball;
        let size = Magnitude::of_lower(ball.midpoint.leading()).exponent();
        Ok(if ball.midpoint.is_zero() { ball } else { shortened(ball, size - bits as i64) })
    }

    /// `asked_about` are the nodes below `x` that the caller's question concerns, if `x` is a temporary.
    fn solve(&self, x: &Handle, goal: Goal, asked_about: &[&Node]) -> Result<Answer, Error> {
        let root = match x.operand() {
            Operand::Double(x) => return Ok(Ball::exact(Dyadic::from_f64(x)).into()),
            Operand::Node(node) => node,
        };
        if !self.caching {
            return self.solve_from_leaves(root, Reuse::Nothing, goal, History::default(), asked_about);
        }
        let memo = root.memo();
        if let Some(Memo::Approximation(cached)) = memo.as_deref()
            && goal.is_met_by(cached.ball())
        {
            return Ok(cached.ball().clone().into());
        }
        if let Some(answer) = goal.answer_from(Enclosure::new(root.interval(), 0)) {
            return Ok(answer);
        }

        let seen = Cell::new(History::default());
        let accept = |node: &Node, cached: &CachedBall| {
            let mut history = seen.get();
            let asked_about = asked_about.iter().any(|&asked| core::ptr::eq(asked, node));
            let accepted = !core::ptr::eq(node, root) && history.accept(node, cached, goal, asked_about);
            seen.set(history);
            accepted
        };
        let recording = self.record(root, Reuse::Accepted(&accept))?;
        let mut history = seen.get();
        if memo.is_some() {
            // The same value is wanted more accurately; the graph has not grown.
            history.lost_bits = None;
        }
        match Session::new(self, root, recording, goal, history, asked_about).run() {
            Ok(Some(answer)) => Ok(answer),
            Ok(None) => self.solve_from_leaves(
                root,
                Reuse::Accepted(&|_, _| false),
                goal,
                history.without_leaves(),
                asked_about,
            ),
            Err(error) => Err(error),
        }
    }

    fn solve_from_leaves(
        &self,
        root: &Node,
        reuse: Reuse<'_>,
        goal: Goal,
        history: History,
        asked_about: &[&Node],
    ) -> Result<Answer, Error> {
        let answer = Session::new(self, root, self.record(root, reuse)?, goal, history, asked_about).run()?;
        Ok(answer.expect("only cached leaves make a session give up"))
    }

    pub(super) fn record<'a>(&self, root: &'a Node, reuse: Reuse<'_>) -> Result<Recording<'a>, Error> {
        let recording = self.timed(|s| &mut s.record_seconds, || record(Operand::Node(root), reuse));
        match recording.degrees {
            (_, true) => Err(Error::ZeroDegree),
            (largest, _) if largest > self.max_root_degree => {
                Err(Limit::RootDegree(self.max_root_degree.into()).into())
            }
            _ => Ok(recording),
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

/// The fraction that a proof found for a temporary, which would be lost with it.
fn proved_value(x: &Handle) -> Option<RBig> {
    let Operand::Node(node) = x.operand() else { return None };
    if let Memo::Rational(value) = &*node.memo()? { Some(value.clone()) } else { None }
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
