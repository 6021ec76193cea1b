//! Square roots of fractions in a field of cosines, from Gauss's sums.

use alloc::vec;

use crate::trusted::number::field::{Element, Field, Whole, cosine_sum};
use crate::trusted::number::{Meter, Metered};
use crate::trusted::polynomial::prime_divisors;

/// The root of `x` in the field of the denominator `q`. It is there exactly if `x` is a square times a square-free
/// `m` whose discriminant divides `2q`. `plain_root` finds the roots that are fractions.
pub(super) fn square_root(
    field: &Field,
    q: u32,
    x: &Element,
    plain_root: impl Fn(&Element, &mut Meter) -> Metered<Option<Element>>,
    meter: &mut Meter,
) -> Metered<Option<Element>> {
    let primes = prime_divisors(2 * q);
    for subset in 1..1_u32 << primes.len() {
        let m: u32 =
            (0..primes.len()).filter(|place| subset >> place & 1 == 1).map(|place| primes[place]).product();
        let (discriminant, terms) = if m % 4 == 1 { (m, m) } else { (4 * m, 2 * m) };
        if !(2 * q).is_multiple_of(discriminant) {
            continue;
        }
        let rest = x.product(&Element::fraction(Whole::ONE, Whole::new(m.into())), meter)?;
        let Some(factor) = plain_root(&rest, meter)? else { continue };
        // The root of m is the sum of the cosines of a^2 / discriminant turns.
        let mut weights = vec![0; q as usize + 1];
        for a in 0..terms {
            let multiple = a * a % discriminant * (2 * q / discriminant);
            weights[multiple.min(2 * q - multiple) as usize] += 1;
        }
        return cosine_sum(field, &weights, meter)?.product(&factor, meter).map(Some);
    }
    Ok(None)
}
