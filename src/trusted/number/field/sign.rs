//! Signs and narrow enclosures of elements.

use core::cmp::Ordering;

use super::element::Element;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::meter::{Failure, Meter, Metered};

/// An enclosure is narrow if its ends agree to this many bits.
const NARROW_BITS: i64 = 40;

impl Element {
    #[inline]
    pub(crate) fn sign(&self, meter: &mut Meter) -> Metered<Ordering> {
        if self.is_plain_zero() {
            return Ok(Ordering::Equal);
        }
        self.enclosure_that(Enclosure::excludes_zero, meter)?.sign().ok_or(Failure::Undecided)
    }

    /// For elements of one tower.
    pub(crate) fn compare(&self, other: &Self, meter: &mut Meter) -> Metered<Ordering> {
        if self.field().is(other.field()) && self.bottom() == other.bottom() && self.top() == other.top() {
            return Ok(Ordering::Equal);
        }
        self.difference(other, meter)?.sign(meter)
    }

    /// Narrow, or exactly zero.
    pub(crate) fn enclosure(&self, meter: &mut Meter) -> Metered<Enclosure> {
        let is_narrow = |x: Enclosure| {
            x.excludes_zero() && x.width_exponent().map(|width| width + NARROW_BITS) <= x.exponent()
        };
        self.enclosure_that(is_narrow, meter)
    }

    /// Exactly zero, or as good as is asked for.
    fn enclosure_that(&self, is_good: impl Fn(Enclosure) -> bool, meter: &mut Meter) -> Metered<Enclosure> {
        let rough = self.rough_enclosure(meter)?;
        if is_good(rough) || rough.is_zero() {
            return Ok(rough);
        }
        // When so much more cancels than the integers are long, a reducible rule is the likely cause.
        let mut suspicious = self.bits().saturating_add(self.field().height()).saturating_mul(4).max(512);
        let mut precision = 128;
        loop {
            let enclosure = self.ball(precision, meter)?.map_or(Enclosure::UNKNOWN, |ball| ball.coarse());
            if is_good(enclosure) {
                return Ok(enclosure);
            }
            if precision >= suspicious && !enclosure.excludes_zero() {
                if self.inverse(meter)?.is_none() {
                    return Ok(Enclosure::ZERO);
                }
                suspicious = u64::MAX;
            }
            precision *= 2;
        }
    }
}
