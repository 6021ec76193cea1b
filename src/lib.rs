//! Real numbers whose comparisons are never wrong.
//!
//! A [`Real`] records the `+ - * /` and roots that made it, and computes as many bits as a question needs. Most
//! questions are settled in doubles; the rest get long floats, or exact arithmetic on fractions and in number fields.
//!
//! ```
//! use truereal::{Real, Sign};
//!
//! let (two, three) = (Real::from(2), Real::from(3));
//! assert_eq!(two.sqrt() + three.sqrt(), (Real::from(6).sqrt() * 2 + 5).sqrt());
//!
//! let double = Real::try_from(0.1_f64)?; // that double, exactly
//! let tenth: Real = "0.1".parse()?; // one tenth, exactly
//! let excess = &double - &tenth;
//! assert_eq!(excess.sign(), Sign::Positive);
//! assert_eq!(format!("{excess:.25}"), "0.0000000000000000055511151");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look
//!
//! - [`Real`] has the operators, conversions, rounding, formatting and roots of polynomials.
//! - [`Evaluator`] asks the same questions with limits, cancellation and statistics, and returns an [`Error`] where
//!   `Real` would panic: on a division by zero, an even root of a negative number, or a limit.
//! - [`geometry`] has the classic predicates and a way to write your own, and [`linear`] solves linear systems.
//! - [`Strategy`] and [`Backend`] choose how values are computed. No choice changes an answer, and the defaults are
//!   meant to be the fastest.
//!
//! # Features
//!
//! | feature | default | what it adds |
//! |---|---|---|
//! | `std` | yes | a pool of nodes for each thread, and times in the statistics; without it, `alloc` is enough |
//! | `rayon` | yes | large evaluations run on all cores |
//! | `simd` | yes | vector kernels for x86-64, chosen at run time |
//! | `serde` | no | exact saving and loading |
//! | `simba` | no | `RealField`, for nalgebra's norms, decompositions and transformations |
//! | `nalgebra` | no | that, and its matrices in [`linear::generic`] |
//! | `approx` | no | the traits behind `assert_relative_eq!` and the like |
//! | `num-bigint`, `num-rational` | no | conversions to and from their numbers |
//! | `cli` | no | the `truereal` program |
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(all(target_arch = "x86", not(target_feature = "sse2")))]
compile_error!("truereal needs SSE2 on x86: the x87 unit rounds twice, which would make the filter wrong");

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod balance;
mod decide;
mod error;
pub mod geometry;
mod guess;
pub mod linear;
mod real;
#[doc(hidden)]
pub mod script;
#[cfg(test)]
mod test_support;
mod trusted;

pub use balance::Balancing;
pub use decide::{Evaluator, ParseStrategyError, Progress, Statistics, Strategy};
pub use error::{Error, Limit};
#[cfg(feature = "serde")]
pub use real::shared;
pub use real::{Approximation, ParseRealError, Real, Sign};
pub use script::ParseExpressionError;
pub use trusted::bigfloat::{Backend, Dashu, Dyadic, Leading, Rounded, Tuned};
pub use trusted::prove::Proof;
pub use trusted::restructure::Restructuring;
#[doc(no_inline)]
pub use {dashu_float::FBig, dashu_int::IBig, dashu_ratio::RBig};

#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/backends.md")]
    struct Backends;
    #[doc = include_str!("../docs/ecosystem.md")]
    struct Ecosystem;
    #[doc = include_str!("../docs/geometry.md")]
    struct Geometry;
    #[doc = include_str!("../docs/limits.md")]
    struct Limits;
    #[doc = include_str!("../docs/polynomials.md")]
    struct Polynomials;
    #[doc = include_str!("../docs/saving.md")]
    struct Saving;
    #[doc = include_str!("../docs/strategies.md")]
    struct Strategies;
    #[doc = include_str!("../docs/zeros.md")]
    struct Zeros;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;
