//! Elements of one tower, and their sums and products.
//!
//! Of two operands, one's field must [contain](Field::contains) the other's. [`join`](super::join) sees to that.

use alloc::vec::Vec;

use super::integer::{Coordinates, Whole, trimmed, zeros};
use super::multiply::{add_multiple, add_product};
use super::tower::{Field, KnownRoot};
use crate::trusted::number::meter::{Meter, Metered};
use crate::trusted::number::rational::Rational;

/// A denominator may grow by a quarter and this many bits before it is reduced.
const SLACK_BITS: u64 = 24;
/// Nanoseconds for making and dropping an element.
const ELEMENT_COST: u64 = 30;

/// `top / bottom`, in the lowest part of its tower that has room for it.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    field: Field,
    /// With no zeros at its end.
    top: Coordinates,
    /// Positive.
    bottom: Whole,
    /// How long a denominator was when the makings of this one were last in lowest terms.
    lean_bits: u64,
}

impl From<Whole> for Element {
    fn from(value: Whole) -> Self {
        Self::fraction(value, Whole::ONE)
    }
}

impl From<&Rational> for Element {
    #[inline]
    fn from(value: &Rational) -> Self {
        let twos = (-value.top().lowest_exponent()).max(0);
        let [top, bottom] = [value.top(), value.bottom()].map(|x| Whole::from_whole(x.clone().scaled(twos)));
        Self::fraction(top, bottom)
    }
}

impl Element {
    /// For a vector no longer than the basis, and a positive denominator.
    #[inline]
    pub(crate) fn new(field: &Field, top: Coordinates, bottom: Whole) -> Self {
        assert!(top.len() <= field.degree() && !bottom.is_negative() && !bottom.is_zero());
        let lean_bits = bottom.bits();
        Self::with_lean_bits(field, top, bottom, lean_bits)
    }

    #[inline]
    fn with_lean_bits(field: &Field, mut top: Coordinates, bottom: Whole, lean_bits: u64) -> Self {
        top.truncate(trimmed(&top).len());
        let bottom = if top.is_empty() { Whole::ONE } else { bottom };
        Self { field: field.part(top.len()).clone(), top, bottom, lean_bits }
    }

    /// For a positive denominator.
    #[inline]
    pub(crate) fn fraction(top: Whole, bottom: Whole) -> Self {
        let mut vector = zeros(1);
        vector[0] = top;
        Self::new(&Field::RATIONALS, vector, bottom)
    }

    pub(crate) fn whole(field: &Field, top: &[Whole]) -> Self {
        Self::new(field, trimmed(top).iter().cloned().collect(), Whole::ONE)
    }

    /// The generator of a tower's last step.
    pub(crate) fn generator(field: &Field) -> Self {
        let place = field.last_step().map_or(0, |step| step.below().degree());
        let mut top = zeros(place + 1);
        top[place] = Whole::ONE;
        Self::new(field, top, Whole::ONE)
    }

    /// Some roots of a polynomial in a field, as material for guesses.
    pub(crate) fn known_roots(field: &Field, monic: &[Whole]) -> Vec<Self> {
        let element = |known: &KnownRoot| {
            (*known.monic == *monic).then(|| Self::new(field, known.top.clone(), known.bottom.clone()))
        };
        field.last_step().map_or_else(Vec::new, |step| step.known_roots.all(element))
    }

    #[inline]
    pub(crate) fn field(&self) -> &Field {
        &self.field
    }

    /// The numerators over the field's basis, without the zeros at the end.
    #[inline]
    pub(crate) fn top(&self) -> &[Whole] {
        &self.top
    }

    #[inline]
    pub(crate) fn bottom(&self) -> &Whole {
        &self.bottom
    }

    /// The coefficient of a power of the generator that is adjoined to `below`.
    pub(crate) fn coefficient(&self, below: &Field, power: usize) -> Self {
        let top = self.top.chunks(below.degree()).nth(power).unwrap_or(&[]).iter().cloned().collect();
        Self::with_lean_bits(below, top, self.bottom.clone(), self.lean_bits)
    }

    /// Whether it is written as zero. One that is not may still be zero.
    #[inline]
    pub(crate) fn is_plain_zero(&self) -> bool {
        self.top.is_empty()
    }

    pub(crate) fn bits(&self) -> u64 {
        self.top.iter().map(Whole::bits).fold(self.bottom.bits(), u64::max)
    }

    pub(crate) fn words(&self) -> u64 {
        self.top.iter().map(Whole::words).sum::<u64>() + self.bottom.words()
    }

