//! The fraction of least denominator in an interval, by the continued fraction that its ends share.

use super::checked::{minus, plus, product};
use super::euclid::{EuclidSteps, divide, reduce, size};
use super::meter::{Meter, Metered};
use super::rational::Rational;
use crate::trusted::bigfloat::Dyadic;

/// A fraction in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Simplest {
    top: Dyadic,
    /// A positive integer.
    bottom: Dyadic,
}

impl Simplest {
    /// The one of least denominator from `low` to `high >= low`, both included; among integers, the nearest to 0.
    pub(crate) fn between(low: &Dyadic, high: &Dyadic, meter: &mut Meter) -> Metered<Self> {
        if high.is_negative() {
            let Self { top, bottom } =
                Self::positive(&high.clone().negated(), &low.clone().negated(), meter)?;
            Ok(Self { top: top.negated(), bottom })
        } else if low.is_negative() || low.is_zero() {
            Ok(Self { top: Dyadic::zero(), bottom: Dyadic::one() })
        } else {
            Self::positive(low, high, meter)
        }
    }

    /// The simplest fraction of a positive interval has the least numerator too. So a matrix `M >= 0` of
    /// determinant `±1` takes that of one such interval to that of its image.
    fn positive(low: &Dyadic, high: &Dyadic, meter: &mut Meter) -> Metered<Self> {
        let places = -low.lowest_exponent().min(high.lowest_exponent()).min(0);
        let scaled = |x: &Dyadic| x.clone().scaled(places);
        // The ends are `M low` and `M high`, each as a numerator and a denominator.
        let [mut low, mut high] = [low, high].map(|end| [scaled(end), scaled(&Dyadic::one())]);
        meter.write(size(&high[0]).max(places as u64) / 64)?;
        let width = size(&minus(&high[0], &low[0], meter)?);
        let mut steps = EuclidSteps::none();
        for round in 0.. {
            if round == 1 {
                // Without the integer part, the two pairs still differ by less than 2^width, in one place. Entries
                // are at most 2^(places - floor), so what leaves `low` at 2^floor leaves `high` positive.
                let floor = (places as u64 + width) / 2 + 1;
                if let Some(shared) = reduce(&mut low, floor, meter)? {
                    (high, steps) = (shared.taken(&high, meter)?, steps.then(&shared, meter)?);
                }
            }
            let (whole, low_rest) = divide(&low[0], &low[1], meter)?;
            let high_rest = minus(&high[0], &product(&whole, &high[1], meter)?, meter)?;
            let [[p, q], [r, s]] = steps.0;
            let mut next =
                |last: &Dyadic, before: &Dyadic| plus(&product(last, &whole, meter)?, before, meter);
            let (top, bottom) = (next(&p, &q)?, next(&r, &s)?);
            if low_rest.is_zero() {
                return Ok(Self { top, bottom });
            } else if high_rest >= high[1] {
                return Ok(Self { top: plus(&top, &p, meter)?, bottom: plus(&bottom, &r, meter)? });
            }
            let ([_, low_bottom], [_, high_bottom]) = (low, high);
            (low, high, steps) =
                ([high_bottom, high_rest], [low_bottom, low_rest], EuclidSteps([[top, p], [bottom, r]]));
        }
        unreachable!("Euclid's algorithm ends")
    }

    /// The least `n` such that the denominator is below `2^n`.
    pub(crate) fn denominator_bits(&self) -> u64 {
        size(&self.bottom)
    }
}

impl From<Simplest> for Rational {
    fn from(Simplest { top, bottom }: Simplest) -> Self {
        Self::new(top, bottom)
    }
}
