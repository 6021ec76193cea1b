//! A single real root, to any accuracy.

use alloc::sync::Arc;

use dashu_int::{IBig, UBig};
use dashu_ratio::{RBig, Relaxed};
use spin::Mutex;

use super::Watch;
use super::angle::Angle;
use super::bracket::{Bracket, rounded};
use super::cosine::Cosine;
use super::evaluate::exponent;
use crate::error::Error;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::Failure;

/// A real root of a polynomial with integer coefficients.
#[derive(Clone, Debug)]
pub(crate) enum Root {
    Rational(RBig),
    Isolated(Arc<IsolatedRoot>),
}

impl Root {
    /// Compares two roots that are known to differ.
    pub(super) fn is_below(&self, other: &Self, watch: Watch) -> Result<bool, Error> {
        let root = match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => return Ok(a < b),
            (Self::Isolated(a), Self::Isolated(b)) => match (&a.0, &b.0) {
                (Source::Polynomial(a), Source::Polynomial(b))
                    if Arc::ptr_eq(&a.polynomial, &b.polynomial) =>
                {
                    return Ok(a.index < b.index);
                }
                _ => a,
            },
            (Self::Isolated(root), _) | (_, Self::Isolated(root)) => root,
        };
        let (low, high) = root.bracket();
        let start = exponent(&high.difference(&low)) + 2;
        let mut extra_bits = 0;
        loop {
            let (low, high) = self.enclosure(start - extra_bits, watch)?;
            let (other_low, other_high) = other.enclosure(start - extra_bits, watch)?;
            if high <= other_low || other_high <= low {
                return Ok(high <= other_low);
            }
            extra_bits = 2 * extra_bits + 64;
        }
    }

    /// Bounds that are at most `2^(target + 1)` apart.
    fn enclosure(&self, target: i64, watch: Watch) -> Result<(Relaxed, Relaxed), Error> {
        Ok(match self {
            Self::Rational(x) => (x.clone().relax(), x.clone().relax()),
            Self::Isolated(root) => {
                let (centre, radius) = (root.approximate(target, watch)?, Dyadic::from_word(1, target));
                (fraction(&centre.difference(&radius)), fraction(&centre.sum(&radius)))
            }
        })
    }
}

fn fraction(x: &Dyadic) -> Relaxed {
    let (mantissa, exponent) = x.to_parts();
    Relaxed::from_parts(mantissa << exponent.max(0) as usize, UBig::ONE << (-exponent).max(0) as usize)
}

/// One real root of a primitive, square-free polynomial with a positive leading coefficient and no rational root.
/// The root may be given as a cosine, whose polynomial is then made only on demand.
#[derive(Debug)]
pub(crate) struct IsolatedRoot(Source);

#[derive(Debug)]
enum Source {
    Polynomial(Bracketed),
    Cosine(Cosine),
}

/// How a root was given. Equal definitions mean equal roots.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Definition<'a> {
    /// The coefficients, and how many real roots are smaller.
    Polynomial(&'a [IBig], usize),
    Cosine(Angle),
}

/// The root is a cosine whose degree is too high for its polynomial to be written down.
// It has no `PartialEq`, lest two such roots pass for equal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NoPolynomial;

impl From<NoPolynomial> for Failure {
    fn from(_: NoPolynomial) -> Self {
        Self::Undecided
    }
}

impl IsolatedRoot {
    pub(super) fn new(polynomial: Arc<[IBig]>, index: usize, bracket: Bracket) -> Self {
        let first = Arc::new(bracket);
        Self(Source::Polynomial(Bracketed { polynomial, index, best: Mutex::new(Arc::clone(&first)), first }))
    }

    /// The cosine of an angle whose denominator is at least 7. Twice the cosine is an algebraic integer, and
    /// all its conjugates lie between -2 and 2.
    pub(crate) fn cosine(angle: Angle) -> Self {
        Self(Source::Cosine(Cosine::new(angle)))
    }

    pub(crate) fn definition(&self) -> Definition<'_> {
        match &self.0 {
            Source::Polynomial(root) => Definition::Polynomial(&root.polynomial, root.index),
            Source::Cosine(cosine) => Definition::Cosine(cosine.angle),
        }
    }

    /// The angle, if the root was given as its cosine.
    pub(crate) fn angle(&self) -> Option<Angle> {
        if let Source::Cosine(cosine) = &self.0 { Some(cosine.angle) } else { None }
    }

    /// The degree of the polynomial, without making it. Where there is none, this is an upper bound.
    pub(crate) fn degree(&self) -> u128 {
        match &self.0 {
            Source::Polynomial(root) => root.polynomial.len() as u128 - 1,
            Source::Cosine(cosine) => cosine.angle.degree_bound(),
        }
    }

    /// The coefficients, constant term first. For a cosine they are those of its minimal polynomial.
    pub(crate) fn polynomial(&self) -> Result<&[IBig], NoPolynomial> {
        match &self.0 {
            Source::Polynomial(root) => Ok(&root.polynomial),
            Source::Cosine(cosine) => Ok(&cosine.polynomial().ok_or(NoPolynomial)?.0),
        }
    }

    /// In rough nanoseconds. That of a cosine is made on demand.
    pub(crate) fn cost_of_polynomial(&self) -> u64 {
        if let Source::Cosine(cosine) = &self.0 { cosine.cost_of_polynomial() } else { 0 }
    }

    /// How many real roots of the polynomial are smaller.
    pub(crate) fn index(&self) -> Result<usize, NoPolynomial> {
        match &self.0 {
            Source::Polynomial(root) => Ok(root.index),
            Source::Cosine(cosine) => Ok(cosine.polynomial().ok_or(NoPolynomial)?.1),
        }
    }

    /// A lower and an upper bound that have the same sign and agree to 60 bits. They never change.
    pub(crate) fn bracket(&self) -> (Dyadic, Dyadic) {
        match &self.0 {
            Source::Polynomial(root) => (root.first.ends().0.clone(), root.first.ends().1.clone()),
            Source::Cosine(cosine) => cosine.bracket.clone(),
        }
    }

    /// A multiple of `2^q` within `2^q` of the root.
    pub(crate) fn approximate(&self, q: i64, watch: Watch) -> Result<Dyadic, Error> {
        // What is rounded is within 2^(q - 1) of the root, and rounding moves it by at most as much.
        let target = q - 1;
        Ok(match &self.0 {
            Source::Polynomial(root) => rounded(root.narrowed(target, watch)?.ends().0, q),
            Source::Cosine(cosine) => rounded(&cosine.within(target, watch)?, q),
        })
    }
}

#[derive(Debug)]
struct Bracketed {
    /// The roots of one polynomial share it.
    polynomial: Arc<[IBig]>,
    index: usize,
    first: Arc<Bracket>,
    /// The narrowest bracket so far. The lock is never held while computing.
    best: Mutex<Arc<Bracket>>,
}

impl Bracketed {
    /// A bracket that is narrower than `2^target`.
    fn narrowed(&self, target: i64, watch: Watch) -> Result<Arc<Bracket>, Error> {
        let mut bracket = Arc::clone(&self.best.lock());
        if bracket.width_exponent() >= target {
            Arc::make_mut(&mut bracket).narrow(&self.polynomial, target, watch)?;
            // Another thread may have got further in the meantime.
            let rival = Arc::clone(&self.best.lock());
            if bracket.width_exponent() < rival.width_exponent() {
                *self.best.lock() = Arc::clone(&bracket);
            }
        }
        Ok(bracket)
    }
}
