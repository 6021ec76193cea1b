//! Roots of forms: over the coprime basis where possible, denested where that works, else as a new generator.

use alloc::rc::Rc;
use core::cmp::Ordering;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::Algebra;
use super::basis::{Parts, TWO};
use super::form::{Form, Summand};
use super::monomial::{Factors, Generator, Power, Raised};
use crate::guess::likeness::leading_bits;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Metered, Rational};

/// A positive form whose roots are generators.
pub(super) struct Nested {
    pub(super) radicand: Rc<Form>,
    pub(super) enclosure: Enclosure,
}

fn as_factors(parts: Parts) -> impl Iterator<Item = Raised> {
    parts.into_iter().map(|(element, count)| (Generator::Integer(element), Power::whole(count as i64)))
}

impl Algebra<'_> {
    /// The sign of a form times the root of its magnitude.
    pub(super) fn signed_root(&mut self, form: &Form, degree: u32, hint: Enclosure) -> Metered<Form> {
        let enclosure = self.enclosure(form)?.intersect(hint);
        let sign = enclosure.sign().map_or_else(|| self.sign(form), Ok)?;
        if sign == Ordering::Equal {
            return Ok(Form::default());
        }
        let magnitude = self.refreshed(form.clone())?.negated_if(sign == Ordering::Less);
        Ok(self.positive_root(magnitude, degree, enclosure.abs())?.negated_if(sign == Ordering::Less))
    }

    fn positive_root(&mut self, mut form: Form, mut degree: u32, mut enclosure: Enclosure) -> Metered<Form> {
        while degree > 1 {
            if let Some(root) = self.root_of_term(&form, degree)? {
                return Ok(root);
            }
            let (step, denested) = match degree % 2 {
                0 => (2, self.denest(&form, 0)?),
                _ => (degree, self.denest_odd(&form, degree, enclosure)?),
            };
            match denested {
                Some(root) => (form, degree, enclosure) = (root, degree / step, enclosure.root(step)),
                None => return self.nested_root(&form, degree, enclosure),
            }
        }
        Ok(form)
    }

    /// The root of a form that is one term, with a positive coefficient and positive generators only.
    pub(super) fn root_of_term(&mut self, form: &Form, degree: u32) -> Metered<Option<Form>> {
        let [Summand { monomial, coefficient }] = &form.terms[..] else { return Ok(None) };
        if coefficient.sign().is_lt() || !self.generators(form).all(Generator::is_radicand) {
            return Ok(None);
        }
        let mut factors: Factors = self.factors(*monomial).into();
        let outside = if degree == 2 {
            // sqrt(n / d) = sqrt(n d) / d.
            let (numerator, denominator, twos) = self.odd_parts(coefficient)?;
            self.meter.multiply(coefficient.size(), coefficient.bottom().bit_length() / 64 + 1)?;
            let radicand = numerator * &denominator;
            let ([above, below], inside) =
                self.tables.splitter.factor_up_to_squares(radicand.clone(), &mut self.meter)?;
            assert!(!below.is_zero(), "it is a denominator");
            self.tables.splitter.basis.check(&(radicand * below.sqr()), above.sqr(), &inside)?;
            factors.extend(as_factors(inside).chain([twos]));
            let inverse = Rational::binary(below * denominator, 0).inverse();
            Rational::binary(above, 0).tidy_product(&inverse, &mut self.meter)?
        } else {
            factors.extend(self.factors_of_number(coefficient)?);
            Rational::binary(1, 0)
        };
        for factor in &mut factors {
            factor.1 = factor.1.over(degree)?;
        }
        self.single_term(outside, factors).map(Some)
    }

    /// The magnitude of a number other than zero, as a product of whole powers of integers.
    pub(super) fn factors_of_number(&mut self, number: &Rational) -> Metered<Factors> {
        let (numerator, denominator, twos) = self.odd_parts(number)?;
        let mut parts = |integer: UBig| {
            let parts = self.tables.splitter.factor(integer.clone(), &mut self.meter)?;
            self.tables.splitter.basis.check(&integer, UBig::ONE, &parts).map(|()| as_factors(parts))
        };
        let (above, below) = (parts(numerator)?, parts(denominator)?);
        Ok(above.chain(below.map(|(element, power)| (element, power.negated()))).chain([twos]).collect())
    }

    /// The odd numerator and denominator in lowest terms, and the power of two.
    fn odd_parts(&mut self, number: &Rational) -> Metered<(UBig, UBig, Raised)> {
        let mut number = number.clone();
        number.reduce(&mut self.meter)?;
        let twos = (Generator::Integer(TWO), Power::whole(number.top().lowest_exponent()));
        Ok((number.top().to_parts().0.unsigned_abs(), number.bottom().to_parts().0.unsigned_abs(), twos))
    }

    /// Rational multiples of one radicand share a generator.
    fn nested_root(&mut self, form: &Form, degree: u32, enclosure: Enclosure) -> Metered<Form> {
        let (content, radicand) = self.without_content(form)?;
        let generator = self.generator_for(radicand, enclosure / content.enclosure())?;
        let inside = self.power_of((generator, Power::whole(1).over(degree)?))?;
        let outside = self.root_of_term(&Form::number(content), degree)?.ok_or(Failure::Undecided)?;
        self.product(&inside, &outside)
    }

    pub(super) fn generator_for(&mut self, radicand: Form, hint: Enclosure) -> Metered<Generator> {
        let own = self.enclosure(&radicand)?;
        // Unlike a hash of the terms, this survives the splitting of the basis.
        let key = leading_bits(own);
        for place in self.tables.nested_by_size.get(&key).cloned().into_iter().flatten() {
            let earlier = Form::clone(&self.tables.nested[place as usize].radicand);
            self.meter.write(4 * earlier.size())?;
            let earlier = self.refreshed(earlier)?;
            if self.are_same(&earlier, &radicand)? {
                return Ok(Generator::Nested(place));
            }
        }
        self.tables.nested_words += radicand.size();
        self.meter.hold(self.tables.nested_words)?;
        let place = self.tables.nested.len() as u32;
        self.tables.nested.push(Nested { radicand: Rc::new(radicand), enclosure: own.intersect(hint).abs() });
        self.tables.nested_by_size.entry(key).or_default().push(place);
        Ok(Generator::Nested(place))
    }
}
