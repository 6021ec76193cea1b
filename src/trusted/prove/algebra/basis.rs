//! Positive integers, of whose powers every radicand is a product.
//!
//! An element may be split into parts. A proof relies only on each element being the product of its parts, and
//! that is checked here. Keeping them coprime, so that equal values look equal, is left to [`crate::guess::basis`].

use alloc::vec::Vec;

use dashu_int::UBig;
use smallvec::SmallVec;

use crate::trusted::number::{Failure, Metered, Rational};

pub(crate) type ElementId = u32;
/// Elements with their exponents.
pub(crate) type Parts = SmallVec<[(ElementId, u64); 2]>;

pub(super) const TWO: ElementId = 0;

pub(crate) struct Basis {
    /// Each with its parts, which are none until it is split.
    elements: Vec<(UBig, Parts)>,
    has_splits: bool,
}

impl Basis {
    /// Its first elements are 2 and these.
    pub(crate) fn new(odd_primes: &[u8]) -> Self {
        let mut basis = Self { elements: Vec::with_capacity(2 * odd_primes.len()), has_splits: false };
        [2].iter().chain(odd_primes).for_each(|&prime| _ = basis.push(prime.into()));
        basis
    }

    pub(crate) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(crate) fn value(&self, element: ElementId) -> &UBig {
        &self.elements[element as usize].0
    }

    pub(super) fn number(&self, element: ElementId) -> Rational {
        Rational::binary(self.value(element).clone(), 0)
    }

    #[inline]
    pub(crate) fn parts(&self, element: ElementId) -> &[(ElementId, u64)] {
        &self.elements[element as usize].1
    }

    pub(super) fn has_splits(&self) -> bool {
        self.has_splits
    }

    pub(crate) fn push(&mut self, value: UBig) -> ElementId {
        assert!(!value.is_zero(), "the elements are positive");
        self.elements.push((value, Parts::new()));
        self.len() as ElementId - 1
    }

    pub(crate) fn split(&mut self, element: ElementId, parts: Parts) -> Metered<()> {
        self.check(self.value(element), UBig::ONE, &parts)?;
        (self.elements[element as usize].1, self.has_splits) = (parts, true);
        Ok(())
    }

    /// Fails unless `integer` is `factor` times the parts. It costs less than finding them did.
    pub(super) fn check(&self, integer: &UBig, factor: UBig, parts: &Parts) -> Metered<()> {
        let times =
            |product, &(part, count): &(ElementId, u64)| product * self.value(part).pow(count as usize);
        if parts.iter().fold(factor, times) == *integer { Ok(()) } else { Err(Failure::Undecided) }
    }
}
