//! Minimal polynomials. Some polynomial is proved to vanish, and then its irreducible factor that does is found.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Real;
use super::allowance::{MAX_POLYNOMIAL_DEGREE, degree_bound, degree_limit};
use super::isolation::value_at;
use crate::decide::Evaluator;
use crate::error::Error;
use crate::guess::lattice::integer_relation;
use crate::guess::surd::{SurdTerm, sum_of_surds};
use crate::trusted::number::field::{Monic, Whole};
use crate::trusted::number::{Meter, Metered, Number};
use crate::trusted::polynomial::{Definition, irreducible_factors};
use crate::trusted::tape::{Leaf, Op, Reuse, Tape, record};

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
            return self.rational(&x.0)?.as_ref().map(linear).ok_or(self.too_costly());
        } else if let Some(f) = self.polynomial_of_leaf(x, &tape)? {
            return Ok(f);
        }
        let (mut is_placed, mut failed) = (false, Vec::new());
        for (turn, (budget, guesses)) in TURNS.into_iter().enumerate() {
            let budget = budget.min(self.last_budget() / 2);
            if let Some(number) = self.exact_number(&x.0, budget)? {
                is_placed = true;
                if let Some(f) = self.metered(budget, |meter| vanishing_polynomial(&number, meter))? {
                    return self.factor_with_root(&f, x);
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
        match self.check_guess(|modest| modest.rational(&x.0)) {
            Ok(Some(Some(fraction))) => return Ok(linear(&fraction)),
            Ok(_) | Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
        Err(if is_placed { self.too_costly() } else { self.why_not_placed(&tape) })
    }

    /// A root of a polynomial, or its negative, brings one along.
    fn polynomial_of_leaf(&self, x: &Real, tape: &Tape) -> Result<Option<Vec<IBig>>, Error> {
        let ([Op::Leaf(_)] | [Op::Leaf(_), Op::Neg(_)], [Leaf::Algebraic(root)]) =
            (&tape.ops[..], &tape.leaves[..])
        else {
            return Ok(None);
        };
        let mut f = root.polynomial().or(Err(degree_limit(MAX_POLYNOMIAL_DEGREE)))?.to_vec();
        if tape.len() == 2 {
            f.iter_mut().rev().skip(1).step_by(2).for_each(|a| *a *= -1);
        }
        match root.definition() {
            Definition::Cosine(_) => Ok(Some(f)),
            Definition::Polynomial(..) => self.factor_with_root(&f, x).map(Some),
        }
    }

    /// For a value that comes down to a sum of surds, however many roots cancel in it.
    fn polynomial_of_surds(&self, x: &Real, tape: &Tape) -> Result<Option<Vec<IBig>>, Error> {
        let Some(terms) = self.metered(self.last_budget() / 4, |meter| sum_of_surds(tape, meter))? else {
            return Ok(None);
        };
        let sum: Real = terms.iter().map(value_of).sum();
        let f = if let [term] = &terms[..] {
            self.binomial(term)?
        } else if let Some(number) = self.exact_number(&sum.0, self.last_budget())? {
            self.within_limit(|meter| vanishing_polynomial(&number, meter))?
        } else {
            // The terms lie in the field of their sum, so there is no lower degree to be guessed.
            return Err(self.why_not_placed(&record(sum.0.operand(), Reuse::Nothing).tape));
        };
        self.compare(x, &sum)?.is_eq().then(|| self.factor_with_root(&f, &sum)).transpose()
    }

    fn binomial(&self, term: &SurdTerm) -> Result<Vec<IBig>, Error> {
        if term.degree as usize > MAX_POLYNOMIAL_DEGREE {
            return Err(degree_limit(MAX_POLYNOMIAL_DEGREE));
        }
        let (top, bottom) = (term.coefficient.numerator(), term.coefficient.denominator());
        self.allow_precision((top.bit_len() + bottom.bit_len()) as u64 * u64::from(term.degree))?;
        let mut f = vec![IBig::ZERO; term.degree as usize + 1];
        f[0] = -top.pow(term.degree as usize) * &term.radicand;
        f[term.degree as usize] = bottom.pow(term.degree as usize).into();
        Ok(f)
    }

    /// The irreducible factor of `f` that vanishes at a root of `f`.
    fn factor_with_root(&self, f: &[IBig], x: &Real) -> Result<Vec<IBig>, Error> {
        let factors = self.within_limit(|meter| irreducible_factors(f, meter))?;
        let mut rivals: Vec<_> = factors.into_iter().map(|f| (value_at(&f, x), f)).collect();
        let mut accuracy = -64;
        while rivals.len() > 1 {
            for i in (0..rivals.len()).rev() {
                if self.ball(&rivals[i].0.0, accuracy)?.coarse().excludes_zero() {
                    rivals.swap_remove(i);
                }
            }
            accuracy *= 2;
        }
        Ok(rivals.pop().expect("one factor vanishes").1)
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

fn vanishing_polynomial(x: &Number, meter: &mut Meter) -> Metered<Vec<IBig>> {
    if let Some(x) = x.as_rational() {
        return Ok(linear(&x.to_rbig(meter)?));
    }
    let f = Monic::new(&[x.to_element().into_owned().negated(), Whole::ONE.into()], meter)?;
    f.expect("it leads with 1").norm(meter)
}

pub(super) fn value_of(term: &SurdTerm) -> Real {
    Real::from(term.coefficient.clone()) * Real::from(IBig::from(term.radicand.clone())).root(term.degree)
}

fn linear(x: &RBig) -> Vec<IBig> {
    vec![-x.numerator(), x.denominator().clone().into()]
}
