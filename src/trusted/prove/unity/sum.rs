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

/// The sum of `c exp(i pi k / half_turn)` over its terms `(k, c)`, with `k < half_turn` and no `c` zero. One
/// number has many such forms.
#[derive(Clone)]
pub(super) struct UnitySum {
    half_turn: u128,
    terms: BTreeMap<u128, Rational>,
    /// About its memory.
    words: u64,
}

impl From<Rational> for UnitySum {
    fn from(value: Rational) -> Self {
        let words = TERM_WORDS + value.bits() / 32;
        Self { half_turn: 1, terms: (!value.is_zero()).then_some((0, value)).into_iter().collect(), words }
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
            sum.add_term(k, half.clone(), meter)?;
            sum.add_term(2 * q - k, half.clone(), meter)?;
        }
        Ok(sum)
    }

    fn zero(half_turn: u128) -> Self {
        Self { half_turn, terms: BTreeMap::new(), words: 0 }
    }

    pub(super) fn words(&self) -> u64 {
        self.words
    }

    /// The value, if it is written as a fraction other than zero.
    pub(super) fn as_fraction(&self) -> Option<&Rational> {
        self.terms.get(&0).filter(|_| self.terms.len() == 1)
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
        for (i, a) in &self.terms {
            for (j, b) in &other.terms {
                product.add_term(i * left + j * right, a.product(b, meter)?, meter)?;
            }
        }
        Ok(product)
    }

    /// Whether the value is zero.
    ///
    /// It is multiplied by `1 - z` for a root of unity `z` of each odd prime order `p` that divides the half turn.
    /// No such factor is zero, so if no term is left, the value is zero. The converse holds too: the factors vanish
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
            for (k, c) in multiple.copy(meter)?.terms {
                multiple.add_term(k + 2 * (self.half_turn / p), c.negated(), meter)?;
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
        other.terms.into_iter().try_for_each(|(k, c)| self.add_term(k * scale, c, meter))?;
        Ok(self)
    }

    /// For any `k`: each half turn changes the sign.
    fn add_term(&mut self, k: u128, c: Rational, meter: &mut Meter) -> Metered<()> {
        meter.charge(TERM_COST)?;
        let words = |c: &Rational| TERM_WORDS + c.bits() / 32;
        let mut c = if (k / self.half_turn).is_multiple_of(2) { c } else { c.negated() };
        let k = k % self.half_turn;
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
