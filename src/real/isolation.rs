//! The real roots of an integer polynomial as values, and the digits that tell such values apart.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::Real;
use crate::decide::Evaluator;
use crate::error::Error;
use crate::trusted::answer::roots::{self, RootList};
use crate::trusted::dag::Handle;

impl Evaluator {
    /// For a polynomial that is not zero.
    pub(super) fn roots_over_integers(&self, polynomial: &[IBig]) -> Result<Vec<(Real, usize)>, Error> {
        roots::over_integers(self, polynomial).map(as_reals)
    }

    /// Which of these increasing values `x` is, given that it is one.
    pub(super) fn place_among(&self, x: &Real, roots: &[(Real, usize)]) -> Result<usize, Error> {
        let (mut low, mut high) = (0, roots.len() - 1);
        while low < high {
            let middle = low.midpoint(high);
            let point = self.oracle().point_between(&roots[middle].0.0, &roots[middle + 1].0.0)?;
            if self.decide_order(&x.0, &Handle::exact(point))?.is_lt() {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Ok(low)
    }

    pub(super) fn exponent(&self, x: &Real) -> Result<i64, Error> {
        self.oracle().exponent(&x.0)
    }

    pub(super) fn fixed_point(&self, x: &Real, places: i64) -> Result<IBig, Error> {
        self.oracle().fixed_point(&x.0, places)
    }
}

pub(super) fn as_reals(roots: RootList) -> Vec<(Real, usize)> {
    roots.into_iter().map(|(root, count)| (Real(root), count)).collect()
}

pub(super) fn value_at(f: &[IBig], x: &Real) -> Real {
    Real(roots::value_at(f, &x.0))
}
