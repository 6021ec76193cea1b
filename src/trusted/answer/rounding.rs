//! Correct rounding to integers and floats.
//!
//! A narrow ball leaves at most two candidates. If it leaves two, an exact comparison with the boundary between
//! them chooses. So the result never depends on how narrow the ball happened to be.

use core::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::mode::Mode;
use super::oracle::Oracle;
use crate::error::Error;
use crate::trusted::bigfloat::{Ball, Dyadic, Magnitude};
use crate::trusted::dag::{Handle, Operand};
use crate::trusted::interval::Interval;
use crate::trusted::number::Rational;

/// The bits that are computed below the last place. One value in `2^GUARD_BITS` needs the comparison.
pub(super) const GUARD_BITS: u64 = 24;

/// Up to this length, a fraction is rounded by a division with remainder, which is then quicker than a ball.
const DIVIDED_BITS: u64 = 4096;

/// A binary floating-point format with subnormals.
#[derive(Clone, Copy)]
pub(crate) struct Format {
    bits: i64,
    /// Finite numbers are below 2 to this power.
    max_exponent: i64,
}

impl Format {
    pub(crate) const DOUBLE: Self = Self { bits: 53, max_exponent: 1024 };
    pub(crate) const SINGLE: Self = Self { bits: 24, max_exponent: 128 };

    /// The nearest number, if that takes one operation on doubles. It needs the default floating-point mode.
    #[inline]
    pub(crate) fn nearest_at_once(self, x: &Handle) -> Option<f64> {
        match x.operand().resolved() {
            _ if self.bits != Self::DOUBLE.bits => None,
            Operand::Short(x) if x.has_double_parts() => Some(x.parts().0 as f64 / x.parts().1 as f64),
            x => x.interval().is_point().then(|| x.interval().lo + 0.0),
        }
    }

    /// The exponent of the least positive number.
    fn least(self) -> i64 {
        3 - self.max_exponent - self.bits
    }
}

