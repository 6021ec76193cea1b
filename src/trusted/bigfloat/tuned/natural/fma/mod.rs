//! The kernels for AVX2 with fused multiply-add, which find exact products of integers held in doubles.

mod columns;
mod complex;
mod digits;
mod field;
mod fourier;
mod quadratic;
mod root;
#[cfg(test)]
mod tests;
mod unity;

use super::transform;
use crate::trusted::bigfloat::RootKind;
use crate::trusted::bigfloat::tuned::span::Span;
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
                quadratic::window::<true>(out, long, short, skip);
            } else {
                quadratic::window::<false>(out, long, short, skip);
            }
        });
    }

    /// [`Self::window`] by a Fourier transform, for factors of two limbs or more. False if its error bound
    /// does not hold for them.
    #[inline(never)]
    pub fn fourier_window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) -> bool {
        // SAFETY: `self` exists only if the processor has the features.
        rounding_to_nearest(|| unsafe { fourier::window(out, long, short, skip) })
    }

    /// [`root::write_root`].
    pub fn write_root(self, out: &mut [u64], unit: i64, x: Span, kind: RootKind, precision: usize) {
        // SAFETY: `self` exists only if the processor has the features.
        rounding_to_nearest(|| unsafe { root::write_root(out, unit, x, kind, precision) });
    }

    /// [`Self::window`] by a number-theoretic transform.
    pub fn transform_window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        rounding_to_nearest(|| transform::window(|p| field::FmaField::new(self, p), out, long, short, skip));
    }
}

/// The kernels are exact only then. They see to it themselves, since integers are also multiplied outside questions.
#[inline(always)]
fn rounding_to_nearest<T>(kernel: impl FnOnce() -> T) -> T {
    with_default_mode(kernel).expect("this processor's mode can be changed")
}
