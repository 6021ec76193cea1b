//! Flattens a graph into a tape.

use alloc::vec::Vec;

use dashu_ratio::RBig;
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::{Index, Leaf, NOWHERE, Op, Tape};
use crate::bigfloat::Dyadic;
use crate::dag::{Approximation, Kind, Memo, Node, Operand};

/// How much of what earlier questions found a recording may use in place of the graph.
#[derive(Clone, Copy)]
pub(crate) enum Reuse<'a> {
    Nothing,
    /// Exact values, and the approximations that this accepts.
    Accepted(&'a dyn Fn(&Node, &Approximation) -> bool),
}

#[derive(Default)]
pub(crate) struct Recording<'a> {
    pub(crate) tape: Tape,
    /// The nodes with a handle or a parent outside the tape, in tape order.
    pub(crate) held: Vec<(Index, &'a Node)>,
    /// The nodes with an approximation that only this tape's nodes can reach.
    pub(crate) superseded: Vec<&'a Node>,
    /// The largest degree of a root, and whether one has degree zero.
    pub(crate) degrees: (u32, bool),
}

/// A node with several references, and how many of them the tape explains.
struct Shared<'a> {
    node: &'a Node,
    index: Index,
    edges: u32,
}

/// A node whose operands are being recorded.
struct Frame<'a> {
    node: &'a Node,
    /// Its position among the shared nodes, if it is one.
    shared: u32,
    /// Where the operand that goes first went, once it is done.
    first: Index,
}

