//! Arithmetic that writes steps into a graph, and works out their models.

use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_ratio::RBig;

use super::{Graph, Model, Step};

#[derive(Clone, Copy)]
pub struct Value<'a> {
    graph: &'a RefCell<Graph>,
    pub index: usize,
}

impl<'a> Value<'a> {
    pub fn zero(graph: &'a RefCell<Graph>) -> Self {
        Self { graph, index: 0 }.int(0)
    }

    /// A new value in the same graph.
    pub(super) fn push(self, step: Step, model: Model) -> Self {
        let steps = &mut self.graph.borrow_mut().steps;
        steps.push((step, model));
        Self { index: steps.len() - 1, ..self }
    }

    pub fn model(self) -> Model {
        self.graph.borrow().steps[self.index].1.clone()
    }

    /// Replaces the model by one that algebra gives.
    pub fn known_to_be(self, model: Model) -> Self {
        let own = &mut self.graph.borrow_mut().steps[self.index].1;
        if let (Model::Within(a, b), Model::Within(c, d)) = (&*own, &model) {
            assert!(a <= d && c <= b, "the generator's own identity is false");
        }
        *own = model;
        self
    }

    pub fn is_defined(self) -> bool {
        matches!(self.model(), Model::Within(..))
    }

    pub fn double(self, x: f64) -> Self {
        self.push(Step::Double(x), Model::exact(RBig::try_from(x).expect("it is finite")))
    }

    pub fn int(self, n: i64) -> Self {
        self.double(n as f64)
    }

    pub fn fraction(self, x: RBig) -> Self {
        self.push(Step::Fraction(x.clone()), Model::exact(x))
    }

    pub fn abs(self) -> Self {
        self.push(Step::Abs(self.index), self.model().abs())
    }

    pub fn root(self, degree: u32) -> Self {
        self.push(Step::Root(self.index, degree), self.model().root(degree))
    }

    pub fn sqrt(self) -> Self {
        self.root(2)
    }

    pub fn powi(self, exponent: i64) -> Self {
        self.push(Step::Power(self.index, exponent), self.model().power(exponent))
    }
}

macro_rules! operators {
    ($($Trait:ident $method:ident: |$a:ident, $b:ident| $model:expr;)*) => {$(
        impl $Trait for Value<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self.model(), other.model());
                self.push(Step::$Trait(self.index, other.index), $model)
            }
        }

        impl $Trait<i64> for Value<'_> {
            type Output = Self;

            fn $method(self, other: i64) -> Self {
                self.$method(self.int(other))
            }
        }
    )*};
}

operators! {
    Add add: |a, b| a.combine(&b, |x, y| x + y);
    Sub sub: |a, b| a.combine(&b, |x, y| x - y);
    Mul mul: |a, b| a.combine(&b, |x, y| x * y);
    Div div: |a, b| a.combine(&b.recip(), |x, y| x * y);
}

impl Neg for Value<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.push(Step::Neg(self.index), self.model().neg())
    }
}
