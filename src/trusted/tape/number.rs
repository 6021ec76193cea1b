//! Writes exact numbers to a tape, as the operations that give them.

use alloc::sync::Arc;

use super::leaf::Leaf;
use super::{Index, Op, Tape};
use crate::trusted::number::field::{Field, Origin, Whole};
use crate::trusted::number::{Number, Rational, ShortFraction};

/// So many generators are remembered. Others are written again, which changes no value.
const SHARED_GENERATORS: usize = 64;

impl Tape {
    /// The value is the last entry, and a new one.
    pub(crate) fn push_number(&mut self, value: &Number) -> Index {
        let x = match value {
            Number::Rational(value) => return self.push_quotient(value),
            Number::Algebraic(x) => x,
        };
        let top = self.push_vector(x.field(), x.top()).expect("a zero is a fraction");
        let bottom = self.push_integer(x.bottom());
        self.push(Op::Div(top, bottom))
    }

    pub(crate) fn push_short(&mut self, x: ShortFraction) -> Index {
        if !x.has_double_parts() {
            return self.push_quotient(&x.into());
        }
        let (top, bottom) =
            (self.push(Op::Double(x.parts().0 as f64)), self.push(Op::Double(x.parts().1 as f64)));
        self.push(Op::Div(top, bottom))
    }

    fn push_quotient(&mut self, value: &Rational) -> Index {
        let top = self.push_exact(value.top().clone());
        if value.bottom().is_one() {
            return top;
        }
        let bottom = self.push_exact(value.bottom().clone());
        self.push(Op::Div(top, bottom))
    }

    fn push_integer(&mut self, value: &Whole) -> Index {
        self.push_exact(value.to_dyadic().into_owned())
    }

    /// Horner's rule at each step of the tower. A zero vector writes nothing.
    fn push_vector(&mut self, field: &Field, vector: &[Whole]) -> Option<Index> {
        let Some(step) = field.last_step() else {
            return vector.first().filter(|a| !a.is_zero()).map(|a| self.push_integer(a));
        };
        vector.chunks(step.below().degree()).rev().fold(None, |higher, block| {
            let higher = higher.map(|higher| {
                let generator = self.push_generator(field);
                self.push(Op::Mul(higher, generator))
            });
            match (higher, self.push_vector(step.below(), block)) {
                (Some(higher), Some(block)) => Some(self.push(Op::Add(higher, block))),
                (higher, block) => higher.or(block),
            }
        })
    }

    fn push_generator(&mut self, field: &Field) -> Index {
        if let Some((_, index)) = self.generators.iter().rev().find(|(known, _)| known.is(field)) {
            return *index;
        }
        let step = field.last_step().expect("the fractions have no generator");
        let index = match step.origin() {
            Origin::Radical => {
                let radicand = self.push_vector(step.below(), step.rule()).expect("a radicand is positive");
                self.push(Op::Root(radicand, step.power() as u32))
            }
            Origin::Isolated { root, scale, .. } => {
                let (root, scale) =
                    (self.push_leaf(Leaf::Algebraic(Arc::clone(root))), self.push_integer(scale));
                self.push(Op::Mul(root, scale))
            }
        };
        if self.generators.len() == SHARED_GENERATORS {
            self.generators.remove(0);
        }
        self.generators.push((field.clone(), index));
        index
    }
}
