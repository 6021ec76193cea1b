//! The default backend.
//!
//! [`natural`] multiplies and divides slices of limbs. The files beside it choose which limbs an operation
//! needs, and each states its error bound. `B` is `2^64`, and a limb at *place* `i` is worth `B^i`.

mod decimal;
mod divide;
mod dot;
mod fixed;
mod gcd;
mod multiply;
mod natural;
mod root;
mod seed;
mod short;
mod span;
mod sqrt;
mod sum;
#[cfg(test)]
mod tests;

use dashu_int::Sign;

pub(crate) use decimal::to_decimal;
pub(crate) use fixed::{FixedBall, Word};
pub(crate) use gcd::{Common, gcd_u64};
use natural::Kernels;

use super::{Backend, Dyadic, Leading, Rounded};

/// The default [`Backend`]: short products, Newton's method, and linear time for short operands.
///
/// ```
/// use truereal::{Evaluator, Real, Tuned};
///
/// let evaluator = Evaluator::new().backend(Tuned::portable());
/// assert_eq!(evaluator.to_fixed(&Real::from(2).cbrt(), 5)?, "1.25992");
/// # Ok::<(), truereal::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Tuned(Kernels);

impl Tuned {
    /// Uses the fastest kernels that the processor has.
    #[inline]
    pub fn new() -> Self {
        Self(Kernels::fastest())
    }

    /// Uses the portable kernels, as a build without the `simd` feature does.
    pub fn portable() -> Self {
        Self(Kernels::portable())
    }

    /// Every family of kernels that this processor can run, with its own thresholds and with very low ones.
    #[cfg(test)]
    pub(super) fn variants() -> alloc::vec::Vec<Self> {
        Kernels::variants().into_iter().map(Self).collect()
    }

    /// Lets the fuzzer reach the AVX2 kernel on a processor with AVX-512.
    #[cfg(fuzzing)]
    pub fn narrow() -> Self {
        Self(Kernels::narrow())
    }
}

impl Default for Tuned {
    fn default() -> Self {
        Self::new()
    }
}

/// Keeps sums of precisions and exponents within `i64`. No result of that many bits fits in memory.
#[inline]
fn bounded(precision: usize) -> usize {
    (precision as u64).min(1 << 60) as usize
}

impl Backend for Tuned {
    type Float = Dyadic;

    #[inline]
    fn import(&self, x: &Dyadic) -> Dyadic {
        x.clone()
    }

    #[inline]
    fn export(&self, x: &Dyadic) -> Dyadic {
        x.clone()
    }

    #[inline]
    fn leading(&self, x: &Dyadic) -> Option<Leading> {
        x.leading()
    }

    #[inline]
    fn neg(&self, x: Dyadic) -> Dyadic {
        x.negated()
    }

    #[inline]
    fn add(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        sum::rounded_sum(a, Sign::Positive, b, bounded(precision))
    }

    #[inline]
    fn sub(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        sum::rounded_sum(a, Sign::Negative, b, bounded(precision))
    }

    #[inline]
    fn mul(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        self.0.multiply(a, b, bounded(precision))
    }

    #[inline]
    fn div(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        self.0.divide(a, b, bounded(precision))
    }

    #[inline]
    fn root(&self, x: &Dyadic, degree: u32, precision: usize) -> Rounded<Dyadic> {
        self.0.root(x, degree, bounded(precision))
    }

    #[inline]
    fn inverse_root(&self, x: &Dyadic, degree: u32, precision: usize) -> Rounded<Dyadic> {
        self.0.inverse_root(x, degree, bounded(precision))
    }
}

/// Exact arithmetic. The caller bounds the size of the result first.
impl Dyadic {
    #[inline]
    pub(crate) fn sum(&self, other: &Self) -> Self {
        sum::exact_sum(self, Sign::Positive, other)
    }

    #[inline]
    pub(crate) fn difference(&self, other: &Self) -> Self {
        sum::exact_sum(self, Sign::Negative, other)
    }

    /// `self ± other`.
    #[inline]
    pub(crate) fn signed_sum(&self, sign: Sign, other: &Self) -> Self {
        sum::exact_sum(self, sign, other)
    }

    #[inline]
    pub(crate) fn product(&self, other: &Self) -> Self {
        multiply::exact_product(self, other)
    }

    /// The sum of all `±a * b`, without the products in between.
    pub(crate) fn sum_of_products(terms: &[dot::Term]) -> Self {
        Kernels::fastest().sum_of_products(terms)
    }
}
