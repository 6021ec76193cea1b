//! What fractions need as the coefficients of sums of roots.

use dashu_int::IBig;

use super::checked::product;
use super::gcd::{Common, common_factor, words};
use super::meter::{Meter, Metered};
use super::rational::Rational;
use crate::trusted::bigfloat::Dyadic;

impl Rational {
    /// `integer * 2^exponent`.
    pub(crate) fn binary(integer: impl Into<IBig>, exponent: i64) -> Self {
        let integer = integer.into();
        match i64::try_from(&integer) {
            Ok(word) => Dyadic::from_word(word, exponent).into(),
            Err(_) => Dyadic::from_parts(integer, exponent).into(),
        }
    }

    /// The length of both parts in words.
    #[inline]
    pub(crate) fn size(&self) -> u64 {
        words(self.top()) + words(self.bottom())
    }

    /// The product, for further use.
    #[inline]
    pub(crate) fn tidy_product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let mut product = self.product(other, meter)?;
        product.tidy(meter).map(|()| product)
    }

    /// A whole power of a number that is not zero.
    pub(crate) fn whole_power(&self, exponent: i64, meter: &mut Meter) -> Metered<Self> {
        let count = exponent.unsigned_abs();
        let Some(bits) = count.checked_ilog2() else { return Ok(Dyadic::one().into()) };
        meter.hold((self.bits() - 1).saturating_mul(count) / 64)?;
        let power = (0..bits).rev().try_fold(self.clone(), |power, bit| {
            let square = power.product(&power, meter)?;
            if count >> bit & 1 == 1 { square.product(self, meter) } else { Ok(square) }
        })?;
        Ok(if exponent < 0 { power.inverse() } else { power })
    }

    pub(crate) fn has_value_of(&self, other: &Self, meter: &mut Meter) -> Metered<bool> {
        if self.bottom() == other.bottom() {
            return Ok(self.top() == other.top());
        }
        Ok(product(self.top(), other.bottom(), meter)? == product(other.top(), self.bottom(), meter)?)
    }

    /// A positive number of which both are whole multiples: the greatest, if they are in lowest terms.
    /// Neither is zero.
    pub(crate) fn common_measure(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let twos = self.top().lowest_exponent().min(other.top().lowest_exponent());
        let top =
            common_factor(self.top(), other.top(), u64::MAX, meter)?.map_or(Dyadic::one(), |c| c.divisor);
        let bottom = match common_factor(self.bottom(), other.bottom(), u64::MAX, meter)? {
            Some(Common { cofactors: [_, rest], .. }) => product(self.bottom(), &rest, meter)?,
            None => product(self.bottom(), other.bottom(), meter)?,
        };
        Ok(Self::new(top.scaled(twos), bottom))
    }
}
