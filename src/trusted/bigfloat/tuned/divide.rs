//! Quotients: limb by limb if they or their divisors are short, else block by block with a reciprocal.

use dashu_int::Sign;

use super::natural::linear::{add, subtract};
use super::natural::scratch::with_scratch;
use super::natural::{Kernels, schoolbook};
use super::span::{Span, place_of};
use super::sum::{exact_sum, rounded};
use crate::trusted::bigfloat::{Dyadic, Rounded};

/// Dividends of up to this many bits are tested for a quotient that ends.
const SHORT_DIVIDEND: u64 = 64 * 20;

/// Quotients of two short numbers are worth a reciprocal from this many bits on.
const LEAST_SHORT_BLOCKS: usize = 64 * 160;

impl Kernels {
    /// `a / b` within a relative `2^-precision`, for `b != 0`.
    pub(super) fn divide(self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        assert!(!b.is_zero(), "division by zero");
        let negative = a.is_negative() != b.is_negative();
        let (a_bits, b_bits) = (a.bit_length(), b.bit_length());
        if a_bits == 0 || b_bits == 1 {
            let Rounded { value, exact } = rounded(Span::of(a), negative, precision);
            return Rounded { value: value.scaled(-b.lowest_exponent()), exact };
        }
        // A quotient that ends is no longer than the dividend. Look for it first where that costs little.
        if b_bits <= a_bits && 4 * a_bits + 256 <= precision as u64 && a_bits <= SHORT_DIVIDEND {
            let short = self.by_limbs(a, b, a_bits as usize);
            if short.exact {
                return short;
            }
        }
        // Where both are short, so is every remainder, and a block of any length is a long-by-short product.
        let short = 8 * a_bits.max(b_bits) <= precision as u64 && precision > LEAST_SHORT_BLOCKS;
        let schoolbook_divisor = if short { 1 } else { self.thresholds.schoolbook_divisor as u64 };
        if precision <= 64 * self.thresholds.schoolbook_quotient || b_bits <= 64 * schoolbook_divisor {
            return self.by_limbs(a, b, precision);
        }
        let block = self.block_bits(if short { precision as u64 / 5 } else { b_bits }, precision);
        let reciprocal = self.reciprocal_lower(b, block);
        Rounded { value: self.by_blocks(a, b, &reciprocal, block, precision), exact: false }
    }

    /// How many bits of the quotient to find at a time: about `wanted`, in equal blocks.
    fn block_bits(self, wanted: u64, precision: usize) -> usize {
        let least = 64 * self.thresholds.division_block;
        let block = (wanted.min(precision as u64 / 3) as usize).max(least);
        (precision + 4).div_ceil((precision / block).max(2)) + 1
    }

    /// `y` with `(1 - 2^-precision) / |b| <= |y| <= 1 / |b|`. Dividing one by blocks is Newton's iteration.
    pub(super) fn reciprocal_lower(self, b: &Dyadic, precision: usize) -> Dyadic {
        // With e = 2^-precision and 2^E <= |y| < 2^(E + 1), the error is at most e/8 * 1/|b| < e/2 * 2^E.
        // Taking the latter away leaves an error of at most e/8 + (9/8) * e/2 < e.
        let y = self.divide(&Dyadic::one(), b, precision + 3).value;
        let exponent = Span::of(&y).exponent() - precision as i64 - 1;
        exact_sum(
            &y,
            Sign::Negative,
            &Dyadic::from_two_limbs(y.is_negative(), 1 << (exponent & 63), place_of(exponent)),
        )
    }

