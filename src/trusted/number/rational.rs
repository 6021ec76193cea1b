//! Fractions that are reduced late. Most of the time of a fraction library goes into gcds that find nothing.
//!
//! Each fraction remembers how long a denominator was when its makings were last in lowest terms, and looks for
//! a common factor only when it has outgrown that. No result depends on whether a fraction is reduced.

use core::cmp::Ordering;

use dashu_ratio::RBig;

use super::checked::{minus, plus, product};
use super::fraction::Fraction;
use super::gcd::{Common, common_factor};
use super::meter::{Meter, Metered};
use super::short::ShortFraction;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;

/// A denominator may grow by a quarter and this many bits before it is reduced.
const SLACK_BITS: u64 = 32;
/// How long a cofactor may be for a common factor to be worth finding in passing.
const PATIENCE_BITS: u64 = 128;

#[derive(Clone, Debug)]
pub(crate) struct Rational {
    /// The denominator is an odd positive integer.
    value: Fraction,
    lean_bits: u64,
}

impl From<Dyadic> for Rational {
    #[inline]
    fn from(value: Dyadic) -> Self {
        Self { value: Fraction::whole(value), lean_bits: 0 }
    }
}

impl From<ShortFraction> for Rational {
    #[inline]
    fn from(value: ShortFraction) -> Self {
        let (top, bottom) = value.parts();
        let (twos, odd) = (bottom.trailing_zeros(), bottom >> bottom.trailing_zeros());
        let [top, bottom] = [Dyadic::from_word(top, -i64::from(twos)), Dyadic::from_word(odd as i64, 0)];
        Self::with_odd_bottom(top, bottom, (odd.ilog2() + 1).into())
    }
}

impl From<&RBig> for Rational {
    fn from(value: &RBig) -> Self {
        let [top, bottom] =
            [value.numerator(), value.denominator().as_ibig()].map(|n| Dyadic::from_parts(n.clone(), 0));
        Self::new(top, bottom)
    }
}

impl Rational {
    /// `top / bottom`, for a `bottom` that is not zero and has few factors in common with `top`.
    pub(crate) fn new(top: Dyadic, bottom: Dyadic) -> Self {
        let lean_bits = bottom.bit_length();
        Self::with_any_bottom(top, bottom, lean_bits)
    }

    fn with_any_bottom(mut top: Dyadic, mut bottom: Dyadic, lean_bits: u64) -> Self {
        if bottom.is_negative() {
            (top, bottom) = (top.negated(), bottom.negated());
        }
        let twos = bottom.lowest_exponent();
        Self::with_odd_bottom(top.scaled(-twos), bottom.scaled(-twos), lean_bits)
    }

    #[inline]
    fn with_odd_bottom(top: Dyadic, bottom: Dyadic, lean_bits: u64) -> Self {
        if top.is_zero() { top.into() } else { Self { value: Fraction { top, bottom }, lean_bits } }
    }

    /// Any binary number.
    #[inline]
    pub(crate) fn top(&self) -> &Dyadic {
        &self.value.top
    }

    /// An odd positive integer.
    #[inline]
    pub(crate) fn bottom(&self) -> &Dyadic {
        &self.value.bottom
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.top().is_zero()
    }

    #[inline]
    pub(crate) fn sign(&self) -> Ordering {
        self.value.sign()
    }

