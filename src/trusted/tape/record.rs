//! Flattens a graph into a tape.

use alloc::vec::Vec;

use super::{Index, Leaf, NOWHERE, Op, Tape};
use crate::error::Error;
use crate::trusted::dag::{CachedBall, Constant, Kind, Node, Numbering, Operand};
use crate::trusted::number::{Number, ShortFraction};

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
}

/// Where a node with several references went, and how many of them the tape explains.
struct Shared {
    index: Index,
    edges: u32,
}

/// A node whose operands are being recorded.
struct Frame<'a> {
    node: &'a Node,
    /// Where the operand that goes first went, once it is done.
    first: Index,
    /// Whether that is the right one.
    swapped: bool,
}

struct Recorder<'a, 'r> {
    out: Recording<'a>,
    reuse: Reuse<'r>,
    /// In tape order.
    shared: Numbering<'a, Shared>,
    remembering: Vec<&'a Node>,
    /// Loops use the same few doubles again and again; these are the latest, by a hash of their bits.
    recent_doubles: [Index; 16],
    recent_shorts: [((i64, u64), Index); 8],
}

/// Records the graph below `root`. Deeper operands go first, so that few values wait for their use.
pub(crate) fn record<'a>(root: Operand<'a>, reuse: Reuse<'_>) -> Recording<'a> {
    let mut recorder = Recorder {
        out: Recording::default(),
        reuse,
        shared: Numbering::new(),
        remembering: Vec::new(),
        recent_doubles: [NOWHERE; 16],
        recent_shorts: [((0, 0), NOWHERE); 8],
    };
    // The longest path is a lower bound on the length.
    let expected = if matches!(reuse, Reuse::Nothing) { root.depth() } else { root.depth().min(1 << 10) };
    recorder.out.tape.ops.reserve(2 * expected as usize + 32);
    recorder.walk(root);
    recorder.finish()
}

