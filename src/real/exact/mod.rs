//! Exact forms for people.
//!
//! The form is chosen by the value: a fraction, else a sum of surds, else nested roots or a cosine, else a `rootof`.
//! All of that can be read off the minimal polynomial. The expression is only a short cut to the same text, for
//! sums of surds and for cosines, whose degree may be far too high. Every form is checked exactly.

mod angle;
mod form;
mod radicals;

use alloc::string::String;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Real;
use super::isolation::value_at;
use crate::decide::Evaluator;
use crate::error::{Error, Limit};
use crate::guess::surd::{SurdTerm, is_smooth, sum_of_surds};
use crate::trusted::answer::Solver;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Meter, Metered, Rational};
use crate::trusted::polynomial::Definition;
use crate::trusted::tape::{Leaf, Op, Reuse, Tape, record};
use form::{MAX_LENGTH, TOO_LONG, WrittenForm, allow_digits, root_of};
use radicals::angles_come_first;

/// Nanoseconds for a short cut.
const SHORT_BUDGET: u64 = 1 << 24;

impl Evaluator {
    pub(super) fn find_exact_form(&self, x: &Real) -> Result<String, Error> {
        // No character adds four bits to a value, or takes them from it.
        if self.exponent(x)?.unsigned_abs() > 4 * MAX_LENGTH as u64 {
            return Err(TOO_LONG);
        }
        let tape = record(x.0.operand(), Reuse::Nothing).tape;
        if let Some(form) = self.metered(SHORT_BUDGET, |meter| lone_cosine(&tape, meter))?.flatten()
            && self.is_written_as(x, &form)?
        {
            return form.to_text();
        }
        let terms = self.likely_surds(x, &tape)?;
        let is_unmistakable = match &terms {
            Some(terms) => self.within_limit(|meter| is_smooth_or_plain(terms, meter))?,
            None => false,
        };
        let sum = terms.map(WrittenForm::of_surds).transpose()?;
        let checked_sum = || match &sum {
            Some(form) if self.is_written_as(x, form)? => form.to_text().map(Some),
            _ => Ok(None),
        };
        if is_unmistakable && let Some(text) = checked_sum()? {
            return Ok(text);
        }
        match self.find_minimal_polynomial(x) {
            Ok(f) => self.text_from_polynomial(x, &f),
            Err(error @ Error::Limit(Limit::AlgebraicDegree(_))) => checked_sum()?.ok_or(error),
            Err(Error::Limit(Limit::Precision(_))) if is_overlong_fraction(x) => Err(TOO_LONG),
            Err(error) => Err(error),
        }
    }

    /// From the expression, or else from the value's place in a number field, where nested roots may have come apart.
    fn likely_surds(&self, x: &Real, tape: &Tape) -> Result<Option<Vec<SurdTerm>>, Error> {
        if !tape.ops.iter().any(|op| matches!(op, Op::Root(..))) {
            return Ok(None);
        }
        let terms_of = |tape| self.metered(self.last_budget() / 4, |meter| sum_of_surds(tape, meter));
        if let Some(terms) = terms_of(tape)? {
            return Ok(Some(terms));
        }
        let Some(number) = self.exact_number(&x.0, SHORT_BUDGET)? else { return Ok(None) };
        let mut short = Tape::default();
        let root = short.push_number(&number);
        short.end_with(root);
        terms_of(&short)
    }

    fn is_written_as(&self, x: &Real, form: &WrittenForm) -> Result<bool, Error> {
        let Ok(value) = Real::parse_expression(&form.to_text()?) else { return Ok(false) };
        Ok(self.compare(x, &value)?.is_eq())
    }

    fn text_from_polynomial(&self, x: &Real, f: &[IBig]) -> Result<String, Error> {
        if let [constant, lead] = f {
            allow_digits(f.iter().map(BitTest::bit_len))?;
            return WrittenForm::fraction(RBig::from_parts_signed(-constant, lead.clone())).to_text();
        } else if angles_come_first(f.len() as u128 - 1)
            && let Some(form) = self.angle_form(x, f)?
            && self.is_written_as(x, &form)?
        {
            return form.to_text();
        }
        let guess = self.radical_form(x, f)?.map(|form| form.to_text()).transpose()?;
        if guess.is_none() {
            allow_digits(f.iter().map(BitTest::bit_len))?;
        }
        // Being the same root of the same polynomial is far easier to prove than being equal.
        let roots = self.roots_over_integers(f)?;
        let index = self.place_among(x, &roots)?;
        if let Some(text) = guess
            && let Ok(value) = Real::parse_expression(&text)
            && self.decide_sign(&value_at(f, &value).0)?.is_eq()
            && self.place_among(&value, &roots)? == index
        {
            return Ok(text);
        }
        root_of(f, index)
    }
}

/// Whether the value has been found to be a fraction that no higher precision limit would let us write.
fn is_overlong_fraction(x: &Real) -> bool {
    let length = |x: Rational| {
        x.top().bit_length() + x.top().lowest_exponent().unsigned_abs() + x.bottom().bit_length()
    };
    x.0.operand().known_fraction().is_some_and(|x| length(x) > 4 * MAX_LENGTH as u64)
}

/// Whether the minimal polynomial would give the same terms, or a refusal. It may hide long radicands of higher roots.
fn is_smooth_or_plain(terms: &[SurdTerm], meter: &mut Meter) -> Metered<bool> {
    if terms.iter().all(|term| term.degree <= 2) || terms.iter().filter(|term| term.degree > 1).count() == 1 {
        return Ok(true);
    }
    terms.iter().try_fold(true, |all, term| Ok(all && is_smooth(&term.radicand, meter)?))
}

/// `a + b c` for an expression in one cosine `c` of high degree. It is right if the expression is linear in `c`.
fn lone_cosine(tape: &Tape, meter: &mut Meter) -> Metered<Option<WrittenForm>> {
    let mut roots = tape
        .leaves
        .iter()
        .filter_map(|leaf| if let Leaf::Algebraic(root) = leaf { Some(root) } else { None });
    let Some(root) = roots.next().filter(|root| angles_come_first(root.degree())) else { return Ok(None) };
    let (Definition::Cosine(cosine), None) = (root.definition(), roots.next()) else { return Ok(None) };
    let mut value_with = |c: Dyadic| -> Metered<Option<RBig>> {
        let leaves = tape
            .leaves
            .iter()
            .map(|leaf| if let Leaf::Algebraic(_) = leaf { Leaf::Exact(c.clone()) } else { leaf.clone() });
        let mut terms = sum_of_surds(&Tape { leaves: leaves.collect(), ..tape.clone() }, meter)?;
        Ok(terms
            .iter()
            .all(|term| term.degree == 1)
            .then(|| terms.pop().map_or(RBig::ZERO, |term| term.coefficient)))
    };
    let (Some(a), Some(sum)) = (value_with(Dyadic::zero())?, value_with(Dyadic::one())?) else {
        return Ok(None);
    };
    Ok((sum != a).then(|| angle::cosine(cosine).times(&(sum - &a)).plus(WrittenForm::fraction(a))))
}
