//! Common factors of binary numbers. Powers of two are units among those, so only odd parts count.

use dashu_base::Gcd;

use super::meter::{Meter, Metered};
use crate::trusted::bigfloat::Dyadic;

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
pub(crate) fn common_factor(
    a: &Dyadic,
    b: &Dyadic,
    patience: u64,
    meter: &mut Meter,
) -> Metered<Option<Common>> {
    let _ = patience;
    meter.gcd(words(a), words(b))?;
    let divisor = Dyadic::from_parts(a.to_parts().0.gcd(b.to_parts().0).into(), 0);
    if divisor.is_one() {
        return Ok(None);
    }
    let cofactors = [exact_quotient(a, &divisor, meter)?, exact_quotient(b, &divisor, meter)?];
    Ok(Some(Common { divisor, cofactors }))
}

/// `a / b`, where the odd part of `b` divides that of `a`.
pub(crate) fn exact_quotient(a: &Dyadic, b: &Dyadic, meter: &mut Meter) -> Metered<Dyadic> {
    meter.multiply(words(a).saturating_sub(words(b)) + 1, words(b))?;
    let ((top, up), (bottom, down)) = (a.to_parts(), b.to_parts());
    Ok(Dyadic::from_parts(top / bottom, up - down))
}

/// The length in 64-bit words, as the meter counts it.
#[inline]
pub(crate) fn words(x: &Dyadic) -> u64 {
    x.bit_length() / 64 + 1
}
