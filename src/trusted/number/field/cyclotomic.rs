//! Cosines of fractions of pi, in fields where they need no guess.
//!
//! The field of the denominator `q` is one step over the fractions, with the generator `g = 2 cos(pi / q)`. It holds
//! the cosine of every multiple of that angle: `C_k = 2 cos(k pi / q)` obeys `C_(k+1) = g C_k - C_(k-1)`.

use alloc::sync::{Arc, Weak};
use alloc::vec;

use dashu_base::Gcd;

use super::element::Element;
use super::integer::{Coordinates, Whole, trimmed};
use super::recent::Recent;
use super::tower::{Adjunction, Extension, Field, MAX_DEGREE, Origin};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::meter::{Meter, Metered};
use crate::trusted::polynomial::{Angle, IsolatedRoot, polynomial_of_twice_cosine, totient};

/// Every larger denominator has a degree above [`MAX_DEGREE`].
const MAX_DENOMINATOR: u128 = 8 * MAX_DEGREE as u128;
/// Nanoseconds for the first bits of a generator, and for its polynomial per square of the degree.
const FIELD_COST: (u64, u64) = (15_000, 25);

/// The fields that are in use, by their denominators.
static FIELDS: Recent<(u32, Option<Weak<Extension>>), 32> = Recent::new();

/// The `q` of a field that is one step with the generator `2 cos(pi / q)`.
pub(crate) fn cyclotomic_denominator(field: &Field) -> Option<u32> {
    let Origin::Isolated { root, scale, .. } = field.last_step().filter(|_| field.depth() == 1)?.origin()
    else {
        return None;
    };
    let angle = root.angle().filter(|angle| angle.numerator() == 1 && scale.short() == Some(2))?;
    angle.denominator().try_into().ok()
}

/// The sum of `weights[k] cos(k pi / q)` in the field of the denominator `q`, by Clenshaw's recurrence.
pub(crate) fn cosine_sum(field: &Field, weights: &[i32], meter: &mut Meter) -> Metered<Element> {
    let generator = Element::generator(field);
    let zero = || Element::from(Whole::ZERO);
    // With b_k = w_k + g b_(k+1) - b_(k+2), the sum of w_k C_k is 2 b_0 - g b_1.
    let (mut first, mut second) = (zero(), zero());
    for &weight in weights.iter().rev() {
        let next = first.product(&generator, meter)?.difference(&second, meter)?;
        (first, second) = (next.sum(&Whole::new(weight.into()).into(), meter)?, first);
    }
    let half = Element::fraction(Whole::ONE, Whole::new(2));
    first.difference(&second.product(&generator, meter)?.product(&half, meter)?, meter)?.reduced(meter)
}

/// A cosine in the first step of `field`, or in its own field if there is no step. `None` if it is not there.
pub(super) fn cosine_in(field: &Field, root: &IsolatedRoot, meter: &mut Meter) -> Metered<Option<Element>> {
    let Some(angle) = root.angle() else { return Ok(None) };
    let home = match field.depth() {
        0 => cyclotomic_field(angle.denominator(), meter)?,
        _ => Some(first_step(field).clone()),
    };
    let Some((q, home)) = home.and_then(|home| Some((u128::from(cyclotomic_denominator(&home)?), home)))
    else {
        return Ok(None);
    };
    if !q.is_multiple_of(angle.denominator()) {
        return Ok(None);
    }
    let mut weights = vec![0; (q / angle.denominator() * angle.numerator()) as usize];
    weights.push(1);
    cosine_sum(&home, &weights, meter).map(Some)
}

/// The field that holds all cosines of two towers, if they have any and it is not too large.
pub(super) fn field_of_cosines(towers: [&Field; 2], meter: &mut Meter) -> Metered<Option<Field>> {
    let mut angles = towers.into_iter().flat_map(Field::levels).filter_map(|(_, step)| match step.origin() {
        Origin::Isolated { root, .. } => root.angle(),
        Origin::Radical => None,
    });
    let common =
        angles.try_fold(1_u128, |q, angle| (q / q.gcd(angle.denominator())).checked_mul(angle.denominator()));
    let Some(q) = common.filter(|&q| q > 1) else { return Ok(None) };
    let mut at_hand = towers.into_iter().map(first_step);
    match at_hand.find(|field| cyclotomic_denominator(field).map(u128::from) == Some(q)) {
        Some(field) => Ok(Some(field.clone())),
        None => cyclotomic_field(q, meter),
    }
}

/// For a denominator of at least 7; `None` if the degree is too high.
pub(crate) fn cyclotomic_field(q: u128, meter: &mut Meter) -> Metered<Option<Field>> {
    if q > MAX_DENOMINATOR {
        return Ok(None);
    }
    let q = q as u32;
    if let Some(field) =
        FIELDS.find(|(known, step)| Field::upgrade(step.as_ref().filter(|_| *known == q)?.into()))
    {
        return Ok(Some(field));
    }
    let power = totient(2 * q) as usize / 2;
    if power > MAX_DEGREE {
        return Ok(None);
    }
    meter.charge(FIELD_COST.0 + FIELD_COST.1 * (power * power) as u64)?;
    let monic = polynomial_of_twice_cosine(2 * q).into_iter();
    let monic: Arc<[Whole]> = monic.map(|a| Whole::from_whole(Dyadic::from_parts(a, 0))).collect();
    let mut rule: Coordinates = monic[..power].iter().cloned().collect();
    rule.iter_mut().for_each(Whole::negate);
    rule.truncate(trimmed(&rule).len());
    let (root, scale) = (Arc::new(IsolatedRoot::cosine(Angle::folded(1, q.into()).0)), Whole::new(2));
    let (low, high) = root.bracket();
    let enclosure = low.enclosure().hull(high.enclosure()) * scale.enclosure();
    let adjunction = Adjunction { origin: Origin::Isolated { root, scale, monic }, power, rule };
    let known = Field::RATIONALS.known_extension(&adjunction);
    let field = known.map_or_else(|| Field::RATIONALS.extended(adjunction, enclosure), Ok)?;
    FIELDS.insert((q, field.downgrade()), |(_, step)| {
        step.as_ref().is_some_and(|step| step.strong_count() > 0)
    });
    Ok(Some(field))
}

fn first_step(field: &Field) -> &Field {
    field.part(2)
}
