//! How well a question needs to know a value.

use crate::trusted::bigfloat::{Backend, Ball, Dyadic, Magnitude, Tuned};
use crate::trusted::interval::{Enclosure, split};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Sign,
    /// This many leading bits, at least 2, or a proof that the value is zero.
    Relative(u64),
    /// A radius of at most 2 to this power.
    Absolute(i64),
}

/// What is known of a value once its goal is met. For a sign, only the enclosure need show it.
pub(crate) struct Answer {
    pub(crate) enclosure: Enclosure,
    pub(crate) ball: Ball<Dyadic>,
}

impl Goal {
    /// About how many bits of mantissa it takes, if nothing is lost and the value is near 1.
    pub(crate) fn bits(self) -> u64 {
        match self {
            Self::Sign => 8,
            Self::Relative(bits) => bits,
            Self::Absolute(q) => q.min(0).unsigned_abs(),
        }
    }

    /// The radius that would meet it, if that can be told yet.
    pub(crate) fn target(self, value: Enclosure) -> Option<i64> {
        if let Self::Absolute(q) = self {
            return Some(q);
        }
        let (size, exponent) = value.magnitude_lower();
        value.excludes_zero().then(|| split(size).1 + exponent - self.bits() as i64 - 3)
    }

    pub(crate) fn is_met_by(self, ball: &Ball<Dyadic>) -> bool {
        match self {
            Self::Absolute(q) => ball.radius <= Magnitude::power_of_two(q) || ball.radius.is_zero(),
            Self::Relative(bits) => ball.accurate_bits().is_none_or(|accurate| accurate > bits),
            Self::Sign => ball.coarse().sign().is_some(),
        }
    }

    /// The answer that an enclosure gives, if it is good enough.
    pub(crate) fn answer_from(self, enclosure: Enclosure) -> Option<Answer> {
        if enclosure.is_unknown() {
            return None;
        }
        if self == Self::Sign {
            return enclosure.sign().map(|_| Answer { enclosure, ball: Ball::around(enclosure) });
        }
        Some(Answer { enclosure, ball: Ball::around(enclosure) })
            .filter(|answer| self.is_met_by(&answer.ball))
    }
}

impl From<Ball<Dyadic>> for Answer {
    fn from(ball: Ball<Dyadic>) -> Self {
        Self { enclosure: ball.coarse(), ball }
    }
}

/// Drops the bits of a ball that lie far below `2^q`, if that leaves its radius within `2^q`.
pub(crate) fn shortened(ball: Ball<Dyadic>, q: i64) -> Ball<Dyadic> {
    const KEPT_BELOW: i64 = 256;
    let size = Magnitude::of(ball.midpoint.leading());
    let bits = size.exponent().saturating_sub(q - KEPT_BELOW).max(2);
    if ball.midpoint.bit_length() <= 2 * bits.max(KEPT_BELOW) as u64 || ball.radius.exponent() >= q - 1 {
        return ball;
    }
    let midpoint = Tuned::new().add(&ball.midpoint, &Dyadic::zero(), bits as usize).value;
    Ball { midpoint, radius: ball.radius + size.scaled(-bits) }
}
