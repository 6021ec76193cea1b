//! Equal subexpressions once: it settles `x - x`, and keeps the degree in the separation bound small.

use alloc::vec::Vec;

use hashbrown::HashMap;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::polynomial::Definition;
use crate::trusted::tape::{Index, Leaf, NOWHERE, Op, Tape};

/// The tape with every repeated subexpression kept once, and where each entry went. The root stays last.
pub(crate) fn merge(tape: &Tape) -> (Tape, Vec<Index>) {
    let mut merger = Merger::default();
    merger.merged.ops.reserve(tape.len());
    merger.first_parent.reserve(tape.len());
    let mut moved: Vec<Index> = Vec::with_capacity(tape.len());
    for (index, &op) in tape.ops.iter().enumerate() {
        let op = op.map_children(|child| moved[child as usize]);
        let next = merger.merged.len() as Index;
        let place = merger.place(tape, op, next);
        if place == next || index + 1 == tape.len() {
            merger.first_parent.push(NOWHERE);
            moved.push(merger.merged.push_from(tape, op, |child| child));
        } else {
            moved.push(place);
        }
    }
    (merger.merged, moved)
}

/// What makes two operations equal: the kind, the newest operand, and the other operand or the degree.
type Key = (u8, Index, u32);

#[derive(Default)]
struct Merger<'a> {
    merged: Tape,
    /// For each entry, the first operation whose newest operand it is. Most operations are such a first
    /// one, and need no hashing.
    first_parent: Vec<Index>,
    later_parents: HashMap<Key, Index>,
    doubles: HashMap<u64, Index>,
    long_numbers: HashMap<&'a Dyadic, Index>,
    polynomial_roots: HashMap<Definition<'a>, Index>,
}

impl<'a> Merger<'a> {
    /// The entry that equals `op`; `next` if there is none yet.
    #[inline]
    fn place(&mut self, source: &'a Tape, op: Op, next: Index) -> Index {
        let Some(key) = key(op) else { return self.place_of_leaf(source, op, next) };
        let first = &mut self.first_parent[key.1 as usize];
        if *first == NOWHERE {
            *first = next;
            next
        } else if self::key(self.merged.op(*first)) == Some(key) {
            *first
        } else {
            *self.later_parents.entry(key).or_insert(next)
        }
    }

    fn place_of_leaf(&mut self, source: &'a Tape, op: Op, next: Index) -> Index {
        let double = match op {
            Op::Double(x) => x,
            Op::Leaf(leaf) => match &source.leaves[leaf as usize] {
                Leaf::Exact(value) => match as_double(value) {
                    Some(x) => x,
                    None => return *self.long_numbers.entry(value).or_insert(next),
                },
                Leaf::Algebraic(root) => {
                    return *self.polynomial_roots.entry(root.definition()).or_insert(next);
                }
                Leaf::Cached(_) => return next,
            },
            _ => return next,
        };
        // Adding zero turns -0.0 into 0.0.
        *self.doubles.entry((double + 0.0).to_bits()).or_insert(next)
    }
}

#[inline]
fn key(op: Op) -> Option<Key> {
    let (kind, a, b) = match op {
        Op::Double(_) | Op::Leaf(_) => return None,
        Op::Neg(a) => return Some((0, a, 0)),
        Op::Abs(a) => return Some((1, a, 0)),
        Op::Root(a, degree) => return Some((2, a, degree)),
        Op::InverseRoot(a, degree) => return Some((3, a, degree)),
        Op::Add(a, b) => (4, a, b),
        Op::Mul(a, b) => (5, a, b),
        Op::Sub(a, b) => (6 + u8::from(a < b), a, b),
        Op::Div(a, b) => (8 + u8::from(a < b), a, b),
    };
    Some((kind, a.max(b), a.min(b)))
}

fn as_double(value: &Dyadic) -> Option<f64> {
    let (bits, exponent) = (value.bit_length(), value.lowest_exponent());
    if bits > 53 || exponent < -1074 || exponent > 1024 - bits as i64 {
        return None;
    }
    let significand = i64::try_from(value.to_parts().0).ok()?;
    Some(libm::scalbn(significand as f64, exponent as i32))
}
