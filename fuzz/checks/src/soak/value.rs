//! A `Real` together with its model.

use dashu_ratio::RBig;
use truereal::Real;

use super::model::Model;

#[derive(Clone)]
pub struct Value {
    pub real: Real,
    pub model: Model,
    /// As it was built, whatever the library has forgotten since.
    pub depth: u32,
    pub has_roots: bool,
}

impl Value {
    pub fn fraction(x: RBig, point: usize) -> Self {
        Self { real: Real::from(&x), model: Model::of(x, point), depth: 0, has_roots: false }
    }

    /// The result of an operation on this value and another.
    pub fn joined(&self, other: &Self, real: Real, model: Model) -> Self {
        let has_roots = self.has_roots || other.has_roots;
        Self { real, model, depth: self.depth.max(other.depth) + 1, has_roots }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.joined(other, &self.real + &other.real, self.model.sum(&other.model))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.joined(other, &self.real - &other.real, self.model.sum(&other.model.negated()))
    }

    pub fn times(&self, other: &Self) -> Self {
        self.joined(other, &self.real * &other.real, self.model.product(&other.model))
    }

    pub fn over(&self, other: &Self) -> Self {
        self.joined(other, &self.real / &other.real, self.model.quotient(&other.model))
    }

    pub fn abs(&self) -> Self {
        let model = if self.model.is_negative() { self.model.negated() } else { self.model.clone() };
        self.joined(self, self.real.abs(), model)
    }

    /// Of the absolute value.
    pub fn root(&self, degree: u32) -> Self {
        let size = self.abs();
        Self { real: size.real.root(degree), model: size.model.root(degree), has_roots: true, ..size }
    }
}
