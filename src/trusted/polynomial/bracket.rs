//! A sign change of a polynomial. Only signs decide which part of it is kept.

use dashu_int::IBig;

use super::Watch;
use super::evaluate::{Sample, exponent};
use crate::error::Error;
use crate::guess::refinement::refine;
use crate::trusted::bigfloat::Dyadic;

/// An interval without zero, at whose ends a polynomial without rational roots has opposite signs.
#[derive(Clone, Debug)]
pub(crate) struct Bracket {
    low: Sample,
    high: Sample,
    /// How many bits the secant is expected to gain.
    pub(crate) gain: i64,
}

impl Bracket {
    /// `None` if `f` has the same sign at both ends.
    pub(super) fn new(
        f: &[IBig],
        (low, high): (Dyadic, Dyadic),
        watch: Watch,
    ) -> Result<Option<Self>, Error> {
        let (low, high) = (Sample::new(f, low, i64::MAX, watch)?, Sample::new(f, high, i64::MAX, watch)?);
        Ok((low.is_negative() != high.is_negative()).then_some(Self { low, high, gain: 2 }))
    }

    pub(crate) fn ends(&self) -> (&Dyadic, &Dyadic) {
        (&self.low.x, &self.high.x)
    }

    pub(crate) fn width(&self) -> Dyadic {
        self.high.x.difference(&self.low.x)
    }

    /// The `e` with `2^e <= width < 2^(e + 1)`.
    pub(crate) fn width_exponent(&self) -> i64 {
        exponent(&self.width())
    }

    /// The same sign change, for `f(-x)`.
    pub(super) fn mirrored(&self) -> Self {
        let mirror = |sample: &Sample| Sample { x: sample.x.clone().negated(), ..sample.clone() };
        Self { low: mirror(&self.high), high: mirror(&self.low), gain: self.gain }
    }

    /// Makes the width less than `2^target`.
    pub(super) fn narrow(&mut self, f: &[IBig], target: i64, watch: Watch) -> Result<(), Error> {
        while self.width_exponent() >= target {
            refine(self, f, target, watch)?;
        }
        Ok(())
    }

    /// About the polynomial's values at the ends.
    pub(crate) fn values(&self) -> [&Dyadic; 2] {
        [&self.low.value, &self.high.value]
    }

    /// Computes again, to `2^error`, the values whose error is above `2^tolerated`.
    pub(crate) fn sharpen_values(
        &mut self,
        f: &[IBig],
        tolerated: i64,
        error: i64,
        watch: Watch,
    ) -> Result<(), Error> {
        for end in [&mut self.low, &mut self.high].into_iter().filter(|end| end.error > tolerated) {
            *end = Sample::new(f, end.x.clone(), error, watch)?;
        }
        Ok(())
    }

    /// Keeps the side of an inner point that has the sign change. Returns whether that is the upper one.
    pub(crate) fn cut(&mut self, f: &[IBig], x: Dyadic, error: i64, watch: Watch) -> Result<bool, Error> {
        assert!(self.low.x < x && x < self.high.x, "a bracket only shrinks");
        let sample = Sample::new(f, x, error, watch)?;
        let is_above = sample.is_negative() == self.low.is_negative();
        *(if is_above { &mut self.low } else { &mut self.high }) = sample;
        Ok(is_above)
    }
}

/// The multiple of `2^unit` that is nearest to `x`.
pub(crate) fn rounded(x: &Dyadic, unit: i64) -> Dyadic {
    if exponent(x) < unit.saturating_sub(1) {
        return Dyadic::zero();
    }
    let (mantissa, weight) = x.to_parts();
    if weight >= unit {
        return x.clone();
    }
    Dyadic::from_parts(((mantissa >> (unit - weight - 1) as usize) + 1_u8) >> 1, unit)
}
