//! Sums of *surds*: fractions times real roots of integers.
//!
//! Surds without a rational ratio are linearly independent (Mordell 1953), so the terms of a sum depend on its
//! value alone. [`sum`] finds them from an expression, and [`basis`] from a minimal polynomial.

mod basis;
mod single;
mod sum;

pub(crate) use basis::{SurdBasis, surd_basis};
pub(crate) use single::{Surd, SurdTerm, is_smooth};
pub(crate) use sum::{SurdSum, sum_of_surds};
