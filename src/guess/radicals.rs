//! Looks for a root of prime degree in a number field, by descending its tower.
//!
//! In a tower of square roots, a square root that is there is always found.

use alloc::vec;

use dashu_base::UnsignedAbs;

use super::gauss;
use super::integers::exact_root;
use super::relation::element_near;
use super::residues::may_have_root;
use crate::trusted::bigfloat::{Backend, Dyadic, Tuned};
use crate::trusted::number::field::{Element, Extension, Field, Whole, cyclotomic_denominator};
use crate::trusted::number::{Meter, Metered};

/// From this depth on, gcds are cheaper than trying every product of generators.
const DEEP_TOWER: usize = 3;

type RootSearch = Metered<Option<Element>>;

/// An element of `field` whose power is `x`. It may have either sign.
pub(crate) fn root_in(field: &Field, x: &Element, degree: u32, meter: &mut Meter) -> RootSearch {
    let Some(step) = field.last_step() else { return root_of_fraction(x, degree, meter) };
    if degree == 2 && x.rough_enclosure(meter)?.sign().is_some_and(|sign| sign.is_lt()) {
        return Ok(None);
    }
    if degree == 2 && field.depth() >= DEEP_TOWER && has_foreign_factor(field, x, meter)? {
        return Ok(None);
    }
    let (below, block) = (step.below(), step.below().degree());
    let highest = x.top().len().saturating_sub(1) / block;
    let is_one_term = x.top()[..highest * block].iter().all(Whole::is_zero);
    if step.is_radical() && is_one_term {
        return root_of_term(field, step, x, degree, meter);
    }
    if step.is_radical() && step.power() == 2 {
        let [a, b] = [0, 1].map(|power| x.coefficient(below, power));
        let radicand = Element::whole(below, step.rule());
        let norm = a.power(2, meter)?.difference(&b.power(2, meter)?.product(&radicand, meter)?, meter)?;
        let Some(norm_of_root) = root_in(below, &norm, degree, meter)? else { return Ok(None) };
        if degree == 2 {
            return square_root_from_norm(field, below, [&a, &b], norm_of_root, meter);
        }
    } else if highest == 0 {
        // A root that is not in the field below has its full degree over that.
        let root = root_in(below, x, degree, meter)?;
        if let Some(q) = cyclotomic_denominator(field).filter(|_| root.is_none() && degree == 2) {
            return gauss::square_root(field, q, x, |x, meter| root_of_fraction(x, 2, meter), meter);
        }
        if root.is_some() || !step.power().is_multiple_of(degree as usize) {
            return Ok(root);
        }
    }
    let mut equation = vec![Element::from(Whole::ZERO); degree as usize + 1];
    (equation[0], equation[degree as usize]) = (x.clone().negated(), Whole::ONE.into());
    if !may_have_root(field, &equation, meter)? {
        return Ok(None);
    }
    element_near(field, x.bits(), meter, |precision, meter| {
        let Some(ball) = x.ball(precision, meter)?.filter(|ball| !ball.midpoint.is_zero()) else {
            return Ok(None);
        };
        let is_negative = ball.midpoint.is_negative();
        let size = if is_negative { ball.midpoint.negated() } else { ball.midpoint };
        let root = Tuned::new().root(&size, degree, precision as usize).value;
        Ok(Some(if is_negative { root.negated() } else { root }))
    })
}

/// Whether `x` and all radicands are integers, and `x` has a factor that is no square and coprime to them all.
/// Its square root is then not in a tower of their square roots.
fn has_foreign_factor(field: &Field, x: &Element, meter: &mut Meter) -> Metered<bool> {
    let is_plain = |step: &Extension| step.is_radical() && step.power() == 2 && step.rule().len() == 1;
    let [rest] = x.top() else { return Ok(false) };
    if rest.is_negative() || !x.bottom().is_one() || !field.levels().all(|(_, step)| is_plain(step)) {
        return Ok(false);
    }
    let mut rest = rest.clone();
    for (_, step) in field.levels() {
        let mut common = rest.gcd(&step.rule()[0], meter)?;
        while !common.is_one() {
            rest = rest.exact_quotient(&common, meter)?;
            common = rest.gcd(&common, meter)?;
        }
    }
    Ok(root_of_magnitude(&rest, 2, meter)?.is_none())
}

/// For `t^n = r`, a root of `c t^j` has the form `d t^i`. Then `i degree = j + k n`, and `d^degree = c / r^k`.
fn root_of_term(field: &Field, step: &Extension, x: &Element, degree: u32, meter: &mut Meter) -> RootSearch {
    let (below, n, p) = (step.below(), step.power(), degree as usize);
    let j = x.top().len().saturating_sub(1) / below.degree();
    let (c, r) = (x.coefficient(below, j), Element::whole(below, step.rule()));
    for i in (0..n).filter(|i| i * p % n == j) {
        if i == 0 {
            match root_in(below, &c, degree, meter)? {
                None => continue,
                found => return Ok(found),
            }
        }
        // Searching for `d r` spares a division where there is no root.
        let shifted = c.product(&r.power((p - i * p / n) as u32, meter)?, meter)?;
        if let Some(root) = root_in(below, &shifted, degree, meter)?
            && let Some(inverse) = r.inverse(meter)?
        {
            let power = Element::generator(field).power(i as u32, meter)?;
            return root.product(&inverse, meter)?.product(&power, meter).map(Some);
        }
    }
    Ok(None)
}

/// If `(u + vt)^2 = a + bt`, and `u + vt` has the norm `n`, then `u^2 = (a + n) / 2` and `v = b / 2u`.
fn square_root_from_norm(
    field: &Field,
    below: &Field,
    [a, b]: [&Element; 2],
    norm: Element,
    meter: &mut Meter,
) -> RootSearch {
    let half = Element::fraction(Whole::ONE, Whole::new(2));
    for norm in [norm.clone(), norm.negated()] {
        let square = a.sum(&norm, meter)?.product(&half, meter)?.reduced(meter)?;
        if let Some(u) = root_in(below, &square, 2, meter)?
            && let Some(inverse) = u.sum(&u, meter)?.inverse(meter)?
        {
            let v = b.product(&inverse, meter)?.reduced(meter)?;
            return v.product(&Element::generator(field), meter)?.sum(&u, meter)?.reduced(meter).map(Some);
        }
    }
    Ok(None)
}

fn root_of_fraction(x: &Element, degree: u32, meter: &mut Meter) -> RootSearch {
    let x = x.clone().reduced(meter)?;
    let Some(top) = x.top().first() else { return Ok(Some(x)) };
    if top.is_negative() && degree == 2 {
        return Ok(None);
    }
    let Some(mut root) = root_of_magnitude(top, degree, meter)? else { return Ok(None) };
    if top.is_negative() {
        root.negate();
    }
    Ok(root_of_magnitude(x.bottom(), degree, meter)?.map(|bottom| Element::fraction(root, bottom)))
}

fn root_of_magnitude(x: &Whole, degree: u32, meter: &mut Meter) -> Metered<Option<Whole>> {
    meter.charge(40)?;
    if let (Some(x), 2) = (x.short().map(i128::unsigned_abs), degree) {
        return Ok(Some(x.isqrt()).filter(|root| root * root == x).map(|root| Whole::new(root as i128)));
    }
    let (odd, twos) = x.to_dyadic().to_parts();
    if twos % i64::from(degree) != 0 {
        return Ok(None);
    }
    let root = exact_root(&odd.unsigned_abs(), degree, meter)?;
    Ok(root.map(|root| Whole::from_whole(Dyadic::from_parts(root.into(), twos / i64::from(degree)))))
}
