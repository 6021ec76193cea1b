//! Geometric predicates that are never wrong, on given points and on constructed ones.
//!
//! The four classics have the sign conventions of the `robust` crate. [`Predicate`] gives any other formula the
//! same treatment: doubles with an error bound first, then intervals, and a graph only if both fail. [`generic`] takes
//! points of other types, such as nalgebra's or `[f64; 2]`.
//!
//! ```
//! use truereal::geometry::{incircle, orient2d};
//! use truereal::{Real, Sign};
//!
//! let [a, b, c] = [[2, 0], [0, 2], [-2, 0]].map(|point| point.map(Real::from));
//! assert_eq!(orient2d(&a, &b, &c), Sign::Positive);
//!
//! // No double is on this circle at 240 degrees.
//! let d = [Real::from(-1), -Real::from(3).sqrt()];
//! assert_eq!(incircle(&a, &b, &c, &d), Sign::Zero);
//! ```

mod classics;
mod estimate;
pub mod generic;
mod predicate;
mod recorded;
mod scalar;

pub use classics::{incircle, insphere, orient2d, orient3d};
pub use predicate::Predicate;
pub use scalar::Scalar;
