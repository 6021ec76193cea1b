//! Radicals: checked where a guess finds them in the field at hand, and adjoined where it does not.

use super::element::Element;
use super::tower::{Adjunction, Field, MAX_DEGREE, Origin, STEP_COST};
use crate::guess::{radicals, scales};
use crate::trusted::number::meter::{Failure, Meter, Metered};

/// The positive root of a positive element. It is taken prime by prime, since only such roots are searched for.
pub(crate) fn positive_root(x: &Element, degree: u32, meter: &mut Meter) -> Metered<Element> {
    let (mut root, mut rest, mut factor) = (x.clone(), degree, 2);
    while rest > 1 {
        if factor as usize > MAX_DEGREE {
            factor = rest;
        }
        if rest.is_multiple_of(factor) {
            root = radical(root.field(), &root, factor, meter)?;
            rest /= factor;
        } else {
            factor += 1;
        }
    }
    Ok(root)
}

/// The positive root of a positive element of `field`, there or one step above.
pub(super) fn radical(field: &Field, x: &Element, degree: u32, meter: &mut Meter) -> Metered<Element> {
    let x = x.clone().reduced(meter)?;
    if x.field().depth() == 0
        && let Some(root) = checked_radical(x.field(), &x, degree, meter)?
    {
        return Ok(root);
    } else if degree as usize > MAX_DEGREE {
        return Err(Failure::Undecided);
    }
    // The root of `x` is `down / up` times that of `x (up / down)^degree`, for any positive scales.
    let [up, down] = scales::for_radicand(&x, degree, meter)?;
    let back = Element::fraction(down.clone(), up.clone());
    let radicand = x.product(&Element::fraction(up, down).power(degree, meter)?, meter)?.reduced(meter)?;
    if !radicand.bottom().is_one() {
        return Err(Failure::Undecided);
    }
    let rule = radicand.top().iter().cloned().collect();
    let adjunction = Adjunction { origin: Origin::Radical, power: degree as usize, rule };
    let root = if let Some(known) = field.known_extension(&adjunction) {
        Element::generator(&known)
    } else if let Some(root) = checked_radical(field, &radicand, degree, meter)? {
        root
    } else {
        meter.charge(STEP_COST)?;
        Element::generator(&field.extended(adjunction, radicand.enclosure(meter)?.root(degree))?)
    };
    root.product(&back, meter)?.reduced(meter)
}

fn checked_radical(field: &Field, x: &Element, degree: u32, meter: &mut Meter) -> Metered<Option<Element>> {
    let Some(guess) = radicals::root_in(field, x, degree, meter)? else { return Ok(None) };
    confirmed_radical(field, guess, x, degree, meter)
}

/// Only one positive number has a given power.
pub(super) fn confirmed_radical(
    field: &Field,
    guess: Element,
    x: &Element,
    degree: u32,
    meter: &mut Meter,
) -> Metered<Option<Element>> {
    let root = if guess.sign(meter)?.is_lt() { guess.negated() } else { guess };
    let is_right =
        field.contains(root.field()) && root.power(degree, meter)?.difference(x, meter)?.sign(meter)?.is_eq();
    Ok(is_right.then_some(root))
}
