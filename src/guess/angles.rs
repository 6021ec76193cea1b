//! Recognises a polynomial's root as the cosine or tangent of a fraction of pi. Those have a field in which all their
//! relatives are at hand, so no lattice has to be reduced for them.

use alloc::vec;
use core::f64::consts::PI;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::field::{Element, Field, Whole, cosine_sum, cyclotomic_field};
use crate::trusted::number::{Meter, Metered};

const MAX_DENOMINATOR: u32 = 2048;
/// Far above the error of an angle in doubles, and far below the gaps between such fractions.
const TOLERANCE: f64 = 1e-12;

/// An element close to `scale * root`, which is an algebraic integer as twice a cosine is.
pub(crate) fn element_at_angle(root: &Dyadic, scale: &Whole, meter: &mut Meter) -> Metered<Option<Element>> {
    meter.charge(300)?;
    let (x, factor) = (root.enclosure().to_interval().lo, scale.enclosure().to_interval().lo);
    if let Some((p, q)) = fraction_of_pi(libm::acos(x * factor / 2.0))
        && let Some(field) = field_for(q, meter)?
    {
        let cosine = cosine(&field, p, meter)?;
        return cosine.sum(&cosine, meter).map(Some);
    }
    let Some((p, q)) = fraction_of_pi(libm::atan(x.abs())) else { return Ok(None) };
    // The sine is the cosine of the rest of a right angle.
    let (p, q) = if q.is_multiple_of(2) { (p, q) } else { (2 * p, 2 * q) };
    let Some(field) = field_for(q, meter)? else { return Ok(None) };
    let Some(secant) = cosine(&field, p, meter)?.inverse(meter)? else { return Ok(None) };
    let tangent = cosine(&field, (q / 2).abs_diff(p), meter)?.product(&secant, meter)?;
    let size = tangent.product(&scale.clone().into(), meter)?.reduced(meter)?;
    Ok(Some(if x < 0.0 { size.negated() } else { size }))
}

/// The `k` for which a value looks like `cos(k pi / q)`.
pub(crate) fn multiple_of_angle(cosine: Enclosure, q: u128) -> Option<u128> {
    let (cosine, step) = (cosine.to_interval().lo, PI / q as f64);
    let k = libm::round(libm::acos(cosine) / step);
    ((libm::cos(k * step) - cosine).abs() < TOLERANCE).then_some(k as u128)
}

fn field_for(denominator: u32, meter: &mut Meter) -> Metered<Option<Field>> {
    if denominator < 7 { Ok(None) } else { cyclotomic_field(denominator.into(), meter) }
}

fn cosine(field: &Field, multiple: u32, meter: &mut Meter) -> Metered<Element> {
    let mut weights = vec![0; multiple as usize];
    weights.push(1);
    cosine_sum(field, &weights, meter)
}

/// The `p` and `q` of an angle `p pi / q` from zero to pi, by its continued fraction.
fn fraction_of_pi(angle: f64) -> Option<(u32, u32)> {
    let share = angle / PI;
    let (mut rest, mut earlier, mut latest) = (share, (1.0, 0.0), (0.0, 1.0));
    // A share that is not a number ends the loop too.
    while latest.1 <= f64::from(MAX_DENOMINATOR) {
        if (share - latest.0 / latest.1).abs() < TOLERANCE {
            return Some((latest.0 as u32, latest.1 as u32));
        }
        let whole = libm::floor(1.0 / rest);
        rest = 1.0 / rest - whole;
        (earlier, latest) = (latest, (whole * latest.0 + earlier.0, whole * latest.1 + earlier.1));
    }
    None
}
