//! Zeros among cosines of fractions of pi, found by writing them as roots of unity.
//!
//! The work depends on the number of terms and not on the degree, so `cos^2 + sin^2 = 1` is as quick for
//! `pi / 1000003` as for `pi / 7`. Square roots of short fractions are such sums too. Other roots are left out.

mod sum;

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::iter::once;

use super::facts::Facts;
use super::proof::Proof;
use super::prover::{Prover, Standing};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Failure, Meter, Metered, Rational};
use crate::trusted::polynomial::Angle;
use crate::trusted::tape::{Index, Leaf, Op};
use sum::UnitySum;

/// The largest radicand, without its square factors, that is written out. It takes as many terms.
const MAX_RADICAND: u64 = 1 << 12;
/// What an entry costs beside its terms.
const ENTRY_COST: u64 = 150;

/// `top / bottom`, where the value of `bottom` is not zero. `None` stands for 1.
struct UnityQuotient {
    top: UnitySum,
    bottom: Option<UnitySum>,
}

pub(crate) struct Unity;

impl Unity {
    /// Whether it has anything to work on.
    pub(crate) fn applies_to(facts: &Facts) -> bool {
        facts.tape.leaves.iter().any(|leaf| angle_of(leaf).is_some())
    }
}

impl Prover for Unity {
    fn new(_: &Facts) -> Self {
        Self
    }

    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
        let (mut meter, mut standing) = (Meter::new(keep_going), Standing::default());
        meter.allow(budget);
        let (is_needed, uses_left) = plan(facts);
        let mut held = Held { values: is_needed.iter().map(|_| None).collect(), uses_left, words: 0 };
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

/// The defined entries that could be zero and all that they need, and how often each is used among them.
fn plan(facts: &Facts) -> (Vec<bool>, Vec<u32>) {
    let len = facts.tape.len();
    let (mut is_reached, mut is_needed, mut uses) = (vec![false; len], vec![false; len], vec![0_u32; len]);
    is_reached[len - 1] = true;
    for (index, op) in facts.ops().iter().enumerate().rev() {
        let enclosure = facts.enclosure(index as Index);
        is_needed[index] |= is_reached[index] && !enclosure.is_unknown() && enclosure.contains_zero();
        for child in op.children().map(|child| child as usize) {
            is_reached[child] |= is_reached[index];
            is_needed[child] |= is_needed[index];
            uses[child] = uses[child].saturating_add(is_needed[index].into());
        }
    }
    (is_needed, uses)
}

/// The values of the entries that are still to be used.
struct Held {
    values: Vec<Option<Box<UnityQuotient>>>,
    uses_left: Vec<u32>,
    words: u64,
}

impl Held {
    fn step(&mut self, facts: &mut Facts, index: Index, meter: &mut Meter) -> Metered<()> {
        let enclosure = facts.enclosure(index);
        meter.charge(ENTRY_COST)?;
        if enclosure.is_unknown() {
            return Err(Failure::Undecided);
        }
        let zero = || UnityQuotient::from(Dyadic::zero());
        let mut value = if enclosure.is_zero() { zero() } else { self.value(facts, index, meter)? };
        if enclosure.contains_zero() && !enclosure.is_zero() && value.top.vanishes(meter)? {
            facts.found_zero(index, Proof::Polynomial);
            value = zero();
        }
        meter.hold(self.words + value.words())?;
        self.words += value.words();
        self.values[index as usize] = Some(value.into());
        Ok(())
    }

    fn value(&mut self, facts: &Facts, index: Index, meter: &mut Meter) -> Metered<UnityQuotient> {
        let sign = |operand| facts.enclosure(operand).sign().ok_or(Failure::Undecided);
        match facts.op(index) {
            Op::Double(x) => Ok(Dyadic::from_f64(x).into()),
            Op::Leaf(leaf) => of_leaf(&facts.tape.leaves[leaf as usize], meter),
            Op::Abs(a) if sign(a)?.is_ge() => self.operand(a, meter),
            Op::Neg(a) | Op::Abs(a) => self.operand(a, meter)?.negated(meter),
            Op::Add(a, b) => self.operand(a, meter)?.sum(self.operand(b, meter)?, meter),
            Op::Sub(a, b) => self.operand(a, meter)?.sum(self.operand(b, meter)?.negated(meter)?, meter),
            Op::Mul(a, b) => self.operand(a, meter)?.product(self.operand(b, meter)?, meter),
            Op::Div(a, b) if sign(b)?.is_ne() => {
                self.operand(a, meter)?.product(self.operand(b, meter)?.inverse(), meter)
            }
            Op::Root(a, 2) => self.operand(a, meter)?.square_root(meter),
            Op::Div(..) | Op::Root(..) | Op::InverseRoot(..) => Err(Failure::Undecided),
        }
    }

