//! Decimal digits of long integers, with one division and then only products (a scaled remainder tree).
//!
//! A piece `v` of `k` digits is held as a binary fraction `y = (v + t) / 10^k`. Its high half is then held by `y`
//! too, and its low half by the fractional part of `y * 10^(k/2)`. The offset `t` starts from 1/8 to 7/8, and
//! each of a few dozen truncations moves it by less than `2^-62`, so every digit is right.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::natural::Kernels;
use super::natural::linear::{add, split, subtract, wide};
use super::span::Span;
use crate::trusted::bigfloat::Dyadic;

/// Pieces of up to this many digits are multiplied out a limb at a time.
const LEAF_DIGITS: usize = 600;

/// Below this many digits, the division costs more than the tree saves.
const LEAST_DIGITS: usize = 1500;

/// The most digits that fit a limb.
const LIMB_DIGITS: usize = 19;

/// The decimal digits of `n`.
pub(crate) fn to_decimal(n: &UBig) -> String {
    // 0.30103 > log10(2)
    let digits = (n.bit_len() as u64 * 30_103 / 100_000) as usize + 1;
    if digits < LEAST_DIGITS {
        return n.to_string();
    }
    let depth = digits.div_ceil(LEAF_DIGITS).next_power_of_two().ilog2();
    let leaf = digits.div_ceil(1 << depth);
    let (mut powers, mut power) = (Vec::new(), Dyadic::from_parts(IBig::from(10).pow(leaf), 0));
    for _ in 0..depth {
        let square = power.product(&power);
        powers.push(core::mem::replace(&mut power, square));
    }

    let (kernels, mut fraction) = (Kernels::fastest(), vec![0; fraction_len(bits(&power))]);
    let centred = Dyadic::from_parts(IBig::from(n << 1) + 1, -1);
    let quotient = kernels.divide(&centred, &power, bits(&power) + 2).value;
    let unit = -64 * fraction.len() as i64;
    Span::of(&quotient).extract(&mut fraction, unit);

    let mut text = vec![0; leaf << depth];
    write(kernels, &mut text, &mut fraction, &powers);
    text.drain(..text.iter().take_while(|&&digit| digit == b'0').count());
    String::from_utf8(text).expect("digits are ASCII")
}

/// The length of a positive integer.
fn bits(n: &Dyadic) -> usize {
    Span::of(n).exponent() as usize + 1
}

/// The limbs that hold a piece below `2^bits`, with one to spare.
fn fraction_len(bits: usize) -> usize {
    bits.div_ceil(64) + 1
}

/// Fills `text` with the digits of the piece that `fraction` holds. The last power has half as many.
fn write(kernels: Kernels, text: &mut [u8], fraction: &mut [u64], powers: &[Dyadic]) {
    let Some((power, below)) = powers.split_last() else { return write_leaf(text, fraction) };
    let (whole_len, len) = (fraction.len(), fraction_len(bits(power)));
    let mut low = vec![0; len];
    let whole = Span { limbs: fraction, place: -(whole_len as i64) };
    kernels.window_at(&mut low, -(len as i64), whole, Span::of(power));

    // The offset of the high half is `low`, which may be near 0 or 1. Move it inwards, by 1/8 to 1/4.
    let (high, bit) = (&mut fraction[whole_len - len..], 64 * len - bits(power) - 2);
    let shift = if low[len - 1] >> 63 == 0 { add } else { subtract };
    shift(&mut high[bit / 64..], &[1 << (bit % 64)]);

    let (high_text, low_text) = text.split_at_mut(text.len() / 2);
    write(kernels, high_text, high, below);
    write(kernels, low_text, &mut low, below);
}

fn write_leaf(text: &mut [u8], fraction: &mut [u64]) {
    let mut remaining = text.len();
    for chunk in text.chunks_mut(LIMB_DIGITS) {
        // 10/3 > log2(10)
        let spare = fraction.len().saturating_sub(fraction_len(remaining * 10 / 3 + 1));
        let (scale, mut digits) = (10_u64.pow(chunk.len() as u32), 0);
        for limb in &mut fraction[spare..] {
            (digits, *limb) = split(wide(*limb, scale) + u128::from(digits));
        }
        for digit in chunk.iter_mut().rev() {
            (*digit, digits) = (b'0' + (digits % 10) as u8, digits / 10);
        }
        remaining -= chunk.len();
    }
}
