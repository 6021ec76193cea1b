//! Takes out of an element's tower the steps that it does not use, so that roots which have cancelled do not add
//! to the degree of what comes later.

use super::element::Element;
use super::integer::{Coordinates, Whole};
use super::tower::{Adjunction, Field};
use crate::trusted::number::meter::{Meter, Metered};

/// A set of steps, with a bit for each depth.
type TowerSteps = u32;

/// The same value in a lower tower, if there is a step to spare.
///
/// No vector or rule that stays has a term with a generator that goes. So leaving out those places changes the
/// value of none of them, nor of any generator.
#[inline]
pub(super) fn pruned(x: &Element, meter: &mut Meter) -> Metered<Option<Element>> {
    let field = x.field();
    if field.depth() < 2 {
        return Ok(None);
    }
    let mut used = steps_in(field, x.top());
    for (level, step) in field.levels() {
        if used >> level.depth() & 1 == 1 && used.count_ones() < field.depth() as u32 {
            used |= steps_in(step.below(), step.rule());
        }
    }
    if used.count_ones() == field.depth() as u32 {
        return Ok(None);
    }
    meter.charge(200 * field.depth() as u64 + 20 * field.degree() as u64 + x.words())?;
    Ok(Some(Element::new(&rebuilt(field, used)?, restricted(field, x.top(), used), x.bottom().clone())))
}

/// The steps whose generators occur in a vector, or in a row of vectors.
fn steps_in(field: &Field, vector: &[Whole]) -> TowerSteps {
    field.levels().fold(0, |used, (level, step)| {
        let mut higher =
            vector.chunks(level.degree()).flat_map(|block| block.iter().skip(step.below().degree()));
        used | TowerSteps::from(higher.any(|a| !a.is_zero())) << level.depth()
    })
}

fn restricted(field: &Field, vector: &[Whole], used: TowerSteps) -> Coordinates {
    let stays = |place: usize| {
        let mut spare = field.levels().filter(|(level, _)| used >> level.depth() & 1 == 0);
        spare.all(|(level, step)| place % level.degree() < step.below().degree())
    };
    vector.iter().enumerate().filter(|(place, _)| stays(*place)).map(|(_, a)| a.clone()).collect()
}

fn rebuilt(field: &Field, used: TowerSteps) -> Metered<Field> {
    let Some(step) = field.last_step() else { return Ok(Field::RATIONALS) };
    let below = rebuilt(step.below(), used)?;
    if used >> field.depth() & 1 == 0 {
        return Ok(below);
    } else if below.is(step.below()) {
        return Ok(field.clone());
    }
    let rule = restricted(step.below(), step.rule(), used);
    let adjunction = Adjunction { origin: step.origin().clone(), power: step.power(), rule };
    below.known_extension(&adjunction).map_or_else(|| below.extended(adjunction, step.enclosure), Ok)
}
