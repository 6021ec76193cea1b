//! Balls of a few limbs, with the length known to the compiler. They own no memory and are never exact.
//!
//! With `u = B^-N`, a ball stands for `(±M ± error * u) * 2^exponent`. The fraction `M = limbs * u` is in `[1/2, 1)`
//! or zero. Every operation adds at least one unit to the error, so a term that underflows there is covered.
//! One returns `None` where its operands are too coarse to show the value defined, or the error is out of range.

mod limbs;

use core::hint::select_unpredictable;

use dashu_int::Sign;

use super::natural::Kernels;
use super::natural::linear::{carrying, funnel};
use super::natural::schoolbook;
use super::seed;
use super::span::Span;
use crate::trusted::bigfloat::{Ball, Dyadic, Magnitude, RootKind};
use crate::trusted::interval::{integer_parts, power_of_two};
use limbs::{from_fn, high_product, high_row, raise, shifted_right};

/// Makes up for all the roundings of one formula for an error, which has fewer than 32.
const UP: f64 = 1.0 + power_of_two(-48);
/// Errors stay below 2 to this power, and so do the factors that scale them.
const RANGE: i64 = 1000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct FixedBall<const N: usize> {
    limbs: [u64; N],
    exponent: i64,
    error: f64,
    negative: bool,
}

/// The exact number `±limb / B * 2^exponent`. The limb is zero or has its top bit set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    limb: u64,
    exponent: i32,
    negative: bool,
}

impl Word {
    /// For a finite double.
    #[inline(always)]
    pub(crate) fn of_double(x: f64) -> Self {
        let (negative, significand, exponent) = integer_parts(x);
        Self { negative, ..Self::positive(significand, exponent) }
    }

    #[inline(always)]
    pub(crate) fn of_integer(x: i64) -> Self {
        Self { negative: x < 0, ..Self::positive(x.unsigned_abs(), 0) }
    }

    #[inline(always)]
    fn positive(significand: u64, exponent: i32) -> Self {
        let zeros = (significand | 1).leading_zeros();
        Self { limb: significand << zeros, exponent: exponent + 64 - zeros as i32, negative: false }
    }
}

impl<const N: usize> From<Word> for FixedBall<N> {
    #[inline(always)]
    fn from(Word { limb, exponent, negative }: Word) -> Self {
        Self {
            limbs: from_fn(|i| if i == N - 1 { limb } else { 0 }),
            exponent: exponent.into(),
            error: 0.0,
            negative,
        }
    }
}

/// At most the fraction whose top limb this is, and within `2^-53` of it.
#[inline(always)]
fn fraction(limb: u64) -> f64 {
    (limb >> 11) as i64 as f64 * power_of_two(-53)
}

impl<const N: usize> FixedBall<N> {
    const BITS: i64 = 64 * N as i64;
    /// At least `u`.
    const UNIT: f64 = power_of_two(if Self::BITS < RANGE { -Self::BITS } else { -RANGE });

    pub(crate) fn of_dyadic(x: &Dyadic) -> Self {
        if x.is_zero() {
            return Word::of_double(0.0).into();
        }
        let (exponent, mut limbs) = (Span::of(x).exponent() + 1, [0; N]);
        Span::of(x).extract(&mut limbs, exponent - Self::BITS);
        Self { limbs, exponent, error: 1.0, negative: x.is_negative() }
    }

    pub(crate) fn of_ball(ball: &Ball<Dyadic>) -> Option<Self> {
        let mut x = Self::of_dyadic(&ball.midpoint);
        if ball.radius.is_zero() {
            return Some(x);
        }
        let (radius, exponent) = ball.radius.parts();
        if ball.midpoint.is_zero() {
            x.exponent = exponent + Self::BITS;
        }
        let shift = exponent - x.exponent + Self::BITS;
        (shift < RANGE).then(|| Self { error: (1.0 + radius * power_of_two(shift.max(-RANGE))) * UP, ..x })
    }

