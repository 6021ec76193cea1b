//! Metered arithmetic on the positive integers of a basis.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Meter, Metered};

/// The length in 64-bit words, whatever the machine's word, so that costs are the same everywhere.
#[inline]
pub(super) fn words(integer: &UBig) -> u64 {
    integer.bit_len() as u64 / 64 + 1
}

pub(in crate::trusted::prove::algebra) fn odd_part(x: &Dyadic) -> UBig {
    x.to_parts().0.unsigned_abs()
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

/// Of an integer above 1, by trial division.
pub(in crate::trusted::prove::algebra) fn least_prime_factor(
    integer: u64,
    meter: &mut Meter,
) -> Metered<u64> {
    let mut prime = 2;
    while !integer.is_multiple_of(prime) {
        meter.charge(5)?;
        prime = if prime > integer / prime { integer } else { prime + 1 };
    }
    Ok(prime)
}

/// Divides out a divisor as often as possible, and counts how often.
pub(super) fn remove(integer: &mut UBig, divisor: &UBig, meter: &mut Meter) -> Metered<u64> {
    meter.multiply(words(integer), words(integer))?;
    Ok(integer.remove(divisor).unwrap_or(0) as u64)
}

/// The root of a positive integer, if it is an integer too.
pub(in crate::trusted::prove::algebra) fn exact_root(
    integer: &UBig,
    degree: u32,
    meter: &mut Meter,
) -> Metered<Option<UBig>> {
    let length = words(integer);
    if u64::from(degree) >= 64 * length {
        return Ok(None);
    }
    // Newton's method takes a step for each doubling of the length, and up to `degree` steps to start.
    for _ in 0..if degree == 2 { 2 } else { degree.saturating_add(20) } {
        meter.multiply(length, length)?;
    }
    let root = integer.nth_root(degree as usize);
    Ok((root.pow(degree as usize) == *integer).then_some(root))
}
