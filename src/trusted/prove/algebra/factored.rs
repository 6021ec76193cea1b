//! Values as products of rational powers of positive integers and short sums, which are never multiplied out.
//!
//! A sum first loses the factors that its terms share, so that equal sums meet as one generator. Each step is an
//! identity between positive reals, for which the laws of exponents hold.

use alloc::vec::Vec;

use dashu_base::Gcd;

use super::Algebra;
use super::form::{Form, Join, Summand, Summands};
use super::monomial::{Factors, Generator, Power, Raised};
use super::tower::Separated;
use crate::trusted::interval::{Enclosure, Log};
use crate::trusted::number::{Metered, Rational};

/// The most terms that a product is multiplied out to.
const MAX_TERMS: u64 = 64;

/// A positive value. The generators are radicands, in their order, with any powers but zero.
pub(super) type Factored = Vec<Raised>;

pub(super) fn inverse(value: &[Raised]) -> impl Iterator<Item = Raised> {
    value.iter().map(|&(generator, power)| (generator, power.negated()))
}

impl Algebra<'_> {
    pub(super) fn product_of(&mut self, factors: impl Iterator<Item = Raised>) -> Metered<Factored> {
        Ok(self.collected(factors.collect())?.into_vec())
    }

    /// A form whose value is positive.
    pub(super) fn factored(&mut self, form: Form) -> Metered<Factored> {
        let form = self.refreshed(form)?;
        if let [Summand { monomial, coefficient }] = &form.terms[..]
            && self.generators(&form).all(Generator::is_radicand)
        {
            let mut factors = self.factors_of_number(coefficient)?;
            factors.extend_from_slice(self.factors(*monomial));
            return self.product_of(factors.into_iter());
        }
        let mut common = self.common_factor(&form)?;
        let mut terms = Summands::new();
        for Summand { monomial, coefficient } in form.terms {
            let rest =
                self.monomial(self.factors(monomial).iter().copied().chain(inverse(&common)).collect())?;
            terms.push(self.term(coefficient, rest)?);
        }
        let rest = self.normal_form(terms)?;
        let (content, radicand) = self.without_content(&rest)?;
        common.extend(self.factors_of_number(&content)?);
        common.push((self.generator_for(radicand, Enclosure::UNKNOWN)?, Power::whole(1)));
        self.product_of(common.into_iter())
    }

    /// The nested roots that all terms have, and the roots of integers in one term. Any term would be sound; the
    /// same is chosen in every multiple of the form.
    fn common_factor(&mut self, form: &Form) -> Metered<Factors> {
        let is_integer = |factor: &Raised| matches!(factor.0, Generator::Integer(_));
        let mut keys = Vec::new();
        for term in &form.terms {
            let size =
                Log::of_magnitude(term.coefficient.enclosure() * self.monomial_enclosure(term.monomial)?);
            let others: Factors =
                self.factors(term.monomial).iter().copied().filter(|f| !is_integer(f)).collect();
            keys.push((others, -size, term.monomial));
        }
        let Some((others, _, chosen)) = keys.into_iter().min() else { return Ok(Factors::new()) };
        let least = |&(generator, own): &Raised| {
            let powers = form.terms.iter().map(|term| self.power_in(term.monomial, generator));
            generator.is_radicand().then(|| (generator, powers.fold(own, Power::min)))
        };
        let integers = self.factors(chosen).iter().copied().filter(is_integer);
        Ok(others.iter().filter_map(least).chain(integers).collect())
    }

    /// `a ± b` as a common factor times a form, unless that would be long.
    pub(super) fn factored_sum(
        &mut self,
        a: &[Raised],
        b: &[Raised],
        join: Join,
    ) -> Metered<Option<(Factored, Form)>> {
        let ratio = self.product_of(a.iter().copied().chain(inverse(b)))?;
        let (above, below): (Factored, Factored) =
            ratio.into_iter().partition(|factor| factor.1 > Power::ZERO);
        // a = common above, and b = common / below.
        let (Some(left), Some(right)) = (self.expanded(above)?, self.expanded(inverse(&below).collect())?)
        else {
            return Ok(None);
        };
        let form = self.sum(left, &right, join)?;
        let common = self.product_of(b.iter().chain(&below).copied())?;
        Ok((form.len() as u64 <= MAX_TERMS).then_some((common, form)))
    }

    /// A product with positive powers as a form, unless that would be long.
    fn expanded(&mut self, value: Factored) -> Metered<Option<Form>> {
        let terms = value.iter().fold(1u64, |terms, &(generator, power)| {
            let count = u32::try_from(power.numerator / power.denominator).unwrap_or(u32::MAX);
            let each = self.relation(generator).map_or(1, |(_, radicand)| radicand.len() as u64);
            terms.saturating_mul(each.saturating_pow(count))
        });
        if terms > MAX_TERMS {
            return Ok(None);
        }
        self.single_term(Rational::binary(1, 0), value.into()).map(Some)
    }

    /// Whether two values can be shown to be equal.
    pub(super) fn are_equal(&mut self, a: &[Raised], b: &[Raised]) -> Metered<bool> {
        let (mut ratio, mut settled) =
            (self.product_of(a.iter().copied().chain(inverse(b)))?, Factors::new());
        // What replaces a generator is mostly lesser, so that those of a tower cancel before their turn.
        while let Some((generator, power)) = ratio.pop() {
            match self.by_conjugate(generator)? {
                None => settled.push((generator, power)),
                Some(factors) => {
                    for (generator, own) in factors {
                        ratio.push((generator, own.times(power)?));
                    }
                    ratio = self.product_of(ratio.into_iter())?;
                }
            }
        }
        // A positive number is 1 if a root of it is.
        let mut ratio = self.product_of(settled.into_iter())?;
        if let Some(common) = ratio.iter().map(|factor| factor.1.numerator.unsigned_abs()).reduce(Gcd::gcd) {
            ratio.iter_mut().for_each(|factor| factor.1.numerator /= common as i64);
        }
        match self.factored_sum(&ratio, &[], Join::Minus)? {
            Some((_, difference)) => self.vanishes(&difference),
            None => Ok(false),
        }
    }

    /// A generator `u - v`, for positive `u` and `v` that a square root sets apart, as `(u^2 - v^2) / (u + v)`.
    fn by_conjugate(&mut self, generator: Generator) -> Metered<Option<Factored>> {
        let Some(form) = self.relation(generator).map(|(_, radicand)| Form::clone(radicand)) else {
            return Ok(None);
        };
        let form = self.refreshed(form)?;
        let Some(Separated { common: (_, Power::ZERO), prime: 2, parts }) = self.split(&form)? else {
            return Ok(None);
        };
        let [u, v] = &parts[..] else { return Ok(None) };
        let (Some(first), Some(second)) = (self.enclosure(u)?.sign(), self.enclosure(v)?.sign()) else {
            return Ok(None);
        };
        if first.is_eq() || first != second.reverse() {
            return Ok(None);
        }
        let conjugate = self.sum(u.clone(), v, Join::Minus)?.negated_if(first.is_lt());
        let norm = self.product(&form, &conjugate)?;
        if norm.len() > 2 * form.len() {
            return Ok(None);
        }
        let (above, below) = (self.factored(norm)?, self.factored(conjugate)?);
        Ok(Some(above.into_iter().chain(inverse(&below)).collect()))
    }
}
