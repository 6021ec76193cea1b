//! The first entries of a tape, with twins replaced, and proofs about the last that look only a few operations deep.
//!
//! The algebra knows nothing of an unknown but its enclosure, so a zero that it finds is a zero of the whole.

use alloc::vec::Vec;

use super::excerpt::{Excerpt, Verdict, by_algebra};
use super::facts::{Claim, Facts};
use crate::trusted::tape::{Index, Op};

/// What the last entry may be: zero, or like an earlier one.
#[derive(Clone, Copy)]
pub(crate) enum Conjecture {
    Zero,
    Equal(Index),
    Opposite(Index),
}

/// All calls are about one tape.
#[derive(Default)]
pub(crate) struct Prefix {
    ops: Vec<Op>,
    /// The earlier entry that has the same value, or the entry itself.
    stand_ins: Vec<Index>,
}

impl Prefix {
    pub(crate) fn ops(&self) -> &[Op] {
        &self.ops
    }

    /// Takes in the next entry, and brings its enclosure up to date.
    pub(crate) fn extend(&mut self, facts: &mut Facts) -> Index {
        let index = self.ops.len() as Index;
        let op = facts.op(index).map_children(|child| self.stand_ins[child as usize]);
        self.ops.push(op);
        self.stand_ins.push(index);
        facts.update(index, op);
        index
    }

    /// Records the conjecture if it holds with unknowns for the entries that are not open. Also says what that cost.
    pub(crate) fn test(
        &mut self,
        facts: &mut Facts,
        conjecture: Conjecture,
        is_open: impl Fn(Index) -> bool,
        (allowance, keep_going): (u64, &dyn Fn() -> bool),
    ) -> (Verdict, u64) {
        let last = self.ops.len() as Index - 1;
        let twin = match conjecture {
            Conjecture::Zero => None,
            Conjecture::Equal(of) => Some((of, false)),
            Conjecture::Opposite(of) => Some((of, true)),
        };
        let tops = [last].into_iter().chain(twin.map(|twin| twin.0));
        let mut excerpt = Excerpt::cut(facts, tops, |index| is_open(index).then(|| self.ops[index as usize]));
        if excerpt.known.iter().any(|enclosure| enclosure.is_unknown()) {
            return (Verdict::TooCostly, 0);
        } else if let Some((of, is_opposite)) = twin {
            assert!(of < last && last < facts.tape.root(), "a twin is earlier, and the root has none");
            let (a, b) = (excerpt.place(last), excerpt.place(of));
            excerpt.push(if is_opposite { Op::Add(a, b) } else { Op::Sub(a, b) });
        }
        let (verdict, cost) =
            by_algebra(&mut Facts::new(&excerpt.tape, &excerpt.known), allowance, keep_going);
        match (&verdict, twin) {
            (&Verdict::Zero(proof), None) => facts.found_zero(last, proof),
            (&Verdict::Zero(proof), Some((of, is_opposite))) => {
                if is_opposite {
                    self.ops[last as usize] = Op::Neg(of);
                } else {
                    self.stand_ins[last as usize] = of;
                }
                facts.found_twin(last, Claim::Twin { of, is_opposite }, proof);
            }
            _ => {}
        }
        (verdict, cost)
    }
}
