//! Ball arithmetic on any backend: the only arithmetic that answers rest on.
//!
//! Each operation has three steps. The operands' radii give the *propagated* error. A *scale* bounds the
//! quantity that the backend's error is relative to. The midpoint is then computed to just enough bits.

use super::{Backend, Ball, Dyadic, Magnitude, Rounded};
use crate::error::Limit;
use crate::trusted::bigfloat::RootKind;

/// Bits kept below the propagated error. Rounding there grows a radius by a factor of `1 + 2^-32` at most.
const BITS_BELOW_RADIUS: i64 = 32;

/// No radius is smaller, unless it is zero, so that a radius's exponent cannot wrap. It is below every accuracy
/// that the limits allow.
const LEAST_RADIUS: Magnitude = Magnitude::power_of_two(-2 * Bounds::WIDEST.exponent);

/// How much error an operation may add.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tolerance {
    /// At most 2 to this power.
    Absolute(i64),
    /// What this many bits of mantissa leave.
    Relative(u64),
}

/// The sizes that no number may exceed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) precision: u64,
    pub(crate) exponent: i64,
}

impl Bounds {
    /// The most that the backends' exponents and lengths have room for.
    pub(crate) const WIDEST: Self = if usize::BITS >= 64 {
        Self { precision: 1 << 40, exponent: 1 << 59 }
    } else {
        Self { precision: 1 << 27, exponent: 1 << 28 }
    };

    pub(crate) fn precision_exceeded(self) -> Limit {
        Limit::Precision(self.precision)
    }

    pub(crate) fn exponent_exceeded(self) -> Limit {
        Limit::Exponent(self.exponent as u64)
    }
}

/// A ball, or `None` where the operands are too coarse to show that the value is defined and in range.
pub(crate) type BallResult<F> = Result<Option<Ball<F>>, Limit>;

pub(crate) struct Arithmetic<'a, B> {
    backend: &'a B,
    bounds: Bounds,
    /// The mantissa length of the latest operation.
    pub(crate) precision: u64,
}

impl<'a, B: Backend> Arithmetic<'a, B> {
    pub(crate) fn new(backend: &'a B, bounds: Bounds) -> Self {
        Self { backend, bounds, precision: 0 }
    }

    #[inline]
    fn size(&self, x: &Ball<B::Float>) -> Magnitude {
        Magnitude::of(self.backend.leading(&x.midpoint))
    }

    fn is_negative(&self, x: &Ball<B::Float>) -> bool {
        self.backend.leading(&x.midpoint).is_some_and(|x| x.negative)
    }

    /// Computes the midpoint to the bits that `tolerance` asks for, and adds its rounding error to the radius.
    #[inline(always)]
    fn finish(
        &mut self,
        scale: Magnitude,
        propagated: Magnitude,
        tolerance: Tolerance,
        midpoint: impl FnOnce(usize) -> Rounded<B::Float>,
    ) -> BallResult<B::Float> {
        let limit = self.bounds.exponent;
        if !(-limit..=limit).contains(&scale.exponent()) || propagated.exponent() > limit {
            return self.out_of_range(scale, propagated);
        }
        let top = scale.exponent() + 1;
        let wanted = match tolerance {
            Tolerance::Absolute(exponent) => top.saturating_sub(exponent),
            Tolerance::Relative(bits) => bits as i64,
        };
        let useful = (top + BITS_BELOW_RADIUS).saturating_sub(propagated.exponent());
        self.precision = wanted.min(useful).max(2) as u64;
        if self.precision > self.bounds.precision {
            return Err(self.bounds.precision_exceeded());
        }
        let Rounded { value, exact } = midpoint(self.precision as usize);
        let radius =
            if exact { floored(propagated) } else { propagated + scale.scaled(-(self.precision as i64)) };
        Ok(Some(Ball { midpoint: value, radius }))
    }

    #[cold]
    fn out_of_range(&mut self, scale: Magnitude, propagated: Magnitude) -> BallResult<B::Float> {
        self.precision = 0;
        let reach = scale + propagated;
        if propagated.scaled(4) < scale {
            Err(self.bounds.exponent_exceeded())
        } else if scale.exponent() > 0 || reach.exponent() > self.bounds.exponent {
            Ok(None)
        } else {
            // The midpoint is at most `scale`, and goes into the radius.
            Ok(Some(Ball { midpoint: self.backend.import(&Dyadic::zero()), radius: floored(reach) }))
        }
    }

