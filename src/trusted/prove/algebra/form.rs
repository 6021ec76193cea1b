//! Sums of rational multiples of monomials, and their ring operations.

use smallvec::{SmallVec, smallvec};

use super::Algebra;
use super::monomial::{Factors, Generator, MonomialId, Power, Raised, ScaledMonomial, UNIT};
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Meter, Metered, Rational};

#[derive(Clone, Debug)]
pub(super) struct Summand {
    pub(super) monomial: MonomialId,
    pub(super) coefficient: Rational,
}

pub(super) type Summands = SmallVec<[Summand; 1]>;

/// Terms in the order of their monomials, none zero and none with a power in excess.
#[derive(Clone, Debug, Default)]
pub(super) struct Form {
    pub(super) terms: Summands,
}

/// Whether the second operand is added or subtracted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Join {
    Plus,
    Minus,
}

impl Join {
    pub(super) fn minus_if(condition: bool) -> Self {
        if condition { Self::Minus } else { Self::Plus }
    }

    #[inline]
    fn apply(self, a: &Rational, b: &Rational, meter: &mut Meter) -> Metered<Rational> {
        if self == Self::Plus { a.sum(b, meter) } else { a.difference(b, meter) }
    }
}

/// What a term takes beside the digits of its coefficient.
pub(super) const TERM_WORDS: u64 = 12;

impl Form {
    pub(super) fn number(coefficient: Rational) -> Self {
        if coefficient.is_zero() {
            return Self::default();
        }
        Self { terms: smallvec![Summand { monomial: UNIT, coefficient }] }
    }

    pub(super) fn one() -> Self {
        Self::number(Rational::binary(1, 0))
    }

    pub(super) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub(super) fn len(&self) -> usize {
        self.terms.len()
    }

    /// The value, if it is a number other than zero.
    #[inline]
    pub(super) fn as_number(&self) -> Option<&Rational> {
        match &self.terms[..] {
            [Summand { monomial: UNIT, coefficient }] => Some(coefficient),
            _ => None,
        }
    }

    /// The memory in words.
    #[inline]
    pub(super) fn size(&self) -> u64 {
        self.terms.iter().map(|term| TERM_WORDS + term.coefficient.size()).sum()
    }

    pub(super) fn has_monomials_of(&self, other: &Self) -> bool {
        self.terms.iter().map(|term| term.monomial).eq(other.terms.iter().map(|term| term.monomial))
    }

    pub(super) fn negated_if(mut self, condition: bool) -> Self {
        if condition {
            self.terms = self
                .terms
                .into_iter()
                .map(|Summand { monomial, coefficient }| Summand {
                    monomial,
                    coefficient: coefficient.negated(),
                })
                .collect();
        }
        self
    }
}

