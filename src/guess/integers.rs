//! Metered arithmetic on positive integers.

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use crate::trusted::number::{Meter, Metered};

/// The length in 64-bit words, whatever the machine's word, so that costs are the same everywhere.
#[inline]
pub(super) fn words(integer: &impl BitTest) -> u64 {
    integer.bit_len() as u64 / 64 + 1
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

/// Divides out a divisor as often as possible, and counts how often.
pub(super) fn remove(integer: &mut UBig, divisor: &UBig, meter: &mut Meter) -> Metered<u64> {
    meter.multiply(words(integer), words(integer))?;
    if let (Ok(mut word), Ok(divisor @ 2..)) = (u64::try_from(&*integer), u64::try_from(divisor)) {
        let mut count = 0;
        while word.is_multiple_of(divisor) {
            (word, count) = (word / divisor, count + 1);
        }
        *integer = word.into();
        return Ok(count);
    }
    Ok(integer.remove(divisor).unwrap_or(0) as u64)
}

/// The root of a positive integer, if it is an integer too.
pub(super) fn exact_root(n: &UBig, degree: u32, meter: &mut Meter) -> Metered<Option<UBig>> {
    if n.bit_len() <= degree as usize {
        return Ok(n.is_one().then_some(UBig::ONE));
    }
    // Newton's method starts up to a factor of two away, and needs about `degree` steps from there.
    let steps = if degree == 2 { 2 } else { u64::from(degree) + 2 * u64::from(n.bit_len().ilog2()) };
    (0..steps).try_for_each(|_| meter.multiply(words(n), words(n)))?;
    let root = n.nth_root(degree as usize);
    Ok((root.pow(degree as usize) == *n).then_some(root))
}
