//! The kernels for AVX2 with fused multiply-add, which find exact products of integers held in doubles.

mod columns;
mod digits;
mod field;

use super::transform;
use crate::trusted::interval::mode::with_default_mode;

/// Proof that the processor has the instructions.
#[derive(Clone, Copy, Debug)]
pub struct Fma(());

impl Fma {
    #[inline]
    pub fn detect() -> Option<Self> {
        processor_has!("avx2", "fma").then_some(Self(()))
    }

    /// [`Kernels::window`](super::Kernels::window) within the product's length. Unless `skip` is zero, the
    /// product must be at least `B^skip`.
    #[inline]
    pub fn window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        // SAFETY: `self` exists only if the processor has the features.
        rounding_to_nearest(|| unsafe {
            if core::ptr::eq(long, short) {
                columns::window::<true>(out, long, short, skip);
            } else {
                columns::window::<false>(out, long, short, skip);
            }
        });
    }

    /// [`Self::window`] in time `n log n`.
    pub fn transform_window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        rounding_to_nearest(|| transform::window(|p| field::FmaField::new(self, p), out, long, short, skip));
    }
}

/// The kernels are exact only then. They see to it themselves, since integers are also multiplied outside questions.
#[inline(always)]
fn rounding_to_nearest(kernel: impl FnOnce()) {
    with_default_mode(kernel).expect("this processor's mode can be changed");
}
