//! Natural numbers as slices of limbs in base `B = 2^64`, lowest first.
//!
//! Everything long comes down to two products: the exact [`Kernels::product`], and [`Kernels::window`],
//! which computes only a range of a product's limbs and so serves as a high, middle or low product.

mod absent;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
mod adx;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
mod ifma;
pub(super) mod linear;
mod product;
mod scalar;
pub(super) mod schoolbook;
pub(super) mod scratch;
#[cfg(test)]
mod tests;
mod window;

#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64", not(miri))))]
use absent::Adx;
#[cfg(not(all(feature = "simd", target_arch = "x86_64")))]
use absent::Ifma;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
use adx::Adx;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
use ifma::Ifma;
use scalar::Scalar;

/// The lengths, in limbs, at which one algorithm takes over from another. `benches/kernels.rs` set them.
pub(super) struct Thresholds {
    /// Of the shorter factor, for Karatsuba's method.
    karatsuba: usize,
    /// The same for squares.
    karatsuba_square: usize,
    /// Of the shorter factor, from which a window is put together from full products.
    mulders: usize,
    /// Of the shorter factor, for dashu's number-theoretic transform.
    transform: usize,
    /// Of the least block of a quotient.
    pub(super) division_block: usize,
}

const SCALAR: Thresholds =
    Thresholds { karatsuba: 32, karatsuba_square: 60, mulders: 128, transform: 1000, division_block: 8 };
const VECTOR: Thresholds =
    Thresholds { karatsuba: 160, karatsuba_square: 300, mulders: 480, transform: 10_000, division_block: 24 };

/// The vector kernel repays its change of radix from this shorter factor and this many limb products.
const VECTOR_LEAST_LIMBS: usize = 3;
const VECTOR_LEAST_PRODUCTS: usize = 100;

/// Products of up to this many limbs are computed whole, which takes the least set-up.
pub(super) const WHOLE_LIMBS: usize = 16;

/// Which multiplication kernels may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kernels {
    Fastest,
    /// All but the vector kernel.
    Portable,
    /// Only plain Rust, as on processors other than x86-64.
    #[cfg(test)]
    Plain,
}

impl Kernels {
    #[inline]
    fn ifma(self) -> Option<Ifma> {
        if self == Self::Fastest { Ifma::detect() } else { None }
    }

    #[inline]
    fn scalar(self) -> Scalar {
        Scalar(if matches!(self, Self::Fastest | Self::Portable) { Adx::detect() } else { None })
    }

    #[inline]
    pub(super) fn thresholds(self) -> &'static Thresholds {
        if self.ifma().is_some() { &VECTOR } else { &SCALAR }
    }

    /// The vector kernel, if it pays for factors of these lengths.
    #[inline]
    fn ifma_for(self, long: usize, short: usize) -> Option<Ifma> {
        let pays = short >= VECTOR_LEAST_LIMBS && long.saturating_mul(short) >= VECTOR_LEAST_PRODUCTS;
        if pays { self.ifma() } else { None }
    }
}

#[inline(always)]
fn longer_first<'a>(a: &'a [u64], b: &'a [u64]) -> (&'a [u64], &'a [u64]) {
    if a.len() >= b.len() { (a, b) } else { (b, a) }
}
