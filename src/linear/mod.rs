//! Exact determinants, inverses and solutions of linear systems.
//!
//! A matrix is a slice of rows, which may be arrays, `Vec`s or slices. [`generic`] has the same functions for
//! matrices of plain numbers, and for nalgebra's.
//!
//! ```
//! use truereal::{Error, Real, linear};
//!
//! let (one, root) = (Real::from(1), Real::from(2).sqrt());
//! let matrix = [[root.clone(), one.clone()], [one.clone(), root.clone()]];
//! assert_eq!(linear::determinant(&matrix)?, 1);
//! assert_eq!(linear::solve(&matrix, &[1.into(), 0.into()])?, [root.clone(), -&one]);
//!
//! // In doubles, the determinant of this one is 4e-16.
//! let singular = [[root.clone(), 2.into()], [one, root]];
//! assert_eq!(linear::solve(&singular, &[1.into(), 0.into()]), Err(Error::SingularMatrix));
//! # Ok::<(), Error>(())
//! ```

mod bareiss;
mod gauss;
pub mod generic;

use alloc::vec::Vec;

use crate::decide::Evaluator;
use crate::error::Error;
use crate::real::{DEFAULT, Real};

/// The determinant of a square matrix. That of the empty matrix is 1.
///
/// # Errors
/// As for [`Evaluator::determinant`], with the default limits.
pub fn determinant(rows: &[impl AsRef<[Real]>]) -> Result<Real, Error> {
    DEFAULT.determinant(rows)
}

/// The `x` with `rows · x = right`.
///
/// # Errors
/// As for [`Evaluator::solve_linear`], with the default limits.
pub fn solve(rows: &[impl AsRef<[Real]>], right: &[Real]) -> Result<Vec<Real>, Error> {
    DEFAULT.solve_linear(rows, right)
}

/// The rows of the inverse matrix.
///
/// # Errors
/// As for [`Evaluator::inverse`], with the default limits.
pub fn inverse(rows: &[impl AsRef<[Real]>]) -> Result<Vec<Vec<Real>>, Error> {
    DEFAULT.inverse(rows)
}

/// What elimination finds out about a regular matrix.
struct Regular {
    determinant: Real,
    /// For each unknown, its value under each right-hand side.
    solutions: Vec<Vec<Real>>,
}

fn is_plainly_zero(x: &Real) -> bool {
    x.0.interval().sign().is_some_and(|sign| sign.is_eq())
}

impl Evaluator {
    /// [`linear::determinant`](determinant) with these settings.
    ///
    /// # Errors
    /// [`Error::NotSquare`]; or if an entry is undefined, a limit is exceeded, or the work is cancelled.
    pub fn determinant(&self, rows: &[impl AsRef<[Real]>]) -> Result<Real, Error> {
        let rows = rows.iter().map(|row| row.as_ref().to_vec()).collect();
        Ok(self.eliminate(rows, 0)?.map_or(Real::ZERO, |regular| regular.determinant))
    }

    /// [`linear::solve`](solve) with these settings.
    ///
    /// # Errors
    /// - [`Error::SingularMatrix`] if there is no solution, or more than one.
    /// - [`Error::NotSquare`] unless `right`, `rows` and each row have the same length.
    /// - If an entry is undefined, a limit is exceeded, or the work is cancelled.
    pub fn solve_linear(&self, rows: &[impl AsRef<[Real]>], right: &[Real]) -> Result<Vec<Real>, Error> {
        if right.len() != rows.len() {
            return Err(Error::NotSquare);
        }
        let rows =
            rows.iter().zip(right.chunks(1)).map(|(row, last)| [row.as_ref(), last].concat()).collect();
        Ok(self.eliminate(rows, 1)?.ok_or(Error::SingularMatrix)?.solutions.into_iter().flatten().collect())
    }

    /// [`linear::inverse`](inverse) with these settings.
    ///
    /// # Errors
    /// [`Error::SingularMatrix`] or [`Error::NotSquare`]; or if an entry is undefined, a limit is exceeded, or the
    /// work is cancelled.
    pub fn inverse(&self, rows: &[impl AsRef<[Real]>]) -> Result<Vec<Vec<Real>>, Error> {
        let size = rows.len();
        if rows.iter().any(|row| row.as_ref().len() != size) {
            return Err(Error::NotSquare);
        }
        let unit = |i: usize| (0..size).map(move |j| Real::from(u8::from(i == j)));
        let rows = (0..size).map(|i| rows[i].as_ref().iter().cloned().chain(unit(i)).collect()).collect();
        Ok(self.eliminate(rows, size)?.ok_or(Error::SingularMatrix)?.solutions)
    }

    /// For a square matrix with `right_sides` more columns. `None` if it is singular.
    fn eliminate(&self, rows: Vec<Vec<Real>>, right_sides: usize) -> Result<Option<Regular>, Error> {
        if rows.iter().any(|row| row.len() != rows.len() + right_sides) {
            return Err(Error::NotSquare);
        }
        if let Some(scaled) = bareiss::Scaled::new(&rows) {
            return scaled.eliminate(self);
        }
        // Elimination may stop early, or pass over an entry, but an undefined one must not go unnoticed.
        rows.iter().flatten().try_for_each(|entry| self.require_defined(entry))?;
        gauss::eliminate(self, rows)
    }
}
