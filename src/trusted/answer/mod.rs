//! Reads answers off balls and exact comparisons: when a ball is good enough, correct rounding, decimal digits.

mod decimal;
mod goal;
mod mode;
mod oracle;
mod rounding;
#[cfg(test)]
mod tests;

pub(crate) use decimal::Significant;
pub(crate) use goal::{Answer, Goal, shortened};
pub(crate) use mode::Mode;
pub(crate) use oracle::Oracle;
pub(crate) use rounding::Format;
