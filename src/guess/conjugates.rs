//! Makes further roots of a polynomial from those that a field is known to hold, which spares a lattice reduction.
//!
//! The field has one generator `t`. If `P(t)` is a conjugate of `t`, and `Q(t)` is a root of any polynomial, then
//! so is `Q(P(t))`. Such compositions are tried on numbers, shortest first, and only the right one is made exactly.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::bigfloat::{Backend, Dyadic, Magnitude, Tuned};
use crate::trusted::number::field::{Element, Field, Origin, Whole};
use crate::trusted::number::{Meter, Metered};

/// Each composition loses bits, and costs as many products as the degree.
const MAX_COMPOSITIONS: u64 = 6;
/// Numbers that agree to this many bits pass for equal.
const LIKE_BITS: i64 = 48;

/// A conjugate of the generator, and the known roots whose polynomials lead to it in turn.
struct Conjugate<'a> {
    value: Dyadic,
    path: Vec<&'a Element>,
}

/// A root of `monic` that is close to `target`.
pub(crate) fn composed_root(
    field: &Field,
    monic: &[Whole],
    target: &Dyadic,
    meter: &mut Meter,
) -> Metered<Option<Element>> {
    let Some(Origin::Isolated { monic: own, .. }) = field.last_step().map(|step| step.origin()) else {
        return Ok(None);
    };
    let (symmetries, roots) = (Element::known_roots(field, own), Element::known_roots(field, monic));
    if symmetries.is_empty() || roots.is_empty() {
        return Ok(None);
    }
    let longest = symmetries.iter().chain(&roots).map(Element::bits).fold(0, u64::max);
    let precision = 128 + 3 * (longest + field.height());
    let Some(start) = Element::generator(field).ball(precision, meter)? else { return Ok(None) };
    let (mut reached, mut next) = (vec![Conjugate { value: start.midpoint, path: Vec::new() }], 0);
    while let Some(Conjugate { value, path }) = reached.get(next) {
        let (value, path) = (value.clone(), path.clone());
        for root in &roots {
            if are_alike(&value_at(root, &value, precision, meter)?, target) {
                return composition(field, path.into_iter().chain([root]), meter).map(Some);
            }
        }
        for symmetry in &symmetries {
            if reached.len() == field.degree() || path.len() as u64 == MAX_COMPOSITIONS {
                break;
            }
            let value = value_at(symmetry, &value, precision, meter)?;
            if !reached.iter().any(|known| are_alike(&known.value, &value)) {
                reached.push(Conjugate { value, path: [&path[..], &[symmetry]].concat() });
            }
        }
        next += 1;
    }
    Ok(None)
}

/// The polynomial of `x`, at another number than the generator.
fn value_at(x: &Element, at: &Dyadic, precision: u64, meter: &mut Meter) -> Metered<Dyadic> {
    let (floats, bits, mut value) = (Tuned::new(), precision as usize, Dyadic::zero());
    for a in x.top().iter().rev() {
        meter.multiply(precision / 64, precision / 64).and_then(|()| meter.charge(70))?;
        value = floats.add(&floats.mul(&value, at, bits).value, &a.to_dyadic(), bits).value;
    }
    Ok(floats.div(&value, &x.bottom().to_dyadic(), bits).value)
}

fn are_alike(a: &Dyadic, b: &Dyadic) -> bool {
    let size = |x: &Dyadic| Magnitude::of(x.leading());
    size(&Tuned::new().sub(a, b, 128).value) <= size(b).scaled(-LIKE_BITS)
}

fn composition<'a>(
    field: &Field,
    mut path: impl Iterator<Item = &'a Element>,
    meter: &mut Meter,
) -> Metered<Element> {
    let first = path.next().map_or_else(|| Element::generator(field), Element::clone);
    path.try_fold(first, |inner, outer| {
        let polynomial: Vec<Element> = outer.top().iter().cloned().map(Element::from).collect();
        let scale = Element::fraction(Whole::ONE, outer.bottom().clone());
        inner.put_into(&polynomial, meter)?.product(&scale, meter)?.reduced(meter)
    })
}
