//! Numerical guesses. Whoever asks for one checks it exactly, so a wrong or missed guess only costs time.

pub(crate) mod angles;
pub(crate) mod basis;
pub(crate) mod clusters;
pub(crate) mod conjugates;
pub(crate) mod denesting;
mod gauss;
mod integers;
pub(crate) mod lattice;
pub(crate) mod likeness;
pub(crate) mod modular_roots;
pub(crate) mod needs;
pub(crate) mod order;
pub(crate) mod radicals;
pub(crate) mod refinement;
pub(crate) mod relation;
pub(crate) mod remainders;
pub(crate) mod residues;
pub(crate) mod scales;
mod small_primes;
pub(crate) mod subsets;
pub(crate) mod surd;
pub(crate) mod unity;
