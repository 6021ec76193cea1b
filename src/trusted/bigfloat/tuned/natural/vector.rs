//! The choice among the vector kernels.

use super::fma::Fma;
use super::ifma::Ifma;
use super::thresholds::{FMA, IFMA, Thresholds};

/// Vector kernels that the processor can run.
#[derive(Clone, Copy, Debug)]
pub enum Vector {
    Ifma(Ifma),
    Fma(Fma),
}

impl Vector {
    #[inline]
    pub fn fastest() -> Option<Self> {
        // Setting this while compiling shows what a processor without AVX-512 would do.
        let allowed = option_env!("TRUEREAL_WITHOUT_IFMA").is_none();
        Ifma::detect().filter(|_| allowed).map(Self::Ifma).or_else(Self::narrow)
    }

    /// The kernels of a processor without AVX-512.
    #[inline]
    pub fn narrow() -> Option<Self> {
        Fma::detect().map(Self::Fma)
    }

    #[inline]
    pub fn thresholds(self) -> &'static Thresholds {
        match self {
            Self::Ifma(_) => &IFMA,
            Self::Fma(_) => &FMA,
        }
    }

    /// [`Kernels::window`](super::Kernels::window) within the product's length, in quadratic time. Unless `skip`
    /// is zero, the product must be at least `B^skip`.
    #[inline]
    pub fn window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        match self {
            Self::Ifma(ifma) => ifma.window(out, long, short, skip),
            Self::Fma(fma) => fma.window(out, long, short, skip),
        }
    }

    /// [`Self::window`] in time `n log n`.
    pub fn transform_window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        match self {
            Self::Ifma(ifma) => ifma.transform_window(out, long, short, skip),
            Self::Fma(fma) => fma.transform_window(out, long, short, skip),
        }
    }
}
