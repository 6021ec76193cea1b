//! Cancels equal terms and factors in any order, and roots raised to their own degree.
//!
//! Nothing is multiplied out and all numbers are machine words, so the time is that of sorting, whatever the
//! terms hold. A run of additions, or of multiplications, whose steps have no other use is gathered once, at
//! its top.

mod classes;
mod products;
mod scale;
mod sums;
#[cfg(test)]
mod tests;

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use super::facts::Facts;
use super::proof::Proof;
use super::prover::{Prover, Standing};
use crate::trusted::interval::{Enclosure, odd_parts};
use crate::trusted::tape::{Index, Leaf, NOWHERE, Op, Tape};
use classes::{Class, Classes, Multiple, ONE};
use products::Product;
use scale::Multiplier;
use sums::Sum;

/// Rewires the tape: the first of several equal entries stands in for the others, and doubles for the entries
/// that came to one.
pub(crate) struct Cancel;

impl Prover for Cancel {
    fn new(_: &Facts) -> Self {
        Self
    }

    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
        run(facts, budget, keep_going)
    }
}

/// Rough nanoseconds for copying a term or factor of a shared sum or product into another.
const COPY_COST: u64 = 200;
/// Each sum and product earns this many free copies, for itself or a later one.
const EARNED_COPIES: usize = 4;
/// The most free copies that one of them may make.
const MAX_FREE_COPIES: usize = 48;

/// One pass over the tape, unless `keep_going` stops it.
fn run(facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
    let tape = facts.tape;
    let is_step = steps_of_runs(tape);
    let mut pass = Pass {
        tape,
        slots: Vec::with_capacity(tape.len()),
        classes: Classes::new(is_step.iter().filter(|&&is_step| !is_step).count()),
        sum: Sum::default(),
        product: Product::default(),
        stack: Vec::new(),
        allowance: Allowance {
            free: 0,
            saved: 16 * MAX_FREE_COPIES,
            pool: budget / COPY_COST,
            may_pay: false,
            ran_short: false,
        },
        hasher: DefaultHashBuilder::default(),
    };
    let mut ops = Vec::with_capacity(tape.len());
    let mut stand_ins: Vec<Index> = (0..tape.len() as Index).collect();
    for (index, &op) in (0..).zip(&tape.ops) {
        if index % 4096 == 0 && !keep_going() {
            return Standing { ran_short: true, ..Standing::default() };
        }
        let enclosure = facts.update(index, op);
        let (slot, proof) = pass.slot(op, enclosure, is_step[index as usize]);
        pass.slots.push(slot);
        let mut rewired = op.map_children(|child| stand_ins[child as usize]);
        match slot {
            Gathered::Closed(Multiple { class: ONE, scale }) => {
                rewired = scale.to_double().map_or(rewired, Op::Double);
                if enclosure.contains_zero() {
                    facts.found_sign(index, scale.enclosure());
                }
                if scale.is_zero() {
                    facts.found_zero(index, proof);
                } else if (proof == Proof::Cancellation && scale.is_short()) || index == tape.root() {
                    facts.found_number(index, scale.to_number(), proof);
                }
            }
            Gathered::Closed(value) => match pass.first_with(value, index, enclosure) {
                Some((first, false)) => stand_ins[index as usize] = first,
                Some((first, true)) => rewired = Op::Neg(first),
                None => {}
            },
            Gathered::Undefined | Gathered::Open { .. } => {}
        }
        ops.push(rewired);
    }
    facts.rewire(ops);
    Standing { ran_short: pass.allowance.ran_short, ..Standing::default() }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum RunKind {
    Sum,
    Product,
}

fn run_of(op: Op) -> Option<RunKind> {
    match op {
        Op::Add(..) | Op::Sub(..) | Op::Neg(_) => Some(RunKind::Sum),
        Op::Mul(..) | Op::Div(..) => Some(RunKind::Product),
        _ => None,
    }
}

/// Which entries have one use only, by an operation of their own kind.
fn steps_of_runs(tape: &Tape) -> Vec<bool> {
    let (mut is_used, mut is_step) = (vec![false; tape.len()], vec![false; tape.len()]);
    for &op in &tape.ops {
        for child in op.children().map(|child| child as usize) {
            is_step[child] = !is_used[child] && run_of(op).is_some() && run_of(op) == run_of(tape.ops[child]);
            is_used[child] = true;
        }
    }
    is_step
}

#[derive(Clone, Copy)]
enum Gathered {
    /// Not known to be defined.
    Undefined,
    /// A step of a run. In a sum, the signed total of the hashes of its terms shows where they all cancel.
    Open {
        fingerprint: u64,
    },
    Closed(Multiple),
}

/// How much copying is left.
struct Allowance {
    free: usize,
    saved: usize,
    pool: u64,
    may_pay: bool,
    ran_short: bool,
}

impl Allowance {
    fn earn(&mut self) {
        let total = (self.saved + self.free).saturating_add(EARNED_COPIES);
        self.free = total.min(MAX_FREE_COPIES);
        self.saved = total - self.free;
    }

    fn take(&mut self, copies: usize) -> bool {
        if let Some(free) = self.free.checked_sub(copies) {
            self.free = free;
            return true;
        }
        let pool = self.pool.checked_sub(copies as u64).filter(|_| self.may_pay);
        self.ran_short |= self.may_pay && pool.is_none();
        self.pool = pool.unwrap_or(self.pool);
        pool.is_some()
    }
}

struct Pass<'a> {
    tape: &'a Tape,
    slots: Vec<Gathered>,
    classes: Classes,
    sum: Sum,
    product: Product,
    /// Entries still to gather, and whether they are subtracted or divided by.
    stack: Vec<(Index, bool)>,
    allowance: Allowance,
    hasher: DefaultHashBuilder,
}

