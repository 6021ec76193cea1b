//! The coefficients of field elements: machine integers while they fit.
//!
//! Only long operations ask the meter. The short ones are charged by the vector.

use alloc::borrow::Cow;
use alloc::boxed::Box;

use dashu_base::Gcd;
use smallvec::SmallVec;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::checked::{plus, product};
use crate::trusted::number::gcd::{common_factor, exact_quotient};
use crate::trusted::number::meter::{Meter, Metered};

pub(crate) type Coordinates = SmallVec<[Whole; 4]>;

/// Aligned as a pointer is, which saves a quarter of an [`Whole`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(Rust, packed(8))]
pub(crate) struct Wide(i128);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Whole {
    Short(Wide),
    /// At least `2^127` in magnitude.
    Long(Box<Dyadic>),
}

impl Whole {
    pub(crate) const ZERO: Self = Self::new(0);
    pub(crate) const ONE: Self = Self::new(1);

    #[inline]
    pub(crate) const fn new(value: i128) -> Self {
        Self::Short(Wide(value))
    }

    /// For a binary number that is whole.
    #[inline]
    pub(crate) fn from_whole(value: Dyadic) -> Self {
        debug_assert!(value.lowest_exponent() >= 0);
        value.to_i128().map_or_else(|| Self::Long(Box::new(value)), Self::new)
    }

    #[inline]
    pub(crate) fn short(&self) -> Option<i128> {
        if let Self::Short(value) = self { Some(value.0) } else { None }
    }

    #[inline]
    pub(crate) fn to_dyadic(&self) -> Cow<'_, Dyadic> {
        match self {
            Self::Short(value) => Cow::Owned(Dyadic::from_i128(value.0)),
            Self::Long(value) => Cow::Borrowed(value),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.short() == Some(0)
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.short() == Some(1)
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Self::Short(value) => value.0 < 0,
            Self::Long(value) => value.is_negative(),
        }
    }

    /// The number of binary digits.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Self::Short(value) => u64::from(128 - { value.0 }.unsigned_abs().leading_zeros()),
            Self::Long(value) => value.bit_length() + value.lowest_exponent() as u64,
        }
    }

    /// About its memory, in 64-bit words.
    #[inline]
    pub(crate) fn words(&self) -> u64 {
        if let Self::Long(value) = self { 12 + value.bit_length() / 64 } else { 3 }
    }

    #[inline]
    pub(crate) fn enclosure(&self) -> Enclosure {
        match self.short() {
            Some(value) if value.unsigned_abs() < 1 << 53 => Enclosure::point(value as i64 as f64),
            _ => self.to_dyadic().enclosure(),
        }
    }

    #[inline]
    pub(crate) fn negate(&mut self) {
        match self {
            Self::Short(value) => match { value.0 }.checked_neg() {
                Some(negated) => value.0 = negated,
                None => *self = Self::from_whole(Dyadic::from_i128(i128::MIN).negated()),
            },
            Self::Long(value) => **value = core::mem::take(&mut **value).negated(),
        }
    }

    /// `self += a * b`.
    #[inline(always)]
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self, meter: &mut Meter) -> Metered<()> {
        if let (Self::Short(sum), Self::Short(a), Self::Short(b)) = (&mut *self, a, b)
            && let Some(total) = short_product(a.0, b.0).and_then(|term| term.checked_add(sum.0))
        {
            sum.0 = total;
            return Ok(());
        }
        self.add_long_product(a, b, meter)
    }

    #[inline(never)]
    fn add_long_product(&mut self, a: &Self, b: &Self, meter: &mut Meter) -> Metered<()> {
        if a.is_zero() || b.is_zero() {
            return Ok(());
        }
        let mut total = product(&a.to_dyadic(), &b.to_dyadic(), meter)?;
        if !self.is_zero() {
            total = plus(&self.to_dyadic(), &total, meter)?;
        }
        match self {
            Self::Long(value) if total.to_i128().is_none() => **value = total,
            _ => *self = Self::from_whole(total),
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        let mut result = Self::ZERO;
        result.add_product(self, other, meter).map(|()| result)
    }

    /// The greatest common divisor of a positive integer and any other.
    pub(crate) fn gcd(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        if self.is_one() || other.is_zero() {
            return Ok(self.clone());
        }
        if let (Some(a), Some(b)) = (self.short(), other.short()) {
            meter.charge(10 + self.bits().min(other.bits()))?;
            let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
            let divisor = if (a | b) >> 64 == 0 { (a as u64).gcd(b as u64).into() } else { a.gcd(b) };
            return Ok(Self::new(divisor as i128));
        }
        let (a, b) = (self.to_dyadic(), other.to_dyadic());
        let odd = common_factor(&a, &b, u64::MAX, meter)?.map_or_else(Dyadic::one, |common| common.divisor);
        Ok(Self::from_whole(odd.scaled(a.lowest_exponent().min(b.lowest_exponent()))))
    }

    /// The quotient by a positive divisor of this integer.
    #[inline]
    pub(crate) fn exact_quotient(&self, divisor: &Self, meter: &mut Meter) -> Metered<Self> {
        Ok(match (self.short(), divisor.short()) {
            (Some(0), _) | (_, Some(1)) => self.clone(),
            (Some(a), Some(b)) => Self::new(a / b),
            _ => Self::from_whole(exact_quotient(&self.to_dyadic(), &divisor.to_dyadic(), meter)?),
        })
    }
}

#[inline(always)]
fn short_product(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

#[inline]
pub(super) fn zeros(len: usize) -> Coordinates {
    if len <= 4 {
        return Coordinates::from_buf_and_len([Whole::ZERO; 4], len);
    }
    Coordinates::from_vec(core::iter::repeat_with(|| Whole::ZERO).take(len).collect())
}

/// Without the zeros at its end.
#[inline]
pub(super) fn trimmed(vector: &[Whole]) -> &[Whole] {
    &vector[..vector.iter().rposition(|a| !a.is_zero()).map_or(0, |last| last + 1)]
}
