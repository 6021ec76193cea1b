//! What values look like, going by their enclosures.

use dashu_base::BitTest;
use dashu_ratio::RBig;

use crate::trusted::interval::{Enclosure, Interval, split};

/// Whether an enclosure gives a value to most of the bits of a double.
pub(crate) fn is_narrow(enclosure: Enclosure) -> bool {
    has_bits(enclosure, 38)
}

pub(crate) fn has_bits(enclosure: Enclosure, bits: i64) -> bool {
    enclosure.excludes_zero() && enclosure.width_exponent() < enclosure.exponent().map(|top| top - bits)
}

/// The first 28 bits and the exponent of a magnitude. Equal values nearly always get the same, so they serve
/// as a hash.
pub(crate) fn leading_bits(enclosure: Enclosure) -> Option<(u64, i64)> {
    is_narrow(enclosure).then(|| {
        let (size, scale) = enclosure.magnitude();
        let (mantissa, exponent) = split(size);
        (mantissa.to_bits() >> 24, exponent + scale)
    })
}

/// The simplest fraction in an enclosure, if it is too simple to be there by chance.
pub(crate) fn simple_fraction(enclosure: Enclosure) -> Option<RBig> {
    let Interval { lo, hi } = enclosure.to_interval();
    let guess = RBig::simplest_in(lo.next_down().try_into().ok()?, hi.next_up().try_into().ok()?);
    (guess.numerator().bit_len() + guess.denominator().bit_len() <= 44).then_some(guess)
}