    fn operand(&mut self, index: Index, meter: &mut Meter) -> Metered<UnityQuotient> {
        let (slot, uses) = (&mut self.values[index as usize], &mut self.uses_left[index as usize]);
        *uses = uses.saturating_sub(1);
        if let Some(value) = slot.take_if(|_| *uses == 0) {
            self.words -= value.words();
            return Ok(*value);
        }
        let UnityQuotient { top, bottom } = slot.as_deref().ok_or(Failure::Undecided)?;
        Ok(UnityQuotient {
            top: top.copy(meter)?,
            bottom: bottom.as_ref().map(|sum| sum.copy(meter)).transpose()?,
        })
    }
}

fn of_leaf(leaf: &Leaf, meter: &mut Meter) -> Metered<UnityQuotient> {
    if let Leaf::Exact(value) = leaf {
        meter.write(value.bit_length() / 64)?;
        return Ok(value.clone().into());
    }
    let angle = angle_of(leaf).ok_or(Failure::Undecided)?;
    let top =
        UnitySum::of_cosines(once(angle.numerator()), angle.denominator(), &Dyadic::one().into(), meter)?;
    Ok(UnityQuotient { top, bottom: None })
}

fn angle_of(leaf: &Leaf) -> Option<Angle> {
    if let Leaf::Algebraic(root) = leaf { root.angle() } else { None }
}

impl From<Dyadic> for UnityQuotient {
    fn from(value: Dyadic) -> Self {
        Self { top: Rational::from(value).into(), bottom: None }
    }
}

impl UnityQuotient {
    fn words(&self) -> u64 {
        self.top.words() + self.bottom.as_ref().map_or(0, UnitySum::words)
    }

    fn negated(self, meter: &mut Meter) -> Metered<Self> {
        Ok(Self { top: self.top.negated(meter)?, ..self })
    }

    /// For a value that is not zero.
    fn inverse(self) -> Self {
        if let (Some(fraction), None) = (self.top.as_fraction(), &self.bottom) {
            return Self { top: fraction.inverse().into(), bottom: None };
        }
        Self {
            top: self.bottom.unwrap_or_else(|| Rational::from(Dyadic::one()).into()),
            bottom: Some(self.top),
        }
    }

    fn sum(self, other: Self, meter: &mut Meter) -> Metered<Self> {
        let (left, right) = (times(self.top, &other.bottom, meter)?, times(other.top, &self.bottom, meter)?);
        Ok(Self { top: left.sum(right, meter)?, bottom: joint_bottom(self.bottom, other.bottom, meter)? })
    }

    fn product(self, other: Self, meter: &mut Meter) -> Metered<Self> {
        let top = self.top.product(&other.top, meter)?;
        Ok(Self { top, bottom: joint_bottom(self.bottom, other.bottom, meter)? })
    }

    /// Gauss: for any `m >= 1`, `sqrt(m)` is the sum of `cos(a^2 pi / 2m)` over `0 <= a < 2m`.
    fn square_root(self, meter: &mut Meter) -> Metered<Self> {
        let radicand =
            self.top.as_fraction().filter(|x| self.bottom.is_none() && x.sign().is_gt() && x.bits() < 31);
        let radicand = radicand.ok_or(Failure::Undecided)?;
        let odd_part = |x: &Dyadic| u64::try_from(x.to_parts().0).map_err(|_| Failure::Undecided);
        // sqrt(2^e t / b) = sqrt(2^(e mod 2) t b) 2^floor(e / 2) / b, and b is odd.
        let twos = radicand.top().lowest_exponent();
        let (mut m, mut outside) =
            ((odd_part(radicand.top())? * odd_part(radicand.bottom())?) << (twos & 1), 1);
        for p in (3..64).step_by(2) {
            while m.is_multiple_of(p * p) {
                (m, outside) = (m / (p * p), outside * p);
            }
        }
        if m > MAX_RADICAND {
            return Err(Failure::Undecided);
        }
        let factor = Rational::new(Dyadic::from_word(outside as i64, twos >> 1), radicand.bottom().clone());
        let squares = (0..2 * u128::from(m)).map(|a| a * a);
        Ok(Self { top: UnitySum::of_cosines(squares, 2 * u128::from(m), &factor, meter)?, bottom: None })
    }
}

fn times(sum: UnitySum, factor: &Option<UnitySum>, meter: &mut Meter) -> Metered<UnitySum> {
    if let Some(factor) = factor { sum.product(factor, meter) } else { Ok(sum) }
}

fn joint_bottom(a: Option<UnitySum>, b: Option<UnitySum>, meter: &mut Meter) -> Metered<Option<UnitySum>> {
    if let Some(a) = a { times(a, &b, meter).map(Some) } else { Ok(b) }
}
