//! Memory for nodes.
//!
//! With `std`, nodes lie side by side in slabs, and each thread keeps a few free ones, so that a predicate's
//! temporaries take no lock. Otherwise, and where a sanitizer is to watch them, each is its own allocation.

#[cfg(any(not(feature = "std"), fuzzing))]
mod boxed;
#[cfg(all(feature = "std", not(fuzzing)))]
mod depot;
#[cfg(all(feature = "std", not(fuzzing)))]
mod list;
#[cfg(all(feature = "std", not(fuzzing)))]
mod spare;

#[cfg(any(not(feature = "std"), fuzzing))]
pub(super) use boxed::{Batch, allocate, reuse};
#[cfg(all(feature = "std", not(fuzzing)))]
pub(super) use spare::{Batch, allocate, reuse};
