//! The real roots of an integer polynomial as values, and the digits that tell such values apart.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::Real;
use crate::decide::{Evaluator, Progress};
use crate::error::Error;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::dag::Handle;
use crate::trusted::polynomial::{Root, Watch, real_roots};

impl Evaluator {
    pub(super) fn watched<T>(&self, work: impl FnOnce(Watch) -> T) -> T {
        let keep_going = &|| self.report(&Progress::default()).is_ok();
        work(Watch { keep_going, max_precision: self.precision_limit() })
    }

    /// For a polynomial that is not zero.
    pub(super) fn roots_over_integers(&self, polynomial: &[IBig]) -> Result<Vec<(Real, usize)>, Error> {
        let roots = self.watched(|watch| real_roots(polynomial, watch))?;
        let to_real = |root| match root {
            Root::Rational(value) => Real::from(value),
            Root::Isolated(root) => Real(Handle::algebraic(root)),
        };
        Ok(roots.into_iter().map(|(root, count)| (to_real(root), count)).collect())
    }

    /// Which of these increasing values `x` is, given that it is one.
    pub(super) fn place_among(&self, x: &Real, roots: &[(Real, usize)]) -> Result<usize, Error> {
        let (mut low, mut high) = (0, roots.len() - 1);
        while low < high {
            let middle = low.midpoint(high);
            let (odd, exponent) = self.point_between(&roots[middle].0, &roots[middle + 1].0)?.to_parts();
            if self.compare(x, &(Real::from(odd) * Real::from(2).powi(exponent)))?.is_lt() {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Ok(low)
    }

    /// A short binary number strictly between `low < high`.
    pub(super) fn point_between(&self, low: &Real, high: &Real) -> Result<Dyadic, Error> {
        let (mut places, mut more) = (8 - self.exponent(low)?.max(self.exponent(high)?), 32);
        loop {
            let (below, above) = (self.fixed_point(low, places)?, self.fixed_point(high, places)?);
            if &below + 4 <= above {
                return Ok(Dyadic::from_parts((below + above) >> 1, -places));
            }
            (places, more) = (places + more, 2 * more);
        }
    }

    /// About the binary logarithm of a value that is not zero.
    pub(super) fn exponent(&self, x: &Real) -> Result<i64, Error> {
        let leading = self.relative_ball(&x.0, 8)?.midpoint.leading();
        Ok(leading.map_or(0, |leading| leading.exponent + 63))
    }

    /// An integer within 1 of `x * 2^places`.
    pub(super) fn fixed_point(&self, x: &Real, places: i64) -> Result<IBig, Error> {
        let (odd, exponent) = self.ball(&x.0, -places - 1)?.midpoint.to_parts();
        let shift = exponent + places + 1;
        self.allow_precision(shift.max(0) as u64)?;
        let halves = match usize::try_from(shift) {
            Ok(up) => odd << up,
            Err(_) => odd >> usize::try_from(-shift).unwrap_or(usize::MAX),
        };
        Ok((halves + 1_u8) >> 1)
    }
}

pub(super) fn value_at(f: &[IBig], x: &Real) -> Real {
    f.iter().rev().fold(Real::from(0), |value, a| value * x + Real(Handle::integer(a.clone())))
}