    #[inline]
    pub(crate) fn negated(mut self) -> Self {
        self.top.iter_mut().for_each(Whole::negate);
        self
    }

    #[inline]
    fn wider_field<'a>(&'a self, other: &'a Self) -> &'a Field {
        let (wide, narrow) = if self.top.len() >= other.top.len() { (self, other) } else { (other, self) };
        assert!(wide.field.contains(&narrow.field), "the operands are in one tower");
        &wide.field
    }

    pub(crate) fn sum(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        self.combined(other, |_| {}, meter)
    }

    pub(crate) fn difference(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        self.combined(other, Whole::negate, meter)
    }

    /// `a/(gp) ± b/(gq) = (aq ± bp)/(gpq)`.
    #[inline]
    fn combined(&self, other: &Self, give_sign: impl FnOnce(&mut Whole), meter: &mut Meter) -> Metered<Self> {
        meter.charge(ELEMENT_COST)?;
        let (mut p, q) = if self.bottom == other.bottom {
            (Whole::ONE, Whole::ONE)
        } else {
            let common = self.bottom.gcd(&other.bottom, meter)?;
            (self.bottom.exact_quotient(&common, meter)?, other.bottom.exact_quotient(&common, meter)?)
        };
        give_sign(&mut p);
        let mut top = zeros(self.top.len().max(other.top.len()));
        add_multiple(&mut top, &self.top, &q, meter)?;
        add_multiple(&mut top, &other.top, &p, meter)?;
        self.result(other, top, self.bottom.product(&q, meter)?, meter)
    }

    pub(crate) fn product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let field = self.wider_field(other);
        meter.charge(ELEMENT_COST + field.degree() as u64)?;
        let mut top = zeros(field.degree());
        add_product(field, &mut top, &self.top, &other.top, meter)?;
        self.result(other, top, self.bottom.product(&other.bottom, meter)?, meter)
    }

    /// For an exponent of at least 1.
    pub(crate) fn power(&self, exponent: u32, meter: &mut Meter) -> Metered<Self> {
        (0..exponent.ilog2()).rev().try_fold(self.clone(), |power, bit| {
            let square = power.product(&power, meter)?;
            if exponent >> bit & 1 == 1 { square.product(self, meter) } else { Ok(square) }
        })
    }

    #[inline]
    fn result(&self, other: &Self, top: Coordinates, bottom: Whole, meter: &mut Meter) -> Metered<Self> {
        let lean_bits = self.lean_bits.max(other.lean_bits);
        let mut result = Self::with_lean_bits(self.wider_field(other), top, bottom, lean_bits);
        if result.top.spilled() {
            meter.hold(result.words())?;
        }
        if result.bottom.bits() > lean_bits + lean_bits / 4 + SLACK_BITS {
            result.reduce(meter)?;
        }
        Ok(result)
    }

    /// Reduces an element that is going to be kept, if its denominator has grown by a quarter.
    #[inline]
    pub(crate) fn tidy(&mut self, meter: &mut Meter) -> Metered<()> {
        if self.bottom.bits() > self.lean_bits + self.lean_bits / 4 { self.reduce(meter) } else { Ok(()) }
    }

    /// Brings it to lowest terms. A refusal leaves it as it was.
    pub(crate) fn reduce(&mut self, meter: &mut Meter) -> Metered<()> {
        let common = self.top.iter().try_fold(self.bottom.clone(), |common, a| common.gcd(a, meter))?;
        if !common.is_one() {
            meter.charge(ELEMENT_COST + 8 * self.top.len() as u64)?;
            let mut top = zeros(self.top.len());
            for (quotient, a) in top.iter_mut().zip(&self.top) {
                *quotient = a.exact_quotient(&common, meter)?;
            }
            (self.bottom, self.top) = (self.bottom.exact_quotient(&common, meter)?, top);
        }
        self.lean_bits = self.bottom.bits();
        Ok(())
    }

    pub(crate) fn reduced(mut self, meter: &mut Meter) -> Metered<Self> {
        self.reduce(meter).map(|()| self)
    }

    /// The value of a polynomial at this element. The constant term comes first.
    pub(crate) fn put_into(&self, polynomial: &[Self], meter: &mut Meter) -> Metered<Self> {
        let Some((last, rest)) = polynomial.split_last() else { return Ok(Whole::ZERO.into()) };
        rest.iter().rev().try_fold(last.clone(), |value, a| value.product(self, meter)?.sum(a, meter))
    }
}
