//! The flat form of a graph: operations in an array, children first, the root last.
//!
//! Every later stage reads and writes tapes, so none of them recurses or touches the user's graph.

mod dot;
mod leaf;
mod number;
mod record;
mod shape;

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::field::Field;

pub(crate) use leaf::Leaf;
pub(super) use record::Recorder;
pub(crate) use record::{Recording, Reuse, record};

/// A position on a tape.
pub(crate) type Index = u32;
/// Stands for an entry that a rewritten tape no longer has.
pub(crate) const NOWHERE: Index = Index::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Op {
    /// A finite double.
    Double(f64),
    /// A position in [`Tape::leaves`].
    Leaf(u32),
    Neg(Index),
    Abs(Index),
    Add(Index, Index),
    Sub(Index, Index),
    Mul(Index, Index),
    Div(Index, Index),
    /// The real root of a degree of at least 2.
    Root(Index, u32),
    /// One over the real root of a degree of at least 1. Only restructuring writes it.
    InverseRoot(Index, u32),
}

/// Maps a pair. The array's own `map` is often not inlined, which shows in every pass over a tape.
#[inline(always)]
pub(crate) fn both<T, U>([left, right]: [T; 2], mut map: impl FnMut(T) -> U) -> [U; 2] {
    [map(left), map(right)]
}

impl Op {
    #[inline]
    pub(crate) fn operands(self) -> [Option<Index>; 2] {
        match self {
            Self::Double(_) | Self::Leaf(_) => [None, None],
            Self::Neg(a) | Self::Abs(a) | Self::Root(a, _) | Self::InverseRoot(a, _) => [Some(a), None],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) | Self::Div(a, b) => [Some(a), Some(b)],
        }
    }

    /// The operands from left to right; one that is used twice comes twice.
    #[inline]
    pub(crate) fn children(self) -> impl Iterator<Item = Index> {
        let [mut next, mut after] = self.operands();
        core::iter::from_fn(move || core::mem::replace(&mut next, after.take()))
    }

    #[inline]
    pub(crate) fn map_children(self, mut new: impl FnMut(Index) -> Index) -> Self {
        match self {
            Self::Double(_) | Self::Leaf(_) => self,
            Self::Neg(a) => Self::Neg(new(a)),
            Self::Abs(a) => Self::Abs(new(a)),
            Self::Add(a, b) => Self::Add(new(a), new(b)),
            Self::Sub(a, b) => Self::Sub(new(a), new(b)),
            Self::Mul(a, b) => Self::Mul(new(a), new(b)),
            Self::Div(a, b) => Self::Div(new(a), new(b)),
            Self::Root(a, degree) => Self::Root(new(a), degree),
            Self::InverseRoot(a, degree) => Self::InverseRoot(new(a), degree),
        }
    }

    /// The operand whose sign must be known before this operation can run: a divisor or a radicand.
    #[inline]
    pub(crate) fn guarded(self) -> Option<Index> {
        match self {
            Self::Div(_, a) | Self::Root(a, _) | Self::InverseRoot(a, _) => Some(a),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tape {
    pub(crate) ops: Vec<Op>,
    pub(crate) leaves: Vec<Leaf>,
    /// The entries that hold generators of number fields, so that numbers share them.
    pub(crate) generators: Vec<(Field, Index)>,
}

impl Tape {
    pub(crate) fn len(&self) -> usize {
        self.ops.len()
    }

    pub(crate) fn root(&self) -> Index {
        self.ops.len() as Index - 1
    }

    #[inline]
    pub(crate) fn op(&self, index: Index) -> Op {
        self.ops[index as usize]
    }

    #[inline]
    pub(crate) fn push(&mut self, op: Op) -> Index {
        assert!(self.ops.len() < NOWHERE as usize, "a question may involve at most 2^32 - 1 nodes");
        self.ops.push(op);
        self.root()
    }

    pub(crate) fn push_leaf(&mut self, leaf: Leaf) -> Index {
        self.leaves.push(leaf);
        self.push(Op::Leaf(self.leaves.len() as u32 - 1))
    }

    pub(crate) fn push_exact(&mut self, value: Dyadic) -> Index {
        self.push_leaf(Leaf::Exact(value))
    }

    /// Appends an operation of another tape, whose children are already here.
    #[inline]
    pub(crate) fn push_from(&mut self, source: &Self, op: Op, new: impl FnMut(Index) -> Index) -> Index {
        match op {
            Op::Leaf(leaf) => self.push_leaf(source.leaves[leaf as usize].clone()),
            _ => self.push(op.map_children(new)),
        }
    }

    /// Makes an entry's value the root's.
    pub(crate) fn end_with(&mut self, index: Index) {
        if index != self.root() {
            let negated = self.push(Op::Neg(index));
            self.push(Op::Neg(negated));
        }
    }

    /// How many edges lead to each entry.
    pub(crate) fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0u32; self.len()];
        for op in &self.ops {
            op.children().for_each(|child| uses[child as usize] = uses[child as usize].saturating_add(1));
        }
        uses
    }

    /// The part of the tape that `root` depends on, and where each entry went.
    pub(crate) fn below(&self, root: Index) -> (Self, Vec<Index>) {
        let mut moved = vec![NOWHERE; self.len()];
        moved[root as usize] = 0;
        for index in (0..=root as usize).rev() {
            if moved[index] != NOWHERE {
                self.ops[index].children().for_each(|child| moved[child as usize] = 0);
            }
        }
        let mut tape = Self::default();
        for index in 0..=root as usize {
            if moved[index] != NOWHERE {
                moved[index] = tape.push_from(self, self.ops[index], |child| moved[child as usize]);
            }
        }
        (tape, moved)
    }

    /// Encloses an operation, given enclosures of the entries before it.
    #[inline]
    pub(crate) fn enclose(&self, op: Op, known: &[Enclosure]) -> Enclosure {
        let of = |index: Index| known[index as usize];
        match op {
            Op::Double(x) => Enclosure::point(x),
            Op::Leaf(leaf) => self.leaves[leaf as usize].enclosure(),
            Op::Neg(a) => -of(a),
            Op::Abs(a) => of(a).abs(),
            Op::Add(a, b) => of(a) + of(b),
            Op::Sub(a, b) if a == b => of(a) * Enclosure::ZERO,
            Op::Sub(a, b) => of(a) - of(b),
            Op::Mul(a, b) if a == b => of(a).abs() * of(a).abs(),
            Op::Mul(a, b) => of(a) * of(b),
            Op::Div(a, b) => of(a) / of(b),
            Op::Root(a, degree) => of(a).root(degree),
            Op::InverseRoot(a, degree) => Enclosure::point(1.0) / of(a).root(degree),
        }
    }

    /// An enclosure of every entry, at the precision of a double.
    pub(crate) fn enclosures(&self) -> Vec<Enclosure> {
        let mut known = Vec::with_capacity(self.len());
        for &op in &self.ops {
            known.push(self.enclose(op, &known));
        }
        known
    }
}
