//! Decimal digits of long integers, by halving them with precomputed powers of ten and their reciprocals.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::natural::Kernels;
use super::span::Span;
use crate::bigfloat::Dyadic;
use crate::bigfloat::dyadic::integer_from_limbs;

/// Pieces of up to this many digits are left to dashu.
const LEAF_DIGITS: usize = 300;

/// Below this many digits, the table costs more than it saves.
const LEAST_DIGITS: usize = 4000;

/// `10^digits` and a lower bound on its reciprocal, within a relative `1 / (4 * 10^digits)`.
struct Level {
    digits: usize,
    power: Dyadic,
    reciprocal: Dyadic,
}

/// The decimal digits of `n`.
pub(crate) fn to_decimal(n: &UBig) -> String {
    // 0.30103 > log10(2)
    let digits = (n.bit_len() as u64 * 30_103 / 100_000) as usize + 1;
    if digits < LEAST_DIGITS {
        return n.to_string();
    }
    let depth = digits.div_ceil(LEAF_DIGITS).next_power_of_two().ilog2();
    let leaf = digits.div_ceil(1 << depth);
    let mut levels: Vec<Level> = Vec::new();
    for level in 0..depth {
        let power = match levels.last() {
            Some(below) => below.power.product(&below.power),
            None => Dyadic::from_parts(IBig::from(10).pow(leaf), 0),
        };
        let reciprocal = Kernels::Fastest.reciprocal_lower(&power, bits(&power) + 2);
        levels.push(Level { digits: leaf << level, power, reciprocal });
    }
    let mut text = String::with_capacity(digits);
    write(&mut text, &Dyadic::from_parts(n.clone().into(), 0), &levels, 0);
    text
}

/// The length of a positive integer.
fn bits(n: &Dyadic) -> usize {
    Span::of(n).exponent() as usize + 1
}

/// Appends the digits of `n`, which is below the square of the last power, padded with zeros to `width`.
fn write(text: &mut String, n: &Dyadic, levels: &[Level], width: usize) {
    let Some((level, below)) = levels.split_last().filter(|_| !n.is_zero()) else {
        let digits = (integer_from_limbs(n.limbs()) << (64 * n.place() as usize)).to_string();
        text.extend(core::iter::repeat_n('0', width.saturating_sub(digits.len())));
        return text.push_str(&digits);
    };
    // The estimate is short of `n / power < power` by less than one, so its floor needs at most one correction.
    let estimate = Kernels::Fastest.multiply(n, &level.reciprocal, bits(&level.power) + 2).value;
    let whole = Span::of(&estimate).truncated(0);
    let mut quotient = Dyadic::from_limbs(false, whole.limbs, whole.place);
    let mut remainder = n.difference(&quotient.product(&level.power));
    if remainder >= level.power {
        (quotient, remainder) = (quotient.sum(&Dyadic::one()), remainder.difference(&level.power));
    }
    if width == 0 && quotient.is_zero() {
        return write(text, &remainder, below, 0);
    }
    write(text, &quotient, below, width / 2);
    write(text, &remainder, below, level.digits);
}
