//! Roots of integer polynomials: checked where a guess finds them in the field at hand, and adjoined where not.

use alloc::sync::Arc;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::approximate::root_ball;
use super::cyclotomic::cosine_in;
use super::element::Element;
use super::integer::{Whole, trimmed, zeros};
use super::inverse::divide;
use super::radical::radical;
use super::tower::{Adjunction, Field, KnownRoot, MAX_DEGREE, Origin, STEP_COST};
use crate::guess::{angles, conjugates, relation, residues, scales};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::meter::{Failure, Meter, Metered};
use crate::trusted::number::rational::Rational;
use crate::trusted::polynomial::{IsolatedRoot, irreducible_factors};

/// A polynomial's root, in a field of cosines or else in one of its own.
pub(crate) fn isolated_root(root: &Arc<IsolatedRoot>, meter: &mut Meter) -> Metered<Element> {
    if let Some(cosine) = cosine_in(&Field::RATIONALS, root, meter)? {
        return Ok(cosine);
    } else if root.degree() > MAX_DEGREE as u128 {
        return Err(Failure::Undecided);
    }
    let factor = least_polynomial(root, meter)?;
    let polynomial = elements(&factor, meter)?;
    if let [c, b, a] = &polynomial[..] {
        return quadratic_root([c, b, a], root, meter);
    }
    let scale = scales::for_polynomial(&factor, meter)?;
    let monic = monic_with_scaled_roots(&polynomial, &scale, meter)?;
    let back = Element::fraction(Whole::ONE, scale.clone());
    let scaled = match angles::element_at_angle(&root.bracket().0, &scale, meter)? {
        Some(guess) if is_scaled_root(&guess, root, &scale, &monic, meter)? => guess,
        _ => scaled_root(&Field::RATIONALS, root, &scale, &monic, meter)?,
    };
    scaled.product(&back, meter)
}

/// The factor of its polynomial that changes sign over the root's bracket, which holds no other root.
fn least_polynomial(root: &IsolatedRoot, meter: &mut Meter) -> Metered<Vec<IBig>> {
    // A cubic that is reducible has a rational root.
    if root.degree() <= 3 {
        meter.charge(10 * root.degree().pow(2) as u64)?;
        return Ok(root.polynomial()?.to_vec());
    }
    let (mut factors, [low, high]) = (irreducible_factors(root.polynomial()?, meter)?, ends(root));
    while let Some(factor) = factors.pop() {
        if factors.is_empty() {
            return Ok(factor);
        }
        let f = elements(&factor, meter)?;
        if low.put_into(&f, meter)?.sign(meter)? != high.put_into(&f, meter)?.sign(meter)? {
            return Ok(factor);
        }
    }
    Err(Failure::Undecided)
}

fn ends(root: &IsolatedRoot) -> [Element; 2] {
    <[Dyadic; 2]>::from(root.bracket()).map(|end| Element::from(&Rational::from(end)))
}

fn elements(polynomial: &[IBig], meter: &mut Meter) -> Metered<Vec<Element>> {
    meter.write(polynomial.iter().map(|a| a.bit_len() as u64 / 64 + 50).sum())?;
    Ok(polynomial.iter().map(|a| Whole::from_whole(Dyadic::from_parts(a.clone(), 0)).into()).collect())
}

/// `scale * root`, in `field` or one step above. It is a root of `monic`.
pub(super) fn scaled_root(
    field: &Field,
    root: &Arc<IsolatedRoot>,
    scale: &Whole,
    monic: &Arc<[Whole]>,
    meter: &mut Meter,
) -> Metered<Element> {
    if let Some(cosine) = cosine_in(field, root, meter)? {
        return cosine.product(&scale.clone().into(), meter)?.reduced(meter);
    }
    let mut rest: Vec<Element> = monic.iter().cloned().map(Element::from).collect();
    for (level, step) in field.levels() {
        let Origin::Isolated { root: other, scale: other_scale, monic: other_monic } = step.origin() else {
            continue;
        };
        if other_scale != scale || other_monic != monic {
            continue;
        }
        let generator = Element::generator(level);
        if other.definition() == root.definition() {
            return Ok(generator);
        }
        // A root that is not ours leaves ours in the quotient.
        let ((low, high), (other_low, other_high)) = (root.bracket(), other.bracket());
        if high <= other_low || other_high <= low {
            let mut remainder = rest.clone();
            let quotient = divide(&mut remainder, &[generator.negated(), Whole::ONE.into()], meter)?;
            if remainder.iter().all(Element::is_plain_zero) {
                rest = quotient;
            }
        }
    }
    if let [constant, _] = &rest[..] {
        return Ok(constant.clone().negated());
    }
    let origin = Origin::Isolated { root: Arc::clone(root), scale: scale.clone(), monic: Arc::clone(monic) };
    let adjunction = adjunction(field, origin, &rest, meter)?;
    if let Some(known) = field.known_extension(&adjunction) {
        return Ok(Element::generator(&known));
    }
    if let Some(found) = found_root(field, root, scale, monic, &rest, meter)? {
        return Ok(found);
    }
    let (low, high) = root.bracket();
    let enclosure = low.enclosure().hull(high.enclosure()) * scale.enclosure();
    Ok(Element::generator(&field.extended(adjunction, enclosure)?))
}

