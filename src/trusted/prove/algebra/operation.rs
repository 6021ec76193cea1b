//! The value of one entry of a tape.

use core::cmp::Ordering;

use super::Algebra;
use super::form::Form;
use super::pile::{Heap, Pile};
use super::quotient::Quotient;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Metered};
use crate::trusted::tape::{Leaf, Op, Tape};

type Input = (Pile, Enclosure);

/// An operation that is defined, on the values of its operands.
pub(super) fn apply(
    algebra: &mut Algebra,
    tape: &Tape,
    op: Op,
    a: Option<Input>,
    b: Option<Input>,
) -> Metered<Pile> {
    if let Op::Leaf(leaf) = op {
        return match &tape.leaves[leaf as usize] {
            Leaf::Exact(x) => {
                algebra.meter.write(x.bit_length() / 64)?;
                Ok(Quotient::from(Form::number(x.clone().into())).into())
            }
            Leaf::Algebraic(root) => Ok(Quotient::from(algebra.algebraic(root)?).into()),
            cached @ Leaf::Cached(_) => Ok(Quotient::from(algebra.opaque(cached.enclosure())?).into()),
        };
    }
    let ((a, enclosure), b) = (a.ok_or(Failure::Undecided)?, b.ok_or(Failure::Undecided));
    match op {
        Op::Neg(_) => Ok(a.negated()),
        Op::Add(..) => algebra.combine(Heap::Sum, a, b?.0),
        Op::Sub(..) => algebra.combine(Heap::Sum, a, b?.0.negated()),
        Op::Mul(..) => algebra.combine(Heap::Product, a, b?.0),
        Op::Div(..) => {
            let (divisor, enclosure) = b?;
            let divisor = algebra.value_of(divisor)?;
            let inverse = algebra.invert(&divisor, enclosure)?;
            algebra.combine(Heap::Product, a, inverse.into())
        }
        Op::Abs(_) => {
            let sign = enclosure.sign().map_or_else(|| exact_sign(algebra, a.clone()), Ok)?;
            Ok(if sign == Ordering::Less { a.negated() } else { a })
        }
        Op::Root(_, degree) => {
            let radicand = algebra.value_of(a)?;
            Ok(algebra.root(&radicand, degree, enclosure)?.into())
        }
        Op::Double(_) | Op::Leaf(_) | Op::InverseRoot(..) => Err(Failure::Undecided),
    }
}

fn exact_sign(algebra: &mut Algebra, pile: Pile) -> Metered<Ordering> {
    let value = algebra.value_of(pile)?;
    algebra.quotient_sign(&value)
}
