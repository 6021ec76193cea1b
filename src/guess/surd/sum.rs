//! Evaluates a tape in sparse sums of surds, so that thousands of unrelated roots cost no more than their number.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem;

use dashu_base::Signed;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::single::{Surd, SurdPowers, SurdTerm, fraction_words, power};
use crate::guess::integers::{exact_root, gcd, remove};
use crate::guess::small_primes::power_class;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Meter, Metered, Rational};
use crate::trusted::tape::{Index, Leaf, Op, Tape};

/// A product with more terms than this could not be written out.
const MAX_TERMS: usize = 1 << 17;
/// Each square root that is taken out of a divisor doubles the length of the integers.
const MAX_CONJUGATIONS: usize = 10;

/// Surds without rational ratios, by degree, small primes and the class of the rough part. None is zero.
#[derive(Clone, Default)]
pub(crate) struct SurdSum(BTreeMap<(u32, SurdPowers, u64), Vec<Surd>>);

/// The terms of a defined value. It fails as soon as any part is not seen to be such a sum.
pub(crate) fn sum_of_surds(tape: &Tape, meter: &mut Meter) -> Metered<Vec<SurdTerm>> {
    let (mut uses, enclosures) = (tape.uses(), tape.enclosures());
    let mut values: Vec<SurdSum> = Vec::with_capacity(tape.len());
    for &op in &tape.ops {
        let mut take = |index: Index, meter: &mut Meter| {
            let (uses, value) = (&mut uses[index as usize], &mut values[index as usize]);
            *uses -= 1;
            if *uses == 0 {
                Ok(mem::take(value))
            } else {
                SurdSum::default().plus(value.surds().cloned(), meter)
            }
        };
        let value = match op {
            Op::Double(x) => SurdSum::of_binary(Dyadic::from_f64(x), meter)?,
            Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
                Leaf::Exact(x) => SurdSum::of_binary(x.clone(), meter)?,
                _ => return Err(Failure::Undecided),
            },
            Op::Neg(a) => take(a, meter)?.negated(meter)?,
            Op::Abs(a) => take(a, meter)?.abs(enclosures[a as usize], meter)?,
            Op::Add(a, b) => take(a, meter)?.sum(take(b, meter)?, meter)?,
            Op::Sub(a, b) => take(a, meter)?.sum(take(b, meter)?.negated(meter)?, meter)?,
            Op::Mul(a, b) => take(a, meter)?.product(&take(b, meter)?, meter)?,
            Op::Div(a, b) => take(a, meter)?.quotient(take(b, meter)?, meter)?,
            Op::Root(a, degree) => take(a, meter)?.root(degree, meter)?,
            Op::InverseRoot(..) => return Err(Failure::Undecided),
        };
        values.push(value);
    }
    values[tape.root() as usize].to_terms(meter)
}

impl SurdSum {
    fn of_binary(x: Dyadic, meter: &mut Meter) -> Metered<Self> {
        Self::default().plus([Rational::from(x).to_rbig(meter)?.into()], meter)
    }

    fn surds(&self) -> impl Iterator<Item = &Surd> {
        self.0.values().flatten()
    }

    /// By degree, and then by radicand.
    pub(crate) fn to_terms(&self, meter: &mut Meter) -> Metered<Vec<SurdTerm>> {
        let count = self.surds().filter(|surd| surd.degree > 1).count();
        let mut terms = self.surds().map(|surd| surd.to_term(count, meter)).collect::<Metered<Vec<_>>>()?;
        terms.sort_by(|a, b| (a.degree, &a.radicand).cmp(&(b.degree, &b.radicand)));
        Ok(terms)
    }

    pub(crate) fn plus(mut self, surds: impl IntoIterator<Item = Surd>, meter: &mut Meter) -> Metered<Self> {
        for surd in surds.into_iter().filter(|surd| !surd.coefficient.is_zero()) {
            meter.charge(600 + fraction_words(&surd.coefficient))?;
            let class = if surd.rough.is_one() { 0 } else { power_class(&surd.rough, surd.degree, meter)? };
            let key = (surd.degree, surd.primes.clone(), class);
            let mut alike = self.0.remove(&key).unwrap_or_default();
            add(&mut alike, surd, meter)?;
            if !alike.is_empty() {
                self.0.insert(key, alike);
            }
        }
        Ok(self)
    }

    fn sum(self, other: Self, meter: &mut Meter) -> Metered<Self> {
        let size = |sum: &Self| sum.0.len() + sum.0.values().next().map_or(0, Vec::len);
        let (long, short) = if size(&self) >= size(&other) { (self, other) } else { (other, self) };
        long.plus(short.0.into_values().flatten(), meter)
    }

    fn negated(mut self, meter: &mut Meter) -> Metered<Self> {
        for surd in self.0.values_mut().flatten() {
            meter.charge(20)?;
            surd.coefficient = -mem::take(&mut surd.coefficient);
        }
        Ok(self)
    }

    fn abs(self, enclosure: Enclosure, meter: &mut Meter) -> Metered<Self> {
        let all = |sign| self.surds().all(|surd| surd.coefficient.sign() == sign);
        match enclosure.sign() {
            Some(sign) if sign.is_lt() => self.negated(meter),
            Some(_) => Ok(self),
            None if all(dashu_base::Sign::Positive) => Ok(self),
            None if all(dashu_base::Sign::Negative) => self.negated(meter),
            None => Err(Failure::Undecided),
        }
    }

