//! Writes the first roots of a tape in generators that are, as a rule, independent.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Meter, Number};
use crate::trusted::prove::merge::merge;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

/// A longer number would lengthen the tape by more than it is worth.
const MAX_WORDS: u64 = 1000;

/// A tape of the same value, for one that is defined. What the meter refuses stays as it is.
pub(crate) fn over_one_tower(tape: &Tape, meter: &mut Meter) -> Tape {
    let mut is_needed = vec![false; tape.len()];
    for (index, &op) in tape.ops.iter().enumerate().rev() {
        is_needed[index] |= matches!(op, Op::Root(..));
        op.children().for_each(|child| is_needed[child as usize] |= is_needed[index]);
    }
    let (mut values, mut new, mut moved) = (Vec::new(), Tape::default(), Vec::<Index>::new());
    // The sum of the roots so far. Adding it to a root and taking it away brings that into its tower.
    let mut total = Number::Rational(Dyadic::zero().into());
    for (&op, is_needed) in tape.ops.iter().zip(is_needed) {
        let mut value = if is_needed { evaluate(tape, op, &values, meter) } else { None };
        let is_root = matches!(op, Op::Root(..));
        if is_root {
            value = value.and_then(|root| {
                let sum = total.sum(&root, meter).ok()?;
                sum.difference(&core::mem::replace(&mut total, sum.clone()), meter).ok()
            });
        }
        moved.push(match &value {
            Some(root) if is_root => new.push_number(root),
            _ => new.push_from(tape, op, |child| moved[child as usize]),
        });
        values.push(value.map(Box::new));
    }
    merge(&new.below(moved[tape.root() as usize]).0).0
}

fn evaluate(tape: &Tape, op: Op, values: &[Option<Box<Number>>], meter: &mut Meter) -> Option<Number> {
    let of = |index: Index| values[index as usize].as_deref();
    let mut value = match op {
        Op::Double(x) => Number::Rational(Dyadic::from_f64(x).into()),
        Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
            Leaf::Exact(x) => Number::Rational(x.clone().into()),
            _ => return None,
        },
        Op::Neg(a) => of(a)?.clone().negated(),
        Op::Add(a, b) => of(a)?.sum(of(b)?, meter).ok()?,
        Op::Sub(a, b) => of(a)?.difference(of(b)?, meter).ok()?,
        Op::Mul(a, b) => of(a)?.product(of(b)?, meter).ok()?,
        Op::Div(a, b) => of(a)?.quotient(of(b)?, meter).ok()??,
        Op::Root(a, degree) => of(a)?.root(degree, meter).ok()??,
        Op::Abs(_) | Op::InverseRoot(..) => return None,
    };
    meter.write(value.words()).and_then(|()| value.tidy(meter)).ok()?;
    (value.words() <= MAX_WORDS).then_some(value)
}
