//! An exact number of any kind, and the operations that the evaluation of a tape needs.

use alloc::borrow::Cow;
use alloc::sync::Arc;
use core::cmp::Ordering;

use super::field::{Element, in_one_tower, isolated_root, positive_root};
use super::meter::{Meter, Metered};
use super::rational::Rational;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::polynomial::IsolatedRoot;

/// A real number that is defined. Operands of different kinds may be mixed freely.
#[derive(Clone, Debug)]
pub(crate) enum Number {
    Rational(Rational),
    /// It is not written as a fraction. It can still be one, if its tower has a reducible rule.
    Algebraic(Element),
}

impl Number {
    pub(crate) fn polynomial_root(root: &Arc<IsolatedRoot>, meter: &mut Meter) -> Metered<Self> {
        Self::from_element(isolated_root(root, meter)?, meter)
    }

    #[inline]
    fn from_element(mut x: Element, meter: &mut Meter) -> Metered<Self> {
        if x.field().depth() > 0 {
            return Ok(Self::Algebraic(x));
        }
        x.reduce(meter)?;
        let top = x.top().first().map_or_else(Dyadic::zero, |top| top.to_dyadic().into_owned());
        Ok(Self::Rational(Rational::new(top, x.bottom().to_dyadic().into_owned())))
    }

    #[inline]
    pub(crate) fn to_element(&self) -> Cow<'_, Element> {
        match self {
            Self::Rational(x) => Cow::Owned(x.into()),
            Self::Algebraic(x) => Cow::Borrowed(x),
        }
    }

    #[inline]
    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        if let Self::Rational(x) = self { Some(x) } else { None }
    }

    /// The exact sign. A zero that was not written as one becomes the fraction 0.
    #[inline]
    pub(crate) fn sign(&mut self, meter: &mut Meter) -> Metered<Ordering> {
        let sign = match self {
            Self::Rational(x) => return Ok(x.sign()),
            Self::Algebraic(x) => x.sign(meter)?,
        };
        if sign.is_eq() {
            *self = Self::Rational(Dyadic::zero().into());
        }
        Ok(sign)
    }

    /// The exact order. Equal numbers of one form are quick.
    pub(crate) fn compare(&self, other: &Self, meter: &mut Meter) -> Metered<Ordering> {
        match (self, other) {
            (Self::Rational(x), Self::Rational(y)) => x.compare(y, meter),
            _ => in_one_tower(&self.to_element(), &other.to_element(), meter, Element::compare),
        }
    }

    /// It is known, and as a rule narrow even where the number's terms cancel.
    pub(crate) fn enclosure(&self, meter: &mut Meter) -> Metered<Enclosure> {
        match self {
            Self::Rational(x) => Ok(x.enclosure()),
            Self::Algebraic(x) => x.enclosure(meter),
        }
    }

    /// The length of its longest integer.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Self::Rational(x) => x.bits(),
            Self::Algebraic(x) => x.bits(),
        }
    }

    /// About its memory, in 64-bit words.
    #[inline(always)]
    pub(crate) fn words(&self) -> u64 {
        match self {
            Self::Rational(x) => x.words() + 18,
            Self::Algebraic(x) => x.words() + 10,
        }
    }

    #[inline]
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Rational(x) => Self::Rational(x.negated()),
            Self::Algebraic(x) => Self::Algebraic(x.negated()),
        }
    }

    #[inline]
    pub(crate) fn sum(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        match (self, other) {
            (Self::Rational(x), Self::Rational(y)) => x.sum(y, meter).map(Self::Rational),
            _ => self.in_field(other, Element::sum, meter),
        }
    }

    #[inline]
    pub(crate) fn difference(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        match (self, other) {
            (Self::Rational(x), Self::Rational(y)) => x.difference(y, meter).map(Self::Rational),
            _ => self.in_field(other, Element::difference, meter),
        }
    }

    #[inline]
    pub(crate) fn product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        match (self, other) {
            (Self::Rational(x), Self::Rational(y)) => x.product(y, meter).map(Self::Rational),
            _ => self.in_field(other, Element::product, meter),
        }
    }

    #[inline(never)]
    fn in_field(
        &self,
        other: &Self,
        operation: fn(&Element, &Element, &mut Meter) -> Metered<Element>,
        meter: &mut Meter,
    ) -> Metered<Self> {
        Self::from_element(in_one_tower(&self.to_element(), &other.to_element(), meter, operation)?, meter)
    }

    /// `None` if the divisor is zero.
    pub(crate) fn quotient(&self, other: &Self, meter: &mut Meter) -> Metered<Option<Self>> {
        if let (Self::Rational(x), Self::Rational(y)) = (self, other) {
            return if y.is_zero() {
                Ok(None)
            } else {
                x.quotient(y, meter).map(|x| Some(Self::Rational(x)))
            };
        }
        let Some(inverse) = other.to_element().inverse(meter)? else { return Ok(None) };
        let mut quotient = in_one_tower(&self.to_element(), &inverse, meter, Element::product)?;
        // An inverse has a long denominator, most of which often cancels.
        if inverse.field().depth() > 0 {
            quotient.reduce(meter)?;
        }
        Self::from_element(quotient, meter).map(Some)
    }

    /// The real root of a degree of at least 2; `None` if that is even and the number negative.
    pub(crate) fn root(&self, degree: u32, meter: &mut Meter) -> Metered<Option<Self>> {
        let x = self.to_element();
        let root = match x.sign(meter)? {
            Ordering::Equal => return Ok(Some(Self::Rational(Dyadic::zero().into()))),
            Ordering::Greater => positive_root(&x, degree, meter)?,
            Ordering::Less if degree.is_multiple_of(2) => return Ok(None),
            Ordering::Less => positive_root(&x.into_owned().negated(), degree, meter)?.negated(),
        };
        Self::from_element(root, meter).map(Some)
    }

    /// Shortens a number that is going to be kept or used again, if it has grown enough for that to pay.
    #[inline]
    pub(crate) fn tidy(&mut self, meter: &mut Meter) -> Metered<()> {
        match self {
            Self::Rational(x) => x.tidy(meter),
            Self::Algebraic(x) => x.tidy(meter),
        }
    }
}
