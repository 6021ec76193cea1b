//! Exact quotients of binary numbers, never reduced: for short operands a gcd costs more than it saves.

use core::cmp::Ordering;

use dashu_int::{IBig, Sign};
use dashu_ratio::RBig;

use crate::trusted::bigfloat::Dyadic;

#[derive(Clone, Debug, Default)]
pub(crate) struct Fraction {
    pub(crate) top: Dyadic,
    /// Not zero.
    pub(crate) bottom: Dyadic,
}

/// The number of bit positions from the lowest set bit of any of the numbers to the highest.
///
/// For the parts of fractions and of Möbius maps it is subadditive, up to a carry: it bounds the size of a
/// result before that is computed.
#[inline]
pub(crate) fn span<const N: usize>(numbers: [&Dyadic; N]) -> u64 {
    let (mut low, mut high) = (i64::MAX, i64::MIN);
    for number in numbers.into_iter().filter(|number| !number.is_zero()) {
        let lowest = number.lowest_exponent();
        (low, high) = (low.min(lowest), high.max(lowest + number.bit_length() as i64));
    }
    high.abs_diff(low)
}

/// `x y`, where either is often 1.
#[inline]
pub(crate) fn times(x: &Dyadic, y: &Dyadic) -> Dyadic {
    if y.is_one() {
        x.clone()
    } else if x.is_one() {
        y.clone()
    } else {
        x.product(y)
    }
}

/// `w x ± y z`.
#[inline]
pub(crate) fn cross([w, x]: [&Dyadic; 2], sign: Sign, [y, z]: [&Dyadic; 2]) -> Dyadic {
    // Shorter products allocate nothing.
    if (w.limb_count() + x.limb_count()).max(y.limb_count() + z.limb_count()) > 6 {
        Dyadic::sum_of_products(&[(Sign::Positive, w, x), (sign, y, z)])
    } else {
        times(w, x).signed_sum(sign, &times(y, z))
    }
}

impl Fraction {
    #[inline]
    pub(crate) fn whole(top: Dyadic) -> Self {
        Self { top, bottom: Dyadic::one() }
    }

    #[inline]
    pub(crate) fn span(&self) -> u64 {
        span([&self.top, &self.bottom])
    }

    pub(crate) fn sign(&self) -> Ordering {
        match (self.top.is_zero(), self.top.is_negative() == self.bottom.is_negative()) {
            (true, _) => Ordering::Equal,
            (false, true) => Ordering::Greater,
            (false, false) => Ordering::Less,
        }
    }

    #[inline]
    pub(crate) fn negated(self) -> Self {
        Self { top: self.top.negated(), bottom: self.bottom }
    }

    pub(crate) fn abs(self) -> Self {
        if self.sign().is_lt() { self.negated() } else { self }
    }

    #[inline]
    fn combined(&self, other: &Self, sign: Sign) -> Self {
        if self.bottom == other.bottom {
            return Self { top: self.top.signed_sum(sign, &other.top), bottom: self.bottom.clone() };
        }
        let top = cross([&self.top, &other.bottom], sign, [&other.top, &self.bottom]);
        Self::centred(top, times(&self.bottom, &other.bottom))
    }

    #[inline]
    pub(crate) fn sum(&self, other: &Self) -> Self {
        self.combined(other, Sign::Positive)
    }

    #[inline]
    pub(crate) fn difference(&self, other: &Self) -> Self {
        self.combined(other, Sign::Negative)
    }

    #[inline]
    pub(crate) fn product(&self, other: &Self) -> Self {
        Self::centred(times(&self.top, &other.top), times(&self.bottom, &other.bottom))
    }

    /// For a divisor that is not zero.
    #[inline]
    pub(crate) fn quotient(&self, other: &Self) -> Self {
        let (top, bottom) = (times(&self.top, &other.bottom), times(&self.bottom, &other.top));
        // With odd denominators, halving a fraction leaves it easy to add to others like it.
        let twos = bottom.lowest_exponent();
        Self { top: top.scaled(-twos), bottom: bottom.scaled(-twos) }
    }

    /// Takes out a large power of two that both parts share: squaring would double it every time.
    #[inline]
    pub(crate) fn centred(top: Dyadic, bottom: Dyadic) -> Self {
        match bottom.lowest_exponent() {
            -4096..=4096 => Self { top, bottom },
            drift => Self { top: top.scaled(-drift), bottom: bottom.scaled(-drift) },
        }
    }

    /// In lowest terms. It takes about `span` bits.
    pub(crate) fn to_rational(&self) -> RBig {
        let ((top, up), (bottom, down)) = (self.top.to_parts(), self.bottom.to_parts());
        if top == IBig::ZERO {
            return RBig::ZERO;
        }
        RBig::from_parts_signed(top << (up - down).max(0) as usize, bottom << (down - up).max(0) as usize)
    }
}