    /// The length of the longer part.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        self.top().bit_length().max(self.bottom().bit_length())
    }

    /// Of both parts together.
    #[inline]
    pub(crate) fn words(&self) -> u64 {
        self.top().limb_count() + self.bottom().limb_count()
    }

    pub(crate) fn enclosure(&self) -> Enclosure {
        let top = self.top().enclosure();
        if self.bottom().is_one() { top } else { top / self.bottom().enclosure() }
    }

    #[inline]
    pub(crate) fn negated(self) -> Self {
        Self { value: self.value.negated(), ..self }
    }

    /// One over a number that is not zero.
    pub(crate) fn inverse(&self) -> Self {
        let excess = self.bottom().bit_length().saturating_sub(self.lean_bits);
        Self::with_any_bottom(
            self.bottom().clone(),
            self.top().clone(),
            self.top().bit_length().saturating_sub(excess),
        )
    }

    #[inline]
    pub(crate) fn sum(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        self.combined(other, plus, meter)
    }

    #[inline]
    pub(crate) fn difference(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        self.combined(other, minus, meter)
    }

    /// `a/(gp) ± b/(gq) = (aq ± bp)/(gpq)`, and only a divisor of `g` can newly cancel from that.
    #[inline]
    fn combined(
        &self,
        other: &Self,
        combine: impl FnOnce(&Dyadic, &Dyadic, &mut Meter) -> Metered<Dyadic>,
        meter: &mut Meter,
    ) -> Metered<Self> {
        let lean_bits = self.lean_bits.max(other.lean_bits);
        let (left, right) = (self.bottom(), other.bottom());
        if left.is_one() && right.is_one() {
            return Ok(combine(self.top(), other.top(), meter)?.into());
        }
        if left == right {
            return Ok(Self::with_odd_bottom(
                combine(self.top(), other.top(), meter)?,
                left.clone(),
                lean_bits,
            ));
        }
        let shorter = left.bit_length().min(right.bit_length());
        let common = if shorter > 1 {
            common_factor(left, right, 2 * PATIENCE_BITS + shorter / 4, meter)?
        } else {
            None
        };
        let [p, q] = common.as_ref().map_or([left, right], |common| common.cofactors.each_ref());
        let top = combine(&product(self.top(), q, meter)?, &product(other.top(), p, meter)?, meter)?;
        let is_overdue = is_overdue(left.bit_length() + q.bit_length(), lean_bits);
        if let Some(shared) = common.as_ref().filter(|_| is_overdue && !top.is_zero())
            && let Some(Common { cofactors: [top, rest], .. }) =
                common_factor(&top, &shared.divisor, PATIENCE_BITS + shorter / 8, meter)?
        {
            let bottom = product(&product(p, &rest, meter)?, q, meter)?;
            return Ok(Self::with_odd_bottom(top, bottom, lean_bits));
        }
        Ok(Self::with_odd_bottom(top, product(left, q, meter)?, lean_bits))
    }

    #[inline]
    pub(crate) fn product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let (top, bottom) =
            (product(self.top(), other.top(), meter)?, product(self.bottom(), other.bottom(), meter)?);
        Ok(Self::with_odd_bottom(top, bottom, self.lean_bits.max(other.lean_bits)))
    }

    /// For a divisor that is not zero.
    pub(crate) fn quotient(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        self.product(&other.inverse(), meter)
    }

    /// Reduces a fraction that is going to be used again, if it has grown enough for that to pay.
    #[inline]
    pub(crate) fn tidy(&mut self, meter: &mut Meter) -> Metered<()> {
        if is_overdue(self.bottom().bit_length(), self.lean_bits) { self.reduce(meter) } else { Ok(()) }
    }

    /// Brings it to lowest terms.
    pub(crate) fn reduce(&mut self, meter: &mut Meter) -> Metered<()> {
        if !self.bottom().is_one()
            && let Some(Common { cofactors: [top, bottom], .. }) =
                common_factor(self.top(), self.bottom(), u64::MAX, meter)?
        {
            self.value = Fraction { top, bottom };
        }
        self.lean_bits = self.bottom().bit_length();
        Ok(())
    }

    /// In machine words, if it fits them as it is.
    #[inline]
    pub(crate) fn to_short(&self) -> Option<ShortFraction> {
        if self.is_zero() {
            return ShortFraction::new(0, 1);
        }
        let twos = self.top().lowest_exponent();
        let word = |x: &Dyadic, twos: i64| {
            let length = Some(x.bit_length()).filter(|&length| length + (twos.max(0) as u64) < 64)?;
            Some(x.leading()?.bits >> (64 - length) << twos.max(0))
        };
        let (size, bottom) = (word(self.top(), twos)? as i64, word(self.bottom(), -twos)?);
        ShortFraction::new(if self.top().is_negative() { -size } else { size }, bottom)
    }

    /// In lowest terms, with the power of two written out.
    pub(crate) fn to_rbig(&self, meter: &mut Meter) -> Metered<RBig> {
        let bits = self.value.span();
        meter.write(bits / 64)?;
        meter.gcd(bits / 64 + 1, self.bottom().bit_length() / 64 + 1)?;
        Ok(self.value.to_rational())
    }
}

#[inline]
fn is_overdue(bits: u64, lean_bits: u64) -> bool {
    bits > lean_bits + lean_bits / 4 + SLACK_BITS
}
