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
mod merge;
mod prefix;
mod proof;
mod prover;
mod residues;
mod separation;
mod sizes;
mod symmetry;
#[cfg(test)]
mod tests;
mod unity;

pub(crate) use algebra::{Basis, ElementId, Factoring, Parts, Sweep};
pub(crate) use attempt::{Attempt, Workbench};
pub(crate) use cancel::Cancel;
pub(crate) use excerpt::Verdict;
pub(crate) use facts::{Claim, Facts, Finding};
pub(crate) use groups::prove_by_groups;
pub(crate) use irrational::{
    Conjugates, PrimeField, denominator_bits, differs_with_other_signs, over_one_tower,
};
pub(crate) use merge::merge;
pub(crate) use prefix::{Conjecture, Prefix};
pub use proof::Proof;
pub(crate) use prover::{Prover, Standing};
pub(crate) use residues::Residues;
pub(crate) use separation::Separation;
pub(crate) use symmetry::Symmetry;
pub(crate) use unity::Unity;
