//! Sizes and depths of a tape.

use alloc::vec::Vec;

use super::{Index, Leaf, Op, Tape, both};

impl Op {
    /// Whether it has operands. These are the paper's operator nodes.
    #[inline]
    pub(crate) fn is_operator(self) -> bool {
        !matches!(self, Self::Double(_) | Self::Leaf(_))
    }
}

impl Tape {
    /// Whether an entry is a leaf that takes no work to evaluate.
    #[inline]
    pub(crate) fn is_constant(&self, index: Index) -> bool {
        match self.op(index) {
            Op::Double(_) => true,
            Op::Leaf(leaf) => !matches!(self.leaves[leaf as usize], Leaf::Algebraic(_)),
            _ => false,
        }
    }

    /// Whether an entry rounds. Negations and absolute values do not, and hand their share of the error on.
    #[inline]
    pub(crate) fn rounds(&self, op: Op) -> bool {
        match op {
            Op::Double(_) | Op::Neg(_) | Op::Abs(_) => false,
            Op::Leaf(leaf) => matches!(self.leaves[leaf as usize], Leaf::Algebraic(_)),
            _ => true,
        }
    }

    pub(crate) fn operators(&self) -> usize {
        self.ops.iter().filter(|op| op.is_operator()).count()
    }

    /// Folds the tape from the leaves up: `combine` gets an entry's position and its operands' results.
    #[inline]
    pub(crate) fn bottom_up<T: Copy>(&self, mut combine: impl FnMut(usize, [Option<T>; 2]) -> T) -> Vec<T> {
        let mut results: Vec<T> = Vec::with_capacity(self.len());
        for (index, op) in self.ops.iter().enumerate() {
            let operands = both(op.operands(), |child| Some(results[child? as usize]));
            results.push(combine(index, operands));
        }
        results
    }

    /// For each entry, the most operators on a path from it to a leaf.
    pub(crate) fn depths(&self) -> Vec<u32> {
        self.bottom_up(|_, [left, right]: [Option<u32>; 2]| left.max(right).map_or(0, |depth| depth + 1))
    }

    pub(crate) fn depth(&self) -> usize {
        self.depths()[self.root() as usize] as usize
    }
}
