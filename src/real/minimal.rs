//! Minimal polynomials. Some polynomial is proved to vanish, and then its irreducible factor that does is found.

use alloc::vec;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Real;
use crate::decide::{Evaluator, Progress};
use crate::error::{Error, Limit};
use crate::guess::lattice::integer_relation;
use crate::guess::surd::sum_of_surds;
use crate::trusted::dag::Handle;
use crate::trusted::number::field::{Integer, MAX_DEGREE, Monic};
use crate::trusted::number::{Meter, Metered, Number};
use crate::trusted::polynomial::{Definition, irreducible_factors};
use crate::trusted::tape::{Leaf, Op, Reuse, Tape, record};

/// The highest degree of a polynomial that is made from a value. Finding its real roots then takes seconds.
pub(super) const MAX_POLYNOMIAL_DEGREE: usize = 1024;

/// Exact arithmetic and guessing take turns: a budget for the one, then degrees and bits for the other.
const TURNS: [(u64, &[(usize, usize)]); 2] = [
    (1 << 26, &[(2, 256), (4, 512), (8, 1024), (16, 2048)]),
    (u64::MAX, &[(4, 16384), (12, 16384), (32, 4096), (64, 3000)]),
];

/// Nanoseconds for one guess, so that a refusal comes soon.
const GUESS_BUDGET: u64 = 1 << 29;

/// A number is scaled before its powers are taken if its exponent is beyond this.
const PLAIN_EXPONENT: i64 = 32;

impl Evaluator {
    pub(super) fn find_minimal_polynomial(&self, x: &Real) -> Result<Vec<IBig>, Error> {
        // This also shows that the value is defined.
        if self.decide_sign(&x.0)?.is_eq() {
            return Ok(linear(&RBig::ZERO));
        }
        let tape = record(x.0.operand(), Reuse::Nothing).tape;
        if degree_bound(&tape) == 1 {
            return self.to_rational(x)?.as_ref().map(linear).ok_or(self.too_costly());
        } else if let Some(f) = self.polynomial_of_leaf(x, &tape)? {
            return Ok(f);
        }
        let mut is_placed = false;
        for (turn, (budget, guesses)) in TURNS.into_iter().enumerate() {
            let budget = budget.min(self.last_budget());
            if let Some(number) = self.exact_number(&x.0, budget)? {
                is_placed = true;
                if let Some(f) = self.metered(budget, |meter| vanishing_polynomial(&number, meter))?.flatten()
                {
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
                    if self.decide_sign(&value_at(&f, x).0)?.is_eq() {
                        return Ok(f);
                    }
                }
            }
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

    /// For a value that comes down to a fraction or to one root of a fraction, however many roots cancel in it.
    fn polynomial_of_surds(&self, x: &Real, tape: &Tape) -> Result<Option<Vec<IBig>>, Error> {
        let Some(terms) = self.metered(self.last_budget() / 4, |meter| sum_of_surds(tape, meter))? else {
            return Ok(None);
        };
        let [term] = &terms[..] else { return Ok(None) };
        if term.degree as usize > MAX_POLYNOMIAL_DEGREE {
            return Err(degree_limit(MAX_POLYNOMIAL_DEGREE));
        }
        let (top, bottom) = (term.coefficient.numerator(), term.coefficient.denominator());
        self.allow_precision((top.bit_len() + bottom.bit_len()) as u64 * u64::from(term.degree))?;
        let mut f = vec![IBig::ZERO; term.degree as usize + 1];
        f[0] = -top.pow(term.degree as usize) * &term.radicand;
        f[term.degree as usize] = bottom.pow(term.degree as usize).into();
        let is_root = self.decide_sign(&value_at(&f, x).0)?.is_eq();
        is_root.then(|| self.factor_with_root(&f, x)).transpose()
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

    /// About the binary logarithm of a value that is not zero.
    pub(super) fn exponent(&self, x: &Real) -> Result<i64, Error> {
        let leading = self.relative_ball(&x.0, 8)?.midpoint.leading();
        Ok(leading.map_or(0, |leading| leading.exponent + 63))
    }

    /// An integer within 1 of `x * 2^places`.
    pub(super) fn fixed_point(&self, x: &Real, places: i64) -> Result<IBig, Error> {
        let (odd, exponent) = self.ball(&x.0, -places - 1)?.midpoint.to_parts();
        let shift = exponent + places + 1;
        self.allow_precision(shift.max(0) as u64)?;
        let halves = match usize::try_from(shift) {
            Ok(up) => odd << up,
            Err(_) => odd >> usize::try_from(-shift).unwrap_or(usize::MAX),
        };
        Ok((halves + 1_u8) >> 1)
    }

    pub(super) fn too_costly(&self) -> Error {
        Limit::Precision(self.precision_limit()).into()
    }

    /// The limit that kept a value out of a number field.
    pub(super) fn why_not_placed(&self, tape: &Tape) -> Error {
        if degree_bound(tape) > MAX_DEGREE as u128 { degree_limit(MAX_DEGREE) } else { self.too_costly() }
    }

    /// The result of work that must succeed within the limit.
    pub(super) fn within_limit<T>(&self, work: impl FnOnce(&mut Meter) -> Metered<T>) -> Result<T, Error> {
        self.report(&Progress::default())?;
        self.metered(self.last_budget(), work)?.ok_or(self.too_costly())
    }
}

pub(super) fn degree_limit(degree: usize) -> Error {
    Limit::AlgebraicDegree(degree as u64).into()
}

/// The product of the degrees of all roots on a tape.
pub(super) fn degree_bound(tape: &Tape) -> u128 {
    let degree = |op: &Op| match *op {
        Op::Root(_, degree) | Op::InverseRoot(_, degree) => degree.into(),
        Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
            Leaf::Algebraic(root) => root.degree(),
            _ => 1,
        },
        _ => 1,
    };
    tape.ops.iter().map(degree).fold(1, u128::saturating_mul)
}

fn vanishing_polynomial(x: &Number, meter: &mut Meter) -> Metered<Option<Vec<IBig>>> {
    if let Some(x) = x.as_rational() {
        return Ok(Some(linear(&x.to_rbig(meter)?)));
    }
    let f = Monic::new(&[x.to_element().into_owned().negated(), Integer::ONE.into()], meter)?;
    f.map(|f| f.norm(meter)).transpose()
}

fn linear(x: &RBig) -> Vec<IBig> {
    vec![-x.numerator(), x.denominator().clone().into()]
}

pub(super) fn value_at(f: &[IBig], x: &Real) -> Real {
    f.iter().rev().fold(Real::from(0), |value, a| value * x + Real(Handle::integer(a.clone())))
}
