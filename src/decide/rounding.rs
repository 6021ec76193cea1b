//! Correct rounding to integers and floats.
//!
//! A narrow ball leaves at most two candidates. If it leaves two, an exact comparison with the boundary between
//! them chooses. So the result never depends on how narrow the ball happened to be.

use core::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::Evaluator;
use super::question::in_default_mode;
use super::race::Turn;
use crate::error::Error;
use crate::trusted::bigfloat::{Ball, Dyadic, Magnitude};
use crate::trusted::dag::{Handle, Operand};
use crate::trusted::interval::{Interval, odd_parts};
use crate::trusted::number::ShortFraction;

/// The bits that are computed below the last place. One value in `2^GUARD_BITS` needs the comparison.
pub(super) const GUARD_BITS: u64 = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Floor,
    Ceil,
    Trunc,
    HalfAway,
    HalfEven,
}

/// What decides how a number that is no integer is rounded.
struct Parts {
    is_negative: bool,
    /// Of its floor.
    is_odd: bool,
    /// How the part above its floor compares with a half.
    rest: Ordering,
}

impl Mode {
    /// Rounds `x / 2^bits`, for `bits >= 1`.
    fn round(self, x: &IBig, bits: usize) -> IBig {
        let (floor, zeros) = (x >> bits, x.trailing_zeros().unwrap_or(bits));
        let rest = if zeros == bits - 1 {
            Ordering::Equal
        } else {
            x.bit(bits - 1).cmp(&true).then(Ordering::Greater)
        };
        let up =
            zeros < bits && self.goes_up(Parts { is_negative: *x < IBig::ZERO, is_odd: floor.bit(0), rest });
        floor + IBig::from(up)
    }

    fn round_short(self, x: ShortFraction) -> i64 {
        let (top, bottom) = x.parts();
        let (floor, rest) = (top.div_euclid(bottom as i64), top.rem_euclid(bottom as i64) as u64);
        let parts = Parts { is_negative: top < 0, is_odd: floor & 1 == 1, rest: (2 * rest).cmp(&bottom) };
        floor + i64::from(rest != 0 && self.goes_up(parts))
    }

    /// For a double below `2^62`. It uses integers only, so it holds in any floating-point mode.
    fn round_double(self, x: f64) -> i64 {
        let (odd, exponent) = odd_parts(x);
        if exponent >= 0 {
            return odd << exponent;
        }
        // A significand has 53 bits, so beyond this all is alike.
        let bits = exponent.unsigned_abs().min(60);
        let (floor, rest) = (odd >> bits, odd & ((1 << bits) - 1));
        let parts =
            Parts { is_negative: odd < 0, is_odd: floor & 1 == 1, rest: rest.cmp(&(1 << (bits - 1))) };
        floor + i64::from(self.goes_up(parts))
    }

    fn goes_up(self, Parts { is_negative, is_odd, rest }: Parts) -> bool {
        match self {
            Self::Floor => false,
            Self::Ceil => true,
            Self::Trunc => is_negative,
            Self::HalfAway if rest.is_eq() => !is_negative,
            Self::HalfEven if rest.is_eq() => is_odd,
            Self::HalfAway | Self::HalfEven => rest.is_gt(),
        }
    }

    /// Twice the point at which the result changes from `below` to `below + 1`.
    fn twice_boundary(self, below: &IBig) -> IBig {
        let offset = match self {
            Self::HalfAway | Self::HalfEven => 1,
            Self::Ceil => 0,
            Self::Trunc if *below < IBig::ZERO => 0,
            Self::Floor | Self::Trunc => 2,
        };
        (below << 1) + offset
    }
}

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

    /// The exponent of the least positive number.
    fn least(self) -> i64 {
        3 - self.max_exponent - self.bits
    }
}

impl Evaluator {
    pub(crate) fn round_to_integer(&self, x: &Handle, mode: Mode) -> Result<IBig, Error> {
        if self.caching {
            if let Some(rounded) = self.round_by_filter(x, mode) {
                return rounded;
            }
            self.try_exactly(x, Turn::FirstWithoutRoots)?;
            if let Some(rounded) = self.round_by_filter(x, mode) {
                return rounded;
            }
        }
        in_default_mode(|| {
            self.round_scaled(x, &self.ball(x, -(GUARD_BITS as i64))?, mode, |boundary| boundary)
        })
    }

    /// `None` if the filter leaves more than two candidates.
    #[inline]
    fn round_by_filter(&self, x: &Handle, mode: Mode) -> Option<Result<IBig, Error>> {
        if let Operand::Short(x) = x.operand().resolved() {
            return Some(Ok(mode.round_short(x).into()));
        }
        // Every mode is monotone.
        let Interval { lo, hi } = Some(x.interval()).filter(|ends| -1e18 < ends.lo && ends.hi < 1e18)?;
        let [below, above] = [lo, hi].map(|end| mode.round_double(end));
        match above - below {
            0 => Some(Ok(below.into())),
            1 => Some(self.choose(x, below.into(), mode, |boundary| boundary)),
            _ => None,
        }
    }

    /// Rounds a positive multiple of `x`, of which `scaled` is a ball with a radius of at most 1/16.
    /// `unscale` divides by the factor.
    pub(super) fn round_scaled(
        &self,
        x: &Handle,
        scaled: &Ball<Dyadic>,
        mode: Mode,
        unscale: impl FnOnce(Handle) -> Handle,
    ) -> Result<IBig, Error> {
        const BITS: i64 = GUARD_BITS as i64 + 8;
        assert!(scaled.radius <= Magnitude::power_of_two(-4), "the ball must leave at most two candidates");
        self.allow_precision(Magnitude::of(scaled.midpoint.leading()).exponent().max(0) as u64)?;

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
        Ok(match self.decide_order(x, &boundary)? {
            Ordering::Less => below,
            Ordering::Greater => below + 1,
            Ordering::Equal => mode.round(&twice, 1),
        })
    }

    /// The nearest number of the format, ties to even, as a double. Past the format's range, so is the result.
    pub(crate) fn round_to_float(&self, x: &Handle, format: Format) -> Result<f64, Error> {
        in_default_mode(|| self.nearest_float(x, format))
    }

    fn nearest_float(&self, x: &Handle, format: Format) -> Result<f64, Error> {
        if self.caching && format.bits == 53 {
            match x.operand().resolved() {
                Operand::Short(x) if x.has_double_parts() => {
                    return Ok(x.parts().0 as f64 / x.parts().1 as f64);
                }
                x if x.interval().is_point() => return Ok(x.interval().lo + 0.0),
                _ => {}
            }
        }
        let ball = self.relative_ball(x, format.bits as u64 + GUARD_BITS)?;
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
        self.allow_precision(bits)?;
        let ball = self.relative_ball(x, bits + GUARD_BITS)?;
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

    /// The greatest double at or below `x`, and the least at or above it.
    pub(crate) fn bracket_by_doubles(&self, x: &Handle) -> Result<(f64, f64), Error> {
        let nearest = self.round_to_float(x, Format::DOUBLE)?.clamp(f64::MIN, f64::MAX);
        Ok(match self.decide_order(x, &Handle::double(nearest))? {
            Ordering::Less => (nearest.next_down(), nearest),
            Ordering::Equal => (nearest, nearest),
            Ordering::Greater => (nearest, nearest.next_up()),
        })
    }
}
