//! The separation bound for functions of the roots of a polynomial, with the low degree that symmetry gives.
//!
//! Read an entry as a rational function of its roots of polynomials and of its radicals. Call two roots of one
//! polynomial alike if swapping them changes neither that function nor the operand of any radical. A conjugate of
//! the entry is the same function at permuted roots, with some value for each radical. Swaps generate all
//! permutations within a block of roots that are alike, so only the *set* that each block goes to matters. That
//! leaves `n! / ((n - k)! b1! b2! ...)` choices for blocks of `b1 + b2 + ... = k` among `n` roots, and `d` for each
//! radical of degree `d`. An absolute value is a radical with one choice: its operand times a fixed sign.
//!
//! A swap is tested with unknowns in place of the roots and radicals. What another prover finds then holds all over
//! an open box, and so it is an identity of rational functions.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;

use super::cancel::Cancel;
use super::excerpt::{ENTRY_COST, Excerpt, Verdict, by_algebra};
use super::facts::Facts;
use super::merge::merge;
use super::proof::Proof;
use super::prover::{Prover, Standing};
use super::sizes::Sizes;
use crate::trusted::bigfloat::{Ball, Dyadic, Magnitude};
use crate::trusted::interval::Log;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::Definition;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

#[derive(Default)]
pub(crate) struct Symmetry {
    /// The entries that have been looked at, in the order of the tape, with their least magnitudes.
    bounds: Vec<(Index, Option<Log>)>,
}

impl Prover for Symmetry {
    fn new(_: &Facts) -> Self {
        Self::default()
    }

    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
        let (mut meter, uses) = (Meter::new(keep_going), facts.uses());
        meter.allow(budget);
        let mut standing = Standing { lacked_signs: true, ..Standing::default() };
        for index in (0..=facts.tape.root()).filter(|&index| uses[index as usize] > 0) {
            let op = facts.op(index);
            let enclosure = facts.update(index, op);
            if !matches!(op, Op::Add(..) | Op::Sub(..)) || !enclosure.contains_zero() || enclosure.is_zero() {
                continue;
            }
            let place = self.bounds.partition_point(|bound| bound.0 < index);
            if self.bounds.get(place).is_none_or(|bound| bound.0 != index) {
                let least = if standing.ran_short {
                    Err(Failure::TooCostly)
                } else {
                    least_magnitude(facts, index, &mut Tester { meter: &mut meter, budget, keep_going })
                };
                standing.ran_short = least.is_err();
                let Ok(least) = least else { continue };
                self.bounds.insert(place, (index, least));
            }
            if self.bounds[place].1.is_some_and(|least| Log::of_magnitude(enclosure) < least) {
                facts.found_zero(index, Proof::Symmetry);
            }
        }
        standing
    }
}

/// At most the magnitude of a defined entry, unless it is zero.
pub(super) fn least_magnitude(facts: &Facts, top: Index, tester: &mut Tester) -> Metered<Option<Log>> {
    // Merging gives each root one entry.
    let tape = merge(&Excerpt::new(facts, [top].into_iter()).tape).0;
    tester.meter.charge(3 * ENTRY_COST * tape.len() as u64)?;
    let Some(sizes) = Sizes::of_root(&tape) else { return Ok(None) };

    let (mut degree, mut families) = (1u128, Vec::<(&[IBig], Vec<Index>)>::new());
    for (index, &op) in (0..).zip(&tape.ops) {
        match op {
            Op::Root(_, choices) => degree = degree.saturating_mul(choices.into()),
            Op::Leaf(leaf) => {
                let Leaf::Algebraic(root) = &tape.leaves[leaf as usize] else { continue };
                let Definition::Polynomial(polynomial, _) = root.definition() else {
                    degree = degree.saturating_mul(root.degree());
                    continue;
                };
                tester.meter.charge(10 * families.len() as u64)?;
                match families.iter_mut().find(|family| family.0 == polynomial) {
                    Some(family) => family.1.push(index),
                    None => families.push((polynomial, vec![index])),
                }
            }
            _ => {}
        }
    }
    let generic = Generic::new(&tape);
    for (polynomial, mut roots) in families {
        let mut free = polynomial.len() as u128 - 1;
        while let Some(first) = roots.pop() {
            if degree > u128::from(u32::MAX) {
                return Ok(None);
            }
            let (mut others, mut size) = (Vec::new(), 1u128);
            for root in roots {
                if tester.are_alike(&generic, first, root)? { size += 1 } else { others.push(root) }
            }
            degree = degree.saturating_mul(binomial(free, size).unwrap_or(u128::MAX));
            (roots, free) = (others, free - size);
        }
    }
    Ok(u32::try_from(degree).ok().map(|degree| sizes.least_by_height(degree)))
}

