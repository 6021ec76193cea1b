//! The fraction of least denominator between two values.

use core::cmp::Ordering;

use dashu_ratio::RBig;

use super::Evaluator;
use crate::error::Error;
use crate::trusted::answer::Mode;
use crate::trusted::bigfloat::{Dyadic, Magnitude};
use crate::trusted::dag::Handle;
use crate::trusted::number::{Rational, Simplest};

impl Evaluator {
    pub(crate) fn simplest_fraction(&self, a: &Handle, b: &Handle) -> Result<RBig, Error> {
        let (low, high) = match self.decide_order(a, b)? {
            Ordering::Less => (a, b),
            Ordering::Greater => (b, a),
            Ordering::Equal => return self.rational(a)?.ok_or(Error::IrrationalPoint),
        };
        // The width is above half of this midpoint, and so at least 2^-bits.
        let width = self.relative_ball(&high.clone().difference(low.clone()), 2)?.midpoint;
        let bits = 1 - Magnitude::of_lower(width.leading()).exponent();
        if bits <= 0 {
            return self.integer_nearest_zero(low, high);
        }
        // The interval holds a multiple of 2^-bits. Fractions that simple are 2^-2bits apart, so the bracket of
        // an end holds at most one, and if that is outside, the bracket can be left out.
        let places = bits.saturating_mul(2).saturating_add(4);
        self.allow_precision(places as u64)?;
        let ([mut from, past_low], [before_high, mut to]) =
            (self.bracket(low, places)?, self.bracket(high, places)?);
        loop {
            let fraction = Rational::from(self.simplest_in(&from, &to, self.last_budget() / 3)?);
            let candidate = Handle::rational(fraction.clone());
            if self.decide_order(&candidate, low)?.is_lt() {
                from = past_low.clone();
            } else if self.decide_order(&candidate, high)?.is_gt() {
                to = before_high.clone();
            } else {
                return self.written_out(fraction);
            }
        }
    }

    /// For an interval that holds an integer.
    fn integer_nearest_zero(&self, low: &Handle, high: &Handle) -> Result<RBig, Error> {
        Ok(if self.decide_order(low, &Handle::ZERO)?.is_gt() {
            self.round_to_integer(low, Mode::Ceil)?.into()
        } else if self.decide_order(high, &Handle::ZERO)?.is_lt() {
            self.round_to_integer(high, Mode::Floor)?.into()
        } else {
            RBig::ZERO
        })
    }

    /// Multiples of `2^-places` on either side of a value, four of those units apart.
    pub(super) fn bracket(&self, x: &Handle, places: i64) -> Result<[Dyadic; 2], Error> {
        let midpoint = self.ball(x, -places)?.midpoint;
        self.allow_precision(Magnitude::of(midpoint.leading()).exponent().max(0) as u64)?;
        let (units, reach) = (midpoint.scaled(places).split_at_limb(0).0, Dyadic::from_word(2, 0));
        Ok([units.difference(&reach), units.sum(&reach)].map(|end| end.scaled(-places)))
    }

    /// It takes at most the time of a few dozen products of the ends.
    pub(super) fn simplest_in(&self, low: &Dyadic, high: &Dyadic, budget: u64) -> Result<Simplest, Error> {
        self.metered(budget, |meter| Simplest::between(low, high, meter))?
            .ok_or(self.bounds.precision_exceeded().into())
    }
}
