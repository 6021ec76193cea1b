//! Roots of integer polynomials: checked where a guess finds them in the field at hand, and adjoined where not.

use alloc::sync::Arc;
use alloc::vec::Vec;

use dashu_base::BitTest;

use super::approximate::root_ball;
use super::element::Element;
use super::integer::{Integer, trimmed, zeros};
use super::inverse::divide;
use super::radical::radical;
use super::tower::{Adjunction, Field, MAX_DEGREE, Origin, STEP_COST};
use crate::guess::{relation, scales};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::meter::{Failure, Meter, Metered};
use crate::trusted::number::rational::Rational;
use crate::trusted::polynomial::IsolatedRoot;

/// A polynomial's root, in `field` or one step above.
pub(crate) fn isolated_root(field: &Field, root: &Arc<IsolatedRoot>, meter: &mut Meter) -> Metered<Element> {
    if root.degree() > MAX_DEGREE as u128 {
        return Err(Failure::Undecided);
    }
    let mut polynomial = Vec::new();
    for a in root.polynomial()? {
        meter.write(a.bit_len() as u64 / 64 + 30)?;
        polynomial.push(Element::from(Integer::from_whole(Dyadic::from_parts(a.clone(), 0))));
    }
    if let [c, b, a] = &polynomial[..] {
        return quadratic_root(field, [c, b, a], root.index()?, meter);
    }
    let scale = scales::for_polynomial(root.polynomial()?, meter)?;
    let back = Element::fraction(Integer::ONE, scale.clone());
    let monic = monic_with_scaled_roots(&polynomial, &scale, meter)?;
    scaled_root(field, root, scale, monic, meter)?.product(&back, meter)
}

/// `scale * root`, which is a root of `monic`.
fn scaled_root(
    field: &Field,
    root: &Arc<IsolatedRoot>,
    scale: Integer,
    monic: Vec<Element>,
    meter: &mut Meter,
) -> Metered<Element> {
    let mut rest = monic.clone();
    for (level, step) in field.levels() {
        let Origin::Isolated { root: other, scale: other_scale } = step.origin() else { continue };
        if *other_scale != scale || other.polynomial()? != root.polynomial()? {
            continue;
        }
        let generator = Element::generator(level);
        if other.index()? == root.index()? {
            return Ok(generator);
        }
        // Ours is another root, so it is a root of the quotient. For the reason above, no tower has a root twice.
        rest = divide(&mut rest, &[generator.negated(), Integer::ONE.into()], meter)?;
    }
    if let [constant, _] = &rest[..] {
        return Ok(constant.clone().negated());
    }
    let origin = Origin::Isolated { root: Arc::clone(root), scale: scale.clone() };
    let adjunction = adjunction(field, origin, rest, meter)?;
    if let Some(known) = field.known_extension(&adjunction) {
        return Ok(Element::generator(&known));
    }
    if let Some(found) = checked_root(field, root, &scale, &monic, meter)? {
        return Ok(found);
    }
    let (low, high) = root.bracket();
    let enclosure = low.enclosure().hull(high.enclosure()) * scale.enclosure();
    Ok(Element::generator(&field.extended(adjunction, enclosure)?))
}

fn adjunction(field: &Field, origin: Origin, monic: Vec<Element>, meter: &mut Meter) -> Metered<Adjunction> {
    let (power, block) = (monic.len() - 1, field.degree());
    meter.charge(STEP_COST + (power * block) as u64)?;
    let mut rule = zeros(power * block);
    for (place, a) in rule.chunks_mut(block).zip(monic) {
        if !a.bottom().is_one() {
            return Err(Failure::Undecided);
        }
        let a = a.negated();
        place[..a.top().len()].clone_from_slice(a.top());
    }
    rule.truncate(trimmed(&rule).len());
    Ok(Adjunction { origin, power, rule })
}

/// A guess is the root if it satisfies the equation and lies in the root's bracket, which holds no other root. (The
/// bracket of a cosine is 60 bits narrow, and up to [`MAX_DEGREE`] its conjugates are over `2^-30` apart.)
fn checked_root(
    field: &Field,
    root: &IsolatedRoot,
    scale: &Integer,
    monic: &[Element],
    meter: &mut Meter,
) -> Metered<Option<Element>> {
    let height = monic.iter().map(Element::bits).fold(0, u64::max);
    let guess = relation::element_near(field, height, meter, |precision, meter| {
        Ok(Some(root_ball(root, precision, meter)?.midpoint.product(&scale.to_dyadic())))
    })?;
    let Some(guess) = guess.filter(|guess| field.contains(guess.field())) else { return Ok(None) };
    let (low, high) = root.bracket();
    let [low, high] = [low, high].map(|end| Element::from(&Rational::from(end.product(&scale.to_dyadic()))));
    let is_right = guess.compare(&low, meter)?.is_gt()
        && guess.compare(&high, meter)?.is_lt()
        && guess.put_into(monic, meter)?.sign(meter)?.is_eq();
    Ok(is_right.then_some(guess))
}

/// `(-b ± sqrt(b^2 - 4ac)) / 2a`. The polynomial has a real root and no repeated one, and `a > 0`.
fn quadratic_root(
    field: &Field,
    [c, b, a]: [&Element; 3],
    index: usize,
    meter: &mut Meter,
) -> Metered<Element> {
    let twice_a = a.sum(a, meter)?;
    let discriminant = b.product(b, meter)?.difference(&twice_a.product(&c.sum(c, meter)?, meter)?, meter)?;
    let root = radical(field, &discriminant, 2, meter)?;
    let top = if index == 0 { root.negated() } else { root }.difference(b, meter)?;
    top.product(&twice_a.inverse(meter)?.ok_or(Failure::Undecided)?, meter)?.reduced(meter)
}

/// `s^n f(t / s)`, divided by its leading coefficient.
fn monic_with_scaled_roots(f: &[Element], scale: &Integer, meter: &mut Meter) -> Metered<Vec<Element>> {
    let mut factor = f[f.len() - 1].inverse(meter)?.ok_or(Failure::Undecided)?;
    let (mut monic, scale) = (f.to_vec(), Element::from(scale.clone()));
    for a in monic.iter_mut().rev() {
        *a = a.product(&factor, meter)?.reduced(meter)?;
        factor = factor.product(&scale, meter)?.reduced(meter)?;
    }
    Ok(monic)
}
