//! The relations among the roots of one polynomial (Cauchy): each is a root of the quotient by the linear factors
//! of the others. Different generators are different numbers, so no factor that is divided out is zero there.
//!
//! They reach what no swap of roots shows: a symmetry that appears only once radicals have been eliminated, or that
//! only one factor has.

use alloc::vec::Vec;
use core::mem::take;

use super::Algebra;
use super::form::{Form, Join};
use super::monomial::{Generator, Power};
use crate::trusted::number::Metered;

/// A root's place, and a monic polynomial in the roots before it that has it for a root.
type Relation = (u32, Vec<Form>);

impl Algebra<'_> {
    /// The same value, for a form in the roots at these places, which are in order.
    pub(super) fn reduced_by_siblings(&mut self, mut form: Form, roots: &[u32]) -> Metered<Form> {
        for (place, relation) in self.relations(&form, roots)?.iter().rev() {
            let (mut rest, degree) = (self.coefficients(&form, *place)?, relation.len() - 1);
            while rest.len() > degree
                && let Some(top) = rest.pop()
            {
                let start = rest.len() - degree;
                for (slot, coefficient) in rest[start..].iter_mut().zip(relation) {
                    let product = self.product(&top, coefficient)?;
                    *slot = self.sum(take(slot), &product, Join::Minus)?;
                }
            }
            let root = self.power_of((Generator::Algebraic(*place), Power::whole(1)))?;
            form = rest.iter().rev().try_fold(Form::default(), |value, coefficient| {
                let product = self.product(&value, &root)?;
                self.sum(product, coefficient, Join::Plus)
            })?;
        }
        Ok(form)
    }

    fn relations(&mut self, form: &Form, roots: &[u32]) -> Metered<Vec<Relation>> {
        let powers = form.terms.iter().flat_map(|term| self.factors(term.monomial));
        let highest = powers.map(|factor| factor.1.numerator).fold(0, i64::max) as usize;
        let (mut relations, mut words) = (Vec::<Relation>::new(), 0);
        for &place in roots {
            self.meter.charge(20 * roots.len() as u64)?;
            let root = self.isolated(place);
            let polynomial = root.polynomial()?;
            let is_sibling = |other| self.isolated(other).polynomial().is_ok_and(|its| its == polynomial);
            let siblings = roots.iter().filter(|&&other| is_sibling(other)).count();
            // The relations are of no use unless the form reaches the degree of the last.
            if siblings < 2 || highest + siblings < polynomial.len() {
                continue;
            }
            let relation = match relations.iter().rfind(|relation| is_sibling(relation.0)) {
                None => self.monic(&root)?.into_iter().map(Form::number).collect(),
                Some(previous) => self.without_own_root(previous)?,
            };
            words += relation.iter().map(Form::size).sum::<u64>();
            self.meter.hold(words)?;
            relations.push((place, relation));
        }
        Ok(relations)
    }

    fn without_own_root(&mut self, (place, relation): &Relation) -> Metered<Vec<Form>> {
        let root = self.power_of((Generator::Algebraic(*place), Power::whole(1)))?;
        let mut quotient = relation[1..].to_vec();
        for i in (1..quotient.len()).rev() {
            let carry = self.product(&quotient[i], &root)?;
            quotient[i - 1] = self.sum(carry, &quotient[i - 1], Join::Plus)?;
        }
        Ok(quotient)
    }
}
