//! Roots of polynomials as generators, and the zeros that reduction modulo their polynomials leaves over.
//!
//! A polynomial here is a list of coefficients, constant term first. That of a root has no repeated and no
//! rational roots, and only one in the root's bracket; but it need not be irreducible.

use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem::swap;

use dashu_int::IBig;
use smallvec::smallvec;

use super::Algebra;
use super::form::{Form, Join, Summand, Summands};
use super::monomial::{Generator, Power};
use super::tower::Need;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Metered, Rational};
use crate::trusted::polynomial::IsolatedRoot;

pub(super) struct Algebraic {
    root: Arc<IsolatedRoot>,
    pub(super) enclosure: Enclosure,
    /// The root to the power of its degree, in terms of its lower powers.
    pub(super) top_power: Rc<Form>,
}

impl Algebraic {
    pub(super) fn degree(&self) -> usize {
        self.root.degree() as usize
    }
}

impl Algebra<'_> {
    /// Equal roots of different polynomials get one generator.
    pub(super) fn algebraic(&mut self, root: &Arc<IsolatedRoot>) -> Metered<Form> {
        let (low, high) = root.bracket();
        let enclosure = low.enclosure().hull(high.enclosure());
        let monic = self.monic(root)?;
        if let Some(radical) = self.by_radicals(&monic, root.index()?)? {
            return Ok(radical);
        }
        for place in 0..self.tables.algebraic.len() {
            self.meter.charge(20)?;
            let other = &self.tables.algebraic[place];
            if (other.enclosure - enclosure).contains_zero() {
                let other = Arc::clone(&other.root);
                let is_equal = if other.polynomial()? == root.polynomial()? {
                    other.index()? == root.index()?
                } else {
                    self.is_root_of(&other, monic.clone(), Some((&low, &high)))?
                };
                if is_equal {
                    return self.power_of((Generator::Algebraic(place as u32), Power::whole(1)));
                }
            }
        }
        let place = self.tables.algebraic.len();
        let generator = Generator::Algebraic(place as u32);
        self.tables.algebraic.push(Algebraic { root: Arc::clone(root), enclosure, top_power: Rc::default() });
        // Should this fail, no form holds the generator, so its relation is never used.
        let lower = self.in_generator(generator, &monic[..monic.len() - 1]);
        let lower = lower.inspect_err(|_| self.tables.algebraic[place].enclosure = Enclosure::UNKNOWN)?;
        self.tables.algebraic[place].top_power = Rc::new(lower.negated_if(true));
        self.power_of((generator, Power::whole(1)))
    }

    /// A root of `x^2 + p x + q` or of `x^n + q`, of which `index` real ones are smaller.
    fn by_radicals(&mut self, monic: &[Rational], index: usize) -> Metered<Option<Form>> {
        let (degree, mut centre) = (monic.len() as u32 - 1, Rational::binary(0, 0));
        if degree == 2 {
            centre = monic[1].tidy_product(&Rational::binary(-1, -1), &mut self.meter)?;
        } else if !monic[1..degree as usize].iter().all(Rational::is_zero) {
            return Ok(None);
        }
        // (x - centre)^degree = centre^2 - q.
        let radicand =
            centre.tidy_product(&centre, &mut self.meter)?.difference(&monic[0], &mut self.meter)?;
        let offset = self.root(&Form::number(radicand).into(), degree, Enclosure::UNKNOWN)?.numerator;
        self.sum(Form::number(centre), &offset, Join::minus_if(degree % 2 == 0 && index == 0)).map(Some)
    }

    /// Tries what is known beyond each root's own polynomial, on a form without radicals.
    pub(super) fn vanishes_by_polynomials(&mut self, form: &Form, depth: u32) -> Metered<bool> {
        let mut roots = Vec::new();
        for generator in self.generators(form) {
            let Generator::Algebraic(place) = generator else { return Ok(false) };
            roots.push(place);
        }
        roots.sort_unstable();
        roots.dedup();
        if let [place] = roots[..] {
            let coefficients = self.coefficients(form, place)?;
            let numbers = coefficients.iter().map(|c| match c.as_number() {
                None if c.is_zero() => Ok(Rational::binary(0, 0)),
                number => number.cloned().ok_or(Failure::Undecided),
            });
            return self.is_root_of(&self.isolated(place), numbers.collect::<Metered<_>>()?, None);
        }
        if self.reduced_by_siblings(form.clone(), &roots)?.is_zero() {
            return Ok(true);
        }
        for &place in roots.iter().rev() {
            if let [constant, slope] = &self.coefficients(form, place)?[..] {
                return self.solves(place, constant, slope, depth);
            }
        }
        Ok(false)
    }

    pub(super) fn isolated(&self, place: u32) -> Arc<IsolatedRoot> {
        Arc::clone(&self.tables.algebraic[place as usize].root)
    }

    pub(super) fn monic(&mut self, root: &IsolatedRoot) -> Metered<Vec<Rational>> {
        self.meter.charge(root.cost_of_polynomial())?;
        let numbers = root.polynomial()?.iter().map(|c| Rational::binary(c.clone(), 0)).collect();
        self.made_monic(numbers)
    }

    fn made_monic(&mut self, mut polynomial: Vec<Rational>) -> Metered<Vec<Rational>> {
        while polynomial.pop_if(|c| c.is_zero()).is_some() {}
        let Some(inverse) = polynomial.last().map(Rational::inverse) else { return Ok(polynomial) };
        for coefficient in &mut polynomial {
            *coefficient = coefficient.product(&inverse, &mut self.meter)?;
            coefficient.reduce(&mut self.meter)?;
        }
        Ok(polynomial)
    }

    fn in_generator(&mut self, generator: Generator, polynomial: &[Rational]) -> Metered<Form> {
        let mut terms = Summands::new();
        for (power, coefficient) in (0..).zip(polynomial).filter(|(_, c)| !c.is_zero()) {
            let monomial = self.monomial(smallvec![(generator, Power::whole(power))])?.0;
            terms.push(Summand { monomial, coefficient: coefficient.clone() });
        }
        self.normal_form(terms)
    }

    /// A form as a polynomial in one root.
    pub(super) fn coefficients(&mut self, form: &Form, place: u32) -> Metered<Vec<Form>> {
        let (generator, mut classes) = (Generator::Algebraic(place), Vec::<Summands>::new());
        for term in &form.terms {
            let power = self.power_in(term.monomial, generator);
            let rest = self.shifted(term.monomial, (generator, power.negated()))?;
            classes.resize(classes.len().max(power.numerator as usize + 1), Summands::new());
            classes[power.numerator as usize].push(self.term(term.coefficient.clone(), rest)?);
        }
        classes.into_iter().map(|terms| self.normal_form(terms)).collect()
    }

    /// Whether a root is also one of another polynomial, and lies in the interval if there is one.
    ///
    /// A root of their gcd in the bracket can only be this root, and the gcd changes sign there.
    fn is_root_of(
        &mut self,
        root: &IsolatedRoot,
        other: Vec<Rational>,
        within: Option<(&Dyadic, &Dyadic)>,
    ) -> Metered<bool> {
        let (low, high) = root.bracket();
        let (low, high) = within.map_or((&low, &high), |(from, to)| (from.max(&low), to.min(&high)));
        if low >= high {
            return Ok(false);
        }
        let (mut a, mut b) = (self.monic(root)?, self.made_monic(other)?);
        while let Some(degree) = b.len().checked_sub(1) {
            while a.len() > degree
                && let Some(top) = a.pop()
            {
                let start = a.len() - degree;
                for (slot, coefficient) in a[start..].iter_mut().zip(&b) {
                    self.meter.charge(5)?;
                    let product = top.tidy_product(coefficient, &mut self.meter)?;
                    *slot = slot.difference(&product, &mut self.meter)?;
                }
            }
            a = self.made_monic(a)?;
            swap(&mut a, &mut b);
        }
        let mut is_negative_at = |x: &Dyadic| {
            let x = Rational::from(x.clone());
            let value = a.iter().rev().try_fold(Rational::binary(0, 0), |value, coefficient| {
                value.tidy_product(&x, &mut self.meter)?.sum(coefficient, &mut self.meter)
            });
            value.map(|value| value.sign().is_lt())
        };
        Ok(is_negative_at(low)? != is_negative_at(high)?)
    }

    /// Whether `constant + slope * root` is zero: then `-constant / slope` is a root of the same polynomial,
    /// and so close that it is the same root.
    fn solves(&mut self, place: u32, constant: &Form, slope: &Form, depth: u32) -> Metered<bool> {
        let root = self.isolated(place);
        let (monic, near) = (self.monic(&root)?, self.tables.algebraic[place as usize].enclosure);
        let solution = -(self.enclosure(constant)? / self.enclosure(slope)?);
        let centre = root.bracket().0;
        if solution.is_unknown()
            || !self.is_monotone(root.polynomial()?, &centre, solution.hull(near) - centre.enclosure())?
        {
            return Ok(false);
        }
        // slope^n p(-constant / slope), by Horner's rule.
        let (mut value, mut scale) = (Form::default(), Form::one());
        for coefficient in monic.iter().rev() {
            let (term, product) = (self.scaled(&scale, coefficient)?, self.product(&value, constant)?);
            (value, scale) = (self.sum(term, &product, Join::Minus)?, self.product(&scale, slope)?);
        }
        Ok(self.eliminate(&value, Need::WhetherZero, depth + 1)? == Some(Ordering::Equal))
    }

    /// Whether the derivative keeps its sign around a point. It is expanded there exactly, since at the
    /// precision of an enclosure its terms would cancel.
    fn is_monotone(&mut self, polynomial: &[IBig], centre: &Dyadic, offset: Enclosure) -> Metered<bool> {
        let integral = polynomial.iter().map(|c| Rational::binary(c.clone(), 0));
        let (mut shifted, centre) = (integral.collect::<Vec<_>>(), Rational::from(centre.clone()));
        for start in 0..shifted.len() {
            for i in (start + 1..shifted.len()).rev() {
                let carry = shifted[i].tidy_product(&centre, &mut self.meter)?;
                shifted[i - 1] = carry.sum(&shifted[i - 1], &mut self.meter)?;
            }
        }
        let slopes =
            shifted.iter().enumerate().skip(1).map(|(i, c)| c.enclosure() * Enclosure::point(i as f64));
        Ok(slopes.rev().fold(Enclosure::ZERO, |value, slope| value * offset + slope).excludes_zero())
    }
}
