//! Looks for a real number in a number field, as an integer relation between it and the field's basis.

use alloc::vec;
use alloc::vec::Vec;

use dashu_base::Sign;
use dashu_int::IBig;

use super::lattice::{CONFIRMING_BITS, integer_relation};
use crate::trusted::bigfloat::{Backend, Dyadic, Magnitude, Tuned};
use crate::trusted::number::field::{Element, Field, Whole};
use crate::trusted::number::{Meter, Metered};

/// A search in this degree takes a good part of a second.
const MAX_DEGREE: usize = 72;
/// No relation is searched for whose coefficients together are longer.
const MAX_BITS: u64 = 1 << 14;

/// An element that agrees with a number to many more bits than it takes to write down.
///
/// The number's equation has coefficients of `height` bits, and `value_at` gives it to a given precision.
pub(crate) fn element_near(
    field: &Field,
    height: u64,
    meter: &mut Meter,
    value_at: impl Fn(u64, &mut Meter) -> Metered<Option<Dyadic>>,
) -> Metered<Option<Element>> {
    let count = field.degree() as u64 + 1;
    if field.degree() > MAX_DEGREE || field.depth() == 0 {
        return Ok(None);
    }
    let heights = height.saturating_add(field.height()).min(MAX_BITS);
    let bits = (count * (8 + count / 4 + heights)).min(MAX_BITS) + 2 * CONFIRMING_BITS as u64;
    // A search that the budget would cut short is not begun.
    meter.charge(2_000 + count * count * bits / 4)?;
    let precision = bits + 64 + 4 * heights;
    let Some(mut values) = basis_values(field, precision, meter)? else { return Ok(None) };
    let Some(target) = value_at(precision, meter)? else { return Ok(None) };
    values.push(target);
    let largest = values.iter().map(|x| Magnitude::of(x.leading()).exponent()).fold(0, i64::max);
    let scaled: Vec<IBig> = values.iter().map(|x| rounded(x, bits as i64 - largest)).collect();
    let Some(mut relation) = integer_relation(&scaled, meter)? else { return Ok(None) };
    let Some((sign, bottom)) = relation.pop().filter(|a| !a.is_zero()).map(IBig::into_parts) else {
        return Ok(None);
    };
    let whole = |a: IBig| Whole::from_whole(Dyadic::from_parts(a, 0));
    let element = Element::new(field, relation.into_iter().map(whole).collect(), whole(bottom.into()));
    Ok(Some(if sign == Sign::Positive { element.negated() } else { element }))
}

fn basis_values(field: &Field, precision: u64, meter: &mut Meter) -> Metered<Option<Vec<Dyadic>>> {
    let Some(step) = field.last_step() else { return Ok(Some(vec![Dyadic::one()])) };
    let Some(mut values) = basis_values(step.below(), precision, meter)? else { return Ok(None) };
    let Some(generator) = Element::generator(field).ball(precision, meter)? else { return Ok(None) };
    for lower in 0..field.degree() - step.below().degree() {
        meter.multiply(precision / 64, precision / 64)?;
        values.push(Tuned::new().mul(&values[lower], &generator.midpoint, precision as usize).value);
    }
    Ok(Some(values))
}

/// The integer nearest to `x 2^shift`.
fn rounded(x: &Dyadic, shift: i64) -> IBig {
    let (odd, exponent) = x.to_parts();
    match exponent.saturating_add(shift) {
        _ if odd.is_zero() => odd,
        up @ 0.. => odd << up as usize,
        down => ((odd >> (down.unsigned_abs() - 1).min(1 << 30) as usize) + IBig::ONE) >> 1,
    }
}
