//! The last stage: a formula as a graph. Its values live in a list, so that the formula can copy them freely.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::scalar::Reckoning;
use crate::real::Real;

#[derive(Clone, Copy)]
pub(super) struct Recorded<'a> {
    values: &'a RefCell<Vec<Real>>,
    position: usize,
}

impl<'a> Recorded<'a> {
    pub(super) fn new(values: &'a RefCell<Vec<Real>>, value: Real) -> Self {
        let mut list = values.borrow_mut();
        list.push(value);
        Self { values, position: list.len() - 1 }
    }

    pub(super) fn value(self) -> Real {
        self.values.borrow()[self.position].clone()
    }
}

impl Reckoning for Recorded<'_> {
    fn constant(self, value: i32) -> Self {
        Self::new(self.values, value.into())
    }

    fn negated(self) -> Self {
        Self::new(self.values, -self.value())
    }

    fn abs(self) -> Self {
        Self::new(self.values, self.value().abs())
    }

    fn sqrt(self) -> Self {
        Self::new(self.values, self.value().sqrt())
    }

    fn sum(self, other: Self) -> Self {
        Self::new(self.values, self.value() + other.value())
    }

    fn difference(self, other: Self) -> Self {
        Self::new(self.values, self.value() - other.value())
    }

    fn product(self, other: Self) -> Self {
        Self::new(self.values, self.value() * other.value())
    }

    fn quotient(self, other: Self) -> Self {
        Self::new(self.values, self.value() / other.value())
    }
}