impl<'a> Recorder<'a, '_> {
    fn walk(&mut self, root: Operand<'a>) {
        let mut path: Vec<Frame<'a>> = Vec::with_capacity(32);
        let mut next = root;
        loop {
            let mut done = match self.enter(next) {
                Ok(index) => index,
                Err(node) => {
                    let [left, right] = node.operands();
                    let swapped = right.depth() > left.depth();
                    next = if swapped { right } else { left };
                    if let Operand::Node(waiting) = if swapped { left } else { right } {
                        waiting.prefetch_operands();
                    }
                    path.push(Frame { node, first: NOWHERE, swapped });
                    continue;
                }
            };
            next = loop {
                let Some(&mut Frame { node, ref mut first, swapped }) = path.last_mut() else { return };
                let (mut earlier, mut later) = (*first, done);
                if earlier == NOWHERE {
                    earlier = done;
                    if node.kind().is_binary() {
                        later = match self.enter_shallow(node.operand(usize::from(!swapped))) {
                            Ok(index) => index,
                            Err(operand) => {
                                *first = done;
                                break operand;
                            }
                        };
                    }
                }
                let (a, b) = if swapped { (later, earlier) } else { (earlier, later) };
                done = self.write(node, a, b);
                path.pop();
            };
        }
    }

    /// Records a double or an operation on two doubles, which most second operands are.
    #[inline(always)]
    fn enter_shallow(&mut self, operand: Operand<'a>) -> Result<Index, Operand<'a>> {
        match operand {
            Operand::Double(x) => Ok(self.double(x)),
            Operand::Short(x) => Ok(self.short(x)),
            Operand::Node(node) if node.depth() == 1 => self.enter(operand).map_err(Operand::Node),
            Operand::Node(_) => Err(operand),
        }
    }

    /// The operand's position, if that needs no descent.
    #[inline(always)]
    fn enter(&mut self, operand: Operand<'a>) -> Result<Index, &'a Node> {
        let node = match if matches!(self.reuse, Reuse::Nothing) { operand } else { operand.resolved() } {
            Operand::Double(x) => return Ok(self.double(x)),
            Operand::Short(x) => return Ok(self.short(x)),
            Operand::Node(node) => node,
        };
        // With one reference, the edge that led here is the only one.
        if node.references() > 1
            && let Some(number) = self.shared.find(node)
        {
            let seen = &mut self.shared.entries[number as usize].1;
            seen.edges = seen.edges.saturating_add(1);
            return Ok(seen.index);
        }
        if let Some(constant) = node.constant() {
            let index = self.constant(constant);
            return Ok(self.note_position(node, index));
        }
        if let Some(index) = node.approximation().and_then(|cached| self.recall(node, &cached)) {
            return Ok(self.note_position(node, index));
        }
        let [Operand::Double(x), Operand::Double(y)] = node.operands() else { return Err(node) };
        let a = self.double(x);
        let b = if node.kind().is_binary() { self.double(y) } else { a };
        Ok(self.write(node, a, b))
    }

    #[inline(always)]
    fn write(&mut self, node: &'a Node, a: Index, b: Index) -> Index {
        let op = self.operation(node, a, b);
        let index = self.out.tape.push(op);
        self.note_position(node, index)
    }

    #[inline(always)]
    fn note_position(&mut self, node: &'a Node, index: Index) -> Index {
        if node.references() > 1 {
            self.shared.add(node, Shared { index, edges: 1 });
        }
        index
    }

    #[inline]
    fn double(&mut self, x: f64) -> Index {
        let recent = &mut self.recent_doubles[(x.to_bits().wrapping_mul(SCATTER) >> 60) as usize];
        if self.out.tape.ops.get(*recent as usize) != Some(&Op::Double(x)) {
            *recent = self.out.tape.push(Op::Double(x));
        }
        *recent
    }

    fn short(&mut self, x: ShortFraction) -> Index {
        let (tape, (top, bottom)) = (&mut self.out.tape, x.parts());
        let recent =
            &mut self.recent_shorts[((top as u64 ^ bottom << 32).wrapping_mul(SCATTER) >> 61) as usize];
        if recent.0 != (top, bottom) {
            let index = if x.has_double_parts() {
                let [top, bottom] = [top as f64, bottom as f64].map(|part| tape.push(Op::Double(part)));
                tape.push(Op::Div(top, bottom))
            } else {
                tape.push_number(&Number::Rational(x.into()))
            };
            *recent = ((top, bottom), index);
        }
        recent.1
    }

    fn constant(&mut self, constant: &Constant) -> Index {
        match constant {
            Constant::Number(value) => self.out.tape.push_number(value),
            Constant::Algebraic(root) => self.out.tape.push_leaf(Leaf::Algebraic(root.clone())),
            Constant::Undefined(cause) => {
                self.out.flaw.get_or_insert(*cause);
                self.double(0.0)
            }
        }
    }

    #[inline]
    fn operation(&mut self, node: &Node, a: Index, b: Index) -> Op {
        let kind = node.kind();
        if kind.is_binary() {
            // Apart from the others, these need no branch.
            return match kind {
                Kind::Add => Op::Add(a, b),
                Kind::Sub => Op::Sub(a, b),
                Kind::Mul => Op::Mul(a, b),
                _ => Op::Div(a, b),
            };
        }
        match (kind, node.operands()[1]) {
            (Kind::Neg, _) => Op::Neg(a),
            (Kind::Abs, _) => Op::Abs(a),
            (Kind::Root, Operand::Double(degree)) => {
                self.out.largest_degree = self.out.largest_degree.max(degree as u32);
                if degree == 0.0 {
                    self.out.flaw.get_or_insert(Error::ZeroDegree);
                }
                Op::Root(a, degree as u32)
            }
            _ => unreachable!("roots have a degree, and constants no operands"),
        }
    }

    /// Writes a node's cached ball, if that may stand for it.
    fn recall(&mut self, node: &'a Node, cached: &CachedBall) -> Option<Index> {
        let Reuse::Accepted(accept) = self.reuse else { return None };
        self.remembering.push(node);
        let (tape, ball) = (&mut self.out.tape, cached.ball());
        if ball.radius.is_zero() {
            return Some(tape.push_exact(ball.midpoint.clone()));
        }
        accept(node, cached).then(|| tape.push_leaf(Leaf::Cached(ball.clone())))
    }

    fn finish(mut self) -> Recording<'a> {
        let is_held = |(node, shared): &(&Node, Shared)| node.references() > shared.edges;
        let entry = |node: &Node| self.shared.find(node).map(|number| &self.shared.entries[number as usize]);
        self.remembering.retain(|node| !entry(node).is_some_and(is_held));
        let held = self.shared.entries.into_iter().filter(is_held).map(|(node, shared)| (shared.index, node));
        Recording { held: held.collect(), superseded: self.remembering, ..self.out }
    }
}