impl Algebra<'_> {
    /// `coefficient` times the product of the factors.
    pub(super) fn single_term(&mut self, coefficient: Rational, factors: Factors) -> Metered<Form> {
        let monomial = self.monomial(factors)?;
        let term = self.term(coefficient, monomial)?;
        self.normal_form(smallvec![term])
    }

    /// A new generator, of which only an enclosure is known.
    pub(super) fn opaque(&mut self, enclosure: Enclosure) -> Metered<Form> {
        self.tables.opaque.push(enclosure);
        self.power_of((Generator::Opaque(self.tables.opaque.len() as u32 - 1), Power::whole(1)))
    }

    pub(super) fn power_of(&mut self, factor: Raised) -> Metered<Form> {
        self.single_term(Rational::binary(1, 0), smallvec![factor])
    }

    #[inline]
    pub(super) fn term(
        &mut self,
        coefficient: Rational,
        (monomial, scale): ScaledMonomial,
    ) -> Metered<Summand> {
        let coefficient = match scale {
            Some(scale) => coefficient.tidy_product(&scale, &mut self.meter)?,
            None => coefficient,
        };
        Ok(Summand { monomial, coefficient })
    }

    /// `a + b`, or `a - b`.
    pub(super) fn sum(&mut self, mut a: Form, b: &Form, join: Join) -> Metered<Form> {
        self.meter.write(a.size() + b.size())?;
        // Most sums bring no new monomial, and are done in place.
        if let [term] = &b.terms[..]
            && let Ok(place) = a.terms.binary_search_by_key(&term.monomial, |term| term.monomial)
        {
            let slot = &mut a.terms[place].coefficient;
            *slot = join.apply(slot, &term.coefficient, &mut self.meter)?;
            if slot.is_zero() {
                a.terms.remove(place);
            }
            return self.refreshed(a);
        }
        let (mut terms, mut left) =
            (Summands::with_capacity(a.len().max(b.len())), a.terms.into_iter().peekable());
        for Summand { monomial, coefficient } in &b.terms {
            while let Some(term) = left.next_if(|term| term.monomial < *monomial) {
                terms.push(term);
            }
            let coefficient = match left.next_if(|term| term.monomial == *monomial) {
                Some(term) => join.apply(&term.coefficient, coefficient, &mut self.meter)?,
                None if join == Join::Minus => coefficient.clone().negated(),
                None => coefficient.clone(),
            };
            if !coefficient.is_zero() {
                terms.push(Summand { monomial: *monomial, coefficient });
            }
        }
        terms.extend(left);
        self.refreshed(Form { terms })
    }

    pub(super) fn scaled(&mut self, form: &Form, by: &Rational) -> Metered<Form> {
        let mut terms = Summands::new();
        if !by.is_zero() {
            self.meter.write(form.size() + form.len() as u64 * by.size())?;
            for term in &form.terms {
                let coefficient = term.coefficient.tidy_product(by, &mut self.meter)?;
                terms.push(Summand { monomial: term.monomial, coefficient });
            }
        }
        self.refreshed(Form { terms })
    }

    /// A form that is not zero as a positive number times a form with coprime integers for coefficients.
    pub(super) fn without_content(&mut self, form: &Form) -> Metered<(Rational, Form)> {
        let (mut form, meter) = (form.clone(), &mut self.meter);
        form.terms.iter_mut().try_for_each(|term| term.coefficient.reduce(meter))?;
        let first = form.terms.first().ok_or(Failure::Undecided)?.coefficient.clone();
        let content = form
            .terms
            .iter()
            .try_fold(first, |content, term| content.common_measure(&term.coefficient, meter))?;
        let mut form = self.scaled(&form, &content.inverse())?;
        form.terms.iter_mut().try_for_each(|term| term.coefficient.reduce(&mut self.meter))?;
        Ok((content, form))
    }

    /// Whether they have the same terms.
    pub(super) fn are_same(&mut self, a: &Form, b: &Form) -> Metered<bool> {
        a.terms.iter().zip(&b.terms).try_fold(a.has_monomials_of(b), |so_far, (x, y)| {
            Ok(so_far && x.coefficient.has_value_of(&y.coefficient, &mut self.meter)?)
        })
    }

    pub(super) fn product(&mut self, a: &Form, b: &Form) -> Metered<Form> {
        match (a.as_number(), b.as_number()) {
            (_, Some(number)) => return self.scaled(a, number),
            (Some(number), _) => return self.scaled(b, number),
            _ => {}
        }
        self.meter.write(a.len() as u64 * b.size() + b.len() as u64 * a.size())?;
        self.meter.charge(40 * a.len() as u64 * b.len() as u64)?;
        let mut terms = Summands::with_capacity(a.len() * b.len());
        for x in &a.terms {
            for y in &b.terms {
                terms.push(self.term_product(x, y)?);
            }
        }
        self.normal_form(terms)
    }

    #[inline]
    pub(super) fn term_product(&mut self, x: &Summand, y: &Summand) -> Metered<Summand> {
        let monomial = self.monomial_product(x.monomial, y.monomial)?;
        // The longer coefficient is gone over once only.
        let (short, long) = if x.coefficient.size() < y.coefficient.size() { (x, y) } else { (y, x) };
        let Summand { monomial, coefficient } = self.term(short.coefficient.clone(), monomial)?;
        Ok(Summand { monomial, coefficient: long.coefficient.tidy_product(&coefficient, &mut self.meter)? })
    }

    /// A power of at least 1.
    pub(super) fn power(&mut self, base: &Form, exponent: u64) -> Metered<Form> {
        (0..exponent.ilog2()).rev().try_fold(base.clone(), |power, bit| {
            let square = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.product(&square, base) } else { Ok(square) }
        })
    }

    pub(super) fn enclosure(&mut self, form: &Form) -> Metered<Enclosure> {
        self.meter.charge(60 * form.len() as u64)?;
        form.terms.iter().try_fold(Enclosure::ZERO, |sum, term| {
            Ok(sum + term.coefficient.enclosure() * self.monomial_enclosure(term.monomial)?)
        })
    }

    /// Every occurrence of a generator.
    pub(super) fn generators(&self, form: &Form) -> impl Iterator<Item = Generator> {
        form.terms.iter().flat_map(|term| self.factors(term.monomial)).map(|factor| factor.0)
    }
}
