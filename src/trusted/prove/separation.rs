//! The BFMSS\[2\] separation bound (Burnikel, Funke, Mehlhorn, Schirra and Schmitt; Pion and Yap).
//!
//! A defined expression is `2^v U / L`, where `U` and `L` are algebraic integers whose conjugates are at most
//! `u` and `l` in modulus. If it is not zero, the norm of `U` is at least 1, so its magnitude is at least
//! `2^v / (l u^(D - 1))`, where `D` is the product of the degrees of the distinct roots in it.

use alloc::vec;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;
use hashbrown::HashMap;

use super::facts::Facts;
use super::proof::Proof;
use super::prover::{Prover, Standing};
use crate::trusted::interval::{Enclosure, Log};
use crate::trusted::polynomial::Definition;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

/// Records as zero every entry whose enclosure lies below its bound, and uses that for the entries above it.
pub(crate) struct Separation;

impl Prover for Separation {
    fn new(_: &Facts) -> Self {
        Self
    }

    fn run(&mut self, facts: &mut Facts, _: u64, _: &dyn Fn() -> bool) -> Standing {
        prove(facts);
        Standing { lacked_signs: true, ..Standing::default() }
    }
}

fn prove(facts: &mut Facts) {
    let mut bounds = Shapes::default();
    bounds.shapes.reserve(facts.tape.len());
    for index in 0..=facts.tape.root() {
        let op = facts.op(index);
        let enclosure = facts.update(index, op);
        let mut shape = if enclosure.is_unknown() { None } else { bounds.shape(facts.tape, index, op) };
        let is_below =
            |shape| bounds.least_magnitude(shape).is_some_and(|least| lies_below(enclosure, least));
        if enclosure.is_zero() || (enclosure.contains_zero() && shape.is_some_and(is_below)) {
            facts.found_zero(index, Proof::SeparationBound);
            shape = Some(Shape::ZERO);
        }
        bounds.shapes.push(shape);
    }
}

fn lies_below(enclosure: Enclosure, least: Log) -> bool {
    Log::of_magnitude(enclosure) < least
}

/// For each entry, at most the logarithm of its magnitude, unless it is zero or undefined.
#[cfg(test)]
pub(super) fn of_entries(tape: &Tape) -> Vec<Option<Log>> {
    let mut bounds = Shapes::default();
    for (index, &op) in (0..).zip(&tape.ops) {
        let shape = bounds.shape(tape, index, op);
        bounds.shapes.push(shape);
    }
    bounds.shapes.iter().map(|&shape| bounds.least_magnitude(shape?)).collect()
}

/// The parameters of the bound. `u` and `l` are logarithms in the units of [`Log`], rounded up.
#[derive(Clone, Copy)]
struct Shape {
    v: i64,
    u: u64,
    l: u64,
    roots: RootSet,
}

impl Shape {
    const ZERO: Self = Self { v: 0, u: 0, l: 0, roots: NO_ROOTS };

    /// What does not fit gives no bound: it would ask for more than `2^32` bits.
    fn new(v: i128, u: Log, l: Log, roots: RootSet) -> Option<Self> {
        Some(Self {
            v: v.try_into().ok()?,
            u: u.units().try_into().ok()?,
            l: l.units().try_into().ok()?,
            roots,
        })
    }

    fn parts(self) -> (i128, Log, Log) {
        (self.v.into(), Log::from_units(self.u.into()), Log::from_units(self.l.into()))
    }
}

fn whole(exponent: i128) -> Log {
    Log::from_units(exponent << Log::FRACTION_BITS)
}

#[derive(Default)]
struct Shapes {
    shapes: Vec<Option<Shape>>,
    sets: RootSets,
}

impl Shapes {
    fn least_magnitude(&self, shape: Shape) -> Option<Log> {
        let (v, _, l) = shape.parts();
        let conjugates = i128::from(shape.u).checked_mul((self.sets.degree(shape.roots) - 1).into())?;
        Some(whole(v) - l - Log::from_units(conjugates))
    }

