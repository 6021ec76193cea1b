//! Gaussian elimination on graphs. All that it decides is which pivots are not zero.

use alloc::vec::Vec;

use super::{Regular, is_plainly_zero};
use crate::decide::{Evaluator, Progress};
use crate::error::Error;
use crate::real::{Real, Sign};

/// For defined entries.
pub(super) fn eliminate(evaluator: &Evaluator, mut rows: Vec<Vec<Real>>) -> Result<Option<Regular>, Error> {
    let (size, mut determinant) = (rows.len(), Real::from(1));
    for k in 0..size {
        let Some(pivot) = find_pivot(evaluator, &rows, k)? else { return Ok(None) };
        rows.swap(k, pivot);
        let (done, rest) = rows.split_at_mut(k + 1);
        let top = &done[k];
        determinant *= if pivot == k { top[k].clone() } else { -&top[k] };
        for row in rest.iter_mut().filter(|row| !is_plainly_zero(&row[k])) {
            evaluator.report(&Progress::default())?;
            let factor = core::mem::take(&mut row[k]) / &top[k];
            for (entry, above) in row.iter_mut().zip(top).skip(k + 1).filter(|(_, x)| !is_plainly_zero(x)) {
                *entry -= &factor * above;
            }
        }
    }

    let mut solutions: Vec<Vec<Real>> = Vec::new();
    for (k, row) in rows.iter().enumerate().rev() {
        evaluator.report(&Progress::default())?;
        let unknown = |(side, right): (usize, &Real)| {
            let terms = row[..size].iter().rev().zip(&solutions).filter(|(a, _)| !is_plainly_zero(a));
            (right - terms.map(|(a, x)| a * &x[side]).sum::<Real>()) / &row[k]
        };
        solutions.push(row[size..].iter().enumerate().map(unknown).collect());
    }
    solutions.reverse();
    Ok(Some(Regular { determinant, solutions }))
}

/// A row from `k` on whose entry in column `k` is not zero. Those that the filter shows to be largest come
/// first: they need no evaluation, and dividing by them loses the fewest bits.
fn find_pivot(evaluator: &Evaluator, rows: &[Vec<Real>], k: usize) -> Result<Option<usize>, Error> {
    // `max` turns the NaN of an unknown interval into zero.
    let least_size = |i: usize| rows[i][k].0.interval().abs().lo.max(0.0);
    let mut candidates: Vec<(f64, usize)> = (k..rows.len()).map(|i| (least_size(i), i)).collect();
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, i) in candidates {
        if evaluator.sign(&rows[i][k])? != Sign::Zero {
            return Ok(Some(i));
        }
    }
    Ok(None)
}
