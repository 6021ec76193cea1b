//! The ways to round an exact number to an integer.

use core::cmp::Ordering;

use dashu_base::{BitTest, DivRemEuclid};
use dashu_int::IBig;
use num_traits::{Euclid, PrimInt};

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::odd_parts;
use crate::trusted::number::{Rational, ShortFraction};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Floor,
    Ceil,
    Trunc,
    HalfAway,
    HalfEven,
}

/// What decides how a number that is no integer is rounded.
struct NonInteger {
    is_negative: bool,
    /// Of its floor.
    is_odd: bool,
    /// How the part above its floor compares with a half.
    rest: Ordering,
}

impl Mode {
    /// Rounds `x / 2^bits`, for `bits >= 1`.
    pub(super) fn round(self, x: &IBig, bits: usize) -> IBig {
        let (floor, zeros) = (x >> bits, x.trailing_zeros().unwrap_or(bits));
        let rest = if zeros == bits - 1 {
            Ordering::Equal
        } else {
            x.bit(bits - 1).cmp(&true).then(Ordering::Greater)
        };
        let up = zeros < bits
            && self.goes_up(NonInteger { is_negative: *x < IBig::ZERO, is_odd: floor.bit(0), rest });
        floor + IBig::from(up)
    }

    pub(super) fn round_short(self, x: ShortFraction) -> i64 {
        let (top, bottom) = x.parts();
        self.round_quotient(top, bottom as i64)
    }

    /// For a positive `bottom`.
    #[inline]
    fn round_quotient<T: PrimInt + Euclid + From<bool>>(self, top: T, bottom: T) -> T {
        let floor = top.div_euclid(&bottom);
        let rest = top.rem_euclid(&bottom);
        let (is_negative, is_odd) = (top < T::zero(), !(floor & T::one()).is_zero());
        let up = !rest.is_zero()
            && self.goes_up(NonInteger { is_negative, is_odd, rest: rest.cmp(&(bottom - rest)) });
        floor + <T as From<bool>>::from(up)
    }

    /// It writes the fraction's power of two out.
    pub(super) fn round_fraction(self, x: &Rational) -> IBig {
        let places = (-x.top().lowest_exponent()).max(0);
        let word = |part: &Dyadic| {
            let odd = part.short_odd_part()?;
            let shift = part.lowest_exponent() + places;
            (shift < i64::from(odd.leading_zeros())).then(|| (odd << shift) as i128)
        };
        if let (Some(size), Some(bottom)) = (word(x.top()), word(x.bottom())) {
            return self.round_quotient(if x.sign().is_lt() { -size } else { size }, bottom).into();
        }
        let ((top, twos), (bottom, _)) = (x.top().to_parts(), x.bottom().to_parts());
        let (top, bottom) =
            if twos < 0 { (top, bottom << -twos as usize) } else { (top << twos as usize, bottom) };
        let (floor, rest) = top.div_rem_euclid(&bottom);
        if rest.is_zero() || self == Self::Floor {
            return floor;
        }
        let rest = (rest << 1_usize).as_ibig().cmp(&bottom);
        let up = self.goes_up(NonInteger { is_negative: x.sign().is_lt(), is_odd: floor.bit(0), rest });
        floor + IBig::from(up)
    }

    /// For a double below `2^62`. It uses integers only, so it holds in any floating-point mode.
    pub(super) fn round_double(self, x: f64) -> i64 {
        let (odd, exponent) = odd_parts(x);
        if exponent >= 0 {
            return odd << exponent;
        }
        // A significand has 53 bits, so beyond this all is alike.
        let bits = exponent.unsigned_abs().min(60);
        let (floor, rest) = (odd >> bits, odd & ((1 << bits) - 1));
        let parts =
            NonInteger { is_negative: odd < 0, is_odd: floor & 1 == 1, rest: rest.cmp(&(1 << (bits - 1))) };
        floor + i64::from(self.goes_up(parts))
    }

    fn goes_up(self, NonInteger { is_negative, is_odd, rest }: NonInteger) -> bool {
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
    pub(super) fn twice_boundary(self, below: &IBig) -> IBig {
        let offset = match self {
            Self::HalfAway | Self::HalfEven => 1,
            Self::Ceil => 0,
            Self::Trunc if *below < IBig::ZERO => 0,
            Self::Floor | Self::Trunc => 2,
        };
        (below << 1) + offset
    }
}
