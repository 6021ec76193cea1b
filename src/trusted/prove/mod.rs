//! Proofs that an entry of a tape is exactly zero, some other number, or the twin of an earlier entry.
//!
//! Each method is a [`Prover`], which reads and adds to the [`Facts`]. They may run in any order and with any
//! budgets: `decide::provers` lists them and chooses. They do best on a tape that went through [`merge`].

mod algebra;
mod attempt;
mod cancel;
mod excerpt;
mod facts;
mod groups;
mod irrational;
mod local;
mod merge;
mod proof;
mod prover;
mod separation;
mod sizes;
mod symmetry;
#[cfg(test)]
mod tests;
mod unity;

pub(crate) use algebra::{Factoring, Sweep};
pub(crate) use attempt::{Attempt, Workbench};
pub(crate) use cancel::Cancel;
pub(crate) use facts::{Claim, Facts, Finding};
pub(crate) use groups::Groups;
pub(crate) use irrational::{
    Conjugates, PrimeField, denominator_bits, differs_with_other_signs, over_one_tower,
};
pub(crate) use local::LocalPass;
pub(crate) use merge::merge;
pub use proof::Proof;
pub(crate) use prover::{Prover, Standing};
pub(crate) use separation::Separation;
pub(crate) use symmetry::Symmetry;
pub(crate) use unity::Unity;
