//! A long sum is zero if its terms fall into groups that are. The groups are guessed, and each is proved alone,
//! so that the roots of one do not raise the degree of another.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::excerpt::{ENTRY_COST, Excerpt, Verdict, by_algebra};
use super::facts::Facts;
use super::proof::Proof;
use crate::guess::subsets::vanishing_subsets;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::tape::{Index, Op};

/// Sums with fewer terms are left to the algebra.
const LEAST_TERMS: usize = 5;

/// Records an entry as zero if it is shown to be.
pub(crate) fn prove_by_groups(
    facts: &mut Facts,
    index: Index,
    meter: &mut Meter,
    budget: u64,
    keep_going: &dyn Fn() -> bool,
) -> Metered<()> {
    let enclosure = facts.update(index, facts.op(index));
    if enclosure.is_unknown() {
        return Err(Failure::Undecided);
    } else if enclosure.contains_zero()
        && !enclosure.is_zero()
        && let Some(proof) = prove_zero(facts, index, meter, budget, keep_going)?
    {
        facts.found_zero(index, proof);
    }
    Ok(())
}

/// An entry as a sum of multiples of other entries.
fn terms(facts: &Facts, top: Index, meter: &mut Meter) -> Metered<Vec<(Index, i32)>> {
    let (mut waiting, mut terms) = (BTreeMap::from([(top, 1i32)]), Vec::new());
    while let Some((index, count)) = waiting.pop_last() {
        meter.charge(ENTRY_COST)?;
        let parts = match facts.op(index) {
            _ if count == 0 || facts.enclosure(index).is_zero() => continue,
            Op::Add(a, b) => [(a, 1), (b, 1)],
            Op::Sub(a, b) => [(a, 1), (b, -1)],
            Op::Neg(a) => [(a, -1), (a, 0)],
            _ => {
                terms.push((index, count));
                continue;
            }
        };
        for (part, sign) in parts {
            let total = waiting.entry(part).or_insert(0);
            *total = (i64::from(*total) + sign * i64::from(count)).try_into().or(Err(Failure::Undecided))?;
        }
    }
    Ok(terms)
}

fn prove_zero(
    facts: &Facts,
    top: Index,
    meter: &mut Meter,
    budget: u64,
    keep_going: &dyn Fn() -> bool,
) -> Metered<Option<Proof>> {
    let terms = terms(facts, top, meter)?;
    if terms.len() < LEAST_TERMS {
        return Ok(None);
    }
    let value = |&(index, count): &(Index, i32)| facts.enclosure(index) * Enclosure::point(count.into());
    let guess = vanishing_subsets(&terms.iter().map(value).collect::<Vec<_>>(), meter, budget / 2)?;
    let failure = if guess.is_complete { Failure::Undecided } else { Failure::TooCostly };
    if guess.subsets.is_empty() {
        return Err(failure);
    }

    // Each term is taken out at most once, and only with a group that is zero.
    let (mut left, mut strongest) = (terms.into_iter().map(Some).collect::<Vec<_>>(), Proof::Cancellation);
    let mut is_zero = |group: &[(Index, i32)]| {
        let mut excerpt = Excerpt::new(facts, group.iter().map(|term| term.0));
        let zero = excerpt.push(Op::Double(0.0));
        group.iter().fold(zero, |sum, &(index, count)| {
            let count = excerpt.push(Op::Double(count.into()));
            let term = excerpt.push(Op::Mul(count, excerpt.place(index)));
            excerpt.push(Op::Add(sum, term))
        });
        let allowance = budget.saturating_sub(meter.spent());
        let (verdict, cost) =
            by_algebra(&mut Facts::new(&excerpt.tape, &excerpt.known), allowance, keep_going);
        meter.charge(cost + ENTRY_COST * excerpt.tape.len() as u64)?;
        match verdict {
            Verdict::Zero(proof) => strongest = strongest.stronger(proof),
            Verdict::TooCostly => return Err(Failure::TooCostly),
            Verdict::NotZero | Verdict::Open => return Ok(false),
        }
        Ok(true)
    };
    let mut rest = Vec::new();
    for subset in guess.subsets {
        let group: Vec<_> = subset.into_iter().filter_map(|place| left[place].take()).collect();
        if !is_zero(&group)? {
            rest.extend(group);
        }
    }
    rest.extend(left.into_iter().flatten());
    if is_zero(&rest)? { Ok(Some(strongest)) } else { Err(failure) }
}
