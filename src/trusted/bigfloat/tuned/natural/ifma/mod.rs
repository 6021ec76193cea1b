//! The kernels for AVX-512 IFMA, which multiplies eight pairs of 52-bit digits at a time.

mod field;
mod radix;
mod tiles;

use super::transform;

/// Proof that the processor has the instructions.
#[derive(Clone, Copy, Debug)]
pub struct Ifma(());

impl Ifma {
    #[inline]
    pub fn detect() -> Option<Self> {
        processor_has!("avx512ifma", "avx512vbmi", "avx512bw").then_some(Self(()))
    }

    /// [`Kernels::window`](super::Kernels::window) within the product's length.
    #[inline]
    pub fn window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        // SAFETY: `self` exists only if the processor has these features, each of which implies AVX-512F.
        unsafe {
            if core::ptr::eq(long, short) {
                tiles::window::<true>(out, long, short, skip);
            } else {
                tiles::window::<false>(out, long, short, skip);
            }
        }
    }

    /// [`Self::window`] in time `n log n`.
    pub fn transform_window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        transform::window(|p| field::IfmaField::new(self, p), out, long, short, skip);
    }
}
