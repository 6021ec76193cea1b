//! The real roots of polynomials with integer coefficients.
//!
//! A polynomial is a slice of coefficients, constant term first. [`real_roots`] works in four steps:
//!
//! 1. [`square_free`] splits it into factors without repeated roots, one for each multiplicity.
//! 2. [`rational`] finds the rational roots and divides them out. What remains is non-zero at every binary
//!    number, so enough precision always settles its sign there.
//! 3. [`isolate`] gives every remaining root an interval of its own.
//! 4. [`bracket`] narrows an interval, now to 60 bits and later to as many as are asked for.
//!
//! The [`cosine`] of an [`angle`] is a root too, but is refined without its polynomial.

pub(crate) mod angle;
pub(crate) mod bracket;
mod cell;
mod cosine;
pub(crate) mod disc;
pub(crate) mod evaluate;
mod factor;
mod fixed;
pub(crate) mod integer;
mod isolate;
pub(crate) mod modular;
mod rational;
pub(crate) mod residue;
mod root;
mod sparse;
mod square_free;
mod terms;
#[cfg(test)]
mod tests;
mod watch;

use alloc::sync::Arc;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::error::Error;
pub(crate) use angle::{Angle, polynomial_of_twice_cosine, prime_divisors, totient};
pub(crate) use factor::irreducible_factors;
pub(crate) use root::{Definition, IsolatedRoot, Root};
pub(crate) use watch::Watch;

/// All distinct real roots of a non-zero polynomial in increasing order, with their multiplicities.
///
/// Leading coefficients may be zero. The only errors are those of `watch`.
pub(crate) fn real_roots(coefficients: &[IBig], watch: Watch) -> Result<Vec<(Root, usize)>, Error> {
    let zeros = coefficients.iter().position(|a| !a.is_zero()).expect("the polynomial is not zero");
    let mut roots = Vec::new();
    if zeros > 0 {
        roots.push((Root::Rational(RBig::ZERO), zeros));
    }
    let polynomial = integer::primitive(coefficients[zeros..].to_vec(), watch)?;
    let sparse = sparse::Sparse::new(&polynomial);
    for (mut factor, multiplicity) in square_free::factors(polynomial, watch)? {
        let rationals = rational::divide_out_roots(&mut factor, watch)?;
        let brackets = isolate::all_roots(&factor, sparse.as_ref(), watch)?;
        let factor: Arc<[IBig]> = factor.into();
        let isolated = brackets.into_iter().enumerate().map(|(index, bracket)| {
            Root::Isolated(Arc::new(IsolatedRoot::new(Arc::clone(&factor), index, bracket)))
        });
        for root in isolated.chain(rationals.into_iter().map(Root::Rational)) {
            let place = place_of(&root, &roots, watch)?;
            roots.insert(place, (root, multiplicity));
        }
    }
    Ok(roots)
}

/// Where a new root belongs in a sorted list of other roots.
fn place_of(root: &Root, sorted: &[(Root, usize)], watch: Watch) -> Result<usize, Error> {
    let (mut low, mut high) = (0, sorted.len());
    while low < high {
        let middle = low.midpoint(high);
        if root.is_below(&sorted[middle].0, watch)? {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    Ok(low)
}

/// The number of binary digits of a count, so that `count < 2^bit_length(count)`.
pub(crate) fn bit_length(count: usize) -> usize {
    (usize::BITS - count.leading_zeros()) as usize
}
