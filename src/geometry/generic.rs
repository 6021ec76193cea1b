//! The four predicates for any point that converts into an array: arrays, tuples, and the points and vectors of
//! nalgebra, geo and others. A coordinate may be a [`Real`], an integer or a float, which is taken exactly.
//!
//! ```
//! use nalgebra::Point2;
//! use truereal::geometry::generic::orient2d;
//! use truereal::{Real, Sign};
//!
//! assert_eq!(orient2d(&[0.0, 0.0], &[1.0, 0.0], &[0.5, 1e-300]), Sign::Positive);
//!
//! let root = |n: i32| Real::from(n).sqrt();
//! assert_eq!(orient2d(&(0, 0), &Point2::new(root(2), root(3)), &[root(6), root(9)]), Sign::Zero);
//! ```

use super::classics;
use crate::error::Error;
use crate::real::{Real, Sign, or_panic};

/// A point with `N` coordinates of type `T`.
pub trait Point<T, const N: usize> {
    /// The same point exactly, as [`Evaluator::orient2d`](crate::Evaluator::orient2d) and the like take it.
    ///
    /// # Errors
    /// [`Error::NotFinite`] for NaN or an infinity.
    fn to_reals(&self) -> Result<[Real; N], Error>;
}

impl<P, T, const N: usize> Point<T, N> for P
where
    P: Clone + Into<[T; N]>,
    T: TryInto<Real, Error: Into<Error>>,
{
    #[inline]
    fn to_reals(&self) -> Result<[Real; N], Error> {
        let mut reals = [Real::ZERO; N];
        for (real, coordinate) in reals.iter_mut().zip(self.clone().into()) {
            *real = coordinate.try_into().map_err(Into::into)?;
        }
        Ok(reals)
    }
}

macro_rules! predicates {
    ($($name:ident($($point:ident: $coordinate:ident),*) in $dimensions:tt;)*) => {$(
        #[doc = concat!("[`geometry::", stringify!($name), "`](super::", stringify!($name), ") for any points.")]
        ///
        /// # Panics
        /// If a coordinate is undefined, NaN or infinite, or a default limit is exceeded.
        #[inline]
        #[must_use]
        #[track_caller]
        pub fn $name<$($coordinate),*>($($point: &impl Point<$coordinate, $dimensions>),*) -> Sign {
            classics::$name($(&or_panic($point.to_reals())),*)
        }
    )*};
}

predicates! {
    orient2d(a: A, b: B, c: C) in 2;
    orient3d(a: A, b: B, c: C, d: D) in 3;
    incircle(a: A, b: B, c: C, d: D) in 2;
    insphere(a: A, b: B, c: C, d: D, e: E) in 3;
}
