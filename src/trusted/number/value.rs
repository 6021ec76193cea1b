//! An exact number of any kind, and the operations that the evaluation of a tape needs.

use alloc::sync::Arc;
use core::cmp::Ordering;

use super::meter::{Failure, Meter, Metered};
use super::rational::Rational;
use crate::trusted::interval::Enclosure;
use crate::trusted::polynomial::IsolatedRoot;

/// A real number that is defined. Operands of different kinds may be mixed freely.
#[derive(Clone, Debug)]
pub(crate) enum Number {
    Rational(Rational),
}

impl Number {
    pub(crate) fn polynomial_root(_root: &Arc<IsolatedRoot>, _meter: &mut Meter) -> Metered<Self> {
        Err(Failure::Undecided)
    }

    #[inline]
    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        let Self::Rational(x) = self;
        Some(x)
    }

    /// The exact sign. A zero that was not written as one becomes the fraction 0.
    #[inline]
    pub(crate) fn sign(&mut self, _meter: &mut Meter) -> Metered<Ordering> {
        let Self::Rational(x) = self;
        Ok(x.sign())
    }

    /// The exact order. Equal numbers of one form are quick.
    pub(crate) fn compare(&self, other: &Self, meter: &mut Meter) -> Metered<Ordering> {
        let (Self::Rational(x), Self::Rational(y)) = (self, other);
        Ok(x.difference(y, meter)?.sign())
    }

    /// It is known, and as a rule narrow even where the number's terms cancel.
    pub(crate) fn enclosure(&self, _meter: &mut Meter) -> Metered<Enclosure> {
        let Self::Rational(x) = self;
        Ok(x.enclosure())
    }

    /// The length of its longest integer.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        let Self::Rational(x) = self;
        x.bits()
    }

    /// About its memory, in 64-bit words.
    #[inline]
    pub(crate) fn words(&self) -> u64 {
        let Self::Rational(x) = self;
        x.bits() / 32 + 20
    }

    #[inline]
    pub(crate) fn negated(self) -> Self {
        let Self::Rational(x) = self;
        Self::Rational(x.negated())
    }

    #[inline]
    pub(crate) fn sum(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let (Self::Rational(x), Self::Rational(y)) = (self, other);
        x.sum(y, meter).map(Self::Rational)
    }

    #[inline]
    pub(crate) fn difference(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let (Self::Rational(x), Self::Rational(y)) = (self, other);
        x.difference(y, meter).map(Self::Rational)
    }

    #[inline]
    pub(crate) fn product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let (Self::Rational(x), Self::Rational(y)) = (self, other);
        x.product(y, meter).map(Self::Rational)
    }

    /// `None` if the divisor is zero.
    pub(crate) fn quotient(&self, other: &Self, meter: &mut Meter) -> Metered<Option<Self>> {
        let (Self::Rational(x), Self::Rational(y)) = (self, other);
        if y.is_zero() { Ok(None) } else { x.quotient(y, meter).map(|x| Some(Self::Rational(x))) }
    }

    /// The real root of a degree of at least 2; `None` if that is even and the number negative.
    pub(crate) fn root(&self, _degree: u32, _meter: &mut Meter) -> Metered<Option<Self>> {
        Err(Failure::Undecided)
    }

    /// Shortens a number that is going to be kept or used again, if it has grown enough for that to pay.
    #[inline]
    pub(crate) fn tidy(&mut self, meter: &mut Meter) -> Metered<()> {
        let Self::Rational(x) = self;
        x.tidy(meter)
    }
}
