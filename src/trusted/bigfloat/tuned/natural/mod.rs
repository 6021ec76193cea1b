//! Natural numbers as slices of limbs in base `B = 2^64`, lowest first.
//!
//! Everything long comes down to two products: the exact [`Kernels::product`], and [`Kernels::window`],
//! which computes only a range of a product's limbs and so serves as a high, middle or low product. They
//! choose by length among a quadratic kernel (`scalar`, `fma` or `ifma`), Karatsuba's method, `fma`'s Fourier
//! transform and the number-theoretic `transform`.

/// Without `std` the processor cannot be asked, so only what the build targets counts.
#[cfg(all(target_arch = "x86_64", any(feature = "simd", all(target_pointer_width = "64", not(miri)))))]
macro_rules! processor_has {
    ($($feature:tt),+) => {{
        #[cfg(feature = "std")]
        let present = $(std::is_x86_feature_detected!($feature))&&+;
        #[cfg(not(feature = "std"))]
        let present = cfg!(all($(target_feature = $feature),+));
        present
    }};
}

mod absent;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
mod adx;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
mod fma;
mod folding;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
mod ifma;
pub(super) mod linear;
mod product;
pub(super) mod scalar;
pub(super) mod schoolbook;
pub(super) mod scratch;
#[cfg(test)]
mod tests;
mod thresholds;
mod transform;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
mod vector;
mod window;

#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64", not(miri))))]
use absent::Adx;
#[cfg(not(all(feature = "simd", target_arch = "x86_64")))]
pub(super) use absent::Vector;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
use adx::Adx;
use scalar::ScalarKernel;
use thresholds::{SCALAR, Thresholds};
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub(super) use vector::Vector;

/// The kernels that may run, and the lengths at which they do.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kernels {
    pub(super) vector: Option<Vector>,
    scalar: ScalarKernel,
    pub(super) thresholds: &'static Thresholds,
}

impl Kernels {
    #[inline]
    fn new(vector: Option<Vector>, adx: Option<Adx>) -> Self {
        Self { vector, scalar: ScalarKernel(adx), thresholds: vector.map_or(&SCALAR, Vector::thresholds) }
    }

    #[inline]
    pub(super) fn fastest() -> Self {
        Self::new(Vector::fastest(), Adx::detect())
    }

    /// All but those for AVX-512.
    #[cfg(any(test, fuzzing))]
    pub(super) fn narrow() -> Self {
        Self::new(Vector::narrow(), Adx::detect())
    }

    /// All but the vector kernels.
    #[inline]
    pub(super) fn portable() -> Self {
        Self::new(None, Adx::detect())
    }

    /// Each family that this processor can run, the fastest first.
    #[cfg(test)]
    pub(super) fn families() -> alloc::vec::Vec<Self> {
        let mut all = alloc::vec![Self::fastest(), Self::narrow(), Self::portable(), Self::new(None, None)];
        all.dedup_by_key(|family| alloc::format!("{family:?}"));
        all
    }

    /// [`Self::families`], and each of them with very low thresholds.
    #[cfg(test)]
    pub(super) fn variants() -> alloc::vec::Vec<Self> {
        let eager =
            Self::families().into_iter().map(|family| Self { thresholds: &thresholds::EAGER, ..family });
        Self::families().into_iter().chain(eager).collect()
    }

    /// The vector kernel, if it pays for factors of these lengths.
    #[inline]
    fn vector_for(self, long: usize, short: usize) -> Option<Vector> {
        let pays =
            short >= self.thresholds.vector && long.saturating_mul(short) >= self.thresholds.vector_area;
        self.vector.filter(|_| pays)
    }
}

#[inline(always)]
fn longer_first<'a>(a: &'a [u64], b: &'a [u64]) -> (&'a [u64], &'a [u64]) {
    if a.len() >= b.len() { (a, b) } else { (b, a) }
}
