//! Exact arithmetic on fractions, radicals, nested roots and roots of polynomials.
//!
//! Every value is a [`quotient`] of two [`form`]s: sums of rational multiples of [`monomial`]s in generators.
//! Each rewriting is an identity between real numbers, so a form without terms is zero. For fractions and
//! their roots, over the coprime [`basis`], the converse holds too. Other zeros are left to [`tower`] and
//! [`polynomial`]. Whatever is too costly becomes a generator of its own, which can still cancel.

mod basis;
mod denest;
mod factored;
mod factoring;
mod form;
mod monomial;
mod normal;
mod operation;
mod pile;
mod polynomial;
mod quotient;
mod rationalise;
mod roots;
mod siblings;
mod sweep;
#[cfg(test)]
mod tests;
mod tower;

use alloc::vec::Vec;

use hashbrown::HashMap;

use crate::guess::basis::Splitter;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::Meter;

pub(crate) use basis::{Basis, ElementId, Parts};
pub(crate) use factoring::Factoring;
pub(crate) use sweep::Sweep;

/// What the generators and monomials of the forms stand for.
#[derive(Default)]
struct Tables {
    splitter: Splitter,
    monomials: monomial::Monomials,
    opaque: Vec<Enclosure>,
    algebraic: Vec<polynomial::Algebraic>,
    nested: Vec<roots::Nested>,
    /// The places in `nested`, by the leading bits and the exponent of the radicand where those are known.
    nested_by_size: HashMap<Option<(u64, i64)>, Vec<u32>>,
    nested_words: u64,
}

/// The operations on forms. Each file adds its own.
struct Algebra<'a> {
    tables: &'a mut Tables,
    meter: Meter<'a>,
}
