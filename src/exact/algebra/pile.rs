//! Long sums and products, put off so that only parts of like size are combined.
//!
//! A chain of `n` steps then costs what a balanced tree would, and holds about `log n` parts at a time.

use alloc::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::Algebra;
use super::meter::{Failure, Work};
use super::quotient::Quotient;

/// Parts of up to this many words are combined at once.
const SHORT: u64 = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Sum,
    Product,
}

#[derive(Clone)]
struct Part {
    value: Rc<Quotient>,
    size: u64,
    is_negated: bool,
    /// The exponent, in a product. Only the last part has one above 1.
    count: u64,
}

impl Part {
    fn new(value: Quotient, is_negated: bool) -> Self {
        Self { size: value.size(), value: Rc::new(value), is_negated, count: 1 }
    }
}

/// One part or more, each over twice the size of the next.
#[derive(Clone)]
pub(super) struct Pile {
    kind: Kind,
    parts: SmallVec<[Part; 2]>,
}

impl From<Quotient> for Pile {
    fn from(value: Quotient) -> Self {
        Self { kind: Kind::Sum, parts: smallvec![Part::new(value, false)] }
    }
}

impl Pile {
    pub(super) fn size(&self) -> u64 {
        self.parts.iter().map(|part| part.size).sum()
    }

    /// The value and whether it is to be negated, if nothing is put off.
    pub(super) fn settled(&self) -> Option<(&Quotient, bool)> {
        match &self.parts[..] {
            [Part { value, is_negated, count: 1, .. }] => Some((value, *is_negated)),
            _ => None,
        }
    }

    pub(super) fn negated(mut self) -> Self {
        let count = if self.kind == Kind::Sum { self.parts.len() } else { 1 };
        self.parts[..count].iter_mut().for_each(|part| part.is_negated = !part.is_negated);
        self
    }
}

impl Algebra<'_> {
    pub(super) fn combine(&mut self, kind: Kind, mut a: Pile, mut b: Pile) -> Work<Pile> {
        let weight = |pile: &Pile| (pile.kind == kind && pile.settled().is_none(), pile.size());
        if weight(&a) < weight(&b) {
            core::mem::swap(&mut a, &mut b);
        }
        if a.kind != kind {
            self.settle(&mut a)?;
            a.kind = kind;
        }
        self.settle(&mut b)?;
        let (Some(last), Some(part)) = (a.parts.last_mut(), b.parts.pop()) else {
            return Err(Failure::Undecided);
        };
        if kind == Kind::Product && Rc::ptr_eq(&last.value, &part.value) {
            last.count += 1;
            last.is_negated ^= part.is_negated;
            return Ok(a);
        }
        self.raise(last)?;
        a.parts.push(part);
        while matches!(&a.parts[..], [.., below, last] if below.size <= SHORT.max(2 * last.size)) {
            self.combine_last(&mut a)?;
        }
        Ok(a)
    }

    /// Carries out all that was put off. After a failure the pile is of no use.
    #[inline]
    pub(super) fn settle(&mut self, pile: &mut Pile) -> Work<()> {
        if let Some(last) = pile.parts.last_mut() {
            self.raise(last)?;
        }
        while pile.parts.len() > 1 {
            self.combine_last(pile)?;
        }
        Ok(())
    }

    pub(super) fn value_of(&mut self, mut pile: Pile) -> Work<Rc<Quotient>> {
        self.settle(&mut pile)?;
        let Part { value, is_negated, size, .. } = pile.parts.pop().ok_or(Failure::Undecided)?;
        self.meter.write(size)?;
        Ok(if is_negated { Rc::new(Rc::unwrap_or_clone(value).negated_if(true)) } else { value })
    }

    #[inline]
    fn raise(&mut self, part: &mut Part) -> Work<()> {
        if part.count > 1 {
            let numerator = self.power(&part.value.numerator, part.count)?;
            let below = part.value.denominator.as_deref().map(|form| self.power(form, part.count));
            let denominator = below.transpose()?.map(Into::into);
            *part = Part::new(Quotient { numerator, denominator }, part.is_negated);
        }
        Ok(())
    }

    fn combine_last(&mut self, pile: &mut Pile) -> Work<()> {
        let (Some(b), Some(a)) = (pile.parts.pop(), pile.parts.pop()) else { return Err(Failure::Undecided) };
        let signs_differ = a.is_negated != b.is_negated;
        pile.parts.push(match pile.kind {
            Kind::Sum => {
                Part::new(self.add(Rc::unwrap_or_clone(a.value), &b.value, signs_differ)?, a.is_negated)
            }
            Kind::Product => Part::new(self.multiply(&a.value, &b.value)?, signs_differ),
        });
        Ok(())
    }
}
