//! Square roots that are sums of roots of unity themselves, and so need no symbol.

use super::quotient::UnityQuotient;
use super::sum::UnitySum;
use crate::guess::angles::multiple_of_angle;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Meter, Metered, Rational};
use crate::trusted::polynomial::Angle;

/// Doubles tell no finer angles apart.
const MAX_HALF_TURN: u128 = 1 << 40;
const GUESS_COST: u64 = 150;

impl UnityQuotient {
    /// The root, which lies in `near`, if it is that of a short fraction or is found to be `r cos(angle)`.
    ///
    /// The guess has `r > 0` and an angle that is folded to a right angle or less. So it is not negative, and is the
    /// root if its square is right.
    pub(super) fn square_root(&self, near: Enclosure, meter: &mut Meter) -> Metered<Option<Self>> {
        if let Some(root) = self.plain_square_root(meter)? {
            return Ok(Some(root));
        }
        let half_turn = self.top.half_turn();
        if half_turn > MAX_HALF_TURN {
            return Ok(None);
        }
        // The square is r^2 / 2 + (r^2 / 2) cos(2 angle). Where its form hides that, the unit circle's radius and
        // diameter are tried.
        let twice_constant = self.top.constant().map(|half| half.sum(half, meter)).transpose()?;
        for r_squared in twice_constant.into_iter().chain([Rational::binary(1, 0), Rational::binary(1, 2)]) {
            meter.charge(GUESS_COST)?;
            let Some(k) = multiple_of_angle(near / r_squared.enclosure().root(2), 2 * half_turn) else {
                continue;
            };
            let Some(r) = Self::from(UnitySum::from(r_squared)).plain_square_root(meter)? else { continue };
            let guess = r.product(Self::cosine(Angle::folded(k, 2 * half_turn).0, meter)?, meter)?;
            let square = guess.copy(meter)?.product(guess.copy(meter)?, meter)?;
            if square.sum(self.copy(meter)?.negated(meter)?, meter)?.top.vanishes(meter)? {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }
}
