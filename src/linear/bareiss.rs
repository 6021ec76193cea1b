//! Bareiss's elimination, for matrices of short fractions. It works on integers that are all minors of the
//! matrix, so its divisions are exact, and the results are single fractions.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Regular, is_plainly_zero};
use crate::decide::{Evaluator, Progress};
use crate::error::Error;
use crate::real::{DEFAULT, Real};

/// Past about this length of the determinant, approximating a graph is cheaper by far.
const MAX_BITS: usize = 1 << 16;

/// A matrix whose rows were each multiplied by their common denominator.
pub(super) struct Scaled {
    rows: Vec<Vec<IBig>>,
    /// The product of those denominators.
    scale: UBig,
}

impl Scaled {
    /// `None` unless the entries are plainly fractions, and short enough.
    pub(super) fn new(rows: &[Vec<Real>]) -> Option<Self> {
        let (mut scaled, mut bits) = (Self { rows: Vec::new(), scale: UBig::ONE }, 0);
        for row in rows {
            let fraction = |x: &Real| {
                Some(if is_plainly_zero(x) { RBig::ZERO } else { DEFAULT.plain_fraction(&x.0)? })
            };
            let row: Vec<RBig> = row.iter().map(fraction).collect::<Option<_>>()?;
            let mut denominators = row.iter().map(RBig::denominator).filter(|d| !d.is_one());
            let common = denominators.try_fold(UBig::ONE, |common, denominator| {
                (common.bit_len() <= MAX_BITS).then(|| denominator / (&common).gcd(denominator) * common)
            })?;
            let whole =
                |x: &RBig| if x.is_zero() { IBig::ZERO } else { x.numerator() * (&common / x.denominator()) };
            let row: Vec<IBig> = row.iter().map(whole).collect();
            bits += row.iter().map(IBig::bit_len).max()?;
            if bits > MAX_BITS {
                return None;
            }
            scaled.rows.push(row);
            scaled.scale *= common;
        }
        Some(scaled)
    }

    pub(super) fn eliminate(self, evaluator: &Evaluator) -> Result<Option<Regular>, Error> {
        let (mut rows, mut minor, mut swapped) = (self.rows, IBig::ONE, false);
        let size = rows.len();
        // A step would only rescale a row that has a zero in its column, so that is put off: row `i` stands for
        // `rows[i] * minor / divisors[i]`.
        let mut divisors = vec![IBig::ONE; size];
        for k in 0..size {
            evaluator.report(&Progress::default())?;
            let Some(pivot) = (k..size).find(|&i| !rows[i][k].is_zero()) else { return Ok(None) };
            rows.swap(k, pivot);
            divisors.swap(k, pivot);
            swapped ^= pivot != k;
            let (done, rest) = rows.split_at_mut(k + 1);
            let top = &mut done[k];
            if divisors[k] != minor {
                for entry in top[k..].iter_mut().filter(|entry| !entry.is_zero()) {
                    *entry = &*entry * &minor / &divisors[k];
                }
            }
            minor = top[k].clone();
            for (row, divisor) in
                rest.iter_mut().zip(&mut divisors[k + 1..]).filter(|(row, _)| !row[k].is_zero())
            {
                evaluator.report(&Progress::default())?;
                let factor = mem::take(&mut row[k]);
                for (entry, above) in row[k + 1..].iter_mut().zip(&top[k + 1..]) {
                    if !(entry.is_zero() && above.is_zero()) {
                        *entry = (&*entry * &minor - &factor * above) / &*divisor;
                    }
                }
                divisor.clone_from(&minor);
            }
        }

        // By Cramer's rule, each unknown times the last minor is an integer. They are found last to first.
        let mut numerators: Vec<Vec<IBig>> = Vec::new();
        for (k, row) in rows.iter().enumerate().rev() {
            let numerator = |(side, right): (usize, &IBig)| {
                evaluator.report(&Progress::default())?;
                let terms = row[..size].iter().rev().zip(&numerators).filter(|(a, _)| !a.is_zero());
                Ok((right * &minor - terms.map(|(a, x)| a * &x[side]).sum::<IBig>()) / &row[k])
            };
            numerators.push(row[size..].iter().enumerate().map(numerator).collect::<Result<_, Error>>()?);
        }
        let unknown = |numerator| {
            evaluator.report(&Progress::default())?;
            Ok(RBig::from_parts_signed(numerator, minor.clone()).into())
        };
        let unknowns = |numerators: Vec<IBig>| numerators.into_iter().map(unknown).collect();
        let solutions = numerators.into_iter().rev().map(unknowns).collect::<Result<_, Error>>()?;
        let determinant = RBig::from_parts(if swapped { -minor } else { minor }, self.scale).into();
        Ok(Some(Regular { determinant, solutions }))
    }
}