    pub(crate) fn exported(&self) -> Ball<Dyadic> {
        let radius = Magnitude::new(self.error.max(1.0), self.exponent - Self::BITS);
        Ball { midpoint: self.midpoint(self.negative), radius }
    }

    fn midpoint(&self, negative: bool) -> Dyadic {
        Dyadic::from_limbs(negative, &self.limbs, -(N as i64)).scaled(self.exponent)
    }

    #[inline(always)]
    pub(crate) fn exponent(&self) -> i64 {
        self.exponent
    }

    /// At least `M`.
    #[inline(always)]
    fn upper(&self) -> f64 {
        self.lower() + power_of_two(-53)
    }

    /// At most `M`.
    #[inline(always)]
    fn lower(&self) -> f64 {
        fraction(self.limbs[N - 1])
    }

    /// The least magnitude in the ball, but for one rounding, if that is at least half of `M`.
    #[inline(always)]
    fn least(&self) -> Option<f64> {
        let radius = self.error * Self::UNIT;
        (2.0 * radius < self.lower()).then(|| self.lower() - radius)
    }

    /// For any limbs. The error is shifted along with them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn normalised(negative: bool, mut limbs: [u64; N], exponent: i64, error: f64) -> Option<Self> {
        let mut shift = if limbs[N - 1] == 0 { 64 * raise(&mut limbs) as i64 } else { 0 };
        let zeros = limbs[N - 1].leading_zeros() % 64;
        let limbs = from_fn(|i| funnel(limbs[i], if i == 0 { 0 } else { limbs[i - 1] }, zeros));
        shift += i64::from(zeros);
        // The error is at least one, so a shift that is cut short leaves it out of range.
        let error = error * UP * power_of_two(shift.min(RANGE));
        (error < power_of_two(RANGE)).then_some(Self { limbs, exponent: exponent - shift, error, negative })
    }

    #[inline(always)]
    pub(crate) fn negated(&self) -> Self {
        Self { negative: !self.negative, ..*self }
    }

    /// `||x| - |m|| <= |x - m|`, so the error stays.
    #[inline(always)]
    pub(crate) fn abs(&self) -> Self {
        Self { negative: false, ..*self }
    }

    /// Both terms are shifted so that the sum is below one, and each loses less than a unit by that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sum(&self, sign: Sign, other: &Self) -> Option<Self> {
        let (swaps, subtracts) = (other.exponent > self.exponent, sign == Sign::Negative);
        let (large, small) = select_unpredictable(swaps, (other, self), (self, other));
        let gap = large.exponent - small.exponent + 1;
        let (mut limbs, term) = (shifted_right(&large.limbs, 1), shifted_right(&small.limbs, gap));
        let cancels = (self.negative != other.negative) != subtracts;
        let (mask, mut carry) = (u64::from(cancels).wrapping_neg(), cancels);
        for i in 0..N {
            (limbs[i], carry) = carrying::<false>(limbs[i], term[i] ^ mask, carry);
        }
        let mut flips = cancels & !carry;
        let negative = (large.negative != (swaps & subtracts)) != flips;
        if flips {
            limbs.iter_mut().for_each(|limb| (*limb, flips) = carrying::<false>(!*limb, 0, flips));
        }
        let error = 0.5 * large.error + small.error * power_of_two(-gap.min(RANGE)) + 2.0;
        Self::normalised(negative, limbs, large.exponent + 1, error)
    }

    /// With midpoints `m`, `n`: `xy - mn = y(x - m) + m(y - n)`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn product(&self, other: &Self) -> Option<Self> {
        let error = (other.upper() + other.error * Self::UNIT) * self.error + self.upper() * other.error;
        let limbs = high_product(&self.limbs, &other.limbs);
        let (negative, exponent) = (self.negative != other.negative, self.exponent + other.exponent);
        Self::normalised(negative, limbs, exponent, error + (N + 1) as f64)
    }

    /// With midpoints `m`, `n`: `x/y - m/n = ((x - m) - (m/n)(y - n)) / y`. The limbs hold half of the quotient,
    /// which is below one. Halving `m` loses a unit of that, and the division less than one more.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn quotient(&self, other: &Self) -> Option<Self> {
        let (least, n) = (other.least()?, other.lower());
        let error = (self.error * n + self.upper() * other.error) / (2.0 * n * least) + 2.0;
        let (mut numerator, mut limbs) = ([[0; N], shifted_right(&self.limbs, 1)], [0; N]);
        schoolbook::divide(&mut limbs, numerator.as_flattened_mut(), &other.limbs);
        Self::normalised(self.negative != other.negative, limbs, self.exponent - other.exponent + 1, error)
    }

    /// [`Self::product`] in linear time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn times(&self, word: Word) -> Option<Self> {
        let error = self.error * (fraction(word.limb) + power_of_two(-53)) + 1.0;
        let exponent = self.exponent + i64::from(word.exponent);
        Self::normalised(self.negative != word.negative, high_row(&self.limbs, word.limb), exponent, error)
    }

    /// [`Self::quotient`] in linear time.
    #[inline(never)]
    pub(crate) fn over(&self, word: Word) -> Option<Self> {
        if word.limb == 0 {
            return None;
        }
        let mut numerator = [[0; N], shifted_right(&self.limbs, 1)];
        let numerator = &mut numerator.as_flattened_mut()[N - 1..];
        schoolbook::divide_by_limb(numerator, 0, word.limb);
        let (error, exponent) = (self.error / (2.0 * fraction(word.limb)) + 2.0, self.exponent + 1);
        let limbs = from_fn(|i| numerator[i]);
        Self::normalised(self.negative != word.negative, limbs, exponent - i64::from(word.exponent), error)
    }

    /// One over the square root of a positive word whose lowest bit is clear.
    #[inline(never)]
    pub(crate) fn inverse_sqrt_of(word: Word) -> Option<Self> {
        debug_assert!(!word.negative && word.limb != 0 && word.limb & 1 == 0);
        let odd = word.exponent & 1;
        let (limbs, error) = seed::of_one_limb(word.limb >> odd);
        Self::normalised(false, limbs, i64::from(1 - (word.exponent + odd) / 2), error)
    }

    /// For a degree of at least 2. With `t` the least magnitude in the ball, the root moves by at most
    /// `(m - t) / (degree * t)` of itself, by Bernoulli's inequality.
    pub(crate) fn root(&self, degree: u32) -> Option<Self> {
        let least = self.least().filter(|_| !self.negative || !degree.is_multiple_of(2))?;
        let root = if degree == 2 && 64 * N < seed::MOST_BITS {
            self.short_sqrt()?
        } else {
            // Computing the root and cutting it lose a unit each.
            let root = Kernels::fastest().root(&self.midpoint(Dyadic::POSITIVE), degree, 64 * N + 1).value;
            Self { error: 2.0, ..Self::of_dyadic(&root) }
        };
        let error = (root.upper() * self.error / (f64::from(degree) * least) + root.error) * UP;
        (error < power_of_two(RANGE)).then_some(Self { error, negative: self.negative, ..root })
    }

    /// The square root of a midpoint's magnitude that is not zero. It is that of `M` or `M/2`, which is below one.
    fn short_sqrt(&self) -> Option<Self> {
        const SPARED_BITS: usize = 6;
        let (odd, mut limbs) = (self.exponent & 1, [0; N]);
        let halved = shifted_right(&self.limbs, odd);
        let radicand = Span { limbs: &halved, place: -(N as i64) };
        seed::write_root(&mut limbs, -Self::BITS, radicand, RootKind::Direct, 64 * N - SPARED_BITS);
        // Halving and rounding down lose less than a unit each.
        Self::normalised(false, limbs, (self.exponent + odd) / 2, f64::from(2 + (1 << SPARED_BITS)))
    }
}
