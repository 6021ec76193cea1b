//! Real numbers whose comparisons are never wrong.
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod bigfloat;
mod polynomial;

pub use bigfloat::{Backend, Dashu, Dyadic, Leading, Rounded, Tuned};
