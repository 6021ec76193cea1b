//! Roots of forms: over the coprime basis where possible, denested where that works, else as a new generator.

use alloc::rc::Rc;
use core::cmp::Ordering;

use dashu_base::UnsignedAbs;

use super::Algebra;
use super::basis::{Parts, TWO};
use super::form::{Form, Term};
use super::monomial::{Factors, Generator, Power};
use super::number::{Coefficient, words};
use crate::guess::likeness::leading_bits;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::Metered;

/// A positive form whose roots are generators.
pub(super) struct Nested {
    pub(super) radicand: Rc<Form>,
    pub(super) enclosure: Enclosure,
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
        let [Term { monomial, coefficient }] = &form.terms[..] else { return Ok(None) };
        if coefficient.is_negative() || !self.generators(form).all(Generator::is_radicand) {
            return Ok(None);
        }
        let mut factors: Factors = self.factors(*monomial).into();
        let (numerator, denominator, exponent) = coefficient.parts();
        factors.push((Generator::Integer(TWO), Power::whole(exponent)));
        let (basis, meter) = (&mut self.tables.basis, &mut self.meter);
        let mut include = |parts: Parts, sign: i64| {
            let factor = |(element, count)| (Generator::Integer(element), Power::whole(sign * count as i64));
            factors.extend(parts.into_iter().map(factor));
        };
        let coefficient = if degree == 2 {
            // sqrt(n / d) = sqrt(n d) / d.
            meter.multiply(words(numerator), words(denominator))?;
            let (outside, inside) =
                basis.factor_up_to_squares(numerator.unsigned_abs() * denominator, meter)?;
            include(inside, 1);
            outside.times(&Coefficient::integer(denominator.clone())?.inverse(), meter)?
        } else {
            include(basis.factor(numerator.unsigned_abs(), meter)?, 1);
            include(basis.factor(denominator.clone(), meter)?, -1);
            Coefficient::ONE
        };
        for factor in &mut factors {
            factor.1 = factor.1.over(degree)?;
        }
        self.single_term(coefficient, factors).map(Some)
    }

    /// Rational multiples of one radicand share a generator.
    fn nested_root(&mut self, form: &Form, degree: u32, enclosure: Enclosure) -> Metered<Form> {
        let mut content = self.content(form)?;
        if content.is_negative() {
            content.negate();
        }
        let radicand = self.scaled(form, &content.inverse())?;
        let generator = self.generator_for(radicand, enclosure / content.enclosure())?;
        let inside = self.power_of((generator, Power::whole(1).over(degree)?))?;
        let outside = self.root_of_term(&Form::number(content), degree)?.unwrap_or_default();
        self.product(&inside, &outside)
    }

    fn generator_for(&mut self, radicand: Form, hint: Enclosure) -> Metered<Generator> {
        let own = self.enclosure(&radicand)?;
        // Unlike a hash of the terms, this survives the splitting of the basis.
        let key = leading_bits(own);
        for place in self.tables.nested_by_size.get(&key).cloned().unwrap_or_default() {
            let earlier = Form::clone(&self.tables.nested[place as usize].radicand);
            self.meter.write(4 * earlier.size())?;
            if self.refreshed(earlier)? == radicand {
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
