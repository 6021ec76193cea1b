//! Exact numbers, which know nothing of graphs. Every operation asks a [`Meter`] first, and may be refused.

mod checked;
mod coefficient;
mod euclid;
pub(crate) mod field;
mod fraction;
mod gcd;
#[cfg(test)]
mod gcd_tests;
mod meter;
mod rational;
mod short;
mod simplest;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use fraction::{Fraction, cross, span, times};
pub(crate) use meter::{Failure, MAX_WORDS, Meter, Metered};
pub(crate) use rational::Rational;
pub(crate) use short::ShortFraction;
pub(crate) use simplest::Simplest;
pub(crate) use value::Number;
