//! Quotients of sums of roots of unity. No inverse is ever worked out.

use core::iter::once;

use super::sum::UnitySum;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Meter, Metered, Rational};
use crate::trusted::polynomial::Angle;

/// The largest radicand, without its square factors, that is written out. It takes as many terms.
const MAX_RADICAND: u64 = 1 << 12;

/// `top / bottom`, where the value of `bottom` is not zero. `None` stands for 1.
pub(super) struct UnityQuotient {
    pub(super) top: UnitySum,
    pub(super) bottom: Option<UnitySum>,
}

impl From<UnitySum> for UnityQuotient {
    fn from(top: UnitySum) -> Self {
        Self { top, bottom: None }
    }
}

impl From<Dyadic> for UnityQuotient {
    fn from(value: Dyadic) -> Self {
        UnitySum::from(Rational::from(value)).into()
    }
}

impl UnityQuotient {
    pub(super) fn cosine(angle: Angle, meter: &mut Meter) -> Metered<Self> {
        UnitySum::of_cosines(once(angle.numerator()), angle.denominator(), &Dyadic::one().into(), meter)
            .map(Self::from)
    }

    pub(super) fn words(&self) -> u64 {
        self.top.words() + self.bottom.as_ref().map_or(0, UnitySum::words)
    }

    pub(super) fn copy(&self, meter: &mut Meter) -> Metered<Self> {
        Ok(Self {
            top: self.top.copy(meter)?,
            bottom: self.bottom.as_ref().map(|sum| sum.copy(meter)).transpose()?,
        })
    }

    pub(super) fn negated(self, meter: &mut Meter) -> Metered<Self> {
        Ok(Self { top: self.top.negated(meter)?, ..self })
    }

    /// For a value that is not zero.
    pub(super) fn inverse(self) -> Self {
        if let (Some(fraction), None) = (self.top.as_fraction(), &self.bottom) {
            return UnitySum::from(fraction.inverse()).into();
        }
        Self {
            top: self.bottom.unwrap_or_else(|| Rational::from(Dyadic::one()).into()),
            bottom: Some(self.top),
        }
    }

    pub(super) fn sum(self, other: Self, meter: &mut Meter) -> Metered<Self> {
        let (left, right) = (times(self.top, &other.bottom, meter)?, times(other.top, &self.bottom, meter)?);
        Ok(Self { top: left.sum(right, meter)?, bottom: joint_bottom(self.bottom, other.bottom, meter)? })
    }

    pub(super) fn product(self, other: Self, meter: &mut Meter) -> Metered<Self> {
        let top = self.top.product(&other.top, meter)?;
        Ok(Self { top, bottom: joint_bottom(self.bottom, other.bottom, meter)? })
    }

    /// The value times `bottom^power`, for a power of at least 1.
    pub(super) fn cleared(&self, power: u32, meter: &mut Meter) -> Metered<UnitySum> {
        (1..power).try_fold(self.top.copy(meter)?, |sum, _| times(sum, &self.bottom, meter))
    }

    /// The square root of a short fraction. Gauss: for any `m >= 1`, `sqrt(m)` is the sum of `cos(a^2 pi / 2m)`
    /// over `0 <= a < 2m`.
    pub(super) fn plain_square_root(&self, meter: &mut Meter) -> Metered<Option<Self>> {
        let is_short = |x: &&Rational| self.bottom.is_none() && x.sign().is_gt() && x.bits() < 31;
        let Some(radicand) = self.top.as_fraction().filter(is_short) else { return Ok(None) };
        let odd_part = |x: &Dyadic| u64::try_from(x.to_parts().0).expect("it is short and positive");
        // sqrt(2^e t / b) = sqrt(2^(e mod 2) t b) 2^floor(e / 2) / b, and b is odd.
        let twos = radicand.top().lowest_exponent();
        let (mut m, mut outside) =
            ((odd_part(radicand.top()) * odd_part(radicand.bottom())) << (twos & 1), 1);
        for p in (3..64).step_by(2) {
            while m.is_multiple_of(p * p) {
                (m, outside) = (m / (p * p), outside * p);
            }
        }
        if m > MAX_RADICAND {
            return Ok(None);
        }
        let factor = Rational::new(Dyadic::from_word(outside as i64, twos >> 1), radicand.bottom().clone());
        let squares = (0..2 * u128::from(m)).map(|a| a * a);
        Ok(Some(UnitySum::of_cosines(squares, 2 * u128::from(m), &factor, meter)?.into()))
    }
}

fn times(sum: UnitySum, factor: &Option<UnitySum>, meter: &mut Meter) -> Metered<UnitySum> {
    if let Some(factor) = factor { sum.product(factor, meter) } else { Ok(sum) }
}

fn joint_bottom(a: Option<UnitySum>, b: Option<UnitySum>, meter: &mut Meter) -> Metered<Option<UnitySum>> {
    if let Some(a) = a { times(a, &b, meter).map(Some) } else { Ok(b) }
}
