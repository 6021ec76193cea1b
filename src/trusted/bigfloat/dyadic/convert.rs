//! Conversions between [`Dyadic`], doubles and dashu's integers.

use dashu_int::{IBig, Sign, UBig, Word};

use super::Dyadic;
use crate::trusted::interval::integer_parts;

const WORDS_PER_LIMB: usize = (u64::BITS / Word::BITS) as usize;

impl Dyadic {
    /// `significand * 2^exponent`.
    ///
    /// # Panics
    ///
    /// If the exponent of a number other than zero is beyond `±2^62`, twice what a [`Backend`](crate::Backend)
    /// can meet.
    ///
    /// ```
    /// use truereal::{Dyadic, IBig};
    ///
    /// assert_eq!(Dyadic::from_parts(IBig::from(12), -5).to_parts(), (IBig::from(3), -3));
    /// ```
    pub fn from_parts(significand: IBig, exponent: i64) -> Self {
        assert!(exponent.unsigned_abs() <= 1 << 62 || significand.is_zero(), "the exponent is beyond ±2^62");
        let (sign, words) = significand.as_sign_words();
        let len = words.len().div_ceil(WORDS_PER_LIMB);
        Self::build(sign == Sign::Negative, len, 0, |limbs| write_limbs(limbs, words)).scaled(exponent)
    }

    /// The odd significand and the exponent of `significand * 2^exponent`, or `(0, 0)` for zero.
    pub fn to_parts(&self) -> (IBig, i64) {
        let exponent = self.lowest_exponent();
        let magnitude = integer_from_limbs(self.limbs()) >> (exponent & 63) as usize;
        let sign = if self.is_negative() { Sign::Negative } else { Sign::Positive };
        (IBig::from_parts(sign, magnitude), exponent)
    }

    /// `significand * 2^exponent`.
    #[inline]
    pub(crate) fn from_word(significand: i64, exponent: i64) -> Self {
        let shifted = u128::from(significand.unsigned_abs()) << (exponent & 63);
        Self::from_two_limbs(significand < 0, shifted, exponent >> 6)
    }

    /// The same for two words.
    #[inline]
    pub(crate) fn from_double_word(significand: i128, exponent: i64) -> Self {
        let Some(zeros) = core::num::NonZero::new(significand).map(|x| x.trailing_zeros()) else {
            return Self::zero();
        };
        Self::from_odd_pair(significand < 0, significand.unsigned_abs() >> zeros, exponent + i64::from(zeros))
    }

    #[inline]
    pub(crate) fn from_i128(value: i128) -> Self {
        Self::from_two_limbs(value < 0, value.unsigned_abs(), 0)
    }

    /// The value, if it is whole and below `2^127` in magnitude.
    #[inline]
    pub(crate) fn to_i128(&self) -> Option<i128> {
        let magnitude = match (self.limbs(), self.place()) {
            ([], _) => 0,
            (&[low], 0) => u128::from(low),
            (&[high], 1) => u128::from(high) << 64,
            (&[low, high], 0) => u128::from(high) << 64 | u128::from(low),
            _ => return None,
        };
        i128::try_from(magnitude).ok().map(|value| if self.is_negative() { -value } else { value })
    }

    /// The value of a finite double.
    #[inline]
    pub(crate) fn from_f64(x: f64) -> Self {
        debug_assert!(x.is_finite());
        let (negative, significand, exponent) = integer_parts(x);
        let exponent = i64::from(exponent);
        Self::from_two_limbs(negative, u128::from(significand) << (exponent & 63), exponent >> 6)
    }
}

#[allow(clippy::useless_conversion, reason = "a word has 32 bits on some targets")]
fn write_limbs(limbs: &mut [u64], words: &[Word]) {
    for (limb, chunk) in limbs.iter_mut().zip(words.chunks(WORDS_PER_LIMB)) {
        *limb = chunk.iter().zip(0..).fold(0, |limb, (&word, i)| limb | u64::from(word) << (i * Word::BITS));
    }
}

fn integer_from_limbs(limbs: &[u64]) -> UBig {
    if WORDS_PER_LIMB == 1 || cfg!(target_endian = "little") {
        return UBig::from_words(bytemuck::cast_slice(limbs));
    }
    let bytes: alloc::vec::Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    UBig::from_le_bytes(&bytes)
}