    pub(crate) fn neg(&self, x: Ball<B::Float>) -> Ball<B::Float> {
        Ball { midpoint: self.backend.neg(x.midpoint), radius: x.radius }
    }

    /// `||x| - |m|| <= |x - m|`, so the radius stays and no sign is needed.
    pub(crate) fn abs(&self, x: Ball<B::Float>) -> Ball<B::Float> {
        if self.is_negative(&x) { self.neg(x) } else { x }
    }

    #[inline]
    pub(crate) fn add(
        &mut self,
        x: &Ball<B::Float>,
        y: &Ball<B::Float>,
        tolerance: Tolerance,
    ) -> BallResult<B::Float> {
        let (backend, scale) = (self.backend, self.size(x) + self.size(y));
        self.finish(scale, x.radius + y.radius, tolerance, |bits| backend.add(&x.midpoint, &y.midpoint, bits))
    }

    #[inline]
    pub(crate) fn sub(
        &mut self,
        x: &Ball<B::Float>,
        y: &Ball<B::Float>,
        tolerance: Tolerance,
    ) -> BallResult<B::Float> {
        let (backend, scale) = (self.backend, self.size(x) + self.size(y));
        self.finish(scale, x.radius + y.radius, tolerance, |bits| backend.sub(&x.midpoint, &y.midpoint, bits))
    }

    /// With midpoints `m`, `n`: `xy - mn = y(x - m) + m(y - n)`.
    #[inline]
    pub(crate) fn mul(
        &mut self,
        x: &Ball<B::Float>,
        y: &Ball<B::Float>,
        tolerance: Tolerance,
    ) -> BallResult<B::Float> {
        let (backend, m, n) = (self.backend, self.size(x), self.size(y));
        let propagated = (n + y.radius) * x.radius + m * y.radius;
        self.finish(m * n, propagated, tolerance, |bits| backend.mul(&x.midpoint, &y.midpoint, bits))
    }

    /// With midpoints `m`, `n`: `x/y - m/n = ((x - m) - (m/n)(y - n)) / y`.
    #[inline]
    pub(crate) fn div(
        &mut self,
        x: &Ball<B::Float>,
        y: &Ball<B::Float>,
        tolerance: Tolerance,
    ) -> BallResult<B::Float> {
        let backend = self.backend;
        let n_lower = Magnitude::of_lower(backend.leading(&y.midpoint));
        let Some(y_lower) = n_lower.sub_lower(y.radius) else { return Ok(None) };
        let scale = self.size(x) / n_lower;
        let propagated = (x.radius + scale * y.radius) / y_lower;
        self.finish(scale, propagated, tolerance, |bits| backend.div(&x.midpoint, &y.midpoint, bits))
    }

    /// `x^(1/degree)`, or its inverse.
    ///
    /// Let `t` be the least magnitude in the ball and `m` the midpoint's. `f(x) = x^(±1/d)` changes most towards `t`,
    /// by at most `f(m) ((m/t)^(1/d) - 1)`. By Bernoulli's inequality that is at most `f(m) (m - t) / (d t)`.
    pub(crate) fn root(
        &mut self,
        x: &Ball<B::Float>,
        degree: u32,
        kind: RootKind,
        tolerance: Tolerance,
    ) -> BallResult<B::Float> {
        let inverse = kind == RootKind::Inverse;
        let backend = self.backend;
        let Some(leading) = backend.leading(&x.midpoint) else {
            return Ok((x.radius.is_zero() && !inverse).then(|| x.clone()));
        };
        let (m, m_lower) = (Magnitude::of(Some(leading)), Magnitude::of_lower(Some(leading)));
        let defined = !leading.negative || !degree.is_multiple_of(2);
        let Some(least) = m_lower.sub_lower(x.radius).filter(|_| defined) else { return Ok(None) };

        let scale = if inverse { m_lower.inverse_root(degree) } else { m.root(degree) };
        let propagated = scale * x.radius / least / Magnitude::new(degree.into(), 0);
        self.finish(scale, propagated, tolerance, |bits| {
            let of = |x| {
                if inverse { backend.inverse_root(x, degree, bits) } else { backend.root(x, degree, bits) }
            };
            if !leading.negative {
                return of(&x.midpoint);
            }
            let Rounded { value, exact } = of(&backend.neg(x.midpoint.clone()));
            Rounded { value: backend.neg(value), exact }
        })
    }
}

#[inline]
fn floored(radius: Magnitude) -> Magnitude {
    if radius.exponent() < LEAST_RADIUS.exponent() && !radius.is_zero() { LEAST_RADIUS } else { radius }
}
