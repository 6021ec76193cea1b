//! Roots of polynomials that have irrational coefficients.
//!
//! Up to degree two there are formulas. Beyond it the roots are among those of the norm, which has integer
//! coefficients, and exact signs between the norm's roots tell which they are.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_base::Gcd;
use dashu_int::IBig;

use super::Real;
use super::allowance::{MAX_POLYNOMIAL_DEGREE, degree_limit};
use crate::decide::Evaluator;
use crate::error::Error;
use crate::trusted::number::field::{Element, MAX_DEGREE, Monic};
use crate::trusted::number::{Failure, Metered, Number, Rational};
use crate::trusted::polynomial::integer::height;
use crate::trusted::tape::{Reuse, record};

/// Up to this degree, digits show a multiplicity sooner than gcds in a large field do.
const MAX_SEPARATED_DEGREE: usize = 32;

type RootList = Vec<(Real, usize)>;

impl Evaluator {
    pub(super) fn roots_over_reals(&self, coefficients: &[Real]) -> Result<RootList, Error> {
        let mut powers = Vec::new();
        for (power, coefficient) in coefficients.iter().enumerate() {
            if self.decide_sign(&coefficient.0)?.is_ne() {
                self.allow_root_degree(power as u64)?;
                powers.push(power);
            }
        }
        let (Some(&lowest), Some(&highest)) = (powers.first(), powers.last()) else {
            return Err(Error::ZeroPolynomial);
        };
        // The polynomial is x^lowest g(x^stride), with g(0) != 0.
        let stride = powers[1..].iter().map(|power| power - lowest).reduce(Gcd::gcd).unwrap_or(1);
        let mut g = vec![Real::from(0); (highest - lowest) / stride + 1];
        powers.iter().for_each(|power| g[(power - lowest) / stride] = coefficients[*power].clone());

        let (mut negative, mut positive) = (Vec::new(), Vec::new());
        for (y, count) in self.roots_without_gaps(&g)? {
            let x = if stride == 1 { y.clone() } else { y.root(stride as u32) };
            if self.decide_sign(&y.0)?.is_gt() {
                positive.push((x, count));
            } else if stride % 2 == 1 {
                negative.push((x, count));
            }
        }
        if stride % 2 == 0 {
            negative.extend(positive.iter().rev().map(|(x, count)| (-x, *count)));
        }
        negative.extend((lowest > 0).then(|| (Real::from(0), lowest)));
        negative.append(&mut positive);
        Ok(negative)
    }

    /// For a leading coefficient that is not zero.
    fn roots_without_gaps(&self, f: &[Real]) -> Result<RootList, Error> {
        Ok(match f {
            [_] => Vec::new(),
            [b, a] => vec![(-b / a, 1)],
            [c, b, a] => {
                let (centre, discriminant) = (-b / (a * 2), b * b - a * c * 4);
                let offset = discriminant.sqrt() / (a * 2).abs();
                match self.decide_sign(&discriminant.0)? {
                    Ordering::Less => Vec::new(),
                    Ordering::Equal => vec![(centre, 2)],
                    Ordering::Greater => vec![(&centre - &offset, 1), (centre + offset, 1)],
                }
            }
            _ if f.len() > MAX_POLYNOMIAL_DEGREE + 1 => return Err(degree_limit(MAX_POLYNOMIAL_DEGREE)),
            _ => self.roots_by_norm(f)?,
        })
    }

    fn in_one_field(&self, f: &[Real]) -> Result<Monic, Error> {
        let element = |a: &Real| -> Result<Element, Error> {
            let number = match self.exact_number(&a.0, self.last_budget())? {
                Some(number) => number,
                None => match self.rational(&a.0) {
                    Ok(Some(fraction)) => Number::Rational(Rational::from(&fraction)),
                    Err(Error::Cancelled) => return Err(Error::Cancelled),
                    _ => return Err(self.why_not_placed(&record(a.0.operand(), Reuse::Nothing).tape)),
                },
            };
            Ok(number.to_element().into_owned())
        };
        let elements = f.iter().map(element).collect::<Result<Vec<_>, _>>()?;
        match self.within_limit(|meter| Ok(Monic::new(&elements, meter)))? {
            Ok(f) => f.ok_or(Error::ZeroPolynomial),
            Err(Failure::Undecided) => Err(degree_limit(MAX_DEGREE)),
            Err(Failure::TooCostly) => Err(self.too_costly()),
        }
    }

    fn roots_by_norm(&self, coefficients: &[Real]) -> Result<RootList, Error> {
        let f = &self.in_one_field(coefficients)?;
        // A norm without repeated real roots spares the gcds, which are slow in a high degree.
        if f.norm_degree() <= MAX_POLYNOMIAL_DEGREE {
            let norm = self.norm(f)?;
            let candidates = self.roots_over_integers(&norm)?;
            if candidates.iter().all(|candidate| candidate.1 == 1) {
                return self.roots_among(candidates, core::slice::from_ref(f));
            } else if coefficients.len() <= MAX_SEPARATED_DEGREE + 1 {
                match self.roots_by_separation(coefficients, &norm, candidates) {
                    Err(Error::Limit(_)) => {}
                    outcome => return outcome,
                }
            }
        }
        let layers = self.within_limit(|meter| f.layers(meter))?;
        if layers[0].norm_degree() > MAX_POLYNOMIAL_DEGREE {
            return Err(degree_limit(MAX_POLYNOMIAL_DEGREE));
        }
        self.roots_among(self.roots_over_integers(&self.norm(&layers[0])?)?, &layers)
    }

    fn norm(&self, f: &Monic) -> Result<Vec<IBig>, Error> {
        let norm = self.within_limit(|meter| f.norm(meter))?;
        self.allow_precision(height(&norm) as u64)?;
        Ok(norm)
    }

    /// The candidates include all real roots of the layers, and those are simple. So a layer changes its sign
    /// exactly across its roots, and is positive beyond the last candidate.
    fn roots_among(&self, candidates: RootList, layers: &[Monic]) -> Result<RootList, Error> {
        let (mut roots, mut above) = (Vec::new(), vec![Ordering::Greater; layers.len()]);
        for (i, (candidate, _)) in candidates.iter().enumerate().rev() {
            let beneath =
                i.checked_sub(1).map_or_else(|| candidate - candidate.abs() - 1, |i| candidates[i].0.clone());
            let point = self.point_between(&beneath, candidate)?;
            let below = self.within_limit(|meter| {
                layers.iter().map(|f| f.sign_at(&point, meter)).collect::<Metered<Vec<_>>>()
            })?;
            let count = below.iter().zip(&above).filter(|(below, above)| below != above).count();
            roots.extend((count > 0).then(|| (candidate.clone(), count)));
            above = below;
        }
        roots.reverse();
        Ok(roots)
    }
}
