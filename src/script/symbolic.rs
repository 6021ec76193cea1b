//! Arithmetic with one symbol: the unknown inside `roots`, or pi inside `cos`.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use super::error::{ErrorKind, ScriptError};
use crate::decide::Evaluator;
use crate::real::Real;

/// The most operations on coefficients that one polynomial may take, each of which may make two nodes.
const MAX_OPERATIONS: u64 = 1 << 20;

/// A polynomial in the symbol. No coefficient is ever dropped, so an undefined one stays in it.
#[derive(Clone)]
pub struct Symbolic {
    /// The coefficient of each power that occurs. There is at least one.
    terms: BTreeMap<u64, Real>,
    operations: u64,
}

impl Symbolic {
    pub fn term(coefficient: Real, power: u64) -> Self {
        Self { terms: [(power, coefficient)].into(), operations: 0 }
    }

    pub fn terms(&self) -> impl Iterator<Item = (u64, &Real)> {
        self.terms.iter().map(|(&power, coefficient)| (power, coefficient))
    }

    /// A number that is undefined exactly if a coefficient is.
    pub fn value_at_one(&self) -> Real {
        self.terms.values().fold(Real::from(0), |sum, coefficient| sum + coefficient)
    }

    /// All coefficients, constant term first.
    pub fn coefficients(self, evaluator: &Evaluator) -> Result<Vec<Real>, ScriptError> {
        let mut coefficients = Vec::new();
        for (power, coefficient) in self.terms {
            evaluator.allow_root_degree(power)?;
            coefficients.resize(power as usize, Real::from(0));
            coefficients.push(coefficient);
        }
        Ok(coefficients)
    }

    pub fn map(mut self, change: impl Fn(&Real) -> Real) -> Result<Self, ScriptError> {
        self.charge(self.terms.len() as u64)?;
        self.terms.values_mut().for_each(|coefficient| *coefficient = change(coefficient));
        Ok(self)
    }

    pub fn sum(self, other: Self) -> Result<Self, ScriptError> {
        let (mut long, short) =
            if self.terms.len() < other.terms.len() { (other, self) } else { (self, other) };
        long.charge(short.operations + short.terms.len() as u64)?;
        short.terms.into_iter().for_each(|(power, coefficient)| long.add_term(power, coefficient));
        Ok(long)
    }

    pub fn product(&self, other: &Self) -> Result<Self, ScriptError> {
        let earlier = self.operations + if core::ptr::eq(self, other) { 0 } else { other.operations };
        let mut product = Self { terms: BTreeMap::new(), operations: earlier };
        product.charge(self.terms.len() as u64 * other.terms.len() as u64)?;
        for (i, a) in self.terms() {
            // A power that saturates is beyond any limit on the degree.
            other.terms().for_each(|(j, b)| product.add_term(i.saturating_add(j), a * b));
        }
        Ok(product)
    }

    pub fn power(&self, exponent: u64) -> Result<Self, ScriptError> {
        let Some(top) = exponent.checked_ilog2() else {
            return Ok(Self { operations: self.operations, ..Self::term(self.value_at_one().powi(0), 0) });
        };
        (0..top).rev().try_fold(self.clone(), |power, place| {
            let square = power.product(&power)?;
            if exponent >> place & 1 == 1 { square.product(self) } else { Ok(square) }
        })
    }

    fn add_term(&mut self, power: u64, coefficient: Real) {
        self.terms.entry(power).and_modify(|sum| *sum += &coefficient).or_insert(coefficient);
    }

    fn charge(&mut self, operations: u64) -> Result<(), ScriptError> {
        self.operations += operations;
        if self.operations <= MAX_OPERATIONS {
            return Ok(());
        }
        let message = format!(
            "multiplying out this polynomial exceeds the fixed limit of {MAX_OPERATIONS} operations; \
             list its coefficients instead"
        );
        Err(ScriptError::new(ErrorKind::Limit, message))
    }
}
