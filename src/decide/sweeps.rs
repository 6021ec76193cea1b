//! Questions that a few limbs may settle go to sweeps first: when, and at what lengths.

use alloc::vec::Vec;
use core::cell::Cell;

use super::cache::{self, History};
use super::{Evaluator, Progress};
use crate::error::Error;
use crate::trusted::answer::{Answer, Goal};
use crate::trusted::dag::{CachedBall, Node, Operand};
use crate::trusted::execute::{Interruption, SWEEP_LIMBS, Sweep, Swept};
use crate::trusted::interval::Enclosure;
use crate::trusted::tape::record;

/// An operation on fixed balls errs by about this many more bits than one of the filter.
const ROUNDING_BITS: u64 = 8;
/// What is allowed for losses that nothing foretells.
const BLIND_BITS: u64 = 48;

pub(super) enum Verdict {
    Answered(Answer),
    /// This pass over the whole graph left a ball around zero, where the sign is needed.
    AroundZero(Progress),
    Open,
}

impl Evaluator {
    /// Only a session can prove a zero or find a fault.
    pub(super) fn sweep(&self, root: &Node, goal: Goal, asked_about: &[&Node]) -> Result<Verdict, Error> {
        let (mut wanted, mut round, mut reached) = (first_precision(root, goal), 0, 0);
        // If the same value is wanted more accurately, the graph has not grown.
        let may_have_grown = root.approximation().is_none();
        while let Some(limbs) = SWEEP_LIMBS.into_iter().find(|&limbs| 64 * limbs as u64 >= wanted)
            && self.allow_precision(64 * limbs as u64).is_ok()
        {
            let (bits, seen, carried) = (64 * limbs as u64, Cell::new(History::default()), Cell::new(None));
            let accept = |node: &Node, cached: &CachedBall| {
                let mut history = seen.get();
                let is_exact = cached.ball().radius.is_zero();
                let accepted =
                    is_exact || !core::ptr::eq(node, root) && history.accept(node, cached, goal, asked_about);
                history.lost_bits = history.lost_bits.filter(|_| may_have_grown);
                seen.set(history);
                // Going down a long history again is the session's matter, since exact arithmetic may end it.
                let needed = history.carried_precision(goal).filter(|_| accepted || cache::is_deep(node));
                carried.set(needed.filter(|_| accepted));
                needed.is_none_or(|needed| accepted && needed <= bits).then_some(accepted)
            };
            round += 1;
            let progress = Progress { round, precision: bits, ..Progress::default() };
            let is_growing = || seen.get().lost_bits.is_some();
            let swept = self.sweep_once(root, progress, &accept, asked_about, &is_growing);
            wanted = match swept {
                Ok(Swept { root: ball, kept, superseded }) if goal.is_met_by(&ball) => {
                    cache::forget(&superseded, bits);
                    if self.caching {
                        seen.get().store((root, ball.clone()), kept, bits);
                    }
                    return Ok(Verdict::Answered(ball.into()));
                }
                Err(Interruption::Failed(error)) => return Err(error),
                Err(Interruption::Unsuited) => carried.get().filter(|&more| more > bits).unwrap_or(u64::MAX),
                _ if seen.get().best_leaf.is_some() => u64::MAX,
                Ok(Swept { root: ball, .. }) => match goal.target(ball.coarse()) {
                    Some(q) => bits + ball.radius.exponent().saturating_sub(q).max(0) as u64 + ROUNDING_BITS,
                    None => return Ok(Verdict::AroundZero(progress)),
                },
                // A loop loses bits at a steady rate. A divisor that stays in doubt may well be zero.
                Err(Interruption::TooCoarse(depth)) if depth > reached && goal != Goal::Sign => {
                    reached = depth;
                    (bits * u64::from(root.depth()) / u64::from(depth) + goal.bits()).max(2 * bits)
                }
                Err(Interruption::TooCoarse(_)) => u64::MAX,
            };
        }
        Ok(Verdict::Open)
    }

    fn sweep_once<'a>(
        &self,
        root: &'a Node,
        mut progress: Progress,
        accept: &dyn Fn(&Node, &CachedBall) -> Option<bool>,
        asked_about: &[&Node],
        is_growing: &dyn Fn() -> bool,
    ) -> Result<Swept<'a>, Interruption> {
        let bits = progress.precision;
        // A sweep learns the shape only as it ends, so those who want it pay for a tape.
        let shape = (self.on_progress.is_some() || self.is_measuring()).then(|| {
            let accept = |node: &Node, cached: &CachedBall| accept(node, cached) != Some(false);
            let tape = record(Operand::Node(root), self.reuse(&accept)).tape;
            (tape.operators(), tape.depth())
        });
        progress.total = shape.map_or(0, |(operators, _)| operators);
        self.report(&progress).map_err(Interruption::Failed)?;
        let sweep = Sweep {
            limbs: bits as usize / 64,
            bounds: self.bounds,
            max_root_degree: self.max_root_degree,
            reuses: self.caching,
            accept,
            choose: &|held| {
                let keep =
                    if self.caching { cache::choose(held, asked_about, is_growing()) } else { Vec::new() };
                cache::affordable(&keep, bits).map(|keep| keep.place).collect()
            },
            watch: &|done| self.report(&Progress { done: done.min(progress.total), ..progress }),
        };
        let (swept, operations) = self.timed(|s| &mut s.execute_seconds, || sweep.run(root));
        if let Some(shape @ (operators, depth)) = shape.filter(|_| operations > 0) {
            self.note(|statistics| {
                statistics.rounds += 1;
                statistics.operations += operations as u64;
                statistics.largest_precision = statistics.largest_precision.max(bits);
                let costs = (bits as f64 * operators as f64, bits as f64 * depth as f64);
                statistics.note_shapes(shape, shape, costs);
            });
        }
        swept
    }
}

/// The filter has lost about as many bits as a sweep will.
fn first_precision(root: &Node, goal: Goal) -> u64 {
    let filter = Enclosure::new(root.interval(), 0);
    match goal.target(filter).zip(filter.width_exponent()) {
        _ if goal == Goal::Sign => 0,
        Some((q, width)) => (width + 53).saturating_sub(q).max(0) as u64 + ROUNDING_BITS,
        // It is beyond the range of doubles.
        None if matches!(goal, Goal::Absolute(_)) && root.interval().abs().lo >= f64::MAX => u64::MAX,
        None => goal.bits().saturating_add(BLIND_BITS),
    }
}
