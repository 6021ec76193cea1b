//! Sparse sums of roots of unity, whose order may be far too high for a field.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;

use dashu_base::Gcd;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Failure, Meter, Metered, Rational};

/// Nanoseconds for placing a term, and about its words of memory.
const TERM_COST: u64 = 100;
const TERM_WORDS: u64 = 32;
/// It keeps sums of exponents within 128 bits.
const MAX_HALF_TURN: u128 = 1 << 126;

/// The exponents of the symbols, a byte for each. The top bit of each byte stays clear, so sums carry nothing.
type Powers = u128;
pub(super) const MAX_SYMBOLS: usize = 16;
const TOP_BITS: Powers = Powers::MAX / 0xff * 0x80;

/// The sum of `c exp(i pi k / half_turn)` times powers of symbols, over its terms `((powers, k), c)`, with
/// `k < half_turn` and no `c` zero. One number has many such forms.
#[derive(Clone)]
pub(super) struct UnitySum {
    half_turn: u128,
    terms: BTreeMap<(Powers, u128), Rational>,
    /// About its memory.
    words: u64,
}

impl From<Rational> for UnitySum {
    fn from(value: Rational) -> Self {
        let words = words(&value);
        Self {
            half_turn: 1,
            terms: (!value.is_zero()).then_some(((0, 0), value)).into_iter().collect(),
            words,
        }
    }
}

impl UnitySum {
    /// `factor` times the sum of `cos(k pi / q)` over the given `k`.
    pub(super) fn of_cosines(
        multiples: impl Iterator<Item = u128>,
        q: u128,
        factor: &Rational,
        meter: &mut Meter,
    ) -> Metered<Self> {
        let half = factor.product(&Dyadic::from_word(1, -1).into(), meter)?;
        let mut sum = Self::zero(q);
        for k in multiples.map(|k| k % (2 * q)) {
            sum.add_term((0, k), half.clone(), meter)?;
            sum.add_term((0, 2 * q - k), half.clone(), meter)?;
        }
        Ok(sum)
    }

    pub(super) fn symbol(place: usize) -> Self {
        Self {
            half_turn: 1,
            terms: [((1 << (8 * place), 0), Dyadic::one().into())].into(),
            words: TERM_WORDS,
        }
    }

    /// Removes the terms that this power of a symbol divides, and returns them divided by it, if there are any.
    pub(super) fn take_multiples(
        &mut self,
        place: usize,
        power: u32,
        meter: &mut Meter,
    ) -> Metered<Option<Self>> {
        meter.charge(5 * self.terms.len() as u64)?;
        let is_multiple = |(powers, _): &(Powers, u128)| powers >> (8 * place) & 0xff >= Powers::from(power);
        if !self.terms.keys().any(is_multiple) {
            return Ok(None);
        }
        let mut cofactor = Self::zero(self.half_turn);
        for (key, c) in core::mem::replace(self, Self::zero(self.half_turn)).terms {
            if is_multiple(&key) {
                cofactor.add_term((key.0 - (Powers::from(power) << (8 * place)), key.1), c, meter)?;
            } else {
                self.add_term(key, c, meter)?;
            }
        }
        Ok(Some(cofactor))
    }

    fn zero(half_turn: u128) -> Self {
        Self { half_turn, terms: BTreeMap::new(), words: 0 }
    }

    pub(super) fn words(&self) -> u64 {
        self.words
    }

    pub(super) fn half_turn(&self) -> u128 {
        self.half_turn
    }

    /// The term that has neither a root of unity nor a symbol.
    pub(super) fn constant(&self) -> Option<&Rational> {
        self.terms.get(&(0, 0))
    }

    /// The value, if it is written as a fraction other than zero.
    pub(super) fn as_fraction(&self) -> Option<&Rational> {
        self.constant().filter(|_| self.terms.len() == 1)
    }

    pub(super) fn copy(&self, meter: &mut Meter) -> Metered<Self> {
        meter.charge(self.words).map(|()| self.clone())
    }

    pub(super) fn negated(mut self, meter: &mut Meter) -> Metered<Self> {
        meter.charge(self.words)?;
        self.terms.values_mut().for_each(|c| *c = c.clone().negated());
        Ok(self)
    }

