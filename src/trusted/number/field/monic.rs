//! Monic polynomials whose coefficients lie in one tower.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem;

use dashu_int::IBig;

use super::element::Element;
use super::integer::Whole;
use super::inverse::divide;
use super::join::{in_one_tower, moved};
use super::norm::{norm, widest_field};
use super::prune::pruned;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::meter::{Meter, Metered};
use crate::trusted::number::rational::Rational;

/// The constant term comes first, and the last is written as 1.
#[derive(Clone)]
pub(crate) struct Monic(Vec<Element>);

impl Monic {
    /// The polynomial over its leading coefficient; `None` if it is zero. The coefficients may be of any towers.
    pub(crate) fn new(coefficients: &[Element], meter: &mut Meter) -> Metered<Option<Self>> {
        let mut f = Vec::with_capacity(coefficients.len());
        for a in coefficients {
            f.push(pruned(a, meter)?.unwrap_or_else(|| a.clone()));
        }
        let mut host = widest_field(&f);
        for a in f.iter().filter(|a| a.field().depth() > 0) {
            // An element that uses every step stands for the host, which may be exchanged for a better one.
            let whole = Element::whole(&host, &vec![Whole::ONE; host.degree()]);
            host = in_one_tower(&whole, a, meter, |x, y, _| Ok(widest_field(&[x.clone(), y.clone()])))?;
        }
        for a in &mut f {
            if !host.contains(a.field()) {
                *a = moved(a, &host, meter)?;
            }
            if !host.contains(a.field()) {
                host = a.field().clone();
            }
        }
        Self::normalised(f, meter)
    }

    fn normalised(mut f: Vec<Element>, meter: &mut Meter) -> Metered<Option<Self>> {
        while let Some(leading) = f.pop() {
            let Some(inverse) = leading.inverse(meter)? else { continue };
            for a in &mut f {
                *a = a.product(&inverse, meter)?.reduced(meter)?;
            }
            f.push(Whole::ONE.into());
            return Ok(Some(Self(f)));
        }
        Ok(None)
    }

    /// At least the degree of the norm.
    pub(crate) fn norm_degree(&self) -> usize {
        (self.0.len() - 1).saturating_mul(widest_field(&self.0).degree())
    }

    /// A polynomial other than zero that has each real root of this one, and at least as often.
    pub(crate) fn norm(&self, meter: &mut Meter) -> Metered<Vec<IBig>> {
        norm(self.0.clone(), meter)
    }

    pub(crate) fn sign_at(&self, x: &Dyadic, meter: &mut Meter) -> Metered<Ordering> {
        Element::from(&Rational::from(x.clone())).put_into(&self.0, meter)?.sign(meter)
    }

    /// Polynomials without repeated roots. Number `k`, from 0, has the roots whose multiplicity is above `k`.
    pub(crate) fn layers(&self, meter: &mut Meter) -> Metered<Vec<Self>> {
        let (mut rest, mut layers) = (self.clone(), vec![]);
        while rest.0.len() > 1 {
            let repeated = rest.gcd_with_derivative(meter)?;
            // The quotient's leading coefficient is that of the dividend.
            layers.push(Self(divide(&mut rest.0, &repeated.0, meter)?));
            rest = repeated;
        }
        Ok(layers)
    }

    fn gcd_with_derivative(&self, meter: &mut Meter) -> Metered<Self> {
        let slopes = self.0.iter().zip(0..).skip(1).map(|(a, k)| a.product(&Whole::new(k).into(), meter));
        let (mut rest, mut common) = (slopes.collect::<Metered<_>>()?, self.clone());
        while let Some(divisor) = Self::normalised(rest, meter)? {
            rest = mem::replace(&mut common, divisor).0;
            divide(&mut rest, &common.0, meter)?;
        }
        Ok(common)
    }
}