    fn product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let mut sum = Self::default();
        for a in self.surds() {
            for b in other.surds() {
                sum = sum.plus([a.product(b, meter)?], meter)?;
            }
            if sum.0.len() > MAX_TERMS {
                return Err(Failure::TooCostly);
            }
        }
        Ok(sum)
    }

    /// Square roots leave the divisor one by one, as both parts are multiplied by its conjugates.
    fn quotient(mut self, mut divisor: Self, meter: &mut Meter) -> Metered<Self> {
        for _ in 0..=MAX_CONJUGATIONS {
            if let [surd] = divisor.surds().collect::<Vec<_>>()[..] {
                return self.product(&Self::default().plus([surd.inverse(meter)?], meter)?, meter);
            }
            let conjugate = divisor.conjugate(meter)?;
            (self, divisor) = (self.product(&conjugate, meter)?, divisor.product(&conjugate, meter)?);
        }
        Err(Failure::Undecided)
    }

    /// A sum of square roots, with the other sign on the root of one prime.
    fn conjugate(&self, meter: &mut Meter) -> Metered<Self> {
        let radicands = self.surds().map(|surd| surd.radicand(meter)).collect::<Metered<Vec<_>>>()?;
        if radicands.len() > 1 << MAX_CONJUGATIONS || self.surds().any(|surd| surd.degree > 2) {
            return Err(Failure::Undecided);
        }
        let mut conjugate = self.clone();
        for (surd, is_flipped) in
            conjugate.0.values_mut().flatten().zip(holding_one_prime(&radicands, meter)?)
        {
            if is_flipped {
                surd.coefficient = -mem::take(&mut surd.coefficient);
            }
        }
        Ok(conjugate)
    }

    fn root(self, degree: u32, meter: &mut Meter) -> Metered<Self> {
        match self.surds().collect::<Vec<_>>()[..] {
            [] => Ok(self),
            [surd] => Self::default().plus([surd.root(degree, meter)?], meter),
            // If a^2 - b^2 = c^2, then sqrt(a ± b) = sqrt((a + c) / 2) ± sqrt((a - c) / 2).
            [a, b] if (degree, a.degree, b.degree) == (2, 1, 2) => {
                let norm = a.product(a, meter)?.coefficient - b.product(b, meter)?.coefficient;
                let c = Surd::root_of(&norm, 2, meter)?;
                if c.degree > 1 || norm.is_negative() {
                    return Err(Failure::Undecided);
                }
                let [high, low] = [&a.coefficient + &c.coefficient, &a.coefficient - &c.coefficient];
                let halves = [high, low * b.coefficient.sign()].map(|part| part / RBig::from(2));
                Self::default()
                    .plus([Surd::root_of(&halves[0], 2, meter)?, Surd::root_of(&halves[1], 2, meter)?], meter)
            }
            _ => Err(Failure::Undecided),
        }
    }
}

/// Which radicands hold an odd power of some prime that at least one does. They may hide squares of large primes.
fn holding_one_prime(radicands: &[UBig], meter: &mut Meter) -> Metered<Vec<bool>> {
    let mut factors: Vec<UBig> =
        radicands.last().into_iter().filter(|last| !last.is_one()).cloned().collect();
    'factors: while let Some(factor) = factors.pop() {
        if let Some(root) = exact_root(&factor, 2, meter)? {
            factors.push(root);
            continue;
        }
        let mut is_odd = Vec::new();
        for mut rest in radicands.iter().cloned() {
            is_odd.push(remove(&mut rest, &factor, meter)? % 2 == 1);
            let common = gcd(&rest, &factor, meter)?;
            if !common.is_one() {
                factors.extend([&factor / &common, common]);
                continue 'factors;
            }
        }
        if is_odd.contains(&true) {
            return Ok(is_odd);
        }
    }
    Err(Failure::Undecided)
}

/// Adds a surd to others that differ from it at most in their rough parts.
fn add(alike: &mut Vec<Surd>, surd: Surd, meter: &mut Meter) -> Metered<()> {
    for i in 0..alike.len() {
        let Some(ratio) = ratio_of_roots(&surd.rough, &alike[i].rough, surd.degree, meter)? else { continue };
        let addend = surd.scaled(&ratio, meter)?.coefficient;
        meter.gcd(fraction_words(&addend), fraction_words(&alike[i].coefficient))?;
        alike[i].coefficient += addend;
        if alike[i].coefficient.is_zero() {
            alike.swap_remove(i);
        }
        return Ok(());
    }
    alike.push(surd);
    Ok(())
}

/// The root of `a / b`, if that is a fraction.
fn ratio_of_roots(a: &UBig, b: &UBig, degree: u32, meter: &mut Meter) -> Metered<Option<RBig>> {
    if a == b {
        return Ok(Some(RBig::ONE));
    }
    let root = exact_root(&(a * power(b, u64::from(degree) - 1, meter)?), degree, meter)?;
    Ok(root.map(|root| RBig::from_parts(root.into(), b.clone())))
}
