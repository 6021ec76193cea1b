//! Determinants, inverses and linear systems for any [`Matrix`]. An entry may be a [`Real`], an integer or a float,
//! which is taken exactly.
//!
//! ```
//! use truereal::linear::generic::{determinant, solve};
//!
//! assert_eq!(determinant(&[[1, 2], [3, 4]])?, -2);
//! assert_eq!(solve(&[[0.5, 0.0], [1.0, 1.0]], &[1, 5])?, [2, 3]);
//! # Ok::<(), truereal::Error>(())
//! ```

use alloc::vec::Vec;

use crate::error::Error;
use crate::real::Real;

/// A matrix with entries of type `T`: an array, slice or `Vec` of rows, or with the `nalgebra` feature any matrix of
/// that crate.
pub trait Matrix<T> {
    /// The same matrix exactly, as [`Evaluator::determinant`](crate::Evaluator::determinant) and the like take it.
    ///
    /// # Errors
    /// [`Error::NotFinite`] for NaN or an infinity.
    fn to_rows(&self) -> Result<Vec<Vec<Real>>, Error>;
}

/// A number that converts to a [`Real`] exactly, or not at all.
pub trait Entry: Clone + TryInto<Real, Error: Into<Error>> {}

impl<T: Clone + TryInto<Real, Error: Into<Error>>> Entry for T {}

fn exactly<'a, T: Entry + 'a>(entries: impl IntoIterator<Item = &'a T>) -> Result<Vec<Real>, Error> {
    entries.into_iter().map(|entry| entry.clone().try_into().map_err(Into::into)).collect()
}

impl<T: Entry, Row: AsRef<[T]>> Matrix<T> for [Row] {
    fn to_rows(&self) -> Result<Vec<Vec<Real>>, Error> {
        self.iter().map(|row| exactly(row.as_ref())).collect()
    }
}

impl<T: Entry, Row: AsRef<[T]>, const N: usize> Matrix<T> for [Row; N] {
    fn to_rows(&self) -> Result<Vec<Vec<Real>>, Error> {
        self[..].to_rows()
    }
}

impl<T: Entry, Row: AsRef<[T]>> Matrix<T> for Vec<Row> {
    fn to_rows(&self) -> Result<Vec<Vec<Real>>, Error> {
        self[..].to_rows()
    }
}

#[cfg(feature = "nalgebra")]
impl<T: Entry, R: nalgebra::Dim, C: nalgebra::Dim, S> Matrix<T> for nalgebra::Matrix<T, R, C, S>
where
    S: nalgebra::RawStorage<T, R, C>,
{
    fn to_rows(&self) -> Result<Vec<Vec<Real>>, Error> {
        (0..self.nrows()).map(|i| exactly((0..self.ncols()).map(|j| &self[(i, j)]))).collect()
    }
}

/// [`linear::determinant`](super::determinant) for any matrix.
///
/// # Errors
/// As there, and [`Error::NotFinite`].
pub fn determinant<T>(matrix: &(impl Matrix<T> + ?Sized)) -> Result<Real, Error> {
    super::determinant(&matrix.to_rows()?)
}

/// [`linear::inverse`](super::inverse) for any matrix.
///
/// # Errors
/// As there, and [`Error::NotFinite`].
pub fn inverse<T>(matrix: &(impl Matrix<T> + ?Sized)) -> Result<Vec<Vec<Real>>, Error> {
    super::inverse(&matrix.to_rows()?)
}

/// [`linear::solve`](super::solve) for any matrix, and any vector that can be iterated over.
///
/// # Errors
/// As there, and [`Error::NotFinite`].
pub fn solve<'a, T, U: Entry + 'a>(
    matrix: &(impl Matrix<T> + ?Sized),
    right: impl IntoIterator<Item = &'a U>,
) -> Result<Vec<Real>, Error> {
    super::solve(&matrix.to_rows()?, &exactly(right)?)
}
