//! One pass over a tape with [factored](super::factored) values. It proves equal what the sweep would expand to
//! exponentially many terms: long products of conjugates, huge powers, and towers that halve an angle.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::factored::{Factored, inverse};
use super::form::{Form, Join};
use super::{Algebra, Tables};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Meter, Metered};
use crate::trusted::prove::facts::Facts;
use crate::trusted::prove::proof::Proof;
use crate::trusted::prove::prover::{Prover, Standing};
use crate::trusted::tape::{Index, Leaf, Op};

pub(crate) struct Factoring;

impl Prover for Factoring {
    fn new(_: &Facts) -> Self {
        Self
    }

    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
        let mut algebra = Algebra { tables: &mut Tables::default(), meter: Meter::new(keep_going) };
        algebra.meter.allow(budget);
        let mut standing = Standing::default();
        let is_cut_off = pass(&mut algebra, facts, &mut standing).is_err();
        Standing { ran_short: standing.ran_short || is_cut_off, ..standing }
    }
}

/// The magnitudes of the entries that are known not to be zero, and still to be used. Signs are read off the facts.
type Magnitudes = Vec<Option<Rc<Factored>>>;

fn pass(algebra: &mut Algebra, facts: &mut Facts, standing: &mut Standing) -> Metered<()> {
    let (mut uses, mut values): (_, Magnitudes) = (facts.uses(), vec![None; facts.tape.len()]);
    let mut held = 0;
    for index in 0..=facts.tape.root() {
        if uses[index as usize] == 0 {
            continue;
        }
        algebra.meter.charge(100)?;
        let op = facts.op(index);
        let enclosure = facts.update(index, op);
        if enclosure.excludes_zero() {
            let value = magnitude(algebra, facts, &values, index);
            standing.ran_short |= value.is_err();
            let value = match value {
                Ok(Some(value)) => value,
                _ => algebra.opaque(enclosure.abs()).and_then(|form| algebra.factored(form))?,
            };
            held += 3 * value.len() as u64;
            algebra.meter.hold(held)?;
            values[index as usize] = Some(Rc::new(value));
        } else if enclosure.contains_zero()
            && let Some((a, b, Join::Minus)) = terms(facts, &values, op)
            && algebra.are_equal(a, b)?
        {
            facts.found_zero(index, Proof::Factors);
        } else {
            standing.lacked_signs |= !enclosure.is_zero() && index != facts.tape.root();
        }
        for child in op.children().map(|child| child as usize) {
            uses[child] = uses[child].saturating_sub(1);
            held -= values[child].take_if(|_| uses[child] == 0).map_or(0, |value| 3 * value.len() as u64);
        }
    }
    Ok(())
}

/// A sum or difference as `|a| ± |b|`, times the sign of `a`.
fn terms<'a>(facts: &Facts, values: &'a Magnitudes, op: Op) -> Option<(&'a Factored, &'a Factored, Join)> {
    let (Op::Add(a, b) | Op::Sub(a, b)) = op else { return None };
    let have_one_sign = facts.enclosure(a).sign()? == facts.enclosure(b).sign()?;
    let join = Join::minus_if(have_one_sign == matches!(op, Op::Sub(..)));
    Some((values[a as usize].as_deref()?, values[b as usize].as_deref()?, join))
}

/// Of an entry that is not zero. `None` if nothing short is known.
fn magnitude(
    algebra: &mut Algebra,
    facts: &Facts,
    values: &Magnitudes,
    index: Index,
) -> Metered<Option<Factored>> {
    let (op, sign) = (facts.op(index), facts.enclosure(index).sign());
    let is_negative = sign.is_some_and(|sign| sign.is_lt());
    let [a, b] = op.operands().map(|child| values[child? as usize].as_deref());
    let leaf = match (op, a, b) {
        (Op::Double(x), ..) => Form::number(Dyadic::from_f64(x).into()),
        (Op::Leaf(leaf), ..) => match &facts.tape.leaves[leaf as usize] {
            Leaf::Exact(x) => Form::number(x.clone().into()),
            _ => return Ok(None),
        },
        (Op::Neg(_) | Op::Abs(_), Some(a), _) => return algebra.product_of(a.iter().copied()).map(Some),
        (Op::Mul(..), Some(a), Some(b)) => return algebra.product_of(a.iter().chain(b).copied()).map(Some),
        (Op::Div(..), Some(a), Some(b)) => {
            return algebra.product_of(a.iter().copied().chain(inverse(b))).map(Some);
        }
        (Op::Root(_, degree), Some(a), _) => {
            algebra.tables.splitter.expect_degree(degree, &mut algebra.meter)?;
            algebra.meter.write(20 * a.len() as u64)?;
            return a
                .iter()
                .map(|&(generator, power)| Ok((generator, power.over(degree)?)))
                .collect::<Metered<_>>()
                .map(Some);
        }
        (Op::Add(_, other) | Op::Sub(_, other), Some(a), None)
        | (Op::Add(other, _) | Op::Sub(other, _), None, Some(a))
            if facts.enclosure(other).is_zero() =>
        {
            return algebra.product_of(a.iter().copied()).map(Some);
        }
        (Op::Add(left, _) | Op::Sub(left, _), ..) => {
            let Some((a, b, join)) = terms(facts, values, op) else { return Ok(None) };
            let Some((common, form)) = algebra.factored_sum(a, b, join)? else { return Ok(None) };
            let rest = algebra.factored(form.negated_if(sign != facts.enclosure(left).sign()))?;
            return algebra.product_of(common.into_iter().chain(rest)).map(Some);
        }
        _ => return Ok(None),
    };
    algebra.factored(leaf.negated_if(is_negative)).map(Some)
}
