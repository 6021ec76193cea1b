//! Minimal polynomials: one that is known to vanish, and then its irreducible factor that does.

use alloc::vec;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::oracle::{Oracle, Solver};
use super::roots::{MAX_POLYNOMIAL_DEGREE, degree_limit, value_at};
use crate::error::Error;
use crate::guess::surd::SurdTerm;
use crate::trusted::dag::Handle;
use crate::trusted::number::field::{Monic, Whole};
use crate::trusted::number::{Meter, Metered, Number};
use crate::trusted::polynomial::{Definition, irreducible_factors};
use crate::trusted::tape::{Leaf, Op, Tape};

pub(crate) fn linear(x: &RBig) -> Vec<IBig> {
    vec![-x.numerator(), x.denominator().clone().into()]
}

pub(crate) fn vanishing_polynomial(x: &Number, meter: &mut Meter) -> Metered<Vec<IBig>> {
    if let Some(x) = x.as_rational() {
        return Ok(linear(&x.to_rbig(meter)?));
    }
    let f = Monic::new(&[x.to_element().into_owned().negated(), Whole::ONE.into()], meter)?;
    f.expect("it leads with 1").norm(meter)
}

/// It vanishes at the term.
pub(crate) fn binomial(oracle: &dyn Oracle, term: &SurdTerm) -> Result<Vec<IBig>, Error> {
    if term.degree as usize > MAX_POLYNOMIAL_DEGREE {
        return Err(degree_limit(MAX_POLYNOMIAL_DEGREE));
    }
    let (top, bottom) = (term.coefficient.numerator(), term.coefficient.denominator());
    oracle.allow((top.bit_len() + bottom.bit_len()) as u64 * u64::from(term.degree))?;
    let mut f = vec![IBig::ZERO; term.degree as usize + 1];
    f[0] = -top.pow(term.degree as usize) * &term.radicand;
    f[term.degree as usize] = bottom.pow(term.degree as usize).into();
    Ok(f)
}

/// A root of a polynomial, or its negative, brings one along. `tape` is that of `x`.
pub(crate) fn polynomial_of_leaf(
    solver: &impl Solver,
    x: &Handle,
    tape: &Tape,
) -> Result<Option<Vec<IBig>>, Error> {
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
        Definition::Polynomial(..) => factor_with_root(solver, &f, x).map(Some),
    }
}

/// The irreducible factor of `f` that vanishes at a root of `f`.
pub(crate) fn factor_with_root(solver: &impl Solver, f: &[IBig], x: &Handle) -> Result<Vec<IBig>, Error> {
    let factors = solver.within_limit(|meter| irreducible_factors(f, meter))?;
    let mut rivals: Vec<_> = factors.into_iter().map(|f| (value_at(&f, x), f)).collect();
    let mut accuracy = -64;
    while rivals.len() > 1 {
        for i in (0..rivals.len()).rev() {
            if solver.absolute(&rivals[i].0, accuracy)?.coarse().excludes_zero() {
                rivals.swap_remove(i);
            }
        }
        accuracy *= 2;
    }
    Ok(rivals.pop().expect("one factor vanishes").1)
}
