//! Roots. One that is only divided by becomes an inverse root. Square roots of short numbers multiply under one
//! sign, and into the sums between them: `(x √a + √b) √c = x √(ac) + √(bc)` has fewer roots and long products.

use alloc::vec::Vec;

use super::Folder;
use super::entries::State;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::Fraction;
use crate::trusted::restructure::mobius::Step;
use crate::trusted::restructure::sum::SignedSum;
use crate::trusted::tape::{Index, NOWHERE, Op, Tape};

/// From here on a root of a short number is enough cheaper than that of a long one to pay for a product.
const LEAST_PRECISION_FOR_SHORT_ROOTS: u64 = 1500;
/// A radicand counts as short up to this part of the precision.
const SHORT_PART: u64 = 16;
/// This bounds the radicands that wait in memory.
const MAX_STEPS: usize = 64;

/// Steps whose operands are square roots of positive fractions. The first is a product or a quotient.
#[derive(Default)]
pub(super) struct RootRun {
    /// The new entry that they apply to, or `NOWHERE` for 1.
    base: Index,
    steps: Vec<(Step, Fraction)>,
    /// The spans of all factors' radicands together.
    size: u64,
}

impl RootRun {
    /// Empties the run onto a tape. The terms are added up apart from the base, so threads can work ahead.
    pub(super) fn write(&mut self, out: &mut Tape) -> Index {
        // The steps after the current one scale it by `±√factor`.
        let (mut factor, mut negative) = (Fraction::whole(Dyadic::one()), false);
        let mut terms = SignedSum::default();
        for (step, radicand) in self.steps.drain(..).rev() {
            match step {
                Step::Mul => factor = factor.product(&radicand),
                Step::Div => factor = factor.quotient(&radicand),
                _ => {
                    let term = out.push_square_root(factor.product(&radicand));
                    terms.add(out, (term, negative != (step == Step::Sub)));
                    negative ^= step == Step::SubFrom;
                }
            }
        }
        let root = out.push_square_root(factor);
        let scaled = if self.base == NOWHERE { root } else { out.push(Op::Mul(self.base, root)) };
        terms.add(out, (scaled, negative));
        terms.finish(out)
    }
}

impl Folder<'_> {
    pub(super) fn root(&mut self, index: Index, radicand: Index, degree: u32) -> State {
        self.settle(radicand);
        let is_short = degree == 2
            && self.is_positive(radicand)
            && self.size(radicand).is_some_and(|size| size <= self.limit / SHORT_PART);
        let stays_short = is_short && self.precision >= LEAST_PRECISION_FOR_SHORT_ROOTS;
        self.limited += usize::from(is_short && !stays_short);
        if stays_short && self.uses(index) == 1 {
            let value = self.take(radicand);
            return State::ShortRoot(self.store(value));
        }
        let divisions = self.entries[index as usize].divisions;
        if divisions > 0 && divisions == self.uses(index) {
            let radicand = self.follow(radicand);
            return State::Divisor(self.out.push(Op::InverseRoot(radicand, degree)));
        }
        if !stays_short {
            return self.long(index, Op::Root(radicand, degree));
        }
        let value = self.take(radicand);
        self.moved[index as usize] = self.out.push_square_root(value);
        State::Long
    }

    /// Puts off an operation with a short root as a step of a run, if it is a factor or a run is under way.
    #[inline]
    pub(super) fn root_step(&mut self, op: Op, a: Index, b: Index) -> Option<State> {
        let (root, heavy) = match (self.state(a), self.state(b)) {
            (_, State::ShortRoot(root)) => (root, a),
            (State::ShortRoot(root), _) => (root, b),
            _ => return None,
        };
        self.extend_root_run(heavy, Step::of(op, heavy)?.0, root)
    }

    fn extend_root_run(&mut self, heavy: Index, step: Step, root: u32) -> Option<State> {
        let is_factor = matches!(step, Step::Mul | Step::Div);
        let size = if is_factor { self.fractions[root].1 } else { 0 };
        let has_room =
            |run: &RootRun| run.steps.len() < MAX_STEPS && run.size + size <= self.limit / SHORT_PART;
        let slot = match self.state(heavy) {
            State::RootRun(slot) if step != Step::DivInto && has_room(&self.root_runs[slot]) => slot,
            _ if is_factor => self.new_root_run(heavy),
            _ => return None,
        };
        let radicand = self.unstore(root);
        self.root_runs[slot].steps.push((step, radicand));
        self.root_runs[slot].size += size;
        Some(State::RootRun(slot))
    }

    fn new_root_run(&mut self, heavy: Index) -> u32 {
        let (base, size, first) = match self.state(heavy) {
            State::ShortRoot(root) => {
                (NOWHERE, self.fractions[root].1, Some((Step::Mul, self.unstore(root))))
            }
            _ => (self.follow(heavy), 0, None),
        };
        let slot = self.root_runs.vacant();
        let run = &mut self.root_runs[slot];
        (run.base, run.size) = (base, size);
        run.steps.extend(first);
        slot
    }
}
