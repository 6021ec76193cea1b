//! Quotients of forms. Small denominators are rationalised; the others are kept.

use alloc::boxed::Box;

use super::Algebra;
use super::form::Form;
use super::meter::{Failure, Work};
use super::monomial::{Generator, Power};
use super::number::Number;
use super::tower::Split;
use crate::interval::Enclosure;

/// A denominator is rationalised only while it and its cofactor have at most this many terms.
const MAX_RATIONALISED_TERMS: usize = 32;
/// Each step can double the length of the coefficients.
const MAX_RATIONALISING_STEPS: usize = 10;

/// The value of the denominator is never zero: it is a product of divisors that were shown not to be.
#[derive(Clone, Debug, Default)]
pub(super) struct Quotient {
    pub(super) numerator: Form,
    pub(super) denominator: Option<Box<Form>>,
}

impl From<Form> for Quotient {
    fn from(numerator: Form) -> Self {
        Self { numerator, denominator: None }
    }
}

impl Quotient {
    pub(super) fn as_number(&self) -> Option<&Number> {
        self.numerator.as_number().filter(|_| self.denominator.is_none())
    }

    pub(super) fn size(&self) -> u64 {
        self.numerator.size() + self.denominator.as_deref().map_or(0, Form::size)
    }

    pub(super) fn negated_if(self, condition: bool) -> Self {
        Self { numerator: self.numerator.negated_if(condition), ..self }
    }
}

impl Algebra<'_> {
    /// `a + b`, or `a - b`.
    pub(super) fn add(&mut self, a: Quotient, b: &Quotient, subtract: bool) -> Work<Quotient> {
        if a.denominator == b.denominator {
            let numerator = self.sum(a.numerator, &b.numerator, subtract)?;
            return self.quotient(numerator, a.denominator.map(|form| *form));
        }
        let (below_a, below_b) = (a.denominator.as_deref(), b.denominator.as_deref());
        let (left, right) = (self.times(&a.numerator, below_b)?, self.times(&b.numerator, below_a)?);
        let (numerator, denominator) = (self.sum(left, &right, subtract)?, self.both(below_a, below_b)?);
        self.quotient(numerator, denominator)
    }

    pub(super) fn multiply(&mut self, a: &Quotient, b: &Quotient) -> Work<Quotient> {
        let (below_a, below_b) = (a.denominator.as_deref(), b.denominator.as_deref());
        let (numerator, denominator) = if below_a == Some(&b.numerator) {
            (a.numerator.clone(), below_b.cloned())
        } else if below_b == Some(&a.numerator) {
            (b.numerator.clone(), below_a.cloned())
        } else {
            (self.product(&a.numerator, &b.numerator)?, self.both(below_a, below_b)?)
        };
        self.quotient(numerator, denominator)
    }

    /// One over a value that is not zero.
    pub(super) fn invert(&mut self, a: &Quotient) -> Work<Quotient> {
        Ok(match self.rationalised_inverse(&a.numerator)? {
            Some(inverse) => self.times(&inverse, a.denominator.as_deref())?.into(),
            None if a.numerator.is_zero() => return Err(Failure::Undecided),
            None => Quotient {
                numerator: a.denominator.as_deref().cloned().unwrap_or_else(Form::one),
                denominator: Some(Box::new(a.numerator.clone())),
            },
        })
    }

    pub(super) fn quotient_enclosure(&mut self, a: &Quotient) -> Work<Enclosure> {
        let above = self.enclosure(&a.numerator)?;
        a.denominator.as_deref().map_or(Ok(above), |below| Ok(above / self.enclosure(below)?))
    }

    fn times(&mut self, form: &Form, factor: Option<&Form>) -> Work<Form> {
        factor.map_or_else(|| Ok(form.clone()), |factor| self.product(form, factor))
    }

    fn both(&mut self, a: Option<&Form>, b: Option<&Form>) -> Work<Option<Form>> {
        a.map_or_else(|| Ok(b.cloned()), |a| self.times(a, b).map(Some))
    }

    /// Drops the denominator if it is a number, or if the numerator is a multiple of it.
    #[inline]
    fn quotient(&mut self, numerator: Form, denominator: Option<Form>) -> Work<Quotient> {
        let Some(denominator) = denominator.filter(|_| !numerator.is_zero()) else {
            return Ok(numerator.into());
        };
        let denominator = self.refreshed(denominator)?;
        let (above, below) = (&numerator.terms, &denominator.terms);
        let inverse = below.first().ok_or(Failure::Undecided)?.coefficient.inverse();
        if denominator.as_number().is_some() {
            return self.scaled(&numerator, &inverse).map(Quotient::from);
        }
        if above.iter().map(|term| term.monomial).eq(below.iter().map(|term| term.monomial)) {
            let ratio = above[0].coefficient.times(&inverse, &mut self.meter)?;
            if self.scaled(&denominator, &ratio)? == numerator {
                return Ok(Form::number(ratio).into());
            }
        }
        Ok(Quotient { numerator, denominator: Some(Box::new(denominator)) })
    }

    /// Multiplies by conjugates until one term is left. Where a root lies in the field below it, a conjugate
    /// can be zero; then nothing is left, and there is no result.
    fn rationalised_inverse(&mut self, form: &Form) -> Work<Option<Form>> {
        if let Some(number) = form.as_number() {
            self.meter.write(number.size())?;
            return Ok((!number.is_zero()).then(|| Form::number(number.inverse())));
        }
        // Throughout, form * cofactor = rest.
        let (mut cofactor, mut rest) = (Form::one(), self.refreshed(form.clone())?);
        for _ in 0..MAX_RATIONALISING_STEPS {
            if let [term] = &rest.terms[..]
                && self.generators(&rest).all(|generator| matches!(generator, Generator::Integer(_)))
            {
                let factors =
                    self.factors(term.monomial).iter().map(|&(g, power)| (g, power.negated())).collect();
                let inverse = self.single_term(term.coefficient.inverse(), factors)?;
                return self.product(&cofactor, &inverse).map(Some);
            }
            if rest.len().max(cofactor.len()) > MAX_RATIONALISED_TERMS
                || self.generators(&rest).any(|generator| !generator.is_radicand())
            {
                break;
            }
            let Some(split) = self.split(&rest)? else { break };
            let Some(conjugate) = self.conjugate(split)? else { break };
            (cofactor, rest) = (self.product(&cofactor, &conjugate)?, self.product(&rest, &conjugate)?);
        }
        Ok(None)
    }

    /// A factor that lowers the degree of the root by which a form was split.
    fn conjugate(&mut self, Split { common: (generator, least), prime, parts }: Split) -> Work<Option<Form>> {
        let conjugate = match &parts[..] {
            [_] => Form::one(),
            [u, v] if prime == 2 => self.sum(u.clone(), v, true)?,
            // u^2 + v^2 + w^2 - uv - vw - wu, where w may be missing.
            _ if prime == 3 => {
                let mut conjugate = Form::default();
                for (place, u) in parts.iter().enumerate() {
                    let factor =
                        parts[..place].iter().try_fold(u.clone(), |rest, v| self.sum(rest, v, true))?;
                    let product = self.product(u, &factor)?;
                    conjugate = self.sum(conjugate, &product, false)?;
                }
                conjugate
            }
            _ => return Ok(None),
        };
        if least == Power::ZERO {
            return Ok(Some(conjugate));
        }
        let complement = self.power_of((generator, Power::whole(1).minus(least)?))?;
        self.product(&conjugate, &complement).map(Some)
    }
}
