//! Common factors of binary numbers. Powers of two are units among those, so only odd parts count.

use super::euclid::{SLACK_BITS, advance, divide, size};
use super::meter::{Meter, Metered};
use crate::trusted::bigfloat::Dyadic;

/// Above this length, a gcd begins with half gcds. Measured on random numbers.
const HALVING_BITS: u64 = 64 * 120;

/// Two numbers as `divisor * cofactors[0]` and `divisor * cofactors[1]`.
pub(crate) struct Common {
    /// An odd integer above 1.
    pub(crate) divisor: Dyadic,
    /// They keep the signs and the powers of two.
    pub(crate) cofactors: [Dyadic; 2],
}

/// The greatest odd common divisor of two numbers that are not zero, unless it is 1.
///
/// A divisor that is nearly as long as the shorter number is found in a few steps. The search may end with
/// `None` once the shorter number's cofactor is seen to have more than `patience` bits.
#[inline]
pub(crate) fn common_factor(
    a: &Dyadic,
    b: &Dyadic,
    patience: u64,
    meter: &mut Meter,
) -> Metered<Option<Common>> {
    debug_assert!(!a.is_zero() && !b.is_zero());
    let (Some(x), Some(y)) = (a.short_odd_part(), b.short_odd_part()) else {
        return long_common_factor(a, b, patience, meter);
    };
    meter.charge(u64::from(140 - x.min(y).leading_zeros()))?;
    Ok(Dyadic::short_common_factor(a, x, b, y).map(|(divisor, cofactors)| Common { divisor, cofactors }))
}

#[inline(never)]
fn long_common_factor(a: &Dyadic, b: &Dyadic, patience: u64, meter: &mut Meter) -> Metered<Option<Common>> {
    let (long, short) = if a.bit_length() >= b.bit_length() { (a, b) } else { (b, a) };
    let least_bits = short.bit_length().saturating_sub(patience);
    let divisor = match short.bit_length() {
        ..=1 => None,
        ..=HALVING_BITS => by_lehmer(long, short, least_bits, meter)?,
        _ => by_halving([long, short], least_bits, meter)?,
    };
    let Some(divisor) = divisor.filter(|divisor| !divisor.is_one()) else { return Ok(None) };
    let cofactors = [exact_quotient(a, &divisor, meter)?, exact_quotient(b, &divisor, meter)?];
    Ok(Some(Common { divisor, cofactors }))
}

/// Only the first remainder can be long work, so the rest is charged when its cost is known.
#[inline]
fn by_lehmer(long: &Dyadic, short: &Dyadic, least_bits: u64, meter: &mut Meter) -> Metered<Option<Dyadic>> {
    meter.multiply(words(long) - words(short) + 1, words(short))?;
    let mut cost = 0;
    let divisor = long.odd_gcd(short, least_bits, &mut cost);
    meter.charge(cost).map(|()| divisor)
}

#[inline(never)]
fn by_halving(numbers: [&Dyadic; 2], least_bits: u64, meter: &mut Meter) -> Metered<Option<Dyadic>> {
    meter.write(words(numbers[0]))?;
    let mut pair = numbers.map(odd_part);
    loop {
        if pair[0] < pair[1] {
            pair.swap(0, 1);
        }
        let [large, small] = &pair;
        let bits = size(small);
        if small.is_zero() {
            return Ok(Some(odd_part(large)));
        } else if bits < least_bits {
            return Ok(None);
        } else if bits <= HALVING_BITS {
            let is_longer = large.bit_length() >= small.bit_length();
            let (long, short) = if is_longer { (large, small) } else { (small, large) };
            return by_lehmer(long, short, least_bits, meter);
        }
        let floor = (bits - bits / 4).max(least_bits.saturating_sub(2 * SLACK_BITS));
        if size(large) > bits + 64 || advance(&mut pair, floor, meter)?.is_none() {
            pair[0] = divide(&pair[0], &pair[1], meter)?.1;
        }
    }
}

fn odd_part(x: &Dyadic) -> Dyadic {
    let odd = x.clone().scaled(-x.lowest_exponent());
    if odd.is_negative() { odd.negated() } else { odd }
}

/// `a / b`, where the odd part of `b` divides that of `a`.
#[inline]
pub(crate) fn exact_quotient(a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<Dyadic> {
    let len = words(a).saturating_sub(words(b)) + 1;
    meter.divide(len, len.min(words(b)))?;
    Ok(a.exact_quotient(b))
}

/// The length in 64-bit words, as the meter counts it.
#[inline]
pub(crate) fn words(x: &Dyadic) -> u64 {
    x.bit_length() / 64 + 1
}
