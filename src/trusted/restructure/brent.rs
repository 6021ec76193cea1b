//! The paper's weighted version of Brent's algorithm, on every maximal operator tree.
//!
//! `compress` brings a tree to the form `F/G`, and `raise` brings a path to the form `(AX + B)/(CX + D)`.
//! They call each other through a stack of [`PendingCall`]s and leave their results on a stack of maps. A tree's
//! operands are written when first needed, so the new tape keeps few values alive.

use alloc::vec;
use alloc::vec::Vec;

use super::mobius::{EntryRing, Mobius, Step};
use super::terms::{Term, Writer};
use super::{Restructuring, Rewritten};
use crate::trusted::interval::Enclosure;
use crate::trusted::tape::{Index, NOWHERE, Op, Tape, both};

/// Restructures `tape`. The entries in `held` have an outside handle, and block.
pub(crate) fn brent(
    tape: &Tape,
    known: &[Enclosure],
    held: impl Iterator<Item = Index>,
    weights: Restructuring,
) -> Rewritten {
    let trees = Trees::find(tape, known, held, weights);
    let mut machine = Machine {
        trees: &trees,
        writer: Writer::default(),
        moved: vec![NOWHERE; tape.len()],
        calls: vec![PendingCall::Write(tape.root())],
        maps: Vec::new(),
        path: Vec::new(),
    };
    while let Some(call) = machine.calls.pop() {
        machine.perform(call);
    }
    let Machine { writer: Writer { tape: mut new }, moved, .. } = machine;
    new.end_with(moved[tape.root() as usize]);
    Rewritten { tape: new, moved }
}

struct Trees<'a> {
    tape: &'a Tape,
    /// Whether an entry is an operator that trees may hold.
    joins: Vec<bool>,
    /// Whether it also belongs to its parent's tree. If not, it is an operand there.
    inner: Vec<bool>,
    /// Each entry's weight as its parent sees it.
    weights: Vec<f64>,
    weighting: Restructuring,
}

impl<'a> Trees<'a> {
    fn find(
        tape: &'a Tape,
        known: &[Enclosure],
        held: impl Iterator<Item = Index>,
        weighting: Restructuring,
    ) -> Self {
        let joins: Vec<bool> = (tape.ops.iter())
            .map(|op| match op {
                Op::Neg(_) | Op::Add(..) | Op::Sub(..) | Op::Mul(..) => true,
                Op::Div(_, divisor) => known[*divisor as usize].excludes_zero(),
                _ => false,
            })
            .collect();
        let mut inner: Vec<bool> =
            tape.uses().iter().zip(&joins).map(|(&uses, &joins)| joins && uses == 1).collect();
        held.for_each(|index| inner[index as usize] = false);
        let weights = tape.bottom_up(|index, below| {
            if weighting == Restructuring::Unit && !inner[index] { 1.0 } else { weigh(weighting, below) }
        });
        Self { tape, joins, inner, weights, weighting }
    }

    /// The weight of an operator within its own tree.
    fn weight(&self, operator: Index) -> f64 {
        weigh(self.weighting, both(self.tape.op(operator).operands(), |c| Some(self.weights[c? as usize])))
    }

    /// The heavier operand of an operator. Of two equal ones, the one that was recorded first.
    #[inline]
    fn heavy(&self, operator: Index) -> Index {
        let [Some(left), right] = self.tape.op(operator).operands() else { unreachable!("it has operands") };
        let right = right.unwrap_or(left);
        let (first, second) = (left.min(right), left.max(right));
        if self.weights[second as usize] > self.weights[first as usize] { second } else { first }
    }
}

/// Weights rise strictly towards the root, until doubles can no longer tell them apart.
#[inline]
fn weigh(weighting: Restructuring, [left, right]: [Option<f64>; 2]) -> f64 {
    let (left, right) = (left.unwrap_or(0.0), right.unwrap_or(0.0));
    1.0 + if weighting == Restructuring::Depth { left.max(right) } else { (left + right).min(1e300) }
}

#[derive(Clone, Copy)]
enum PendingCall {
    /// Gives an old entry a place on the new tape.
    Write(Index),
    Copy(Index),
    /// Pops `F/G` and makes it the old entry's place.
    Divide(Index),
    /// Pushes a node of a tree, or an operand, in the form `F/G`.
    Fraction(Index),
    Operand(Index),
    /// Pushes the map from the heavy operand of `path[end - 1]` to `path[start]`.
    Raise {
        start: usize,
        end: usize,
    },
    /// Pops an operator's light operand, if it has one, and puts the operator on top of the map below.
    Substitute(Index),
    /// Pops a map and puts it on top of the map below.
    Compose,
    ReleasePath(usize),
}

struct Machine<'a> {
    trees: &'a Trees<'a>,
    writer: Writer,
    moved: Vec<Index>,
    calls: Vec<PendingCall>,
    maps: Vec<Mobius<Writer>>,
    /// The paths from roots to split nodes that are being raised, top first.
    path: Vec<Index>,
}

