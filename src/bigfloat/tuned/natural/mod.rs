//! Natural numbers as slices of limbs in base `B = 2^64`, lowest first.
//!
//! Everything long comes down to two products: the exact [`Kernels::product`], and [`Kernels::window`],
//! which computes only a range of a product's limbs and so serves as a high, middle or low product.

mod absent;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
mod adx;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
mod fma;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
mod ifma;
pub(super) mod linear;
mod product;
mod scalar;
pub(super) mod schoolbook;
pub(super) mod scratch;
#[cfg(test)]
mod tests;
mod thresholds;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
mod vector;
mod window;

#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64", not(miri))))]
use absent::Adx;
#[cfg(not(all(feature = "simd", target_arch = "x86_64")))]
use absent::Vector;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
use adx::Adx;
use scalar::Scalar;
use thresholds::{SCALAR, Thresholds};
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
use vector::Vector;

/// Products of up to this many limbs are computed whole, which takes the least set-up.
pub(super) const WHOLE_LIMBS: usize = 16;

/// Which multiplication kernels may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kernels {
    Fastest,
    /// All but those for AVX-512.
    #[cfg(any(test, fuzzing))]
    Narrow,
    /// All but the vector kernels.
    Portable,
    /// Only plain Rust, as on processors other than x86-64.
    #[cfg(test)]
    Plain,
}

impl Kernels {
    #[inline]
    fn vector(self) -> Option<Vector> {
        match self {
            Self::Fastest => Vector::fastest(),
            #[cfg(any(test, fuzzing))]
            Self::Narrow => Vector::narrow(),
            _ => None,
        }
    }

    #[inline]
    fn scalar(self) -> Scalar {
        Scalar(match self {
            #[cfg(test)]
            Self::Plain => None,
            _ => Adx::detect(),
        })
    }

    #[inline]
    pub(super) fn thresholds(self) -> &'static Thresholds {
        self.vector().map_or(&SCALAR, Vector::thresholds)
    }

    /// The vector kernel, if it pays for factors of these lengths.
    #[inline]
    fn vector_for(self, long: usize, short: usize) -> Option<Vector> {
        self.vector().filter(|vector| {
            let thresholds = vector.thresholds();
            short >= thresholds.vector && long.saturating_mul(short) >= thresholds.vector_area
        })
    }
}

#[inline(always)]
fn longer_first<'a>(a: &'a [u64], b: &'a [u64]) -> (&'a [u64], &'a [u64]) {
    if a.len() >= b.len() { (a, b) } else { (b, a) }
}
