//! Long sums and products, put off so that only parts of like size are combined.
//!
//! A chain of `n` steps then costs what a balanced tree would, and holds about `log n` parts at a time.
//! Factors that would multiply the number of terms wait apart, in case their conjugates follow.

use alloc::rc::Rc;
use alloc::vec::Vec;

use smallvec::{SmallVec, smallvec};

use super::Algebra;
use super::form::{Form, Join};
use super::quotient::Quotient;
use crate::trusted::number::{Failure, Metered};

/// Parts of up to this many words are combined at once.
const SHORT: u64 = 56;
/// Once a part of a product has this many terms, further sums are kept apart.
const MANY_TERMS: usize = 8;
/// Each factor is compared with all that are kept apart.
const MAX_APART: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heap {
    Sum,
    Product,
}

#[derive(Clone)]
struct Part {
    value: Rc<Quotient>,
    size: u64,
    is_negated: bool,
    /// The exponent, in a product. Only the last part has one above 1.
    count: u32,
}

impl Part {
    fn new(value: Quotient, is_negated: bool) -> Self {
        Self { size: value.size(), value: Rc::new(value), is_negated, count: 1 }
    }

    fn numerator(&self) -> &Form {
        &self.value.numerator
    }
}

/// One part or more, each over twice the size of the next.
#[derive(Clone)]
pub(super) struct Pile {
    kind: Heap,
    parts: SmallVec<[Part; 2]>,
    /// More factors of a product.
    apart: Vec<Part>,
}

impl From<Quotient> for Pile {
    fn from(value: Quotient) -> Self {
        Self { kind: Heap::Sum, parts: smallvec![Part::new(value, false)], apart: Vec::new() }
    }
}

impl Pile {
    pub(super) fn size(&self) -> u64 {
        self.parts.iter().chain(&self.apart).map(|part| part.size).sum()
    }

    /// The value and whether it is to be negated, if nothing is put off.
    pub(super) fn settled(&self) -> Option<(&Quotient, bool)> {
        match &self.parts[..] {
            [Part { value, is_negated, count: 1, .. }] if self.apart.is_empty() => Some((value, *is_negated)),
            _ => None,
        }
    }

    pub(super) fn negated(mut self) -> Self {
        let count = if self.kind == Heap::Sum { self.parts.len() } else { 1 };
        self.parts[..count].iter_mut().for_each(|part| part.is_negated = !part.is_negated);
        self
    }
}

impl Algebra<'_> {
    pub(super) fn combine(&mut self, kind: Heap, mut a: Pile, mut b: Pile) -> Metered<Pile> {
        let weight = |pile: &Pile| (pile.kind == kind && pile.settled().is_none(), pile.size());
        if weight(&a) < weight(&b) {
            core::mem::swap(&mut a, &mut b);
        }
        if a.kind != kind {
            self.settle(&mut a)?;
            a.kind = kind;
        }
        if kind == Heap::Product {
            for part in core::mem::take(&mut b.apart) {
                self.add_factor(&mut a, part)?;
            }
        }
        self.settle(&mut b)?;
        let (Some(last), Some(part)) = (a.parts.last_mut(), b.parts.pop()) else {
            return Err(Failure::Undecided);
        };
        if kind == Heap::Sum {
            self.push(&mut a, part)?;
        } else if Rc::ptr_eq(&last.value, &part.value) {
            last.count += 1;
            last.is_negated ^= part.is_negated;
        } else {
            self.add_factor(&mut a, part)?;
        }
        Ok(a)
    }

    fn add_factor(&mut self, pile: &mut Pile, mut part: Part) -> Metered<()> {
        while part.numerator().len() > 1 && pile.parts.iter().any(|part| part.numerator().len() >= MANY_TERMS)
        {
            self.meter.charge(10 * pile.apart.len() as u64)?;
            // Conjugates differ in their coefficients alone.
            match pile.apart.iter().position(|other| other.numerator().has_monomials_of(part.numerator())) {
                Some(place) => part = self.product_of_parts(&pile.apart.remove(place), &part)?,
                None if pile.apart.len() < MAX_APART => {
                    pile.apart.push(part);
                    return Ok(());
                }
                None => break,
            }
        }
        self.push(pile, part)
    }

    fn push(&mut self, pile: &mut Pile, part: Part) -> Metered<()> {
        if let Some(last) = pile.parts.last_mut() {
            self.raise(last)?;
        }
        pile.parts.push(part);
        while matches!(&pile.parts[..], [.., below, last] if below.size <= SHORT.max(2 * last.size)) {
            self.combine_last(pile)?;
        }
        Ok(())
    }

    /// Carries out all that was put off. After a failure the pile is of no use.
    #[inline]
    pub(super) fn settle(&mut self, pile: &mut Pile) -> Metered<()> {
        if let Some(last) = pile.parts.last_mut() {
            self.raise(last)?;
        }
        while pile.parts.len() > 1 {
            self.combine_last(pile)?;
        }
        for part in core::mem::take(&mut pile.apart) {
            pile.parts.push(part);
            self.combine_last(pile)?;
        }
        Ok(())
    }

    pub(super) fn value_of(&mut self, mut pile: Pile) -> Metered<Rc<Quotient>> {
        self.settle(&mut pile)?;
        let Part { value, is_negated, size, .. } = pile.parts.pop().ok_or(Failure::Undecided)?;
        self.meter.write(size)?;
        Ok(if is_negated { Rc::new(Rc::unwrap_or_clone(value).negated_if(true)) } else { value })
    }

    #[inline]
    fn raise(&mut self, part: &mut Part) -> Metered<()> {
        if part.count > 1 {
            *part = Part::new(self.quotient_power(&part.value, part.count.into())?, part.is_negated);
        }
        Ok(())
    }

    fn combine_last(&mut self, pile: &mut Pile) -> Metered<()> {
        let (Some(b), Some(a)) = (pile.parts.pop(), pile.parts.pop()) else { return Err(Failure::Undecided) };
        pile.parts.push(match pile.kind {
            Heap::Sum => {
                let sum = self.add(
                    Rc::unwrap_or_clone(a.value),
                    &b.value,
                    Join::minus_if(a.is_negated != b.is_negated),
                )?;
                Part::new(sum, a.is_negated)
            }
            Heap::Product => self.product_of_parts(&a, &b)?,
        });
        Ok(())
    }

    fn product_of_parts(&mut self, a: &Part, b: &Part) -> Metered<Part> {
        Ok(Part::new(self.multiply(&a.value, &b.value)?, a.is_negated != b.is_negated))
    }
}