/// All but the first need the default floating-point mode.
impl dyn Oracle + '_ {
    /// `None` if the filter leaves more than two candidates, and the value is no known fraction of modest length.
    #[inline]
    pub(crate) fn round_by_filter(&self, x: &Handle, mode: Mode) -> Option<Result<IBig, Error>> {
        if let Operand::Short(x) = x.operand().resolved() {
            return Some(Ok(mode.round_short(x).into()));
        }
        // Every mode is monotone.
        let ends = Some(x.interval()).filter(|ends| -1e18 < ends.lo && ends.hi < 1e18);
        match ends.map(|Interval { lo, hi }| [lo, hi].map(|end| mode.round_double(end))) {
            Some([below, above]) if below == above => Some(Ok(below.into())),
            Some([below, above]) if below + 1 == above => {
                Some(self.choose(x, below.into(), mode, |boundary| boundary))
            }
            _ => self.round_by_division(x, mode),
        }
    }

    fn round_by_division(&self, x: &Handle, mode: Mode) -> Option<Result<IBig, Error>> {
        let Operand::Node(node) = x.operand().resolved() else { return None };
        let is_modest = |x: &&Rational| x.bits() + x.top().lowest_exponent().unsigned_abs() <= DIVIDED_BITS;
        let rounded = mode.round_fraction(node.number()?.as_rational().filter(is_modest)?);
        Some(self.allow(rounded.bit_len().saturating_sub(1) as u64).map(|()| rounded))
    }

    pub(crate) fn round_by_ball(&self, x: &Handle, mode: Mode) -> Result<IBig, Error> {
        self.round_scaled(x, &self.absolute(x, -(GUARD_BITS as i64))?, mode, |boundary| boundary)
    }

    /// Rounds a positive multiple of `x`, of which `scaled` is a ball with a radius of at most 1/16.
    /// `unscale` divides by the factor.
    pub(crate) fn round_scaled(
        &self,
        x: &Handle,
        scaled: &Ball<Dyadic>,
        mode: Mode,
        unscale: impl FnOnce(Handle) -> Handle,
    ) -> Result<IBig, Error> {
        const BITS: i64 = GUARD_BITS as i64 + 8;
        assert!(scaled.radius <= Magnitude::power_of_two(-4), "the ball must leave at most two candidates");
        self.allow(Magnitude::of(scaled.midpoint.leading()).exponent().max(0) as u64)?;

        // In units of 2^-BITS, the value lies between `low` and `high`.
        let (significand, exponent) = scaled.midpoint.to_parts();
        let shift = exponent + BITS;
        let dropped = shift.min(0).unsigned_abs().min(significand.bit_len() as u64 + 1) as usize;
        let middle = significand << shift.max(0) as usize >> dropped;
        let reach =
            if scaled.radius.is_zero() { 0 } else { 2i64 << (scaled.radius.exponent() + BITS).max(0) };
        let (low, high) = (&middle - reach, middle + reach + i64::from(shift < 0));

        let (below, above) = (mode.round(&low, BITS as usize), mode.round(&high, BITS as usize));
        if below == above {
            return Ok(below);
        }
        self.choose(x, below, mode, unscale)
    }

    /// Chooses between `below` and the next integer.
    fn choose(
        &self,
        x: &Handle,
        below: IBig,
        mode: Mode,
        unscale: impl FnOnce(Handle) -> Handle,
    ) -> Result<IBig, Error> {
        let twice = mode.twice_boundary(&below);
        let boundary = unscale(Handle::exact(Dyadic::from_parts(twice.clone(), -1)));
        Ok(match self.order(x, &boundary)? {
            Ordering::Less => below,
            Ordering::Greater => below + 1,
            Ordering::Equal => mode.round(&twice, 1),
        })
    }

    /// The nearest number of the format, ties to even, as a double. Past the format's range, so is the result.
    pub(crate) fn round_to_float(&self, x: &Handle, format: Format) -> Result<f64, Error> {
        let ball = self.relative(x, format.bits as u64 + GUARD_BITS)?;
        let Some(leading) = ball.midpoint.leading() else { return Ok(0.0) };
        // If the value is in another binade than the midpoint, both round to the power of two between them.
        let top = leading.exponent + 64;
        let size = if top > format.max_exponent + 1 {
            f64::INFINITY
        } else if top < format.least() - 2 {
            0.0
        } else {
            let unit = (top - format.bits).max(format.least());
            let units = self.round_to_units(x, ball, unit)?;
            libm::scalbn(i64::try_from(units).expect("at most 54 bits").abs() as f64, unit as i32)
        };
        Ok(if leading.negative { -size } else { size })
    }

    /// The nearest number of `bits` bits, ties to even, as a significand and an exponent.
    pub(crate) fn round_to_bits(&self, x: &Handle, bits: u64) -> Result<(IBig, i64), Error> {
        self.allow(bits)?;
        let ball = self.relative(x, bits + GUARD_BITS)?;
        let Some(leading) = ball.midpoint.leading() else { return Ok((IBig::ZERO, 0)) };
        let unit = leading.exponent + 64 - bits as i64;
        Ok((self.round_to_units(x, ball, unit)?, unit))
    }

    /// Rounds `x / 2^unit`, ties to even, from a ball of `x` with guard bits below that unit.
    fn round_to_units(&self, x: &Handle, ball: Ball<Dyadic>, unit: i64) -> Result<IBig, Error> {
        let scaled = Ball { midpoint: ball.midpoint.scaled(-unit), radius: ball.radius.scaled(-unit) };
        let unscale = |boundary: Handle| boundary.product(Handle::exact(Dyadic::one().scaled(unit)));
        self.round_scaled(x, &scaled, Mode::HalfEven, unscale)
    }

    /// The greatest double at or below `x`, and the least at or above it, given the nearest.
    pub(crate) fn bracket(&self, x: &Handle, nearest: f64) -> Result<(f64, f64), Error> {
        let nearest = nearest.clamp(f64::MIN, f64::MAX);
        Ok(match self.order(x, &Handle::double(nearest))? {
            Ordering::Less => (nearest.next_down(), nearest),
            Ordering::Equal => (nearest, nearest),
            Ordering::Greater => (nearest, nearest.next_up()),
        })
    }
}
