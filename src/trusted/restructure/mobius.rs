//! Maps `X -> (AX + B)/(CX + D)` over any ring.

use crate::trusted::tape::{Index, Op};

/// Arithmetic on the entries of a map. Products with 0 and 1 should cost nothing.
pub(super) trait EntryRing {
    type Entry: Clone;

    fn zero() -> Self::Entry;
    fn one() -> Self::Entry;
    fn is_zero(x: &Self::Entry) -> bool;
    fn neg(x: Self::Entry) -> Self::Entry;
    fn add(&mut self, x: &Self::Entry, y: &Self::Entry) -> Self::Entry;
    fn mul(&mut self, x: &Self::Entry, y: &Self::Entry) -> Self::Entry;

    /// [`Self::dot`] of entries that are not zero.
    #[inline]
    fn sum_of_products(&mut self, [w, x]: [&Self::Entry; 2], [y, z]: [&Self::Entry; 2]) -> Self::Entry {
        let (first, second) = (self.mul(w, x), self.mul(y, z));
        self.add(&first, &second)
    }

    /// `wx + yz`.
    #[inline]
    fn dot(&mut self, [w, x]: [&Self::Entry; 2], [y, z]: [&Self::Entry; 2]) -> Self::Entry {
        match (Self::is_zero(w) || Self::is_zero(x), Self::is_zero(y) || Self::is_zero(z)) {
            (true, true) => Self::zero(),
            (false, true) => self.mul(w, x),
            (true, false) => self.mul(y, z),
            (false, false) => self.sum_of_products([w, x], [y, z]),
        }
    }
}

/// A binary operation, seen as a function of one of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Add,
    Sub,
    SubFrom,
    Mul,
    Div,
    DivInto,
}

impl Step {
    /// The step that takes `operand` to the result of `op`, and the other operand.
    #[inline]
    pub(super) fn of(op: Op, operand: Index) -> Option<(Self, Index)> {
        let (a, b, if_left, if_right) = match op {
            Op::Add(a, b) => (a, b, Self::Add, Self::Add),
            Op::Sub(a, b) => (a, b, Self::Sub, Self::SubFrom),
            Op::Mul(a, b) => (a, b, Self::Mul, Self::Mul),
            Op::Div(a, b) => (a, b, Self::Div, Self::DivInto),
            _ => return None,
        };
        Some(if operand == a { (if_left, b) } else { (if_right, a) })
    }
}

pub(super) struct Mobius<R: EntryRing> {
    pub(super) a: R::Entry,
    pub(super) b: R::Entry,
    pub(super) c: R::Entry,
    pub(super) d: R::Entry,
}

impl<R: EntryRing> Mobius<R> {
    /// `X -> factor · X`.
    pub(super) fn scaling(factor: R::Entry) -> Self {
        Self { a: factor, b: R::zero(), c: R::zero(), d: R::one() }
    }

    /// The constant map to `F/G`: the paper's other form.
    #[inline]
    pub(super) fn constant(f: R::Entry, g: R::Entry) -> Self {
        Self { a: R::zero(), b: f, c: R::zero(), d: g }
    }

    /// The step whose other operand is `F/G`.
    #[inline]
    pub(super) fn step(step: Step, f: R::Entry, g: R::Entry) -> Self {
        let (a, b, c, d) = match step {
            Step::Add => (g.clone(), f, R::zero(), g),
            Step::Sub => (g.clone(), R::neg(f), R::zero(), g),
            Step::SubFrom => (R::neg(g.clone()), f, R::zero(), g),
            Step::Mul => (f, R::zero(), R::zero(), g),
            Step::Div => (g, R::zero(), R::zero(), f),
            Step::DivInto => (R::zero(), f, g, R::zero()),
        };
        Self { a, b, c, d }
    }

    /// `X -> self(inner(X))`.
    #[inline]
    pub(super) fn after(&self, inner: &Self, ring: &mut R) -> Self {
        Self {
            a: ring.dot([&self.a, &inner.a], [&self.b, &inner.c]),
            b: ring.dot([&self.a, &inner.b], [&self.b, &inner.d]),
            c: ring.dot([&self.c, &inner.a], [&self.d, &inner.c]),
            d: ring.dot([&self.c, &inner.b], [&self.d, &inner.d]),
        }
    }
}
