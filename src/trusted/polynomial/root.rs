//! A single real root, to any accuracy.

use alloc::sync::Arc;

use dashu_int::{IBig, UBig};
use dashu_ratio::{RBig, Relaxed};
use spin::Mutex;

use super::Watch;
use super::bracket::{Bracket, rounded};
use crate::error::Error;
use crate::trusted::bigfloat::Dyadic;

/// A real root of a polynomial with integer coefficients.
#[derive(Clone, Debug)]
pub(crate) enum Root {
    Rational(RBig),
    Isolated(Arc<IsolatedRoot>),
}

impl Root {
    /// Compares two roots that are known to differ.
    pub(super) fn is_below(&self, other: &Self, watch: Watch) -> Result<bool, Error> {
        let first = match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => return Ok(a < b),
            (Self::Isolated(a), Self::Isolated(b)) if Arc::ptr_eq(&a.polynomial, &b.polynomial) => {
                return Ok(a.index < b.index);
            }
            (Self::Isolated(root), _) | (_, Self::Isolated(root)) => &root.first,
        };
        let (start, mut extra_bits) = (first.width_exponent() + 1, 0);
        loop {
            let (low, high) = self.enclosure(start - extra_bits, watch)?;
            let (other_low, other_high) = other.enclosure(start - extra_bits, watch)?;
            if high <= other_low || other_high <= low {
                return Ok(high <= other_low);
            }
            extra_bits = 2 * extra_bits + 64;
        }
    }

    /// Bounds that are less than `2^target` apart.
    fn enclosure(&self, target: i64, watch: Watch) -> Result<(Relaxed, Relaxed), Error> {
        Ok(match self {
            Self::Rational(x) => (x.clone().relax(), x.clone().relax()),
            Self::Isolated(root) => {
                let bracket = root.narrowed(target, watch)?;
                (fraction(bracket.ends().0), fraction(bracket.ends().1))
            }
        })
    }
}

fn fraction(x: &Dyadic) -> Relaxed {
    let (mantissa, exponent) = x.to_parts();
    Relaxed::from_parts(mantissa << exponent.max(0) as usize, UBig::ONE << (-exponent).max(0) as usize)
}

/// One real root of a primitive, square-free polynomial with a positive leading coefficient and no rational root.
#[derive(Debug)]
pub(crate) struct IsolatedRoot {
    polynomial: Arc<[IBig]>,
    index: usize,
    first: Arc<Bracket>,
    /// The narrowest bracket so far. The lock is never held while computing.
    best: Mutex<Arc<Bracket>>,
}

impl IsolatedRoot {
    pub(super) fn new(polynomial: Arc<[IBig]>, index: usize, bracket: Bracket) -> Self {
        let first = Arc::new(bracket);
        Self { polynomial, index, best: Mutex::new(Arc::clone(&first)), first }
    }

    /// The coefficients, constant term first. The roots of one polynomial share them.
    pub(crate) fn polynomial(&self) -> &[IBig] {
        &self.polynomial
    }

    /// How many real roots of the polynomial are smaller.
    pub(crate) fn index(&self) -> usize {
        self.index
    }

    /// A lower and an upper bound that have the same sign and agree to 60 bits. They never change.
    pub(crate) fn bracket(&self) -> (Dyadic, Dyadic) {
        let (low, high) = self.first.ends();
        (low.clone(), high.clone())
    }

    /// A multiple of `2^q` within `2^q` of the root.
    pub(crate) fn approximate(&self, q: i64, watch: Watch) -> Result<Dyadic, Error> {
        // The end is within 2^(q - 1) of the root, and rounding moves it by at most as much.
        let bracket = self.narrowed(q - 1, watch)?;
        Ok(rounded(bracket.ends().0, q))
    }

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
