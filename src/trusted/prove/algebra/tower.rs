//! Exact signs, by eliminating one root after another.
//!
//! Each step compares magnitudes only, so it holds even where a root already lies in the field below it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_base::Gcd;

use super::Algebra;
use super::form::{Form, Join, Summands};
use super::monomial::{Generator, Power, Raised};
use crate::trusted::number::{Failure, Meter, Metered, Rational};

/// How deeply signs may wait for the signs of their parts. It keeps the stack small.
const MAX_DEPTH: u32 = 16;

/// What a caller needs to know of a form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Sign,
    /// The search ends once zero is out of reach.
    WhetherZero,
}

/// A form as `common * (parts[0] + parts[1] + ...)`, by the powers of its greatest generator.
///
/// With `n` the common denominator of the powers that remain and `t` the generator's `n`-th root, the terms
/// of one part have the same power of `t` modulo `prime`. So the `prime`-th power of a part holds only
/// powers of `t^prime`: it needs a root of lower degree.
pub(super) struct Separated {
    /// A positive factor.
    pub(super) common: Raised,
    pub(super) prime: u64,
    pub(super) parts: Vec<Form>,
}

impl Algebra<'_> {
    /// `None` if the form holds no radical.
    pub(super) fn split(&mut self, form: &Form) -> Metered<Option<Separated>> {
        self.meter.write(form.size())?;
        let Some(generator) = self.generators(form).max().filter(|top| top.is_radicand()) else {
            return Ok(None);
        };
        let mut powers: Vec<_> =
            form.terms.iter().map(|term| self.power_in(term.monomial, generator)).collect();
        let least = powers.iter().copied().min().unwrap_or(Power::ZERO);
        let mut n = 1u64;
        for power in &mut powers {
            *power = power.minus(least)?;
            let denominator = power.denominator as u64;
            n = (n / n.gcd(denominator)).checked_mul(denominator).ok_or(Failure::TooCostly)?;
        }
        let prime = least_prime_factor(n.max(2), &mut self.meter)?;
        let mut classes = BTreeMap::<u64, Summands>::new();
        for (term, power) in form.terms.iter().zip(powers) {
            let class = power.numerator as u64 * (n / power.denominator as u64) % prime;
            let monomial = match least {
                Power::ZERO => (term.monomial, None),
                _ => self.shifted(term.monomial, (generator, least.negated()))?,
            };
            classes.entry(class).or_default().push(self.term(term.coefficient.clone(), monomial)?);
        }
        let parts = classes.into_values().map(|terms| self.normal_form(terms));
        Ok(Some(Separated { common: (generator, least), prime, parts: parts.collect::<Metered<_>>()? }))
    }

    /// The same value, in radicals of integers that are coprime to each other.
    pub(super) fn over_coprime_basis(&mut self, form: Form) -> Metered<Form> {
        let element =
            |generator| if let Generator::Integer(element) = generator { Some(element) } else { None };
        let elements = self.generators(&form).filter_map(element).collect();
        self.tables.splitter.make_coprime(elements, &mut self.meter)?;
        self.refreshed(form)
    }

    pub(super) fn sign(&mut self, form: &Form) -> Metered<Ordering> {
        self.eliminate(form, Need::Sign, 0)?.ok_or(Failure::Undecided)
    }

    /// Whether the form can be shown to be zero.
    pub(super) fn vanishes(&mut self, form: &Form) -> Metered<bool> {
        Ok(self.eliminate(form, Need::WhetherZero, 0)? == Some(Ordering::Equal))
    }

    /// The sign, if it can be found.
    pub(super) fn eliminate(&mut self, form: &Form, need: Need, depth: u32) -> Metered<Option<Ordering>> {
        let (mut form, mut flipped) = (self.refreshed(form.clone())?, false);
        let mut is_coprime_tried = false;
        let sign = loop {
            if let Some(sign) = self.enclosure(&form)?.sign() {
                break sign;
            }
            let is_independent = self.generators(&form).all(|g| matches!(g, Generator::Integer(_)));
            if (is_independent || !is_coprime_tried) && !self.tables.splitter.is_coprime() {
                let refined = self.over_coprime_basis(form.clone())?;
                is_coprime_tried = true;
                if !self.are_same(&refined, &form)? {
                    form = refined;
                    continue;
                }
            }
            // Radicals of coprime integers are linearly independent (Besicovitch), so that is not zero.
            if depth > MAX_DEPTH || (is_independent && need == Need::WhetherZero) {
                return Ok(None);
            }
            let Some(Separated { prime, mut parts, .. }) = self.split(&form)? else {
                return Ok(self.vanishes_by_polynomials(&form, depth)?.then_some(Ordering::Equal));
            };
            if parts.len() == 1 {
                form = parts.swap_remove(0);
                continue;
            }
            let mut signs = Vec::with_capacity(parts.len());
            for part in &parts {
                let Some(sign) = self.eliminate(part, Need::Sign, depth + 1)? else { return Ok(None) };
                signs.push(sign);
            }
            if !(signs.contains(&Ordering::Less) && signs.contains(&Ordering::Greater)) {
                break signs.into_iter().fold(Ordering::Equal, Ordering::then);
            }
            let Some(norm) = self.norm(prime, &parts)? else { return Ok(None) };
            flipped ^= prime == 2 && signs[0] == Ordering::Less;
            form = norm;
        };
        Ok(Some(if flipped { sign.reverse() } else { sign }))
    }

    /// The sum of parts, two of which have opposite signs, times a factor that lowers the degree of the root.
    /// The factor is positive for an odd prime, and has the sign of the first part for 2.
    fn norm(&mut self, prime: u64, parts: &[Form]) -> Metered<Option<Form>> {
        Ok(Some(match parts {
            // u^2 - v^2 = (u + v)(u - v); and an odd power keeps the order of u and -v.
            [u, v] => {
                let (u, v) = (self.power(u, prime)?, self.power(v, prime)?);
                self.sum(u, &v, Join::minus_if(prime == 2))?
            }
            // u^3 + v^3 + w^3 - 3uvw = (u + v + w)((u - v)^2 + (v - w)^2 + (w - u)^2) / 2.
            [u, v, w] if prime == 3 => {
                let pair = self.product(u, v)?;
                let triple = self.product(&pair, w)?;
                let start = self.scaled(&triple, &Rational::binary(-3, 0))?;
                parts.iter().try_fold(start, |sum, part| {
                    let cube = self.power(part, 3)?;
                    self.sum(sum, &cube, Join::Plus)
                })?
            }
            _ => return Ok(None),
        }))
    }
}

/// Of an integer above 1, by trial division.
fn least_prime_factor(integer: u64, meter: &mut Meter) -> Metered<u64> {
    let mut prime = 2;
    while !integer.is_multiple_of(prime) {
        meter.charge(5)?;
        prime = if prime > integer / prime { integer } else { prime + 1 };
    }
    Ok(prime)
}
