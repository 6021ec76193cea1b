//! Tapes written with operators.

use alloc::sync::Arc;
use core::cell::RefCell;
use core::ops::{Add, Div, Mul, Neg, Sub};

use dashu_int::IBig;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::polynomial::{Angle, IsolatedRoot, Root, Watch, real_roots};
use crate::trusted::prove::merge;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

#[derive(Default)]
pub(super) struct Sheet(RefCell<Tape>);

#[derive(Clone, Copy)]
pub(super) struct Expression<'a>(&'a Sheet, Index);

impl Sheet {
    fn push(&self, op: Op) -> Expression<'_> {
        Expression(self, self.0.borrow_mut().push(op))
    }

    pub(super) fn double(&self, x: impl Into<f64>) -> Expression<'_> {
        self.push(Op::Double(x.into()))
    }

    /// `integer * 2^exponent`.
    pub(super) fn binary(&self, integer: impl Into<IBig>, exponent: i64) -> Expression<'_> {
        Expression(self, self.0.borrow_mut().push_exact(Dyadic::from_parts(integer.into(), exponent)))
    }

    /// `cos(p pi / q)`, where `q` is at least 7 in lowest terms.
    pub(super) fn cosine(&self, p: u128, q: u128) -> Expression<'_> {
        let (angle, is_negated) = Angle::folded(p, q);
        let leaf = Leaf::Algebraic(Arc::new(IsolatedRoot::cosine(angle)));
        let cosine = Expression(self, self.0.borrow_mut().push_leaf(leaf));
        if is_negated { -cosine } else { cosine }
    }

    /// The greatest real root of a polynomial.
    pub(super) fn root_of(&self, coefficients: &[IBig]) -> Expression<'_> {
        self.root_from_top(coefficients, 0)
    }

    /// The real root of a polynomial that this many others exceed.
    pub(super) fn root_from_top(&self, coefficients: &[IBig], rank: usize) -> Expression<'_> {
        let root =
            real_roots(coefficients, Watch::UNSTOPPABLE).unwrap().into_iter().nth_back(rank).unwrap().0;
        let mut tape = self.0.borrow_mut();
        let index = match root {
            Root::Rational(value) => {
                tape.push_number(&crate::trusted::number::Number::Rational((&value).into()))
            }
            Root::Isolated(root) => tape.push_leaf(Leaf::Algebraic(root)),
        };
        Expression(self, index)
    }
}

impl Expression<'_> {
    pub(super) fn root(self, degree: u32) -> Self {
        self.0.push(Op::Root(self.1, degree))
    }

    pub(super) fn abs(self) -> Self {
        self.0.push(Op::Abs(self.1))
    }

    pub(super) fn power(self, exponent: u32) -> Self {
        (1..exponent).fold(self, |power, _| power * self)
    }

    /// The merged tape of this expression alone.
    pub(super) fn tape(self) -> Tape {
        merge(&self.0.0.borrow().below(self.1).0).0
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Expression<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.0.push(Op::$name(self.1, other.1))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Expression<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.0.push(Op::Neg(self.1))
    }
}
