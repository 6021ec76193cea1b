//! Reads answers off balls and exact comparisons: when a ball is good enough, correct rounding, decimal digits,
//! the roots of polynomials with any coefficients, and minimal polynomials.

mod decimal;
mod digits;
mod goal;
pub(crate) mod minimal;
mod mode;
mod multiplicity;
mod oracle;
pub(crate) mod roots;
mod rounding;
#[cfg(test)]
mod tests;

pub(crate) use decimal::Significant;
pub(crate) use goal::{Answer, Goal, shortened};
pub(crate) use mode::Mode;
pub(crate) use oracle::{Oracle, Solver};
pub(crate) use rounding::Format;
