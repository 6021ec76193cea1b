//! Real numbers whose comparisons are never wrong.
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod balance;
mod bigfloat;
mod dag;
mod error;
mod interval;
mod polynomial;
mod tape;

pub use bigfloat::{Backend, Dashu, Dyadic, Leading, Rounded, Tuned};
pub use error::{Error, Limit};