struct Recorder<'a, 'r> {
    out: Recording<'a>,
    reuse: Reuse<'r>,
    shared: Vec<Shared<'a>>,
    positions: HashMap<*const Node, u32>,
    remembering: Vec<(&'a Node, u32)>,
    /// Loops use the same few doubles again and again; these are the latest, by a hash of their bits.
    recent_doubles: [Index; 16],
}

/// Records the graph below `root`. Deeper operands go first, so that few values wait for their use.
pub(crate) fn record<'a>(root: Operand<'a>, reuse: Reuse<'_>) -> Recording<'a> {
    let mut recorder = Recorder {
        out: Recording::default(),
        reuse,
        shared: Vec::new(),
        positions: HashMap::new(),
        remembering: Vec::new(),
        recent_doubles: [NOWHERE; 16],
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
                Err(frame) => {
                    next = in_order(frame.node).0[0];
                    path.push(frame);
                    continue;
                }
            };
            next = loop {
                let Some(frame) = path.last_mut() else { return };
                let (operands, swapped) = in_order(frame.node);
                let binary = matches!(frame.node.kind(), Kind::Add | Kind::Sub | Kind::Mul | Kind::Div);
                if binary && frame.first == NOWHERE {
                    frame.first = done;
                    break operands[1];
                }
                let (a, b) = if swapped || !binary { (done, frame.first) } else { (frame.first, done) };
                let op = self.operation(frame.node, a, b);
                done = self.out.tape.push(op);
                self.note_index(frame.shared, done);
                path.pop();
            };
        }
    }

    /// The operand's position, if that needs no descent.
    #[inline]
    fn enter(&mut self, operand: Operand<'a>) -> Result<Index, Frame<'a>> {
        let node = match operand {
            Operand::Double(x) => return Ok(self.double(x)),
            Operand::Node(node) => node,
        };
        // With one reference, the edge that led here is the only one.
        let mut shared = NOWHERE;
        if node.references() > 1 {
            match self.positions.entry(core::ptr::from_ref(node)) {
                Entry::Occupied(position) => {
                    let seen = &mut self.shared[*position.get() as usize];
                    seen.edges = seen.edges.saturating_add(1);
                    return Ok(seen.index);
                }
                Entry::Vacant(position) => shared = *position.insert(self.shared.len() as u32),
            }
            self.shared.push(Shared { node, index: NOWHERE, edges: 1 });
        }
        let Some(index) = node.memo().and_then(|memo| self.recall(node, shared, &memo)) else {
            return Err(Frame { node, shared, first: NOWHERE });
        };
        self.note_index(shared, index);
        Ok(index)
    }

    #[inline]
    fn note_index(&mut self, shared: u32, index: Index) {
        if shared != NOWHERE {
            self.shared[shared as usize].index = index;
        }
    }

    #[inline]
    fn double(&mut self, x: f64) -> Index {
        let recent =
            &mut self.recent_doubles[(x.to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 60) as usize];
        if self.out.tape.ops.get(*recent as usize) != Some(&Op::Double(x)) {
            *recent = self.out.tape.push(Op::Double(x));
        }
        *recent
    }

    #[inline]
    fn operation(&mut self, node: &Node, a: Index, b: Index) -> Op {
        match (node.kind(), node.operands()[1]) {
            (Kind::Neg, _) => Op::Neg(a),
            (Kind::Abs, _) => Op::Abs(a),
            (Kind::Add, _) => Op::Add(a, b),
            (Kind::Sub, _) => Op::Sub(a, b),
            (Kind::Mul, _) => Op::Mul(a, b),
            (Kind::Div, _) => Op::Div(a, b),
            (Kind::Root, Operand::Double(degree)) => {
                let (largest, any_zero) = self.out.degrees;
                self.out.degrees = (largest.max(degree as u32), any_zero || degree == 0.0);
                Op::Root(a, degree as u32)
            }
            (Kind::Root | Kind::Constant, _) => unreachable!("roots have a degree, and constants a memo"),
        }
    }

    /// Writes what is remembered of a node, if that may stand for it.
    fn recall(&mut self, node: &'a Node, shared: u32, memo: &Memo) -> Option<Index> {
        if matches!(self.reuse, Reuse::Nothing) && node.kind() != Kind::Constant {
            return None;
        }
        let tape = &mut self.out.tape;
        match memo {
            Memo::Dyadic(value) => Some(tape.push_exact(value.clone())),
            Memo::Rational(value) => Some(tape.push_rational(value)),
            Memo::Algebraic(root) => Some(tape.push_leaf(Leaf::Algebraic(root.clone()))),
            Memo::Approximation(approximation) => {
                self.remembering.push((node, shared));
                let ball = approximation.ball();
                if ball.radius.is_zero() {
                    return Some(tape.push_exact(ball.midpoint.clone()));
                }
                matches!(self.reuse, Reuse::Accepted(accept) if accept(node, approximation))
                    .then(|| tape.push_leaf(Leaf::Cached(ball.clone())))
            }
        }
    }

    fn finish(mut self) -> Recording<'a> {
        let is_held = |shared: &Shared<'_>| shared.node.references() > shared.edges as usize;
        self.out.held = self.shared.iter().filter(|s| is_held(s)).map(|s| (s.index, s.node)).collect();
        self.out.held.sort_by_key(|&(index, _)| index);
        let inside = |&&(_, shared): &&(&Node, u32)| !self.shared.get(shared as usize).is_some_and(is_held);
        self.out.superseded = self.remembering.iter().filter(inside).map(|&(node, _)| node).collect();
        self.out
    }
}

/// The operands with the deeper one first, and whether that swapped them.
#[inline]
fn in_order(node: &Node) -> ([Operand<'_>; 2], bool) {
    let [left, right] = node.operands();
    if right.depth() > left.depth() { ([right, left], true) } else { ([left, right], false) }
}

impl Tape {
    pub(crate) fn push_rational(&mut self, value: &RBig) -> Index {
        let numerator = self.push_exact(Dyadic::from_parts(value.numerator().clone(), 0));
        if value.denominator().is_one() {
            return numerator;
        }
        let denominator = self.push_exact(Dyadic::from_parts(value.denominator().clone().into(), 0));
        self.push(Op::Div(numerator, denominator))
    }
}
