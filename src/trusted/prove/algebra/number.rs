//! Fractions whose power of two is kept apart, so that `2^(2^60)` is a short number.

use alloc::borrow::Cow;

use dashu_base::{BitTest, Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::{Enclosure, Interval};
use crate::trusted::number::{Failure, Meter, Metered, Rational};

/// `numerator / denominator * 2^exponent`. The integers are odd, unless it is zero. Short ones are coprime;
/// no proof relies on that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Coefficient {
    numerator: IBig,
    denominator: UBig,
    exponent: i64,
}

/// The length in 64-bit words, whatever the machine's word, so that costs are the same everywhere.
#[inline]
pub(super) fn words(integer: &impl BitTest) -> u64 {
    integer.bit_len() as u64 / 64 + 1
}

#[inline]
fn in_range(exponent: i128) -> Metered<i64> {
    if exponent.unsigned_abs() <= 1 << 61 { Ok(exponent as i64) } else { Err(Failure::TooCostly) }
}

impl Coefficient {
    pub(super) const ZERO: Self = Self { numerator: IBig::ZERO, denominator: UBig::ONE, exponent: 0 };
    pub(super) const ONE: Self = Self { numerator: IBig::ONE, denominator: UBig::ONE, exponent: 0 };
    pub(super) const HALF: Self = Self { numerator: IBig::ONE, denominator: UBig::ONE, exponent: -1 };

    /// `integer * 2^exponent`.
    pub(super) fn binary(integer: IBig, exponent: i64) -> Metered<Self> {
        Self::new(integer, UBig::ONE, exponent)
    }

    pub(super) fn integer(integer: impl Into<IBig>) -> Metered<Self> {
        Self::binary(integer.into(), 0)
    }

    /// From a numerator and an odd denominator.
    #[inline]
    fn new(mut numerator: IBig, denominator: UBig, exponent: i64) -> Metered<Self> {
        let Some(zeros) = numerator.trailing_zeros() else { return Ok(Self::ZERO) };
        if zeros > 0 {
            let (sign, magnitude) = numerator.into_parts();
            numerator = IBig::from_parts(sign, magnitude >> zeros);
        }
        Ok(Self { numerator, denominator, exponent: in_range(i128::from(exponent) + zeros as i128)? })
    }

    /// The odd numerator, the odd denominator and the power of two.
    pub(super) fn parts(&self) -> (&IBig, &UBig, i64) {
        (&self.numerator, &self.denominator, self.exponent)
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub(super) fn is_negative(&self) -> bool {
        self.numerator.sign() == Sign::Negative
    }

    #[inline]
    pub(super) fn size(&self) -> u64 {
        words(&self.numerator) + words(&self.denominator)
    }

    #[inline]
    pub(super) fn negate(&mut self) {
        self.numerator = -core::mem::take(&mut self.numerator);
    }

    /// One over a number that is not zero.
    pub(super) fn inverse(&self) -> Self {
        let numerator = IBig::from_parts(self.numerator.sign(), self.denominator.clone());
        Self { numerator, denominator: (&self.numerator).unsigned_abs(), exponent: -self.exponent }
    }

    /// `self + other`, or `self - other`.
    pub(super) fn plus(self, other: &Self, subtract: bool, meter: &mut Meter) -> Metered<Self> {
        if other.is_zero() {
            return Ok(self);
        }
        let exponent = if self.is_zero() { other.exponent } else { self.exponent };
        let gap = exponent.abs_diff(other.exponent);
        meter.write(gap / 64 + self.size() + other.size())?;
        let (mut a, mut b) = (self.numerator, Cow::Borrowed(&other.numerator));
        if exponent > other.exponent {
            a <<= gap as usize;
        } else if gap > 0 {
            b = Cow::Owned(&other.numerator << gap as usize);
        }
        let exponent = exponent.min(other.exponent);
        let combine = |a: IBig, b: &IBig| if subtract { a - b } else { a + b };
        if self.denominator.is_one() && other.denominator.is_one() {
            return Self::new(combine(a, &b), UBig::ONE, exponent);
        }
        // With g the gcd of the denominators gp and gq, only a divisor of g can cancel from aq + bp.
        let common = gcd(&self.denominator, &other.denominator, meter)?;
        let (p, q) = (divided(&self.denominator, &common), divided(&other.denominator, &common));
        meter.multiply(words(&a), words(&*q))?;
        meter.multiply(words(&*b) + words(&other.denominator), words(&*p))?;
        let sum = combine(a * &*q, &(&*b * &*p));
        if sum.is_zero() {
            return Ok(Self::ZERO);
        }
        if !meter.is_reduction_due(words(&common)) {
            return Self::new(sum, &*p * &other.denominator, exponent);
        }
        let (sum, denominator) = without_common_factor(&sum, &common, meter)?;
        Self::new(sum.into_owned(), &*p * &*q * &*denominator, exponent)
    }

    pub(super) fn times(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(Self::ZERO);
        }
        let exponent = in_range(i128::from(self.exponent) + i128::from(other.exponent))?;
        if self.denominator.is_one() && other.denominator.is_one() {
            meter.multiply(words(&self.numerator), words(&other.numerator))?;
            return Ok(Self {
                numerator: &self.numerator * &other.numerator,
                denominator: UBig::ONE,
                exponent,
            });
        }
        let (a, d) = without_common_factor(&self.numerator, &other.denominator, meter)?;
        let (c, b) = without_common_factor(&other.numerator, &self.denominator, meter)?;
        meter.multiply(words(&*a), words(&*c))?;
        meter.multiply(words(&*b), words(&*d))?;
        Ok(Self { numerator: &*a * &*c, denominator: &*b * &*d, exponent })
    }

