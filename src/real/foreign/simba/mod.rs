//! simba's `RealField`, which nalgebra's norms, decompositions and transformations ask for.
//!
//! Nothing is approximated. A function that is not algebraic gives an undefined value, except at the one argument
//! where it is plainly 0 or 1.

mod casts;
mod epsilon;
mod field;
