//! Quotients of forms. Small denominators are rationalised. The others are kept as products of divisors, so
//! that a sum takes a shared divisor once, as the coordinates of a constructed point need.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::Algebra;
use super::form::{Form, Join};
use super::monomial::{Power, raised};
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Metered, Rational};

/// A form whose value was shown not to be zero, without its content.
#[derive(Debug)]
pub(super) struct Divisor {
    form: Form,
    enclosure: Enclosure,
}

/// Different divisors, each with an exponent of at least 1.
type Divisors = Vec<(Rc<Divisor>, u64)>;

/// Keeps sums of exponents from overflowing.
const MAX_EXPONENT: u64 = 1 << 60;

#[derive(Clone, Debug, Default)]
pub(super) struct Quotient {
    pub(super) numerator: Form,
    divisors: Divisors,
}

impl From<Form> for Quotient {
    fn from(numerator: Form) -> Self {
        Self { numerator, divisors: Divisors::new() }
    }
}

impl Quotient {
    pub(super) fn as_form(&self) -> Option<&Form> {
        self.divisors.is_empty().then_some(&self.numerator)
    }

    pub(super) fn as_number(&self) -> Option<&Rational> {
        self.as_form()?.as_number()
    }

    #[inline]
    pub(super) fn size(&self) -> u64 {
        self.numerator.size() + self.divisors.iter().map(|(divisor, _)| divisor.form.size()).sum::<u64>()
    }

    pub(super) fn negated_if(self, condition: bool) -> Self {
        Self { numerator: self.numerator.negated_if(condition), ..self }
    }

    fn denominator_enclosure(&self) -> Enclosure {
        self.divisors.iter().fold(Enclosure::point(1.0), |product, (divisor, exponent)| {
            product * raised(divisor.enclosure, Power::whole(*exponent as i64))
        })
    }
}

fn bounded(exponent: Option<u64>) -> Metered<u64> {
    exponent.filter(|&exponent| exponent <= MAX_EXPONENT).ok_or(Failure::TooCostly)
}