impl Pass<'_> {
    #[inline]
    fn slot(&mut self, op: Op, enclosure: Enclosure, is_step: bool) -> (Gathered, Proof) {
        if enclosure.is_unknown() {
            return (Gathered::Undefined, Proof::Rational);
        }
        if enclosure.is_zero() {
            return (Gathered::Closed(Multiple::ZERO), Proof::Rational);
        }
        if is_step {
            let fingerprint = match op {
                Op::Add(a, b) => self.fingerprint(a).wrapping_add(self.fingerprint(b)),
                Op::Sub(a, b) => self.fingerprint(a).wrapping_sub(self.fingerprint(b)),
                Op::Neg(a) => self.fingerprint(a).wrapping_neg(),
                _ => 1,
            };
            if fingerprint != 0 {
                return (Gathered::Open { fingerprint }, Proof::Rational);
            }
        }
        // Long shared sums are opened only where the result could be zero.
        self.allowance.may_pay = run_of(op) != Some(RunKind::Sum) || enclosure.contains_zero();
        self.allowance.earn();
        let (value, proof) = match run_of(op) {
            Some(run) => self.gather(op, run),
            None => self.of_unary(op),
        };
        (Gathered::Closed(value.unwrap_or_else(|| Multiple::of(self.classes.intern(Class::Opaque)))), proof)
    }

    #[inline]
    fn fingerprint(&self, index: Index) -> u64 {
        match self.slots[index as usize] {
            Gathered::Open { fingerprint } => fingerprint,
            Gathered::Closed(value) if !value.scale.is_zero() => {
                let hash = self.hasher.hash_one(value.negated_if(value.scale.is_negative()));
                if value.scale.is_negative() { hash.wrapping_neg() } else { hash }
            }
            _ => 0,
        }
    }

    fn value(&self, index: Index) -> Option<Multiple> {
        if let Gathered::Closed(value) = self.slots[index as usize] { Some(value) } else { None }
    }

    fn of_unary(&mut self, op: Op) -> (Option<Multiple>, Proof) {
        let number = |(odd, exponent): (i64, i64)| {
            Multiplier::new(odd.into(), 1, exponent.into()).map(Multiple::number)
        };
        let value = match op {
            Op::Double(x) => number((odd_parts(x).0, odd_parts(x).1.into())),
            Op::Leaf(leaf) => match &self.tape.leaves[leaf as usize] {
                Leaf::Exact(x) if x.bit_length() < 64 => {
                    let (odd, exponent) = x.to_parts();
                    i64::try_from(odd).ok().and_then(|odd| number((odd, exponent)))
                }
                _ => None,
            },
            Op::Abs(a) => self.value(a).map(|value| products::abs(value, &mut self.classes)),
            Op::Root(a, degree) => self.value(a).map(|radicand| self.root(radicand, degree)),
            _ => None,
        };
        (value, if matches!(op, Op::Root(..)) { Proof::Cancellation } else { Proof::Rational })
    }

    fn root(&mut self, radicand: Multiple, degree: u32) -> Multiple {
        if radicand.class == ONE && [Multiplier::ZERO, Multiplier::ONE].contains(&radicand.scale.abs()) {
            return radicand;
        }
        self.product.undo_power(radicand, degree, &mut self.classes, &mut self.allowance).unwrap_or_else(
            || {
                let flip = degree % 2 == 1 && radicand.scale.is_negative();
                Multiple::of(self.classes.intern(Class::Root(radicand.negated_if(flip), degree)))
                    .negated_if(flip)
            },
        )
    }

    /// The value at the top of a run, and whether it took more than arithmetic on numbers.
    fn gather(&mut self, top: Op, run: RunKind) -> (Option<Multiple>, Proof) {
        let (mut proof, mut is_complete) = (Proof::Rational, true);
        self.push_operands(top, false);
        while let Some((index, inverted)) = self.stack.pop() {
            match self.slots[index as usize] {
                Gathered::Open { .. } => self.push_operands(self.tape.op(index), inverted),
                Gathered::Undefined => is_complete = false,
                Gathered::Closed(value) => {
                    proof = if value.class == ONE { proof } else { Proof::Cancellation };
                    match run {
                        RunKind::Sum => self.sum.add(value.negated_if(inverted), &self.classes),
                        RunKind::Product => self.product.multiply(value, if inverted { -1 } else { 1 }),
                    }
                }
            }
        }
        let value = match run {
            RunKind::Sum => Some(self.sum.finish(&mut self.classes, &mut self.allowance)),
            RunKind::Product => self.product.finish(&mut self.classes, &mut self.allowance),
        };
        (value.filter(|_| is_complete), proof)
    }

    #[inline]
    fn push_operands(&mut self, op: Op, inverted: bool) {
        match op {
            Op::Neg(a) => self.stack.push((a, !inverted)),
            Op::Sub(a, b) | Op::Div(a, b) => self.stack.extend([(a, inverted), (b, !inverted)]),
            _ => self.stack.extend(op.children().map(|child| (child, inverted))),
        }
    }

    /// An earlier entry with this value, or with its negative (then `true`). Notes the class's sign, too.
    fn first_with(&mut self, value: Multiple, index: Index, enclosure: Enclosure) -> Option<(Index, bool)> {
        let witness = self.classes.witness(value.class)?;
        if let Some(sign) = enclosure.sign() {
            witness.is_negative = Some((sign == Ordering::Less) != value.scale.is_negative());
        }
        let first = witness.entry;
        if first == NOWHERE {
            witness.entry = index;
            return None;
        }
        let scale = self.value(first)?.scale;
        (scale.abs() == value.scale.abs()).then_some((first, scale != value.scale))
    }
}
