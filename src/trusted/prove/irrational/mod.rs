//! Proofs that a value is no fraction.
//!
//! A bound on the [`denominator`] lets digits decide every case, but it can double at each step of a recurrence.
//! The others look for a conjugate that differs from the value, which a fraction does not have.

mod conjugates;
mod denominator;
mod residue;
mod signs;
#[cfg(test)]
mod tests;
mod tower;

pub(crate) use conjugates::Conjugates;
pub(crate) use denominator::denominator_bits;
pub(crate) use residue::PrimeField;
pub(crate) use signs::differs_with_other_signs;
pub(crate) use tower::over_one_tower;
