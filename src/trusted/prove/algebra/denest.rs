//! Roots of sums that are themselves sums of simpler roots.

use core::cmp::Ordering;

use super::Algebra;
use super::form::{Form, Join, Summand, Summands};
use super::tower::{Need, Separated};
use crate::guess::denesting::odd_root;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Metered, Rational};

/// Enough for the square of a sum of eight roots. Every level of denesting squares its radicand.
const MAX_DENESTED_TERMS: usize = 32;
const MAX_DENESTING_DEPTH: u32 = 8;

impl Algebra<'_> {
    /// The square root of a form that is not negative, without a new nested generator.
    ///
    /// For `u >= |v|` and `d = sqrt(u^2 - v^2)`, `sqrt(u + v) = sqrt((u + d) / 2) + sign(v) sqrt((u - d) / 2)`:
    /// both sides are at least zero and have the same square (Borodin, Fagin, Hopcroft and Tompa). It is
    /// used where both new radicands have fewer terms. A negative radicand fails at the bottom of the
    /// recursion, which matters where `u = -v` in a tower whose roots are not independent.
    pub(super) fn denest(&mut self, form: &Form, depth: u32) -> Metered<Option<Form>> {
        match form.len() {
            0 => return Ok(Some(Form::default())),
            1 => return self.root_of_term(form, 2),
            terms if terms > MAX_DENESTED_TERMS || depth > MAX_DENESTING_DEPTH => return Ok(None),
            _ => {}
        }
        let Some(Separated { common, prime: 2, parts }) = self.split(form)? else { return Ok(None) };
        let root = match &parts[..] {
            [u, v] => self.denest_pair(u, v, form.len(), depth)?,
            [only] => self.denest(only, depth + 1)?,
            _ => None,
        };
        let Some(root) = root else { return Ok(None) };
        let outside = self.power_of((common.0, common.1.over(2)?))?;
        self.product(&root, &outside).map(Some)
    }

    fn denest_pair(&mut self, u: &Form, v: &Form, terms: usize, depth: u32) -> Metered<Option<Form>> {
        let (u_squared, v_squared) = (self.product(u, u)?, self.product(v, v)?);
        let norm = self.sum(u_squared, &v_squared, Join::Minus)?;
        let Some(swap) = self.is_negative(&norm)? else { return Ok(None) };
        // The larger part is not negative, because the sum is not.
        let (u, v) = if swap { (v, u) } else { (u, v) };
        let Some(subtract) = self.is_negative(v)? else { return Ok(None) };
        let Some(d) = self.denest(&norm.negated_if(swap), depth + 1)? else { return Ok(None) };
        let mut root = Form::default();
        for is_second in [false, true] {
            let twice = self.sum(u.clone(), &d, Join::minus_if(is_second))?;
            if twice.len() >= terms {
                return Ok(None);
            }
            let radicand = self.scaled(&twice, &Rational::binary(1, -1))?;
            let Some(part) = self.denest(&radicand, depth + 1)? else { return Ok(None) };
            root = self.sum(root, &part, Join::minus_if(is_second && subtract))?;
        }
        Ok(Some(root))
    }

    /// By the enclosure, or exactly where few enough roots make that cheap.
    fn is_negative(&mut self, form: &Form) -> Metered<Option<bool>> {
        let sign = match self.enclosure(form)?.sign() {
            None if form.len() <= 4 => self.eliminate(form, Need::Sign, 0)?,
            sign => sign,
        };
        Ok(sign.map(Ordering::is_lt))
    }

    /// An odd root of `u + v`, where both terms have rational squares, as `x + y` with the same two monomials.
    /// Their coefficients are guessed, and checked by raising the sum to the degree.
    pub(super) fn denest_odd(
        &mut self,
        form: &Form,
        degree: u32,
        enclosure: Enclosure,
    ) -> Metered<Option<Form>> {
        let [u, v] = &form.terms[..] else { return Ok(None) };
        let [u_form, v_form] = [u, v].map(|term| Form { terms: Summands::from_elem(term.clone(), 1) });
        let (u_squared, v_squared) = (self.product(&u_form, &u_form)?, self.product(&v_form, &v_form)?);
        let Some((a, b)) = u_squared.as_number().zip(v_squared.as_number()) else { return Ok(None) };
        let norm = a.difference(b, &mut self.meter)?;
        let monomials = [self.monomial_enclosure(u.monomial)?, self.monomial_enclosure(v.monomial)?];
        let Some([x, y]) = odd_root(norm, degree, enclosure, monomials, &mut self.meter)? else {
            return Ok(None);
        };
        let term = |like: &Summand, coefficient| Summand { monomial: like.monomial, coefficient };
        let terms = [term(u, x), term(v, y)].into_iter().collect();
        let root = self.normal_form(terms)?;
        let power = self.power(&root, degree.into())?;
        Ok(self.are_same(&power, form)?.then_some(root))
    }
}