    /// Long division in which each block of the quotient is the remainder times `reciprocal`, which is
    /// [`Self::reciprocal_lower`] to `block` bits.
    #[inline(never)]
    pub(super) fn by_blocks(
        self,
        a: &Dyadic,
        b: &Dyadic,
        reciprocal: &Dyadic,
        block: usize,
        precision: usize,
    ) -> Dyadic {
        let (x, divisor, y, block) = (Span::of(a), Span::of(b), Span::of(reciprocal), block as i64);
        // Throughout, remainder/divisor <= 2^bound. The quotient exceeds 2^(bound - 2) of the first bound, so
        // it may be off by 2^(goal + 1): half for the last remainder and half for the remainders' rounding.
        let mut bound = x.exponent() - divisor.exponent() + 1;
        let goal = bound - precision as i64 - 3;
        let steps = (bound - goal + block - 2) / (block - 1);
        // Truncating the dividend and each step's product moves the remainder by less than 2 * steps units.
        let low = place_of(goal + divisor.exponent() - i64::from(steps.ilog2()) - 3);
        let place = place_of(goal - 3);
        let len = (place_of(bound + 1) + 1 - place) as usize;
        let (remainder_len, piece_len) = ((x.end() - low) as usize, place_of(block) as usize + 4);
        let mut divide = |quotient: &mut [u64], scratch: &mut [u64]| {
            let (mut remainder, rest) = scratch.split_at_mut(remainder_len);
            let (product, piece) = rest.split_at_mut(remainder_len);
            let kept = x.truncated(low);
            let mut zeros = (kept.place - low) as usize;
            remainder[zeros..].copy_from_slice(kept.limbs);
            loop {
                // The piece is too small by at most 2^(bound - block) for the reciprocal and 2 * B^cut for
                // the window. The rounding of the remainder adds less than 2^(goal - 2) to that.
                let next = (bound - block + 1).max(goal);
                let cut = place_of(next - 3);
                let piece = &mut piece[..(place_of(bound) + 1 - cut) as usize];
                self.window_at(
                    piece,
                    cut,
                    Span { limbs: remainder, place: low }.truncated(low + zeros as i64),
                    y,
                );
                add(&mut quotient[(cut - place) as usize..], piece);
                if next == goal {
                    break;
                }
                bound = next;
                // The new remainder is at most 2^bound * divisor and not negative, as both windows are
                // too small. So the limbs above that cancel and need not be computed.
                let len = remainder.len().min((place_of(bound + divisor.exponent()) + 1 - low) as usize);
                remainder = &mut remainder[..len];
                let start = ((cut + divisor.place - low).max(0) as usize).min(len);
                let product = &mut product[start..len];
                self.window_at(product, low + start as i64, Span { limbs: piece, place: cut }, divisor);
                subtract(&mut remainder[start..], product);
                zeros = zeros.min(start);
            }
        };
        Dyadic::build(a.is_negative() != b.is_negative(), len, place, |quotient| {
            with_scratch(2 * remainder_len + piece_len, |scratch| divide(quotient, scratch));
        })
    }

    /// Schoolbook division of non-zero numbers. It finds every quotient that ends within `precision` bits, if
    /// the operands do too.
    #[inline(never)]
    fn by_limbs(self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        let (x, y) = (Span::of(a), Span::of(b));
        // The quotient lies between 2^(E - 1) and 2^(E + 1). With e = 2^-precision, truncating it and the dividend
        // loses less than B^place <= e * 2^(E - 1). Truncating the divisor gains less than e/2, and the
        // partial products that are left out gain far less.
        let exponent = x.exponent() - y.exponent();
        let place = place_of(exponent - 1 - precision as i64);
        let len = (place_of(exponent) + 1 - place) as usize;
        let divisor_len = b.bit_length().min(precision as u64 + 2).div_ceil(64) as usize;
        let unit = y.exponent() + 1 - 64 * divisor_len as i64;
        let whole = unit <= b.lowest_exponent() && unit + 64 * place <= a.lowest_exponent();
        // The divisor stays at least its power of two, so the quotient stays below 2^(E + 1) <= B^(place + len).
        let mut ends = false;
        let value = Dyadic::build(a.is_negative() != b.is_negative(), len + 1, place, |quotient| {
            ends = if divisor_len == 1 {
                let mut divisor = [0];
                y.extract(&mut divisor, unit);
                x.extract(quotient, unit + 64 * place);
                let zeros = place_of(a.lowest_exponent() - unit) - place;
                schoolbook::divide_by_limb(quotient, zeros.max(0) as usize, divisor[0])
            } else {
                with_scratch(len + 2 * divisor_len, |scratch| {
                    let (divisor, dividend) = scratch.split_at_mut(divisor_len);
                    y.extract(divisor, unit);
                    x.extract(dividend, unit + 64 * place);
                    self.divide_limbs(quotient, dividend, divisor)
                })
            };
        });
        Rounded { value, exact: whole && ends }
    }
}
