//! The search for a minimal polynomial, in which exact arithmetic and guesses take turns.

use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Real;
use super::allowance::degree_bound;
use super::isolation::value_at;
use crate::decide::Evaluator;
use crate::error::Error;
use crate::guess::lattice::integer_relation;
use crate::guess::surd::{SurdTerm, sum_of_surds};
use crate::trusted::answer::Solver;
use crate::trusted::answer::minimal::{
    binomial, factor_with_root, linear, polynomial_of_leaf, vanishing_polynomial,
};
use crate::trusted::polynomial::irreducible_factors;
use crate::trusted::tape::{Reuse, Tape, record};

/// Exact arithmetic and guessing take turns: a budget for the one, then degrees and bits for the other.
const TURNS: [(u64, &[(usize, usize)]); 2] = [
    (1 << 26, &[(2, 256), (4, 512), (8, 1024), (16, 2048)]),
    (u64::MAX, &[(4, 16384), (12, 16384), (32, 4096), (64, 3000)]),
];

/// Nanoseconds for one guess, so that a refusal comes soon.
const GUESS_BUDGET: u64 = 1 << 29;

/// A number is scaled before its powers are taken if its exponent is beyond this.
pub(super) const PLAIN_EXPONENT: i64 = 32;

impl Evaluator {
    pub(super) fn find_minimal_polynomial(&self, x: &Real) -> Result<Vec<IBig>, Error> {
        // This also shows that the value is defined.
        if self.decide_sign(&x.0)?.is_eq() {
            return Ok(linear(&RBig::ZERO));
        }
        let tape = record(x.0.operand(), Reuse::Nothing).tape;
        if degree_bound(&tape) == 1 {
            return self.to_rational(x)?.as_ref().map(linear).ok_or(self.too_costly());
        } else if let Some(f) = polynomial_of_leaf(self, &x.0, &tape)? {
            return Ok(f);
        }
        let (mut is_placed, mut failed) = (false, Vec::new());
        for (turn, (budget, guesses)) in TURNS.into_iter().enumerate() {
            let budget = budget.min(self.last_budget() / 2);
            if let Some(number) = self.exact_number(&x.0, budget)? {
                is_placed = true;
                if let Some(f) = self.metered(budget, |meter| vanishing_polynomial(&number, meter))? {
                    return factor_with_root(self, &f, &x.0);
                }
            }
            if turn == 0
                && let Some(f) = self.polynomial_of_surds(x, &tape)?
            {
                return Ok(f);
            }
            for &(degree, bits) in
                guesses.iter().filter(|guess| self.allow_precision(2 * guess.1 as u64).is_ok())
            {
                for f in
                    self.guess_polynomials(x, degree, bits, budget.min(GUESS_BUDGET))?.into_iter().flatten()
                {
                    if !failed.contains(&f) {
                        let sign = self.check_guess(|modest| modest.decide_sign(&value_at(&f, x).0))?;
                        if sign.is_some_and(Ordering::is_eq) {
                            return Ok(f);
                        }
                        failed.push(f);
                    }
                }
            }
        }
        match self.check_guess(|modest| modest.to_rational(x)) {
            Ok(Some(Some(fraction))) => return Ok(linear(&fraction)),
            Ok(_) | Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
        Err(if is_placed { self.too_costly() } else { self.why_not_placed(&tape) })
    }

    /// For a value that comes down to a sum of surds, however many roots cancel in it.
    fn polynomial_of_surds(&self, x: &Real, tape: &Tape) -> Result<Option<Vec<IBig>>, Error> {
        let Some(terms) = self.metered(self.last_budget() / 4, |meter| sum_of_surds(tape, meter))? else {
            return Ok(None);
        };
        let sum: Real = terms.iter().map(value_of).sum();
        let f = if let [term] = &terms[..] {
            binomial(self, term)?
        } else if let Some(number) = self.exact_number(&sum.0, self.last_budget())? {
            self.within_limit(|meter| vanishing_polynomial(&number, meter))?
        } else {
            // The terms lie in the field of their sum, so there is no lower degree to be guessed.
            return Err(self.why_not_placed(&record(sum.0.operand(), Reuse::Nothing).tape));
        };
        self.compare(x, &sum)?.is_eq().then(|| factor_with_root(self, &f, &sum.0)).transpose()
    }

    /// Irreducible polynomials of at most this degree, of which one seems to vanish at `x != 0`; or none.
    /// `None` if the budget runs out.
    pub(super) fn guess_polynomials(
        &self,
        x: &Real,
        degree: usize,
        bits: usize,
        budget: u64,
    ) -> Result<Option<Vec<Vec<IBig>>>, Error> {
        let exponent = self.exponent(x)?;
        let scale = if exponent.abs() > PLAIN_EXPONENT { exponent } else { 0 };
        self.allow_precision(scale.unsigned_abs().saturating_mul(degree as u64))?;
        // The least power still gets all its bits, and the guard bits cover the growth of errors.
        let shrinks = (scale - exponent + 1).max(0) as usize * degree;
        let guard = (exponent - scale + 2).max(0) as usize * degree + 16;
        let places = bits + shrinks + guard;
        let y = self.fixed_point(x, places as i64 - scale)?;
        self.metered(budget, |meter| {
            meter.multiply((degree * places / 64) as u64, places as u64 / 64)?;
            let powers =
                core::iter::successors(Some(IBig::ONE << places), |power| Some((power * &y) >> places));
            let powers: Vec<IBig> = powers.take(degree + 1).map(|power| power >> guard).collect();
            let Some(relation) = integer_relation(&powers, meter)? else { return Ok(Vec::new()) };
            let shift = |k: usize| scale.unsigned_abs() as usize * if scale < 0 { k } else { degree - k };
            let f: Vec<IBig> = relation.into_iter().enumerate().map(|(k, a)| a << shift(k)).collect();
            irreducible_factors(&f, meter)
        })
    }
}

pub(super) fn value_of(term: &SurdTerm) -> Real {
    Real::from(term.coefficient.clone()) * Real::from(IBig::from(term.radicand.clone())).root(term.degree)
}
