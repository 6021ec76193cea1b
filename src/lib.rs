//! Real numbers whose comparisons are never wrong.
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod balance;
mod bigfloat;
mod dag;
mod decide;
mod error;
mod exact;
mod execute;
pub mod geometry;
mod interval;
pub mod linear;
mod polynomial;
mod real;
mod restructure;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod script;
mod tape;
#[cfg(test)]
mod test_support;

pub use balance::Balancing;
pub use bigfloat::{Backend, Dashu, Dyadic, Leading, Rounded, Tuned};
pub use decide::{Evaluator, ParseStrategyError, Progress, Statistics, Strategy};
pub use error::{Error, Limit};
pub use exact::Proof;
#[cfg(feature = "serde")]
pub use real::shared;
pub use real::{Approximation, ParseRealError, Real, Sign};
pub use restructure::Restructuring;
#[doc(no_inline)]
pub use {dashu_float::FBig, dashu_int::IBig, dashu_ratio::RBig};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

#[cfg(doctest)]
#[doc = include_str!("../docs/limits.md")]
struct LimitsPage;
