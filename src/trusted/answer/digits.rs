//! Leading digits of values, and the points that tell values apart.

use core::cmp::Ordering;

use dashu_int::IBig;

use super::oracle::Oracle;
use crate::error::Error;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::dag::Handle;

impl dyn Oracle + '_ {
    pub(super) fn sign(&self, x: &Handle) -> Result<Ordering, Error> {
        self.order(x, &Handle::ZERO)
    }

    /// Within 2 of the binary logarithm of a value that is not zero.
    pub(crate) fn exponent(&self, x: &Handle) -> Result<i64, Error> {
        Ok(self.relative(x, 8)?.midpoint.leading().map_or(0, |leading| leading.exponent + 63))
    }

    /// An integer within 1 of `x * 2^places`.
    pub(crate) fn fixed_point(&self, x: &Handle, places: i64) -> Result<IBig, Error> {
        let (odd, exponent) = self.absolute(x, -places - 1)?.midpoint.to_parts();
        let shift = exponent + places + 1;
        self.allow(shift.max(0) as u64)?;
        let halves = match usize::try_from(shift) {
            Ok(up) => odd << up,
            Err(_) => odd >> usize::try_from(-shift).unwrap_or(usize::MAX),
        };
        Ok((halves + 1_u8) >> 1)
    }

    /// A short binary number strictly between `low < high`.
    pub(crate) fn point_between(&self, low: &Handle, high: &Handle) -> Result<Dyadic, Error> {
        let (mut places, mut more) = (8 - self.exponent(low)?.max(self.exponent(high)?), 32);
        loop {
            let (below, above) = (self.fixed_point(low, places)?, self.fixed_point(high, places)?);
            if &below + 4 <= above {
                return Ok(Dyadic::from_parts((below + above) >> 1, -places));
            }
            (places, more) = (places + more, 2 * more);
        }
    }
}