    pub(super) fn sum(self, other: Self, meter: &mut Meter) -> Metered<Self> {
        let half_turn = self.common_half_turn(&other)?;
        let (mut long, short) =
            if self.terms.len() < other.terms.len() { (other, self) } else { (self, other) };
        if long.half_turn != half_turn {
            long = Self::zero(half_turn).with_terms_of(long, meter)?;
        }
        long.with_terms_of(short, meter)
    }

    pub(super) fn product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let mut product = Self::zero(self.common_half_turn(other)?);
        let [left, right] = [self, other].map(|factor| product.half_turn / factor.half_turn);
        for ((s, i), a) in &self.terms {
            for ((t, j), b) in &other.terms {
                product.add_term((s + t, i * left + j * right), a.product(b, meter)?, meter)?;
            }
        }
        Ok(product)
    }

    /// Whether the value is zero.
    ///
    /// It is multiplied by `1 - z` for a root of unity `z` of each odd prime order `p` that divides the half turn.
    /// No such factor is zero, so if no term is left, the value is zero. Without symbols the converse holds too: the factors vanish
    /// at all roots of unity of a lower order, and a relation that needs `p` has at least `p` terms.
    pub(super) fn vanishes(&self, meter: &mut Meter) -> Metered<bool> {
        let (mut multiple, mut rest) = (self.copy(meter)?, self.half_turn);
        for p in (3..=self.terms.len() as u128).step_by(2) {
            if !rest.is_multiple_of(p) {
                continue;
            }
            while rest.is_multiple_of(p) {
                rest /= p;
            }
            for ((powers, k), c) in multiple.copy(meter)?.terms {
                multiple.add_term((powers, k + 2 * (self.half_turn / p)), c.negated(), meter)?;
            }
        }
        Ok(multiple.terms.is_empty())
    }

    fn common_half_turn(&self, other: &Self) -> Metered<u128> {
        let multiple = (self.half_turn / self.half_turn.gcd(other.half_turn)).checked_mul(other.half_turn);
        multiple.filter(|&multiple| multiple <= MAX_HALF_TURN).ok_or(Failure::Undecided)
    }

    /// For another sum whose half turn divides ours.
    fn with_terms_of(mut self, other: Self, meter: &mut Meter) -> Metered<Self> {
        let scale = self.half_turn / other.half_turn;
        other
            .terms
            .into_iter()
            .try_for_each(|((powers, k), c)| self.add_term((powers, k * scale), c, meter))?;
        Ok(self)
    }

    /// For any `k`: each half turn changes the sign.
    fn add_term(&mut self, (powers, k): (Powers, u128), c: Rational, meter: &mut Meter) -> Metered<()> {
        meter.charge(TERM_COST)?;
        if powers & TOP_BITS != 0 {
            return Err(Failure::Undecided);
        }
        let mut c = if (k / self.half_turn).is_multiple_of(2) { c } else { c.negated() };
        let k = (powers, k % self.half_turn);
        if let Entry::Occupied(mut earlier) = self.terms.entry(k) {
            self.words -= words(earlier.get());
            c = c.sum(earlier.get(), meter)?;
            if c.is_zero() {
                earlier.remove();
            } else {
                self.words += words(&c);
                earlier.insert(c);
            }
        } else if !c.is_zero() {
            self.words += words(&c);
            self.terms.insert(k, c);
        }
        meter.hold(self.words)
    }
}

fn words(coefficient: &Rational) -> u64 {
    TERM_WORDS + coefficient.bits() / 32
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    /// Sums this small are zero or far from it, so doubles can tell.
    #[test]
    fn a_sum_vanishes_exactly_if_its_value_is_zero() {
        let (mut random, mut meter, mut zeros) = (fastrand::Rng::with_seed(3), Meter::new(&|| true), 0);
        meter.allow(u64::MAX);
        for q in [3, 5, 7, 9, 12, 15, 21, 30].into_iter().cycle().take(4000) {
            let multiples: Vec<u128> = (0..random.usize(1..6)).map(|_| random.u128(..2 * q)).collect();
            let value: f64 =
                multiples.iter().map(|&k| libm::cos(k as f64 * core::f64::consts::PI / q as f64)).sum();
            let sum = UnitySum::of_cosines(multiples.iter().copied(), q, &Dyadic::one().into(), &mut meter)
                .unwrap();
            assert_eq!(sum.vanishes(&mut meter), Ok(value.abs() < 1e-12), "{multiples:?} / {q}");
            zeros += usize::from(value.abs() < 1e-12 && !sum.terms.is_empty());
        }
        assert!(zeros > 30, "{zeros}");
    }
}
