//! Stand-ins for the kernels that a build leaves out. They have no values, so they are never chosen.

#[cfg(not(all(feature = "simd", target_arch = "x86_64")))]
use crate::trusted::bigfloat::{RootKind, tuned::span::Span};

#[cfg(not(all(feature = "simd", target_arch = "x86_64")))]
#[derive(Clone, Copy, Debug)]
pub enum Vector {}

#[cfg(not(all(feature = "simd", target_arch = "x86_64")))]
impl Vector {
    pub fn fastest() -> Option<Self> {
        None
    }

    #[cfg(any(test, fuzzing))]
    pub fn narrow() -> Option<Self> {
        None
    }

    pub fn thresholds(self) -> &'static super::Thresholds {
        match self {}
    }

    pub fn transform_window(self, _: &mut [u64], _: &[u64], _: &[u64], _: usize) {
        match self {}
    }

    pub fn fourier_window(self, _: &mut [u64], _: &[u64], _: &[u64], _: usize) -> bool {
        match self {}
    }

    pub fn write_root(self, _: &mut [u64], _: i64, _: Span, _: RootKind, _: usize) {
        match self {}
    }

    pub fn window(self, _: &mut [u64], _: &[u64], _: &[u64], _: usize) {
        match self {}
    }
}

#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64", not(miri))))]
#[derive(Clone, Copy, Debug)]
pub enum Adx {}

#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64", not(miri))))]
impl Adx {
    pub fn detect() -> Option<Self> {
        None
    }

    pub fn add_rows<const N: usize, const ADD: bool>(
        self,
        _: [u64; N],
        _: &mut [u64],
        _: &[u64],
        _: &[u64; N],
    ) -> [u64; N] {
        match self {}
    }
}
