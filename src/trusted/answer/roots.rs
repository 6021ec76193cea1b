//! Roots of polynomials that have irrational coefficients.
//!
//! Up to degree two there are formulas. Beyond it the roots are among those of the norm, which has integer
//! coefficients, and exact signs between the norm's roots tell which they are.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_base::Gcd;
use dashu_int::IBig;

use super::oracle::{Oracle, Solver};
use crate::error::{Error, Limit};
use crate::trusted::dag::Handle;
use crate::trusted::number::Metered;
use crate::trusted::number::field::Monic;
use crate::trusted::polynomial::integer::height;
use crate::trusted::polynomial::{Root, real_roots};

/// The highest degree of a polynomial that is made from a value. Finding its real roots then takes seconds.
pub(crate) const MAX_POLYNOMIAL_DEGREE: usize = 1024;
/// Up to this degree, digits show a multiplicity sooner than gcds in a large field do.
const MAX_SEPARATED_DEGREE: usize = 32;

/// Distinct roots in increasing order, with their multiplicities.
pub(crate) type RootList = Vec<(Handle, usize)>;

pub(crate) fn degree_limit(degree: usize) -> Error {
    Limit::AlgebraicDegree(degree as u64).into()
}

pub(crate) fn value_at(f: &[IBig], x: &Handle) -> Handle {
    f.iter().rev().fold(Handle::ZERO, |value, a| value.product(x.clone()).sum(Handle::integer(a.clone())))
}

/// For a polynomial that is not zero.
pub(crate) fn over_integers(solver: &impl Solver, f: &[IBig]) -> Result<RootList, Error> {
    let value = |root| match root {
        Root::Rational(value) => Handle::rational((&value).into()),
        Root::Isolated(root) => Handle::algebraic(root),
    };
    let roots = solver.watched(|watch| real_roots(f, watch))?;
    Ok(roots.into_iter().map(|(root, count)| (value(root), count)).collect())
}

pub(crate) fn over_reals(solver: &impl Solver, coefficients: &[Handle]) -> Result<RootList, Error> {
    let (oracle, mut powers): (&dyn Oracle, _) = (solver, Vec::new());
    for (power, coefficient) in coefficients.iter().enumerate() {
        if oracle.sign(coefficient)?.is_ne() {
            solver.allow_degree(power)?;
            powers.push(power);
        }
    }
    let (Some(&lowest), Some(&highest)) = (powers.first(), powers.last()) else {
        return Err(Error::ZeroPolynomial);
    };
    // The polynomial is x^lowest g(x^stride), with g(0) != 0.
    let stride = powers[1..].iter().map(|power| power - lowest).reduce(Gcd::gcd).unwrap_or(1);
    let mut g = vec![Handle::ZERO; (highest - lowest) / stride + 1];
    powers.iter().for_each(|power| g[(power - lowest) / stride] = coefficients[*power].clone());

    let (mut negative, mut positive) = (Vec::new(), Vec::new());
    for (y, count) in without_gaps(solver, &g)? {
        let x = if stride == 1 { y.clone() } else { y.clone().root(stride as u32) };
        if oracle.sign(&y)?.is_gt() {
            positive.push((x, count));
        } else if stride % 2 == 1 {
            negative.push((x, count));
        }
    }
    if stride % 2 == 0 {
        negative.extend(positive.iter().rev().map(|(x, count)| (x.clone().negated(), *count)));
    }
    negative.extend((lowest > 0).then_some((Handle::ZERO, lowest)));
    negative.append(&mut positive);
    Ok(negative)
}

/// For a leading coefficient that is not zero.
fn without_gaps(solver: &impl Solver, f: &[Handle]) -> Result<RootList, Error> {
    Ok(match f {
        [_] => Vec::new(),
        [b, a] => vec![(b.clone().negated().quotient(a.clone()), 1)],
        [c, b, a] => {
            let times = |x: &Handle, y: &Handle| x.clone().product(y.clone());
            let twice_a = times(a, &Handle::double(2.0));
            let discriminant = times(b, b).difference(times(a, c).product(Handle::double(4.0)));
            let centre = b.clone().negated().quotient(twice_a.clone());
            let offset = discriminant.clone().root(2).quotient(twice_a.abs());
            match solver.order(&discriminant, &Handle::ZERO)? {
                Ordering::Less => Vec::new(),
                Ordering::Equal => vec![(centre, 2)],
                Ordering::Greater => {
                    vec![(centre.clone().difference(offset.clone()), 1), (centre.sum(offset), 1)]
                }
            }
        }
        _ if f.len() > MAX_POLYNOMIAL_DEGREE + 1 => return Err(degree_limit(MAX_POLYNOMIAL_DEGREE)),
        _ => by_norm(solver, f)?,
    })
}

fn by_norm(solver: &impl Solver, coefficients: &[Handle]) -> Result<RootList, Error> {
    let (oracle, f): (&dyn Oracle, _) = (solver, &solver.in_one_field(coefficients)?);
    let norm = |f: &Monic| {
        let norm = solver.within_limit(|meter| f.norm(meter))?;
        oracle.allow(height(&norm) as u64).map(|()| norm)
    };
    // A norm without repeated real roots spares the gcds, which are slow in a high degree.
    if f.norm_degree() <= MAX_POLYNOMIAL_DEGREE {
        let norm = norm(f)?;
        let candidates = over_integers(solver, &norm)?;
        if candidates.iter().all(|candidate| candidate.1 == 1) {
            return among(solver, candidates, core::slice::from_ref(f));
        } else if coefficients.len() <= MAX_SEPARATED_DEGREE + 1 {
            match oracle.roots_by_separation(coefficients, &norm, candidates) {
                Err(Error::Limit(_)) => {}
                outcome => return outcome,
            }
        }
    }
    let layers = solver.within_limit(|meter| f.layers(meter))?;
    if layers[0].norm_degree() > MAX_POLYNOMIAL_DEGREE {
        return Err(degree_limit(MAX_POLYNOMIAL_DEGREE));
    }
    among(solver, over_integers(solver, &norm(&layers[0])?)?, &layers)
}

/// The candidates include all real roots of the layers, and those are simple. So a layer changes its sign
/// exactly across its roots, and is positive beyond the last candidate.
fn among(solver: &impl Solver, candidates: RootList, layers: &[Monic]) -> Result<RootList, Error> {
    let (mut roots, mut above) = (Vec::new(), vec![Ordering::Greater; layers.len()]);
    for (i, (candidate, _)) in candidates.iter().enumerate().rev() {
        let beneath = match i.checked_sub(1) {
            Some(i) => candidates[i].0.clone(),
            None => candidate.clone().difference(candidate.clone().abs()).difference(Handle::double(1.0)),
        };
        let point = (solver as &dyn Oracle).point_between(&beneath, candidate)?;
        let below = solver.within_limit(|meter| {
            layers.iter().map(|f| f.sign_at(&point, meter)).collect::<Metered<Vec<_>>>()
        })?;
        let count = below.iter().zip(&above).filter(|(below, above)| below != above).count();
        roots.extend((count > 0).then(|| (candidate.clone(), count)));
        above = below;
    }
    roots.reverse();
    Ok(roots)
}
