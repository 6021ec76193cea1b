//! Brings terms to normal form: like ones collected, split integers replaced, excess powers rewritten.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;

use super::Algebra;
use super::form::{Form, Summands, TERM_WORDS};
use super::monomial::{Generator, Power};
use crate::trusted::number::{Failure, Metered};

impl Algebra<'_> {
    /// The same value over the basis as it is now.
    #[inline]
    pub(super) fn refreshed(&mut self, form: Form) -> Metered<Form> {
        if form.terms.iter().any(|term| self.is_stale(term.monomial)) {
            self.normal_form(form.terms)
        } else {
            Ok(form)
        }
    }

    /// The power of a generator that can be rewritten in lesser terms, and those terms.
    pub(super) fn relation(&self, generator: Generator) -> Option<(Power, &Rc<Form>)> {
        match generator {
            Generator::Nested(place) => Some((Power::whole(1), &self.tables.nested[place as usize].radicand)),
            Generator::Algebraic(place) => {
                let root = &self.tables.algebraic[place as usize];
                Some((Power::whole(root.degree() as i64), &root.top_power))
            }
            Generator::Opaque(_) | Generator::Integer(_) => None,
        }
    }

    /// The sum of any terms.
    pub(super) fn normal_form(&mut self, mut terms: Summands) -> Metered<Form> {
        if terms.iter().any(|term| self.excess(term.monomial).is_some()) {
            terms = self.without_excess(terms)?;
        }
        for term in &mut terms {
            if self.is_stale(term.monomial) {
                let monomial = self.monomial(self.factors(term.monomial).into())?;
                *term = self.term(term.coefficient.clone(), monomial)?;
            }
        }
        if matches!(&terms[..], [term] if !term.coefficient.is_zero()) {
            return Ok(Form { terms });
        }
        terms.sort_unstable_by_key(|term| term.monomial);
        let mut collected = Summands::new();
        for term in terms {
            match collected.pop() {
                Some(mut last) if last.monomial == term.monomial => {
                    last.coefficient = last.coefficient.sum(&term.coefficient, &mut self.meter)?;
                    collected.extend((!last.coefficient.is_zero()).then_some(last));
                }
                last => {
                    collected.extend(last.into_iter().chain((!term.coefficient.is_zero()).then_some(term)))
                }
            }
        }
        Ok(Form { terms: collected })
    }

    /// Applies the relations, greatest excess first, so that like terms meet before they are rewritten.
    fn without_excess(&mut self, mut fresh: Summands) -> Metered<Summands> {
        let (mut done, mut waiting, mut words) = (Summands::new(), BTreeMap::new(), 0);
        loop {
            for term in fresh.drain(..) {
                words += TERM_WORDS + term.coefficient.size();
                match self.excess(term.monomial) {
                    None => done.push(term),
                    Some(excess) => {
                        let key = (excess, term.monomial);
                        let sum = match waiting.get(&key) {
                            Some(sum) => term.coefficient.sum(sum, &mut self.meter)?,
                            None => term.coefficient,
                        };
                        waiting.insert(key, sum);
                    }
                }
            }
            let Some((((generator, _), monomial), coefficient)) = waiting.pop_last() else { return Ok(done) };
            if coefficient.is_zero() {
                continue;
            }
            let (limit, lesser) = self.relation(generator).ok_or(Failure::Undecided)?;
            let lesser = Rc::clone(lesser);
            self.meter.charge(100 * (1 + lesser.len() as u64))?;
            self.meter.hold(words + lesser.size() + lesser.len() as u64 * coefficient.size())?;
            let rest = self.shifted(monomial, (generator, limit.negated()))?;
            let rest = self.term(coefficient, rest)?;
            for term in &lesser.terms {
                fresh.push(self.term_product(&rest, term)?);
            }
        }
    }
}
