//! Which cached balls a question starts from, and which it leaves behind.
//!
//! A loop that asks a question after every step must not start from the leaves each time. Its variables keep
//! their balls, with bits to spare, and later steps continue from those until the spare bits are used up.
//! Then the whole history is evaluated with half as many bits again as it lost, so all restarts together cost
//! a fixed multiple of the last.

use alloc::vec::Vec;

use crate::trusted::answer::Goal;
use crate::trusted::bigfloat::{Ball, Dyadic};
use crate::trusted::dag::{CachedBall, Node};
use crate::trusted::tape::Index;

/// A node no deeper than this is quicker to evaluate again than to cache, unless its ball is long.
const SHALLOW: u32 = 12;
const LONG_BITS: u64 = 1024;
/// The most memory that one question's balls may take up, besides the root's.
const MAX_BYTES: u64 = 16 << 20;
/// How many of the latest held nodes a first question keeps, and how many checkpoints before them.
const FEW: usize = 16;
const SPARE_BITS: u64 = 128;

/// What the cached balls that a recording came across say about the graph's history.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct History {
    /// The graph has grown from deep values that were asked about before, and those questions lost so many bits.
    pub(super) lost_bits: Option<u64>,
    /// The most accurate bits among the balls that stand on the tape, if any do.
    pub(super) best_leaf: Option<u64>,
    /// The most bits that those have lost, and the most that they set out with.
    leaves_lost: u64,
    leaves_origin: u64,
}

impl History {
    /// Takes note of a cached ball, and says whether it is worth trying in place of the graph below it.
    pub(super) fn accept(
        &mut self,
        node: &Node,
        cached: &CachedBall,
        goal: Goal,
        asked_about: &[&Node],
    ) -> bool {
        let (accurate, lost) = (cached.ball().accurate_bits().unwrap_or(0), cached.lost_bits());
        if is_deep(node) && 2 * (accurate + lost) >= goal.bits() {
            self.lost_bits = self.lost_bits.max(Some(cached.question_lost_bits()));
        }
        let useful = accurate >= goal.bits().max(8) || goal.is_met_by(cached.ball());
        let accepted = useful
            && (asked_about.iter().any(|&asked| core::ptr::eq(asked, node))
                || is_worth_caching(node, accurate));
        if accepted {
            self.best_leaf = self.best_leaf.max(Some(accurate));
            self.leaves_lost = self.leaves_lost.max(lost);
            self.leaves_origin = self.leaves_origin.max(accurate + lost);
        }
        accepted
    }

    /// The same history, for a recording that goes down to the leaves.
    pub(super) fn without_leaves(self) -> Self {
        Self { lost_bits: self.lost_bits, ..Self::default() }
    }

    /// The precision at which a growing graph is evaluated.
    pub(super) fn carried_precision(&self, goal: Goal) -> Option<u64> {
        self.lost_bits.map(|lost| lost + lost / 2 + goal.bits() + SPARE_BITS)
    }

    /// Stores the balls that a round at `precision` computed. A question may cancel more bits than the values
    /// that it is about have lost, as bisection does, and then the next one will too.
    pub(super) fn store<'a>(
        &self,
        (root, root_ball): (&'a Node, Ball<Dyadic>),
        kept: Vec<(&'a Node, Ball<Dyadic>)>,
        precision: u64,
    ) {
        let lost_at_root = self.lost_by(&root_ball, precision);
        for (node, ball) in kept.into_iter().chain([(root, root_ball)]) {
            let lost = self.lost_by(&ball, precision);
            node.narrow(ball.coarse().to_interval());
            node.remember_approximation(CachedBall::new(ball, lost, lost.max(lost_at_root)));
        }
    }

    fn lost_by(&self, ball: &Ball<Dyadic>, precision: u64) -> u64 {
        let origin = match self.best_leaf {
            Some(_) => self.leaves_origin.min(self.leaves_lost + precision),
            None => precision,
        };
        // A ball around zero has lost everything, which says nothing of what the next question needs.
        ball.accurate_bits().filter(|&bits| bits > 0).map_or(0, |bits| origin.saturating_sub(bits))
    }
}

/// Drops the balls that a round at this precision has replaced. A loop that also asks finer questions will start
/// from a finer one again.
pub(super) fn forget(superseded: &[&Node], precision: u64) {
    let is_finer =
        |node: &Node| node.approximation().is_some_and(|old| old.ball().accurate_bits() > Some(precision));
    superseded.iter().filter(|node| !is_finer(node)).for_each(|node| node.forget_approximation());
}

pub(super) fn is_deep(node: &Node) -> bool {
    node.depth() > SHALLOW
}

fn is_worth_caching(node: &Node, bits: u64) -> bool {
    is_deep(node) || bits > LONG_BITS
}

/// A held node whose ball is to be cached.
#[derive(Clone, Copy)]
pub(super) struct Keep {
    /// Its place among the held nodes.
    pub(super) place: usize,
    /// Whether it is cached at any precision, so that restructuring has to leave it a place.
    pub(super) always: bool,
}

/// Chooses among the held nodes, in tape order. Until a graph is seen to grow, a few are enough to notice it.
pub(super) fn choose(held: &[(Index, &Node)], asked_about: &[&Node], growing: bool) -> Vec<Keep> {
    let is_asked_about = |node: &Node| asked_about.iter().any(|&asked| core::ptr::eq(asked, node));
    let stride = if growing { 1 } else { held.len() / FEW + 1 };
    let room = CachedBall::has_room();
    let (mut keep, mut deep, mut shallow) = (Vec::new(), 0, 0);
    for (place, &(_, node)) in held.iter().enumerate().rev() {
        let chosen = if is_deep(node) {
            deep += 1;
            deep <= FEW || deep % stride == 0
        } else {
            shallow += 1;
            shallow <= FEW
        };
        if (chosen && room) || is_asked_about(node) {
            keep.push(Keep { place, always: is_deep(node) || is_asked_about(node) });
        }
    }
    keep.reverse();
    keep
}

/// Those that are worth their memory at this precision, the latest first.
pub(super) fn affordable(keep: &[Keep], precision: u64) -> impl Iterator<Item = &Keep> {
    let count = (MAX_BYTES / (precision / 8 + 200)).max(2) as usize;
    keep.iter().rev().filter(move |keep| keep.always || precision > LONG_BITS).take(count)
}
