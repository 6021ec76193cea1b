//! Zeros among cosines of fractions of pi, found by writing them as roots of unity.
//!
//! The work depends on the number of terms and not on the degree, so `cos^2 + sin^2 = 1` is as quick for
//! `pi / 1000003` as for `pi / 7`. Square roots of short fractions are such sums too, and so are chords and
//! the cosines of halved angles. Other roots are symbols.

mod half_angle;
mod quotient;
mod sum;
mod symbols;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::facts::Facts;
use super::proof::Proof;
use super::prover::{Prover, Standing};
use crate::guess::needs::{Interest, needs};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::tape::{Index, Leaf, Op};
use quotient::UnityQuotient;
use symbols::Symbols;

/// What an entry costs beside its terms.
const ENTRY_COST: u64 = 150;

pub(crate) struct Unity;

impl Prover for Unity {
    fn new(_: &Facts) -> Self {
        Self
    }

    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
        let (mut meter, mut standing) = (Meter::new(keep_going), Standing::default());
        meter.allow(budget);
        let (is_needed, uses_left) = needs(facts, Interest::Zeros);
        let mut held = Held {
            values: is_needed.iter().map(|_| None).collect(),
            uses_left,
            words: 0,
            symbols: Symbols::default(),
        };
        for index in (0..=facts.tape.root()).filter(|&index| is_needed[index as usize]) {
            match held.step(facts, index, &mut meter) {
                Ok(()) => {}
                Err(Failure::TooCostly) => standing.ran_short = true,
                Err(Failure::Undecided) => standing.lacked_signs = true,
            }
        }
        standing
    }
}

/// The values of the entries that are still to be used.
struct Held {
    values: Vec<Option<Box<UnityQuotient>>>,
    uses_left: Vec<u32>,
    words: u64,
    symbols: Symbols,
}

impl Held {
    fn step(&mut self, facts: &mut Facts, index: Index, meter: &mut Meter) -> Metered<()> {
        let enclosure = facts.enclosure(index);
        meter.charge(ENTRY_COST)?;
        if enclosure.is_unknown() {
            return Err(Failure::Undecided);
        }
        let zero = || UnityQuotient::from(Dyadic::zero());
        let value = if enclosure.is_zero() {
            zero()
        } else {
            let may_be_zero = enclosure.contains_zero();
            let sides = if may_be_zero { self.opposed_sides(facts, index, meter)? } else { None };
            let value = self.value(facts, index, meter)?;
            let value = self.symbols.reduced(value, meter)?;
            if may_be_zero && (value.top.vanishes(meter)? || self.have_equal_powers(sides, meter)?) {
                facts.found_zero(index, Proof::Polynomial);
                zero()
            } else {
                value
            }
        };
        meter.hold(self.words + value.words())?;
        self.words += value.words();
        self.values[index as usize] = Some(value.into());
        Ok(())
    }

    fn value(&mut self, facts: &Facts, index: Index, meter: &mut Meter) -> Metered<UnityQuotient> {
        let sign = |operand| facts.enclosure(operand).sign().ok_or(Failure::Undecided);
        match facts.op(index) {
            Op::Double(x) => Ok(Dyadic::from_f64(x).into()),
            Op::Leaf(leaf) => self.of_leaf(&facts.tape.leaves[leaf as usize], meter),
            Op::Abs(a) if sign(a)?.is_ge() => self.operand(a, meter),
            Op::Neg(a) | Op::Abs(a) => self.operand(a, meter)?.negated(meter),
            Op::Add(a, b) => self.operand(a, meter)?.sum(self.operand(b, meter)?, meter),
            Op::Sub(a, b) => self.operand(a, meter)?.sum(self.operand(b, meter)?.negated(meter)?, meter),
            Op::Mul(a, b) => self.operand(a, meter)?.product(self.operand(b, meter)?, meter),
            Op::Div(a, b) if sign(b)?.is_ne() => {
                self.operand(a, meter)?.product(self.operand(b, meter)?.inverse(), meter)
            }
            Op::Root(a, degree) => {
                let radicand = self.operand(a, meter)?;
                let found = match degree {
                    2 => radicand.square_root(facts.enclosure(index), meter)?,
                    _ => None,
                };
                found.map_or_else(|| self.symbols.root(radicand, degree, meter), Ok)
            }
            Op::Div(..) | Op::InverseRoot(..) => Err(Failure::Undecided),
        }
    }

    fn operand(&mut self, index: Index, meter: &mut Meter) -> Metered<UnityQuotient> {
        let (slot, uses) = (&mut self.values[index as usize], &mut self.uses_left[index as usize]);
        *uses = uses.saturating_sub(1);
        if let Some(value) = slot.take_if(|_| *uses == 0) {
            self.words -= value.words();
            return Ok(*value);
        }
        slot.as_deref().ok_or(Failure::Undecided)?.copy(meter)
    }

    /// The operands of a sum or difference that is zero if their magnitudes are equal, and may hide a radical.
    fn opposed_sides(
        &self,
        facts: &Facts,
        index: Index,
        meter: &mut Meter,
    ) -> Metered<Option<[UnityQuotient; 2]>> {
        let sign = |operand| facts.enclosure(operand).sign();
        let (a, b, wanted) = match facts.op(index) {
            Op::Sub(a, b) => (a, b, sign(b)),
            Op::Add(a, b) => (a, b, sign(b).map(Ordering::reverse)),
            _ => return Ok(None),
        };
        match (&self.values[a as usize], &self.values[b as usize]) {
            (Some(x), Some(y)) if !self.symbols.is_empty() && wanted.is_some() && sign(a) == wanted => {
                Ok(Some([x.copy(meter)?, y.copy(meter)?]))
            }
            _ => Ok(None),
        }
    }

    /// Real numbers with equal squares, or fourth powers, have equal magnitudes.
    fn have_equal_powers(&self, sides: Option<[UnityQuotient; 2]>, meter: &mut Meter) -> Metered<bool> {
        let Some([mut x, mut y]) = sides else { return Ok(false) };
        for _ in 0..2 {
            let mut square =
                |x: UnityQuotient| self.symbols.reduced(x.copy(meter)?.product(x, meter)?, meter);
            (x, y) = (square(x)?, square(y)?);
            let gap = x.copy(meter)?.sum(y.copy(meter)?.negated(meter)?, meter)?;
            if self.symbols.reduced(gap, meter)?.top.vanishes(meter)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn of_leaf(&mut self, leaf: &Leaf, meter: &mut Meter) -> Metered<UnityQuotient> {
        if let Leaf::Exact(value) = leaf {
            meter.write(value.bit_length() / 64)?;
            return Ok(value.clone().into());
        }
        let angle = if let Leaf::Algebraic(root) = leaf { root.angle() } else { None };
        angle.map_or_else(|| self.symbols.opaque(), |angle| UnityQuotient::cosine(angle, meter))
    }
}