    #[inline]
    fn shape(&mut self, tape: &Tape, index: Index, op: Op) -> Option<Shape> {
        let (a, b) = match op {
            Op::Double(x) => return Some(of_double(x)),
            Op::Leaf(leaf) => return self.of_leaf(index, &tape.leaves[leaf as usize]),
            Op::Neg(a) | Op::Abs(a) => return self.shapes[a as usize],
            Op::Root(a, degree) => return self.of_root(index, self.shapes[a as usize]?, degree),
            Op::InverseRoot(..) => return None,
            Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) | Op::Div(a, b) => {
                (self.shapes[a as usize]?, self.shapes[b as usize]?)
            }
        };
        let roots = self.sets.union(a.roots, b.roots)?;
        let ((v1, u1, l1), (v2, u2, l2)) = (a.parts(), b.parts());
        match op {
            Op::Mul(..) => Shape::new(v1 + v2, u1 + u2, l1 + l2, roots),
            Op::Div(..) => Shape::new(v1 - v2, u1 + l2, l1 + u2, roots),
            _ => {
                let v = v1.min(v2);
                Shape::new(v, (whole(v1 - v) + u1 + l2).sum(whole(v2 - v) + u2 + l1), l1 + l2, roots)
            }
        }
    }

    fn of_leaf(&mut self, index: Index, leaf: &Leaf) -> Option<Shape> {
        match leaf {
            Leaf::Exact(value) => {
                let u = whole(value.bit_length().into());
                Shape::new(value.lowest_exponent().into(), u, Log::ZERO, NO_ROOTS)
            }
            Leaf::Algebraic(root) => {
                let roots = self.sets.with(NO_ROOTS, index, u32::try_from(root.degree()).ok()?)?;
                let Definition::Polynomial(polynomial, _) = root.definition() else {
                    // Twice a cosine is an algebraic integer, whose conjugates are such too.
                    return Shape::new(-1, whole(1), Log::ZERO, roots);
                };
                // The leading coefficient times a root is an algebraic integer.
                let l = whole(polynomial.last()?.bit_len() as i128);
                Shape::new(0, l + whole(root_size(polynomial) as i128), l, roots)
            }
            Leaf::Cached(_) => None,
        }
    }

    fn of_root(&mut self, index: Index, radicand: Shape, degree: u32) -> Option<Shape> {
        let roots = self.sets.with(radicand.roots, index, degree)?;
        let ((v1, u1, l1), d) = (radicand.parts(), i128::from(degree));
        // The logarithm of (2^spare once often^(d - 1))^(1/d). Every part is at least zero.
        let mean = |spare: i128, once: Log, often: Log| {
            Log::from_units(((whole(spare) + once).units() + often.units() * (d - 1) + d - 1) / d)
        };
        // Either rule is sound: one moves the root into the numerator, the other into the denominator.
        if whole(v1) + u1 >= l1 {
            Shape::new(v1.div_euclid(d), mean(v1.rem_euclid(d), u1, l1), l1, roots)
        } else {
            Shape::new(-(-v1).div_euclid(d), u1, mean((-v1).rem_euclid(d), l1, u1), roots)
        }
    }
}

fn of_double(x: f64) -> Shape {
    if x == 0.0 {
        return Shape::ZERO;
    }
    let (significand, v) = crate::trusted::interval::odd_parts(x);
    let u = Log::of(significand.unsigned_abs() as f64).units() as u64;
    Shape { v: v.into(), u, l: 0, roots: NO_ROOTS }
}

/// An `e` such that every complex root is below `2^e` in modulus.
pub(super) fn root_size(polynomial: &[IBig]) -> usize {
    // If |a_i / a_n| <= r^(n - i) for all i, the leading term outweighs the rest from |x| = 2r on.
    let n = polynomial.len() - 1;
    let size =
        |i: usize| (polynomial[i].bit_len() + 1).saturating_sub(polynomial[n].bit_len()).div_ceil(n - i);
    1 + (0..n).map(size).max().unwrap_or(0)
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