    /// A whole power of a positive integer.
    pub(super) fn power_of(base: &UBig, power: i64, meter: &mut Meter) -> Metered<Self> {
        let Self { mut numerator, denominator, exponent } = Self::integer(base.clone())?;
        let count = power.unsigned_abs();
        if count > 1 && !numerator.is_one() {
            let half = (numerator.bit_len() as u64).saturating_mul(count) / 128 + 1;
            meter.multiply(half, half)?;
            numerator = numerator.pow(count as usize);
        }
        let result =
            Self { numerator, denominator, exponent: in_range(i128::from(exponent) * i128::from(count))? };
        Ok(if power < 0 { result.inverse() } else { result })
    }

    /// The greatest positive number of which both are whole multiples. Neither is zero.
    pub(super) fn common_measure(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        meter.gcd(words(&self.numerator), words(&other.numerator))?;
        let shared = gcd(&self.denominator, &other.denominator, meter)?;
        Ok(Self {
            numerator: (&self.numerator).gcd(&other.numerator).into(),
            denominator: &self.denominator / shared * &other.denominator,
            exponent: self.exponent.min(other.exponent),
        })
    }

    pub(super) fn enclosure(&self) -> Enclosure {
        let above = enclose(self.numerator.as_sign_words().1, self.exponent);
        let size =
            if self.denominator.is_one() { above } else { above / enclose(self.denominator.as_words(), 0) };
        if self.is_negative() { -size } else { size }
    }

    /// The simplest fraction in an enclosure, if it is too simple to be there by chance.
    pub(super) fn simplest_in(enclosure: Enclosure, meter: &mut Meter) -> Metered<Option<Self>> {
        meter.charge(5_000)?;
        let Interval { lo, hi } = enclosure.to_interval();
        let (Ok(low), Ok(high)) = (RBig::try_from(lo.next_down()), RBig::try_from(hi.next_up())) else {
            return Ok(None);
        };
        let (above, below) = RBig::simplest_in(low, high).into_parts();
        if above.bit_len() + below.bit_len() > 44 {
            return Ok(None);
        }
        Self::integer(above)?.times(&Self::integer(below)?.inverse(), meter).map(Some)
    }

    pub(super) fn to_fraction(&self, meter: &mut Meter) -> Metered<Rational> {
        meter.write(self.exponent.unsigned_abs() / 64 + self.size())?;
        let top = Dyadic::from_parts(self.numerator.clone(), self.exponent);
        Ok(Rational::new(top, Dyadic::from_parts(self.denominator.clone().into(), 0)))
    }
}

/// Encloses `magnitude * 2^exponent`.
pub(super) fn enclose(magnitude: &[dashu_int::Word], exponent: i64) -> Enclosure {
    const BITS: u32 = dashu_int::Word::BITS;
    let (rest, top) = magnitude.split_at(magnitude.len().saturating_sub((u128::BITS / BITS) as usize));
    let leading = top.iter().rev().fold(0u128, |leading, &word| leading << BITS | u128::from(word));
    let dropped = (u128::BITS - leading.leading_zeros()).saturating_sub(f64::MANTISSA_DIGITS);
    // Where `rest` is not empty, `leading` has more than 64 bits, so some are dropped.
    let lo = (leading >> dropped) as u64 as f64;
    let interval = Interval { lo, hi: if dropped == 0 { lo } else { lo + 1.0 } };
    Enclosure::new(interval, exponent + i64::from(dropped) + rest.len() as i64 * i64::from(BITS))
}

pub(super) fn gcd(a: &UBig, b: &UBig, meter: &mut Meter) -> Metered<UBig> {
    if a.is_one() || b.is_one() {
        return Ok(UBig::ONE);
    }
    if a == b {
        return Ok(a.clone());
    }
    meter.gcd(words(a), words(b))?;
    let common = a.gcd(b);
    meter.gcd_ended_at(words(&common));
    Ok(common)
}

fn divided<'a>(a: &'a UBig, divisor: &UBig) -> Cow<'a, UBig> {
    if divisor.is_one() { Cow::Borrowed(a) } else { Cow::Owned(a / divisor) }
}

fn without_common_factor<'a>(
    a: &'a IBig,
    b: &'a UBig,
    meter: &mut Meter,
) -> Metered<(Cow<'a, IBig>, Cow<'a, UBig>)> {
    if !b.is_one() && a.bit_len() > 1 {
        meter.gcd(words(a), words(b))?;
        let common = a.gcd(b);
        if !common.is_one() {
            return Ok((Cow::Owned(a / &common), Cow::Owned(b / &common)));
        }
    }
    Ok((Cow::Borrowed(a), Cow::Borrowed(b)))
}
