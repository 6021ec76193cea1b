//! Common factors of binary numbers. Powers of two are units among those, so only odd parts count.

use super::euclid::{SLACK_BITS, advance, divide, size};
use super::meter::{Meter, Metered};
pub(crate) use crate::trusted::bigfloat::Common;
use crate::trusted::bigfloat::Dyadic;

/// Above this length, a gcd begins with half gcds. Measured on random numbers.
const HALVING_BITS: u64 = 64 * 120;
/// Of a long gcd, this many bits of steps are first taken on the whole numbers, which often ends it.
const TRIAL_BITS: u64 = 256;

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
    let cost = |odd: u128| u64::from(140 - odd.leading_zeros());
    match (a.short_odd_part(), b.short_odd_part()) {
        (Some(x), Some(y)) => meter.charge(cost(x.min(y))).map(|()| Dyadic::short_common_factor(a, x, b, y)),
        (Some(odd), None) | (None, Some(odd)) if a.limb_count() + b.limb_count() <= UNEVEN_LIMBS => {
            meter.charge(20 + cost(odd))?;
            let is_first_short = a.bit_length() <= 128;
            let (long, short) = if is_first_short { (b, a) } else { (a, b) };
            let mut common = Dyadic::uneven_common_factor(long, short, odd);
            if let Some(common) = common.as_mut().filter(|_| is_first_short) {
                common.cofactors.swap(0, 1);
            }
            Ok(common)
        }
        _ => long_common_factor(a, b, patience, meter),
    }
}

/// Up to so many limbs in all, a number of two limbs is reduced against a longer one in registers.
const UNEVEN_LIMBS: u64 = 12;

#[inline]
fn long_common_factor(a: &Dyadic, b: &Dyadic, patience: u64, meter: &mut Meter) -> Metered<Option<Common>> {
    match a.bit_length().min(b.bit_length()) {
        ..=1 => Ok(None),
        bits @ ..=HALVING_BITS => by_lehmer(a, b, bits.saturating_sub(patience), meter),
        bits => very_long_common_factor(a, b, bits, patience, meter),
    }
}

/// Only the first remainder and the cofactors can be long work, so the steps are charged when they are known.
#[inline(never)]
fn by_lehmer(a: &Dyadic, b: &Dyadic, least_bits: u64, meter: &mut Meter) -> Metered<Option<Common>> {
    let (long, short) = (words(a).max(words(b)), words(a).min(words(b)));
    meter.divide(long - short + 1, short)?;
    Dyadic::common_factor(a, b, least_bits, |cost, divisor| {
        meter.charge(20 + cost)?;
        let len = (long + 1).saturating_sub(divisor as u64);
        if divisor == 0 { Ok(()) } else { meter.divide(len, len.min(divisor as u64)) }
    })
}

#[inline(never)]
fn very_long_common_factor(
    a: &Dyadic,
    b: &Dyadic,
    bits: u64,
    patience: u64,
    meter: &mut Meter,
) -> Metered<Option<Common>> {
    if patience <= TRIAL_BITS || a.bit_length().abs_diff(b.bit_length()) <= 4 * TRIAL_BITS {
        let common = by_lehmer(a, b, bits - patience.min(TRIAL_BITS), meter)?;
        if common.is_some() || patience <= TRIAL_BITS {
            return Ok(common);
        }
    }
    let Some(divisor) = by_halving([a, b], bits.saturating_sub(patience), meter)? else { return Ok(None) };
    let cofactors = [exact_quotient(a, &divisor, meter)?, exact_quotient(b, &divisor, meter)?];
    Ok(Some(Common { divisor, cofactors }))
}

/// The divisor alone.
fn by_halving(numbers: [&Dyadic; 2], least_bits: u64, meter: &mut Meter) -> Metered<Option<Dyadic>> {
    meter.write(words(numbers[0]).max(words(numbers[1])))?;
    let mut pair = numbers.map(odd_part);
    loop {
        if pair[0] < pair[1] {
            pair.swap(0, 1);
        }
        let [large, small] = &pair;
        let bits = size(small);
        if small.is_zero() {
            return Ok(Some(odd_part(large)).filter(|divisor| !divisor.is_one()));
        } else if bits < least_bits {
            return Ok(None);
        } else if bits <= HALVING_BITS {
            return Ok(by_lehmer(large, small, least_bits, meter)?.map(|common| common.divisor));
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
