//! Fractions that are reduced late. Most of the time of a fraction library goes into gcds that find nothing.
//!
//! Each fraction remembers how long a denominator was when its makings were last in lowest terms, and looks for
//! a common factor only when it has outgrown that. No result depends on whether a fraction is reduced.

use core::cmp::Ordering;

use dashu_ratio::RBig;

use super::checked::{set_copy, set_product, set_sum, times_in};
use super::fraction::Fraction;
use super::gcd::{Common, common_factor};
use super::meter::{Meter, Metered};
use super::short::ShortFraction;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;

/// A denominator may grow by a quarter and this many bits before it is reduced.
const SLACK_BITS: u64 = 16;
/// What is remembered of that length fades by this much with each operation, for values may also get shorter.
/// A gcd of `n` bits that finds nothing then comes once in `n/80` operations.
const DECAY_BITS: u64 = 16;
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

    pub(crate) fn sum(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let mut sum = Self::from(Dyadic::zero());
        sum.set_sum::<false>(self, other, meter).map(|()| sum)
    }

    pub(crate) fn difference(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let mut difference = Self::from(Dyadic::zero());
        difference.set_sum::<true>(self, other, meter).map(|()| difference)
    }

    pub(crate) fn product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let mut product = Self::from(Dyadic::zero());
        product.set_product(self, other, meter).map(|()| product)
    }

    /// Becomes `x + y`, or `x - y` if `MINUS`. If it fails, its value is of no use. Like the next, it works in
    /// place, since moving a short fraction costs as much as computing it.
    #[inline]
    pub(crate) fn set_sum<const MINUS: bool>(
        &mut self,
        x: &Self,
        y: &Self,
        meter: &mut Meter,
    ) -> Metered<()> {
        self.lean_bits = x.inherited_with(y);
        if x.bottom() == y.bottom() {
            set_sum::<MINUS>(&mut self.value.top, x.top(), y.top(), meter)?;
            set_copy(&mut self.value.bottom, x.bottom());
        } else {
            self.set_unlike_sum::<MINUS>(x, y, meter)?;
        }
        if self.is_zero() {
            (self.value.bottom, self.lean_bits) = (Dyadic::one(), 0);
        }
        Ok(())
    }

    /// `a/(gp) ± b/(gq) = (aq ± bp)/(gpq)`, and only a divisor of `g` can newly cancel from that.
    #[inline(never)]
    fn set_unlike_sum<const MINUS: bool>(&mut self, x: &Self, y: &Self, meter: &mut Meter) -> Metered<()> {
        let (Fraction { top, bottom }, left, right) = (&mut self.value, x.bottom(), y.bottom());
        let shorter = left.bit_length().min(right.bit_length());
        let patience = PATIENCE_BITS + shorter / 8;
        let found = if shorter > 1 { common_factor(left, right, 2 * patience, meter) } else { Ok(None) };
        let common = found.as_ref().map_err(|&failure| failure)?;
        let [p, q] = common.as_ref().map_or([left, right], |common| common.cofactors.each_ref());
        let mut rooms = [Dyadic::zero(), Dyadic::zero()];
        let [first, second] = &mut rooms;
        set_sum::<MINUS>(
            top,
            times_in(first, x.top(), q, meter)?,
            times_in(second, y.top(), p, meter)?,
            meter,
        )?;
        if let Some(shared) = common
            && is_overdue(left.bit_length() + q.bit_length(), self.lean_bits)
            && !top.is_zero()
            && let Ok(Some(Common { cofactors: [reduced, rest], .. })) =
                &mut common_factor(top, &shared.divisor, patience, meter)
        {
            core::mem::swap(top, reduced);
            return set_product(bottom, times_in(first, p, rest, meter)?, q, meter);
        }
        set_product(bottom, left, q, meter)
    }

    #[inline]
    pub(crate) fn set_product(&mut self, x: &Self, y: &Self, meter: &mut Meter) -> Metered<()> {
        if x.is_zero() || y.is_zero() {
            *self = Dyadic::zero().into();
            return Ok(());
        }
        self.lean_bits = x.inherited_with(y);
        set_product(&mut self.value.top, x.top(), y.top(), meter)?;
        set_product(&mut self.value.bottom, x.bottom(), y.bottom(), meter)
    }

    /// By cross-multiplying, which needs no gcd.
    #[inline]
    pub(crate) fn compare(&self, other: &Self, meter: &mut Meter) -> Metered<Ordering> {
        if self.bottom() == other.bottom() || self.sign() != other.sign() {
            return Ok(self.top().cmp(other.top()));
        }
        let [left, right] = &mut [Dyadic::zero(), Dyadic::zero()];
        let left = times_in(left, self.top(), other.bottom(), meter)?;
        Ok(left.cmp(times_in(right, other.top(), self.bottom(), meter)?))
    }

    #[inline]
    fn inherited_with(&self, other: &Self) -> u64 {
        self.lean_bits.max(other.lean_bits).saturating_sub(DECAY_BITS)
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
        } else if self.top().limb_count() > 2 || self.bottom().limb_count() > 1 {
            return None;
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
    // Up to two words, a gcd runs in registers.
    bits > lean_bits + lean_bits / 4 + SLACK_BITS || (bits > 128 && lean_bits < 120)
}