impl Algebra<'_> {
    /// `a + b`, or `a - b`.
    pub(super) fn add(&mut self, a: Quotient, b: &Quotient, join: Join) -> Metered<Quotient> {
        if a.divisors.is_empty() && b.divisors.is_empty() {
            return self.sum(a.numerator, &b.numerator, join).map(Quotient::from);
        }
        let (mut left, mut right, mut divisors) = (a.numerator, b.numerator.clone(), Divisors::new());
        for (divisor, [i, j]) in self.side_by_side(&a.divisors, &b.divisors)? {
            let side = if i < j { &mut left } else { &mut right };
            *side = self.times_power(core::mem::take(side), &divisor.form, i.abs_diff(j))?;
            divisors.push((divisor, i.max(j)));
        }
        let numerator = self.sum(left, &right, join)?;
        self.quotient(numerator, divisors)
    }

    pub(super) fn multiply(&mut self, a: &Quotient, b: &Quotient) -> Metered<Quotient> {
        if a.divisors.is_empty() && b.divisors.is_empty() {
            return self.product(&a.numerator, &b.numerator).map(Quotient::from);
        }
        let both = self.side_by_side(&a.divisors, &b.divisors)?.into_iter();
        let divisors = both.map(|(divisor, [i, j])| Ok((divisor, bounded(i.checked_add(j))?)));
        let left = self.quotient(a.numerator.clone(), divisors.collect::<Metered<_>>()?)?;
        let right = self.quotient(b.numerator.clone(), left.divisors)?;
        let numerator = self.product(&left.numerator, &right.numerator)?;
        self.quotient(numerator, right.divisors)
    }

    /// A power of at least 1.
    pub(super) fn quotient_power(&mut self, a: &Quotient, count: u64) -> Metered<Quotient> {
        let mut divisors = a.divisors.clone();
        for (_, exponent) in &mut divisors {
            *exponent = bounded(exponent.checked_mul(count))?;
        }
        Ok(Quotient { numerator: self.power(&a.numerator, count)?, divisors })
    }

    /// One over a value that is not zero, and has this enclosure.
    pub(super) fn invert(&mut self, a: &Quotient, enclosure: Enclosure) -> Metered<Quotient> {
        let mut inverse = match self.rationalised_inverse(&a.numerator)? {
            Some(inverse) => inverse.into(),
            None => {
                let (content, form) = self.without_content(&a.numerator)?;
                let is_negative = form.terms[0].coefficient.sign().is_lt();
                let content = if is_negative { content.negated() } else { content }.inverse();
                let form = form.negated_if(is_negative);
                let hint = enclosure * a.denominator_enclosure() * content.enclosure();
                let enclosure = self.enclosure(&form)?.intersect(hint);
                Quotient {
                    numerator: Form::number(content),
                    divisors: vec![(Rc::new(Divisor { form, enclosure }), 1)],
                }
            }
        };
        for (divisor, exponent) in &a.divisors {
            inverse.numerator = self.times_power(inverse.numerator, &divisor.form, *exponent)?;
        }
        Ok(inverse)
    }

    /// The real root of a value with this enclosure. The root is defined.
    pub(super) fn root(&mut self, value: &Quotient, degree: u32, enclosure: Enclosure) -> Metered<Quotient> {
        self.tables.splitter.expect_degree(degree, &mut self.meter)?;
        let hint = enclosure * value.denominator_enclosure();
        let mut root = Quotient::from(self.signed_root(&value.numerator, degree, hint)?);
        for (divisor, exponent) in &value.divisors {
            // With r the signed root of D, and d m = k + rest: 1 / r^k = r^rest / r^(d m). Here r^d is D for an
            // odd degree and |D| for an even one.
            let whole = exponent.div_ceil(degree.into());
            let rest = whole * u64::from(degree) - exponent;
            if rest > 0 {
                let r = self.signed_root(&divisor.form, degree, divisor.enclosure)?;
                root.numerator = self.times_power(root.numerator, &r, rest)?;
            }
            if degree.is_multiple_of(2) && whole % 2 == 1 && self.is_divisor_negative(divisor)? {
                root = root.negated_if(true);
            }
            root.divisors.push((Rc::clone(divisor), whole));
        }
        self.quotient(root.numerator, root.divisors)
    }

    pub(super) fn quotient_enclosure(&mut self, a: &Quotient) -> Metered<Enclosure> {
        let above = self.enclosure(&a.numerator)?;
        Ok(if a.divisors.is_empty() { above } else { above / a.denominator_enclosure() })
    }

    pub(super) fn quotient_sign(&mut self, a: &Quotient) -> Metered<Ordering> {
        a.divisors.iter().try_fold(self.sign(&a.numerator)?, |sign, (divisor, exponent)| {
            Ok(if exponent % 2 == 1 && self.is_divisor_negative(divisor)? { sign.reverse() } else { sign })
        })
    }

    fn is_divisor_negative(&mut self, divisor: &Divisor) -> Metered<bool> {
        divisor.enclosure.sign().map_or_else(|| self.sign(&divisor.form), Ok).map(Ordering::is_lt)
    }

    fn times_power(&mut self, form: Form, base: &Form, exponent: u64) -> Metered<Form> {
        if exponent == 0 {
            return Ok(form);
        }
        let power = self.power(base, exponent)?;
        self.product(&form, &power)
    }

    /// The divisors of either, with their exponents in each.
    fn side_by_side(&mut self, a: &Divisors, b: &Divisors) -> Metered<Vec<(Rc<Divisor>, [u64; 2])>> {
        self.meter.charge(100 + 20 * (a.len() as u64 + 1) * (b.len() as u64 + 1))?;
        let mut both: Vec<_> = a.iter().map(|(divisor, i)| (Rc::clone(divisor), [*i, 0])).collect();
        for (divisor, j) in b {
            let mut same = None;
            for (other, exponents) in &mut both {
                if Rc::ptr_eq(other, divisor) || self.are_same(&other.form, &divisor.form)? {
                    same = Some(exponents);
                    break;
                }
            }
            match same {
                Some(exponents) => exponents[1] += j,
                None => both.push((Rc::clone(divisor), [0, *j])),
            }
        }
        Ok(both)
    }

    /// Cancels a divisor of which the numerator is a rational multiple.
    fn quotient(&mut self, numerator: Form, mut divisors: Divisors) -> Metered<Quotient> {
        let Some(first) = numerator.terms.first() else { return Ok(Quotient::default()) };
        for place in 0..divisors.len() {
            let form = &divisors[place].0.form;
            if form.has_monomials_of(&numerator) {
                let ratio =
                    first.coefficient.tidy_product(&form.terms[0].coefficient.inverse(), &mut self.meter)?;
                let multiple = self.scaled(form, &ratio)?;
                if self.are_same(&multiple, &numerator)? {
                    divisors[place].1 -= 1;
                    divisors.retain(|divisor| divisor.1 > 0);
                    return Ok(Quotient { numerator: Form::number(ratio), divisors });
                }
            }
        }
        Ok(Quotient { numerator, divisors })
    }
}
