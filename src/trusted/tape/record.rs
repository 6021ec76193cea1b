//! Flattens a graph into a tape.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::{Index, Leaf, NOWHERE, Op, Tape};
use crate::error::Error;
use crate::trusted::dag::{CachedBall, Constant, Kind, Node, Operand, Visitor, Walked, walk};
use crate::trusted::number::ShortFraction;

/// Multiplying by it moves every bit into the top ones.
const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;

/// How much of what earlier questions found a recording may use in place of the graph.
#[derive(Clone, Copy)]
pub(crate) enum Reuse<'a> {
    Nothing,
    /// Exact values, and the approximations that this accepts.
    Accepted(&'a dyn Fn(&Node, &CachedBall) -> bool),
}

#[derive(Default)]
pub(crate) struct Recording<'a> {
    pub(crate) tape: Tape,
    /// The nodes with a handle or a parent outside the tape, in tape order.
    pub(crate) held: Vec<(Index, &'a Node)>,
    /// The nodes with an approximation that only this tape's nodes can reach.
    pub(crate) superseded: Vec<&'a Node>,
    pub(crate) largest_degree: u32,
    /// Why the value is undefined, if that shows without evaluating. The tape is then only good for a picture.
    pub(crate) flaw: Option<Error>,
    /// How many operators the graph had, if parts of it were folded on their way to the tape.
    pub(crate) folded_from: Option<usize>,
}

pub(in crate::trusted) struct Recorder<'a, 'r> {
    pub(in crate::trusted) out: Recording<'a>,
    reuse: Reuse<'r>,
    /// Loops use the same few doubles again and again; these are the latest, by a hash of their bits.
    recent_doubles: [Index; 16],
    recent_shorts: [((i64, u64), Index); 8],
}

/// Records the graph below `root`.
pub(crate) fn record<'a>(root: Operand<'a>, reuse: Reuse<'_>) -> Recording<'a> {
    let mut recorder = Recorder::new(root, reuse);
    let Ok(Walked { held, superseded, .. }) = walk(root, &mut recorder);
    Recording { held, superseded, ..recorder.out }
}

impl<'r> Recorder<'_, 'r> {
    pub(in crate::trusted) fn new(root: Operand<'_>, reuse: Reuse<'r>) -> Self {
        let mut out = Recording::default();
        // The longest path is a lower bound on the length.
        let expected = if matches!(reuse, Reuse::Nothing) { root.depth() } else { root.depth().min(1 << 10) };
        out.tape.ops.reserve(2 * expected as usize + 32);
        Self { out, reuse, recent_doubles: [NOWHERE; 16], recent_shorts: [((0, 0), NOWHERE); 8] }
    }
}

impl Visitor for Recorder<'_, '_> {
    type Stop = Infallible;

    #[inline(always)]
    fn reuses(&self) -> bool {
        !matches!(self.reuse, Reuse::Nothing)
    }

    #[inline(always)]
    fn repeats(&self, _: &Node) -> bool {
        false
    }

    #[inline(always)]
    fn double(&mut self, x: f64) -> Index {
        let recent = &mut self.recent_doubles[(x.to_bits().wrapping_mul(SCATTER) >> 60) as usize];
        if self.out.tape.ops.get(*recent as usize) != Some(&Op::Double(x)) {
            *recent = self.out.tape.push(Op::Double(x));
        }
        *recent
    }

    fn short(&mut self, x: ShortFraction) -> Result<Index, Infallible> {
        let (top, bottom) = x.parts();
        let recent =
            &mut self.recent_shorts[((top as u64 ^ bottom << 32).wrapping_mul(SCATTER) >> 61) as usize];
        if recent.0 != (top, bottom) {
            *recent = ((top, bottom), self.out.tape.push_short(x));
        }
        Ok(recent.1)
    }

    fn constant(&mut self, constant: &Constant) -> Result<Index, Infallible> {
        Ok(match constant {
            Constant::Number(value) => self.out.tape.push_number(value),
            Constant::Algebraic(root) => self.out.tape.push_leaf(Leaf::Algebraic(root.clone())),
            Constant::Undefined(cause) => {
                self.out.flaw.get_or_insert(*cause);
                self.out.tape.push(Op::Double(0.0))
            }
        })
    }

    fn recall(&mut self, node: &Node, cached: &CachedBall) -> Result<Option<Index>, Infallible> {
        let (tape, ball) = (&mut self.out.tape, cached.ball());
        if ball.radius.is_zero() {
            return Ok(Some(tape.push_exact(ball.midpoint.clone())));
        }
        let is_accepted = matches!(self.reuse, Reuse::Accepted(accept) if accept(node, cached));
        Ok(is_accepted.then(|| tape.push_leaf(Leaf::Cached(ball.clone()))))
    }

    #[inline(always)]
    fn operation(&mut self, node: &Node, a: Index, b: Index) -> Result<Index, Infallible> {
        let op = match node.kind() {
            // Apart from the others, these need no branch.
            kind if kind.is_binary() => match kind {
                Kind::Add => Op::Add(a, b),
                Kind::Sub => Op::Sub(a, b),
                Kind::Mul => Op::Mul(a, b),
                _ => Op::Div(a, b),
            },
            Kind::Neg => Op::Neg(a),
            Kind::Abs => Op::Abs(a),
            _ => {
                let degree = node.degree();
                self.out.largest_degree = self.out.largest_degree.max(degree);
                if degree == 0 {
                    self.out.flaw.get_or_insert(Error::ZeroDegree);
                }
                Op::Root(a, degree)
            }
        };
        Ok(self.out.tape.push(op))
    }

    #[inline(always)]
    fn on_doubles(&mut self, _: &Node, _: [f64; 2]) -> Option<Index> {
        None
    }

    #[inline(always)]
    fn share(&mut self, _: Index, _: u32) {}
}
