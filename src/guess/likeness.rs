//! Which values look equal, going by their enclosures.

use crate::trusted::interval::{Enclosure, split};

/// Whether an enclosure gives a value to most of the bits of a double.
pub(crate) fn is_narrow(enclosure: Enclosure) -> bool {
    enclosure.excludes_zero() && enclosure.width_exponent() < enclosure.exponent().map(|top| top - 38)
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
