//! The choice among the vector kernels.

use super::fma::Fma;
use super::ifma::Ifma;
use super::thresholds::{FMA, IFMA, Thresholds};
use crate::trusted::bigfloat::RootKind;
use crate::trusted::bigfloat::tuned::span::Span;

/// Vector kernels that the processor can run.
#[derive(Clone, Copy, Debug)]
pub struct Vector {
    fma: Fma,
    ifma: Option<Ifma>,
}

impl Vector {
    #[inline]
    pub fn fastest() -> Option<Self> {
        // Setting this while compiling shows what a processor without AVX-512 would do.
        let allowed = option_env!("TRUEREAL_WITHOUT_IFMA").is_none();
        Some(Self { fma: Fma::detect()?, ifma: Ifma::detect().filter(|_| allowed) })
    }

    /// The kernels of a processor without AVX-512.
    #[cfg(any(test, fuzzing))]
    pub fn narrow() -> Option<Self> {
        Some(Self { fma: Fma::detect()?, ifma: None })
    }

    #[inline]
    pub fn thresholds(self) -> &'static Thresholds {
        if self.ifma.is_some() { &IFMA } else { &FMA }
    }

    /// [`Kernels::window`](super::Kernels::window) within the product's length, in quadratic time. Unless `skip`
    /// is zero, the product must be at least `B^skip`.
    #[inline]
    pub fn window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        match self.ifma {
            Some(ifma) => ifma.window(out, long, short, skip),
            None => self.fma.window(out, long, short, skip),
        }
    }

    /// [`Fma::fourier_window`].
    #[inline]
    pub fn fourier_window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) -> bool {
        self.fma.fourier_window(out, long, short, skip)
    }

    /// [`Self::window`] by a number-theoretic transform.
    pub fn transform_window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        match self.ifma {
            Some(ifma) => ifma.transform_window(out, long, short, skip),
            None => self.fma.transform_window(out, long, short, skip),
        }
    }

    /// [`Fma::write_root`].
    #[inline]
    pub fn write_root(self, out: &mut [u64], unit: i64, x: Span, kind: RootKind, precision: usize) {
        self.fma.write_root(out, unit, x, kind, precision);
    }
}
