//! The ball that a question about accuracy returns.

use dashu_base::BitTest;
use dashu_float::FBig;
use dashu_int::{IBig, Sign};

use crate::trusted::bigfloat::{Ball, Dyadic};

/// The most zero bits that a bound has between those of the midpoint and those of the radius.
const WIDEST_GAP: isize = 1 << 26;

/// A ball that contains a value: that is within [`radius`](Self::radius) of [`midpoint`](Self::midpoint).
/// Take its ends from [`lower`](Self::lower) and [`upper`](Self::upper), since `FBig`'s own `+` and `-` round.
/// See [`Evaluator::approximate`](crate::Evaluator::approximate).
#[derive(Clone, Debug)]
pub struct Approximation {
    midpoint: FBig,
    radius: FBig,
}

impl Approximation {
    /// `None` if an exponent does not fit an `isize`.
    pub(super) fn new(ball: &Ball<Dyadic>) -> Option<Self> {
        let float = |(significand, exponent): (IBig, i64)| {
            Some(FBig::from_parts(significand, exponent.try_into().ok()?))
        };
        Some(Self {
            midpoint: float(ball.midpoint.to_parts())?,
            radius: float(ball.radius.to_dyadic().to_parts())?,
        })
    }

    /// The centre of the ball.
    #[must_use]
    pub fn midpoint(&self) -> &FBig {
        &self.midpoint
    }

    /// An upper bound on the midpoint's error. If it is zero, the midpoint is the exact value.
    #[must_use]
    pub fn radius(&self) -> &FBig {
        &self.radius
    }

    /// The midpoint minus the radius, without rounding, so the value is not below it. Only if more than 2^26
    /// bits lie between the two is the lesser rounded, outwards.
    #[must_use]
    pub fn lower(&self) -> FBig {
        self.end(Sign::Negative)
    }

    /// The midpoint plus the radius, as for [`lower`](Self::lower).
    #[must_use]
    pub fn upper(&self) -> FBig {
        self.end(Sign::Positive)
    }

    fn end(&self, side: Sign) -> FBig {
        let parts = |x: &FBig| x.repr().clone().into_parts();
        let (midpoint, (radius, radius_exponent)) = (parts(&self.midpoint), parts(&self.radius));
        let mut terms = [midpoint, (side * radius, radius_exponent)];
        terms.sort_by_key(|(significand, exponent)| (!significand.is_zero(), *exponent));
        let [(mut low, mut unit), (high, exponent)] = terms;
        let least = exponent.saturating_sub(WIDEST_GAP);
        if !low.is_zero() && unit + (low.bit_len() as isize) < least {
            (low, unit) = (if low.sign() == side { low.signum() } else { IBig::ZERO }, least);
        }
        if low.is_zero() {
            return FBig::from_parts(high, exponent);
        }
        let sum = (high << (exponent - unit) as usize) + low;
        if sum.is_zero() { FBig::ZERO } else { FBig::from_parts(sum, unit) }
    }
}