fn binomial(count: u128, size: u128) -> Option<u128> {
    (0..size.min(count - size)).try_fold(1u128, |product, i| Some(product.checked_mul(count - i)? / (i + 1)))
}

/// A tape with unknowns for its roots and radicals. Every entry keeps its place.
struct Generic {
    tape: Tape,
    /// The entries that a swap must leave as they are.
    invariants: Vec<Index>,
}

impl Generic {
    fn new(source: &Tape) -> Self {
        let (mut tape, mut invariants, mut state) = (Tape::default(), vec![source.root()], 1u64);
        for (index, &op) in (0..).zip(&source.ops) {
            match op {
                Op::Root(a, _) | Op::InverseRoot(a, _) | Op::Abs(a) => invariants.push(a),
                Op::Leaf(_) if !source.is_constant(index) => {}
                _ => {
                    tape.push_from(source, op, |child| child);
                    continue;
                }
            }
            // Any box would be sound. In a small one, far from special points, false identities show at once.
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let midpoint = Dyadic::from_word((1 << 40 | state >> 24) as i64, -40);
            tape.push_leaf(Leaf::Cached(Ball { midpoint, radius: Magnitude::power_of_two(-60) }));
        }
        Self { tape, invariants }
    }

    /// The tape continued by what a swap changes in the invariants, and the entries of those differences.
    fn differences(&self, a: Index, b: Index) -> (Tape, Vec<Index>) {
        let (mut tape, mut images) = (self.tape.clone(), (0..=self.tape.root()).collect::<Vec<_>>());
        images.swap(a as usize, b as usize);
        for (index, &op) in self.tape.ops.iter().enumerate() {
            if op.children().any(|child| images[child as usize] != child) {
                images[index] = tape.push(op.map_children(|child| images[child as usize]));
            }
        }
        let changed = self.invariants.iter().filter(|&&index| images[index as usize] != index);
        let differences: Vec<_> =
            changed.map(|&index| tape.push(Op::Sub(index, images[index as usize]))).collect();
        // Provers look at what the root needs.
        differences.iter().copied().reduce(|sum, difference| tape.push(Op::Add(sum, difference)));
        (tape, differences)
    }
}

pub(super) struct Tester<'a, 'm> {
    pub(super) meter: &'a mut Meter<'m>,
    pub(super) budget: u64,
    pub(super) keep_going: &'a dyn Fn() -> bool,
}

impl Tester<'_, '_> {
    fn are_alike(&mut self, generic: &Generic, a: Index, b: Index) -> Metered<bool> {
        let (tape, differences) = generic.differences(a, b);
        self.meter.charge(ENTRY_COST / 2 * tape.len() as u64)?;
        let known = tape.enclosures();
        if !differences.iter().all(|&index| known[index as usize].contains_zero()) {
            return Ok(false);
        }
        let mut facts = Facts::new(&tape, &known);
        let all_vanish = |facts: &Facts| differences.iter().all(|&index| facts.enclosure(index).is_zero());
        self.meter.charge(2 * ENTRY_COST * tape.len() as u64)?;
        let allowance = self.budget.saturating_sub(self.meter.spent());
        Cancel.run(&mut facts, allowance, self.keep_going);
        if all_vanish(&facts) {
            return Ok(true);
        }
        let (verdict, cost) = by_algebra(&mut facts, allowance, self.keep_going);
        self.meter.charge(cost)?;
        if matches!(verdict, Verdict::TooCostly) { Err(Failure::TooCostly) } else { Ok(all_vanish(&facts)) }
    }
}

#[cfg(test)]
mod tests {
    use super::{Facts, Log, Op, Prover, Symmetry, Tape, vec};
    use crate::trusted::interval::{Enclosure, Interval};

    #[test]
    fn a_value_may_be_as_small_as_its_bound() {
        let mut tape = Tape::default();
        let [one, tiny] = [1.0, libm::scalbn(1.0, -100)].map(|x| tape.push(Op::Double(x)));
        let sum = tape.push(Op::Add(one, tiny));
        let root = tape.push(Op::Sub(sum, one));
        let mut known = tape.enclosures();
        known[root as usize] = Enclosure::new(Interval { lo: 0.0, hi: 1.0 }, -100);
        let mut facts = Facts::new(&tape, &known);
        Symmetry { bounds: vec![(root, Some(Log::whole(-100)))] }.run(&mut facts, 0, &|| true);
        assert!(!facts.has_zero());
    }
}
