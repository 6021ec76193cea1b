//! Roots of forms: over the coprime basis where possible, denested where that works, else as a new generator.

use alloc::rc::Rc;
use core::cmp::Ordering;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::Algebra;
use super::basis::{TWO, exact_root};
use super::form::{Form, Term};
use super::meter::Work;
use super::monomial::{Factors, Generator, Power};
use super::number::Number;
use super::quotient::Quotient;
use super::tower::Split;
use crate::interval::{Enclosure, split};

/// Enough for the square of a sum of eight roots. Every level of denesting squares its radicand.
const MAX_DENESTED_TERMS: usize = 32;
const MAX_DENESTING_DEPTH: u32 = 8;

/// A positive form whose roots are generators.
pub(super) struct Nested {
    pub(super) radicand: Rc<Form>,
    pub(super) enclosure: Enclosure,
}

impl Algebra<'_> {
    /// The real root of a value with this enclosure. The root is defined.
    pub(super) fn root(&mut self, value: &Quotient, degree: u32, enclosure: Enclosure) -> Work<Quotient> {
        self.tables.basis.expect_degree(degree, &mut self.meter)?;
        let Some(denominator) = value.denominator.as_deref() else {
            return self.signed_root(&value.numerator, degree, enclosure).map(Quotient::from);
        };
        let below = self.enclosure(denominator)?;
        // For an even degree the two have one sign, which cancels.
        let numerator = self.signed_root(&value.numerator, degree, enclosure * below)?;
        let denominator = self.signed_root(denominator, degree, below)?;
        let inverse = self.invert(&denominator.into())?;
        self.multiply(&numerator.into(), &inverse)
    }

    /// The sign of a form times the root of its magnitude.
    fn signed_root(&mut self, form: &Form, degree: u32, hint: Enclosure) -> Work<Form> {
        let enclosure = self.enclosure(form)?.intersect(hint);
        let sign = enclosure.sign().map_or_else(|| self.sign(form), Ok)?;
        if sign == Ordering::Equal {
            return Ok(Form::default());
        }
        let magnitude = self.refreshed(form.clone())?.negated_if(sign == Ordering::Less);
        Ok(self.positive_root(magnitude, degree, enclosure.abs())?.negated_if(sign == Ordering::Less))
    }

    fn positive_root(&mut self, mut form: Form, mut degree: u32, mut enclosure: Enclosure) -> Work<Form> {
        while degree > 1 {
            if let Some(root) = self.root_of_term(&form, degree)? {
                return Ok(root);
            }
            let denested = if degree.is_multiple_of(2) { self.denest(&form, 0)? } else { None };
            match denested {
                Some(root) => (form, degree, enclosure) = (root, degree / 2, enclosure.root(2)),
                None => return self.nested_root(&form, degree, enclosure),
            }
        }
        Ok(form)
    }

    /// The root of a form that is one term, with a positive coefficient and positive generators only.
    fn root_of_term(&mut self, form: &Form, degree: u32) -> Work<Option<Form>> {
        let [Term { monomial, coefficient }] = &form.terms[..] else { return Ok(None) };
        if coefficient.is_negative() || !self.generators(form).all(Generator::is_radicand) {
            return Ok(None);
        }
        let mut factors: Factors = self.factors(*monomial).into();
        let (numerator, denominator, exponent) = coefficient.parts();
        factors.push((Generator::Integer(TWO), Power::whole(exponent)));
        let above = self.factor_for_root(numerator.unsigned_abs(), 1, degree, &mut factors)?;
        let below = self.factor_for_root(denominator.clone(), -1, degree, &mut factors)?;
        for factor in &mut factors {
            factor.1 = factor.1.over(degree)?;
        }
        let coefficient = above.times(&below.inverse(), &mut self.meter)?;
        self.single_term(coefficient, factors).map(Some)
    }

    /// Adds the factors of `integer^power` and returns 1; or returns its root, if it is a square to be undone.
    /// Denesting meets many long squares, which would only slow the basis down.
    fn factor_for_root(
        &mut self,
        integer: UBig,
        power: i64,
        degree: u32,
        factors: &mut Factors,
    ) -> Work<Number> {
        if integer.is_one() {
            return Ok(Number::ONE);
        }
        if degree == 2
            && let Some(root) = exact_root(&integer, 2, &mut self.meter)?
        {
            return Number::integer(root);
        }
        for (element, count) in self.tables.basis.factor(integer, &mut self.meter)? {
            factors.push((Generator::Integer(element), Power::whole(power * count as i64)));
        }
        Ok(Number::ONE)
    }

    /// The square root of a form that is not negative, without a new nested generator.
    ///
    /// For `u >= |v|` and `d = sqrt(u^2 - v^2)`, `sqrt(u + v) = sqrt((u + d) / 2) + sign(v) sqrt((u - d) / 2)`:
    /// both sides are at least zero and have the same square (Borodin, Fagin, Hopcroft and Tompa). It is
    /// used where both new radicands have fewer terms. A negative radicand fails at the bottom of the
    /// recursion, which matters where `u = -v` in a tower whose roots are not independent.
    fn denest(&mut self, form: &Form, depth: u32) -> Work<Option<Form>> {
        match form.len() {
            0 => return Ok(Some(Form::default())),
            1 => return self.root_of_term(form, 2),
            terms if terms > MAX_DENESTED_TERMS || depth > MAX_DENESTING_DEPTH => return Ok(None),
            _ => {}
        }
        let Some(Split { common, prime: 2, parts }) = self.split(form)? else { return Ok(None) };
        let root = match &parts[..] {
            [u, v] => self.denest_pair(u, v, form.len(), depth)?,
            [only] => self.denest(only, depth + 1)?,
            _ => None,
        };
        let Some(root) = root else { return Ok(None) };
        let outside = self.power_of((common.0, common.1.over(2)?))?;
        self.product(&root, &outside).map(Some)
    }

    fn denest_pair(&mut self, u: &Form, v: &Form, terms: usize, depth: u32) -> Work<Option<Form>> {
        let (u_squared, v_squared) = (self.product(u, u)?, self.product(v, v)?);
        let norm = self.sum(u_squared, &v_squared, true)?;
        let Some(swap) = self.is_negative(&norm)? else { return Ok(None) };
        // The larger part is not negative, because the sum is not.
        let (u, v) = if swap { (v, u) } else { (u, v) };
        let Some(subtract) = self.is_negative(v)? else { return Ok(None) };
        let Some(d) = self.denest(&norm.negated_if(swap), depth + 1)? else { return Ok(None) };
        let mut root = Form::default();
        for is_second in [false, true] {
            let twice = self.sum(u.clone(), &d, is_second)?;
            if twice.len() >= terms {
                return Ok(None);
            }
            let radicand = self.scaled(&twice, &Number::HALF)?;
            let Some(part) = self.denest(&radicand, depth + 1)? else { return Ok(None) };
            root = self.sum(root, &part, is_second && subtract)?;
        }
        Ok(Some(root))
    }

    /// By the enclosure, or exactly where few enough roots make that cheap.
    fn is_negative(&mut self, form: &Form) -> Work<Option<bool>> {
        let sign = match self.enclosure(form)?.sign() {
            None if form.len() <= 4 => self.eliminate(form, true, 0)?,
            sign => sign,
        };
        Ok(sign.map(Ordering::is_lt))
    }

    /// Rational multiples of one radicand share a generator.
    fn nested_root(&mut self, form: &Form, degree: u32, enclosure: Enclosure) -> Work<Form> {
        let first = form.terms.first().map_or(Number::ONE, |term| term.coefficient.clone());
        let content = form
            .terms
            .iter()
            .try_fold(first, |content, term| content.common_measure(&term.coefficient, &mut self.meter))?;
        let radicand = self.scaled(form, &content.inverse())?;
        let generator = self.generator_for(radicand, enclosure / content.enclosure())?;
        let inside = self.power_of((generator, Power::whole(1).over(degree)?))?;
        let outside = self.root_of_term(&Form::number(content), degree)?.unwrap_or_default();
        self.product(&inside, &outside)
    }

    fn generator_for(&mut self, radicand: Form, hint: Enclosure) -> Work<Generator> {
        let own = self.enclosure(&radicand)?;
        // The leading bits of the value serve as a hash that survives the splitting of the basis.
        let key = (own.width_exponent() < own.exponent().map(|top| top - 32)).then(|| {
            let (mantissa, exponent) = split(own.magnitude().0);
            (mantissa.to_bits() >> 32, exponent + own.magnitude().1)
        });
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
