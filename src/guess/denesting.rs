//! Odd roots of sums of two square roots.

use dashu_base::UnsignedAbs;

use super::integers::exact_root;
use super::likeness::simple_fraction;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Meter, Metered, Rational};

/// The coefficients of two monomials `x` and `y` whose sum seems to be an odd root of `u + v`.
///
/// `norm` is `u^2 - v^2`. Its root is then `x^2 - y^2`, which gives enclosures of `x` and `y`.
pub(crate) fn odd_root(
    mut norm: Rational,
    degree: u32,
    radicand: Enclosure,
    [first, second]: [Enclosure; 2],
    meter: &mut Meter,
) -> Metered<Option<[Rational; 2]>> {
    norm.reduce(meter)?;
    for (odd, twos) in [norm.top().to_parts(), norm.bottom().to_parts()] {
        if twos % i64::from(degree) != 0 || exact_root(&odd.unsigned_abs(), degree, meter)?.is_none() {
            return Ok(None);
        }
    }
    meter.charge(10_000)?;
    let sum = radicand.root(degree);
    let difference = norm.enclosure().root(degree) / sum;
    let half = |twice: Enclosure| simple_fraction(twice * Enclosure::point(0.5)).as_ref().map(Rational::from);
    Ok(half((sum + difference) / first).zip(half((sum - difference) / second)).map(Into::into))
}
