//! The separation bound: a value that is closer to zero than its [`Sizes`] allow is zero.
//!
//! The degree is taken to be the product of the degrees of the distinct roots in it.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::facts::Facts;
use super::proof::Proof;
use super::prover::{Prover, Standing};
use super::sizes::Sizes;
use crate::trusted::interval::Log;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

/// Records as zero every entry whose enclosure lies below its bound, and uses that for the entries above it.
pub(crate) struct Separation;

impl Prover for Separation {
    fn new(_: &Facts) -> Self {
        Self
    }

    fn run(&mut self, facts: &mut Facts, _: u64, _: &dyn Fn() -> bool) -> Standing {
        let mut table = SizeTable::default();
        table.entries.reserve(facts.tape.len());
        for index in 0..=facts.tape.root() {
            let op = facts.op(index);
            let enclosure = facts.update(index, op);
            let mut entry = if enclosure.is_unknown() { None } else { table.entry(facts.tape, index, op) };
            let is_below =
                || table.least_magnitude(entry).is_some_and(|least| Log::of_magnitude(enclosure) < least);
            if enclosure.is_zero() || (enclosure.contains_zero() && is_below()) {
                facts.found_zero(index, Proof::SeparationBound);
                entry = Some((Sizes::ZERO, NO_ROOTS));
            }
            table.entries.push(entry);
        }
        Standing { lacked_signs: true, ..Standing::default() }
    }
}

/// For each entry, at most the logarithm of its magnitude, unless it is zero or undefined.
#[cfg(test)]
pub(super) fn of_entries(tape: &Tape) -> Vec<Option<Log>> {
    let mut table = SizeTable::default();
    for (index, &op) in (0..).zip(&tape.ops) {
        let entry = table.entry(tape, index, op);
        table.entries.push(entry);
    }
    table.entries.iter().map(|&entry| table.least_magnitude(entry)).collect()
}

#[derive(Default)]
struct SizeTable {
    entries: Vec<Option<(Sizes, RootSet)>>,
    sets: RootSets,
}

impl SizeTable {
    fn least_magnitude(&self, entry: Option<(Sizes, RootSet)>) -> Option<Log> {
        entry.and_then(|(sizes, roots)| sizes.least_by_norm(self.sets.degree(roots)))
    }

    #[inline]
    fn entry(&mut self, tape: &Tape, index: Index, op: Op) -> Option<(Sizes, RootSet)> {
        let sizes = Sizes::of(tape, op, |child| Some(self.entries[child as usize]?.0))?;
        let below = op
            .children()
            .try_fold(NO_ROOTS, |set, child| self.sets.union(set, self.entries[child as usize]?.1))?;
        let degree = match op {
            Op::Root(_, degree) => degree,
            Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
                Leaf::Algebraic(root) => root.degree().try_into().ok()?,
                _ => return Some((sizes, below)),
            },
            _ => return Some((sizes, below)),
        };
        Some((sizes, self.sets.with(below, index, degree)?))
    }
}

/// A position in [`RootSets::sets`].
type RootSet = u32;
const NO_ROOTS: RootSet = 0;

/// Beyond this degree no evaluation could reach the bound. It limits a set to 32 roots.
const MAX_DEGREE: u64 = 1 << 32;
/// Shapes the memory. Sets of one root are free of it, as there is at most one for each entry.
const MAX_SETS: usize = 1 << 18;

/// The sets of roots below the entries, each stored once, so that a union is mostly a comparison.
struct RootSets {
    /// The product of the degrees, and the roots with their degrees in the order of the tape.
    sets: Vec<(u64, Members)>,
    places: HashMap<Members, RootSet>,
}

type Members = smallvec::SmallVec<[(Index, u32); 2]>;

impl Default for RootSets {
    fn default() -> Self {
        Self { sets: vec![(1, Members::new())], places: HashMap::new() }
    }
}

impl RootSets {
    fn degree(&self, set: RootSet) -> u64 {
        self.sets[set as usize].0
    }

    /// Adds a root that is newer than all others.
    fn with(&mut self, set: RootSet, index: Index, degree: u32) -> Option<RootSet> {
        let mut members = self.sets[set as usize].1.clone();
        members.push((index, degree));
        if set != NO_ROOTS {
            return self.intern(members);
        }
        self.sets.push((degree.into(), members));
        Some(self.sets.len() as RootSet - 1)
    }

    #[inline]
    fn union(&mut self, a: RootSet, b: RootSet) -> Option<RootSet> {
        if a == b || a == NO_ROOTS || b == NO_ROOTS {
            return Some(a.max(b));
        }
        let (a, b) = if self.degree(a) >= self.degree(b) { (a, b) } else { (b, a) };
        let (large, small) = (&self.sets[a as usize].1, &self.sets[b as usize].1);
        let mut missing = small.iter().filter(|root| !large.contains(root)).peekable();
        if missing.peek().is_none() {
            return Some(a);
        }
        let mut members: Members = large.iter().chain(missing).copied().collect();
        members.sort_unstable();
        self.intern(members)
    }

    fn intern(&mut self, members: Members) -> Option<RootSet> {
        let degree = members.iter().try_fold(1u64, |product, root| product.checked_mul(root.1.into()))?;
        if let Some(&set) = self.places.get(&members) {
            return Some(set);
        }
        if degree > MAX_DEGREE || self.places.len() >= MAX_SETS {
            return None;
        }
        self.places.insert(members.clone(), self.sets.len() as RootSet);
        self.sets.push((degree, members));
        Some(self.sets.len() as RootSet - 1)
    }
}