impl Machine<'_> {
    fn then(&mut self, calls: impl IntoIterator<Item = PendingCall, IntoIter: DoubleEndedIterator>) {
        self.calls.extend(calls.into_iter().rev());
    }

    fn pop(&mut self) -> Mobius<Writer> {
        self.maps.pop().expect("every call leaves the maps that the next one takes")
    }

    fn perform(&mut self, call: PendingCall) {
        let Trees { tape, joins, inner, .. } = self.trees;
        match call {
            PendingCall::Write(index) if self.moved[index as usize] != NOWHERE => {}
            PendingCall::Write(index)
                if joins[index as usize] && tape.op(index).children().any(|c| inner[c as usize]) =>
            {
                self.calls.push(PendingCall::Divide(index));
                self.compress(index);
            }
            PendingCall::Write(index) => {
                self.calls.push(PendingCall::Copy(index));
                let [left, right] = tape.op(index).operands();
                self.then([left.min(right), left.max(right)].into_iter().flatten().map(PendingCall::Write));
            }
            PendingCall::Copy(index) => self.copy(index),
            PendingCall::Divide(index) => {
                let Mobius { b, d, .. } = self.pop();
                self.moved[index as usize] = self.writer.quotient(b, d);
            }
            PendingCall::Fraction(index) if inner[index as usize] => self.compress(index),
            PendingCall::Fraction(index) if self.moved[index as usize] != NOWHERE => self.push_operand(index),
            PendingCall::Fraction(index)
                if tape.op(index).children().all(|child| tape.is_constant(child)) =>
            {
                tape.op(index).children().chain([index]).for_each(|entry| self.copy(entry));
                self.push_operand(index);
            }
            PendingCall::Fraction(index) => {
                self.then([PendingCall::Write(index), PendingCall::Operand(index)])
            }
            PendingCall::Operand(index) => self.push_operand(index),
            PendingCall::Raise { start, end } => self.raise(start, end),
            PendingCall::Substitute(operator) => {
                let outer = match Step::of(tape.op(operator), self.trees.heavy(operator)) {
                    Some((step, _)) => {
                        let Mobius { b, d, .. } = self.pop();
                        Mobius::step(step, b, d)
                    }
                    None => Mobius::scaling(Writer::neg(Writer::one())),
                };
                self.put_on_top(&outer);
            }
            PendingCall::Compose => {
                let outer = self.pop();
                self.put_on_top(&outer);
            }
            PendingCall::ReleasePath(length) => self.path.truncate(length),
        }
    }

    /// Writes an entry as it is, unless it has a place. Its operands have theirs.
    #[inline]
    fn copy(&mut self, index: Index) {
        let (tape, moved) = (self.trees.tape, &mut self.moved);
        if moved[index as usize] == NOWHERE {
            moved[index as usize] = self.writer.tape.push_from(tape, tape.op(index), |c| moved[c as usize]);
        }
    }

    fn push_operand(&mut self, index: Index) {
        let operand = Term::Signed { negative: false, of: Some(self.moved[index as usize]) };
        self.maps.push(Mobius::constant(operand, Writer::one()));
    }

    fn put_on_top(&mut self, outer: &Mobius<Writer>) {
        let inner = self.pop();
        self.maps.push(outer.after(&inner, &mut self.writer));
    }

    /// Compresses the operands of the split node, and raises it to the root.
    fn compress(&mut self, root: Index) {
        let start = self.path.len();
        let x = self.split(root, self.trees.weight(root) / 2.0);
        self.calls.push(PendingCall::ReleasePath(start));
        self.substitute_and_raise(x, start, self.path.len());
        self.calls.push(PendingCall::Fraction(self.trees.heavy(x)));
    }

    /// The lowest node of the tree that weighs at least `weight`, following heavy operands.
    /// The nodes above it are appended to the path.
    fn split(&mut self, mut node: Index, weight: f64) -> Index {
        loop {
            let heavy = self.trees.heavy(node);
            if !self.trees.inner[heavy as usize] || self.trees.weights[heavy as usize] < weight {
                return node;
            }
            self.path.push(node);
            node = heavy;
        }
    }

    /// Splits the path at its middle weight, and raises both parts.
    fn raise(&mut self, start: usize, end: usize) {
        if start == end {
            return self.maps.push(Mobius::scaling(Writer::one()));
        }
        let (trees, path) = (self.trees, &self.path[start..end]);
        let (top, bottom) = (trees.weight(path[0]), trees.weight(trees.heavy(path[path.len() - 1])));
        let middle = (top + bottom) / 2.0;
        let y = if bottom < middle {
            start + path[1..].partition_point(|&node| trees.weights[node as usize] >= middle)
        } else {
            start.midpoint(end)
        };
        self.substitute_and_raise(self.path[y], start, y);
        self.calls.push(PendingCall::Raise { start: y + 1, end });
    }

    /// Once a map for its heavy operand is there, takes it through `node` and then through `path[start..end]`.
    fn substitute_and_raise(&mut self, node: Index, start: usize, end: usize) {
        if start < end {
            self.then([PendingCall::Raise { start, end }, PendingCall::Compose]);
        }
        self.calls.push(PendingCall::Substitute(node));
        if let Some((_, light)) = Step::of(self.trees.tape.op(node), self.trees.heavy(node)) {
            self.calls.push(PendingCall::Fraction(light));
        }
    }
}
