//! Narrowing a sign change by quadratic interval refinement (Abbott 2006).
//!
//! A step cuts the interval into about `2^gain` pieces and tries the one at which the secant points. Success
//! doubles the gain and failure halves it, down to bisection. Only signs decide which part is kept.

use dashu_int::IBig;

use super::Watch;
use super::evaluate::{Sample, exponent};
use crate::error::Error;
use crate::trusted::bigfloat::{Backend, Dyadic, Tuned};

/// Bits of a value beyond those that the secant needs. They make it rare that a sign needs a second try.
const GUARD_BITS: i64 = 24;

/// An interval without zero, at whose ends a polynomial without rational roots has opposite signs.
#[derive(Clone, Debug)]
pub(super) struct Bracket {
    low: Sample,
    high: Sample,
    /// How many bits the secant is expected to gain.
    gain: i64,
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

    pub(super) fn ends(&self) -> (&Dyadic, &Dyadic) {
        (&self.low.x, &self.high.x)
    }

    fn width(&self) -> Dyadic {
        self.high.x.difference(&self.low.x)
    }

    /// The `e` with `2^e <= width < 2^(e + 1)`.
    pub(super) fn width_exponent(&self) -> i64 {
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
            let missing = self.width_exponent() - target + 1;
            // Gains of g, 2g, 4g, ... that end on the target, so that no long step is spent on a few bits.
            let mut parts = 1;
            while parts * self.gain < missing {
                parts = 2 * parts + 1;
            }
            let gain = (missing + parts - 1) / parts;
            self.step(f, gain, (missing - gain).min(self.gain + gain), watch)?;
        }
        Ok(())
    }

    /// Removes at least a quarter of the interval, and with luck all but `2^-gain` of it.
    fn step(&mut self, f: &[IBig], gain: i64, next_gain: i64, watch: Watch) -> Result<(), Error> {
        let error = exponent(&self.low.value).max(exponent(&self.high.value)) - gain;
        for end in [&mut self.low, &mut self.high] {
            if end.error > error - 4 {
                *end = Sample::new(f, end.x.clone(), error - GUARD_BITS, watch)?;
            }
        }
        let piece = Dyadic::from_parts(IBig::ONE, self.width_exponent() - gain);
        let guess = self.secant(&piece, gain as usize + 8);
        let error = error - next_gain - GUARD_BITS;
        let is_above = self.cut(Sample::new(f, guess.clone(), error, watch)?);
        if self.width() > piece {
            let neighbour = if is_above { guess.sum(&piece) } else { guess.difference(&piece) };
            self.cut(Sample::new(f, neighbour, error, watch)?);
        }
        self.gain = if self.width() > piece { (gain / 2).max(1) } else { self.gain + gain };
        Ok(())
    }

    /// The secant's zero, moved to a whole number of pieces from an end, and at least one from both.
    fn secant(&self, piece: &Dyadic, precision: usize) -> Dyadic {
        let backend = Tuned::new();
        let (low, high) = (&self.low.value, &self.high.value);
        let fraction = backend.div(low, &backend.sub(low, high, precision).value, precision).value;
        let offset = backend.mul(&fraction, &self.width(), precision).value;
        let offset = rounded(&offset, exponent(piece)).max(piece.clone());
        self.low.x.sum(&offset).min(self.high.x.difference(piece))
    }

    /// Keeps the side of an inner point that has the sign change. Returns whether that is the upper one.
    fn cut(&mut self, sample: Sample) -> bool {
        let is_above = sample.is_negative() == self.low.is_negative();
        *(if is_above { &mut self.low } else { &mut self.high }) = sample;
        is_above
    }
}

/// The multiple of `2^unit` that is nearest to `x`.
pub(super) fn rounded(x: &Dyadic, unit: i64) -> Dyadic {
    if exponent(x) < unit.saturating_sub(1) {
        return Dyadic::zero();
    }
    let (mantissa, weight) = x.to_parts();
    if weight >= unit {
        return x.clone();
    }
    Dyadic::from_parts(((mantissa >> (unit - weight - 1) as usize) + 1_u8) >> 1, unit)
}