fn adjunction(field: &Field, origin: Origin, monic: &[Element], meter: &mut Meter) -> Metered<Adjunction> {
    let (power, block) = (monic.len() - 1, field.degree());
    meter.charge(STEP_COST + (power * block) as u64)?;
    let mut rule = zeros(power * block);
    for (place, a) in rule.chunks_mut(block).zip(monic) {
        let a = a.clone().negated();
        place[..a.top().len()].clone_from_slice(a.top());
    }
    rule.truncate(trimmed(&rule).len());
    Ok(Adjunction { origin, power, rule })
}

/// Looks for `scale * root` among the elements of `field`.
fn found_root(
    field: &Field,
    root: &IsolatedRoot,
    scale: &Whole,
    monic: &Arc<[Whole]>,
    rest: &[Element],
    meter: &mut Meter,
) -> Metered<Option<Element>> {
    let (first_step, scaled) = (field.part(2), |x: Dyadic| x.product(&scale.to_dyadic()));
    let checked = |guess: Option<Element>, meter: &mut Meter| -> Metered<Option<Element>> {
        let Some(guess) = guess.filter(|guess| field.contains(guess.field())) else { return Ok(None) };
        Ok(is_scaled_root(&guess, root, scale, monic, meter)?.then_some(guess))
    };
    let guess = conjugates::composed_root(first_step, monic, &scaled(root.bracket().0), meter)?;
    let mut found = checked(guess, meter)?;
    if found.is_none()
        && field.degree().is_multiple_of(monic.len() - 1)
        && residues::may_have_root(field, rest, meter)?
    {
        let height = monic.iter().map(Whole::bits).fold(0, u64::max);
        let guess = relation::element_near(field, height, meter, |precision, meter| {
            Ok(Some(scaled(root_ball(root, precision, meter)?.midpoint)))
        })?;
        found = checked(guess, meter)?;
    }
    if let Some(x) = &found
        && let Some(step) = x.field().last_step()
    {
        let top = x.top().iter().cloned().collect();
        step.known_roots
            .insert(KnownRoot { monic: Arc::clone(monic), top, bottom: x.bottom().clone() }, |_| true);
    }
    Ok(found)
}

/// A guess is the root if it satisfies the equation and lies in the root's bracket, which holds no other root. (The
/// bracket of a cosine is 60 bits narrow, and up to [`MAX_DEGREE`] its conjugates are over `2^-30` apart.)
pub(super) fn is_scaled_root(
    guess: &Element,
    root: &IsolatedRoot,
    scale: &Whole,
    monic: &[Whole],
    meter: &mut Meter,
) -> Metered<bool> {
    let unscaled = guess.product(&Element::fraction(Whole::ONE, scale.clone()), meter)?;
    let (monic, [low, high]) = (monic.iter().cloned().map(Element::from).collect::<Vec<_>>(), ends(root));
    Ok(unscaled.compare(&low, meter)?.is_gt()
        && unscaled.compare(&high, meter)?.is_lt()
        && guess.put_into(&monic, meter)?.sign(meter)?.is_eq())
}

/// `(-b ± sqrt(b^2 - 4ac)) / 2a`. As `a > 0`, the polynomial falls through its first root and rises through the other.
fn quadratic_root([c, b, a]: [&Element; 3], root: &IsolatedRoot, meter: &mut Meter) -> Metered<Element> {
    let [low, _] = ends(root);
    let is_first = low.put_into(&[c, b, a].map(Element::clone), meter)?.sign(meter)?.is_gt();
    let twice_a = a.sum(a, meter)?;
    let discriminant = b.product(b, meter)?.difference(&twice_a.product(&c.sum(c, meter)?, meter)?, meter)?;
    let distance = radical(&Field::RATIONALS, &discriminant, 2, meter)?;
    let top = if is_first { distance.negated() } else { distance }.difference(b, meter)?;
    top.product(&twice_a.inverse(meter)?.ok_or(Failure::Undecided)?, meter)?.reduced(meter)
}

/// `s^n f(t / s)`, divided by its leading coefficient. The scale has to make that whole.
fn monic_with_scaled_roots(f: &[Element], scale: &Whole, meter: &mut Meter) -> Metered<Arc<[Whole]>> {
    let mut factor = f[f.len() - 1].inverse(meter)?.ok_or(Failure::Undecided)?;
    let (mut monic, scale) = (f.to_vec(), Element::from(scale.clone()));
    for a in monic.iter_mut().rev() {
        *a = a.product(&factor, meter)?.reduced(meter)?;
        factor = factor.product(&scale, meter)?.reduced(meter)?;
    }
    let whole = |a: &Element| a.bottom().is_one().then(|| a.top().first().cloned().unwrap_or(Whole::ZERO));
    monic.iter().map(whole).collect::<Option<_>>().ok_or(Failure::Undecided)
}
