//! What answers need from an evaluator.

use alloc::string::String;
use core::cmp::Ordering;

use dashu_int::UBig;

use crate::error::Error;
use crate::trusted::bigfloat::{Ball, Dyadic};
use crate::trusted::dag::Handle;
use crate::trusted::number::field::Monic;
use crate::trusted::number::{Meter, Metered};
use crate::trusted::polynomial::Watch;

/// Each result comes from trusted code. How that is reached is the evaluator's affair.
pub(crate) trait Oracle {
    fn order(&self, a: &Handle, b: &Handle) -> Result<Ordering, Error>;

    /// A ball of radius at most `2^q`.
    fn absolute(&self, x: &Handle, q: i64) -> Result<Ball<Dyadic>, Error>;

    /// A ball with this many accurate leading bits, or exactly zero.
    fn relative(&self, x: &Handle, bits: u64) -> Result<Ball<Dyadic>, Error>;

    /// `ball * 10^power`, with a relative error of its own of at most `2^(2 - bits)`.
    fn times_power_of_ten(&self, ball: &Ball<Dyadic>, power: i64, bits: u64) -> Result<Ball<Dyadic>, Error>;

    fn decimal(&self, n: &UBig) -> String;

    /// Fails if a number of this many bits is not allowed.
    fn allow(&self, bits: u64) -> Result<(), Error>;
}

/// An oracle that also allows exact work on polynomials, within its limits.
pub(crate) trait Solver: Oracle {
    /// The result of work that must succeed.
    fn within_limit<T>(&self, work: impl FnOnce(&mut Meter) -> Metered<T>) -> Result<T, Error>;

    fn watched<T>(&self, work: impl FnOnce(Watch) -> T) -> T;

    fn allow_degree(&self, degree: usize) -> Result<(), Error>;

    /// The polynomial over its leading coefficient, which is not zero.
    fn in_one_field(&self, f: &[Handle]) -> Result<Monic, Error>;
}
