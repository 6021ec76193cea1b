//! The fields against identities, and against fixed-point arithmetic that shares no code with them.

mod checks;
mod cosines;
mod identities;
mod integers;
mod random;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{Add, Div, Mul, Neg, Sub};

use dashu_int::IBig;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Meter, Metered, Number};
use crate::trusted::polynomial::{IsolatedRoot, Root, Watch, real_roots};

/// A number whose operations must succeed.
#[derive(Clone, Debug)]
struct Exact(Number);

fn metered<T>(work: impl FnOnce(&mut Meter) -> Metered<T>) -> Metered<T> {
    let mut meter = Meter::new(&|| true);
    meter.allow(1 << 32);
    work(&mut meter)
}

fn scaled(value: impl Into<IBig>, exponent: i64) -> Exact {
    Exact(Number::Rational(Dyadic::from_parts(value.into(), exponent).into()))
}

fn int(value: i64) -> Exact {
    scaled(value, 0)
}

fn sqrt(value: i64) -> Exact {
    int(value).root(2)
}

/// The irrational real roots, from the least. The constant term comes first.
fn isolated(polynomial: &[i64]) -> Vec<Arc<IsolatedRoot>> {
    let polynomial: Vec<IBig> = polynomial.iter().map(|&a| a.into()).collect();
    let roots = real_roots(&polynomial, Watch::UNSTOPPABLE).unwrap().into_iter();
    roots.filter_map(|(root, _)| if let Root::Isolated(root) = root { Some(root) } else { None }).collect()
}

fn roots_of(polynomial: &[i64]) -> Vec<Exact> {
    let roots = isolated(polynomial).into_iter();
    roots.map(|root| Exact(metered(|meter| Number::polynomial_root(&root, meter)).unwrap())).collect()
}

impl Exact {
    fn root(&self, degree: u32) -> Self {
        Self(metered(|meter| self.0.root(degree, meter)).unwrap().unwrap())
    }

    fn power(&self, exponent: u32) -> Self {
        (0..exponent).fold(int(1), |power, _| power * self)
    }

    fn compare(&self, other: &Self) -> Ordering {
        metered(|meter| self.0.compare(&other.0, meter)).unwrap()
    }

    fn degree(&self) -> usize {
        let Number::Algebraic(x) = &self.0 else { return 1 };
        assert!(x.field().degree() > 1, "a fraction is written as one");
        x.field().degree()
    }
}

/// Both are equal, in either order, and not once one is moved a little.
#[track_caller]
fn assert_tie(x: &Exact, y: &Exact) {
    assert_eq!((x.compare(y), y.compare(x)), (Ordering::Equal, Ordering::Equal));
    assert!(metered(|meter| int(1).0.quotient(&(x.clone() - y).0, meter)).unwrap().is_none());
    for bits in [30, 700] {
        assert_eq!(x.compare(&(y.clone() + scaled(1, -bits))), Ordering::Less);
        assert_eq!((x.clone() + scaled(1, -bits)).compare(y), Ordering::Greater);
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, |$x:ident, $y:ident, $meter:ident| $result:expr) => {
        impl<T: core::borrow::Borrow<Exact>> $name<T> for Exact {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                let ($x, $y) = (&self.0, &other.borrow().0);
                Self(metered(|$meter| $result).unwrap())
            }
        }
    };
}

operator!(Add, add, |x, y, meter| x.sum(y, meter));
operator!(Sub, sub, |x, y, meter| x.difference(y, meter));
operator!(Mul, mul, |x, y, meter| x.product(y, meter));
operator!(Div, div, |x, y, meter| x.quotient(y, meter).map(Option::unwrap));

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.negated())
    }
}
