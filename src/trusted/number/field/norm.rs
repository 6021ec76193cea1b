//! From a polynomial over a tower to one over the integers that has its roots.
//!
//! The rules make the tower an algebra of finite dimension over the fractions, reducible or not. For a monic `f`
//! so is its quotient by `f`, and the norm is the characteristic polynomial of `x` there. A real root of `f`
//! extends the generators' values to that algebra, so by Cayley and Hamilton it is a root of the norm.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use dashu_int::IBig;

use super::element::Element;
use super::integer::Whole;
use super::tower::{Extension, Field};
use crate::trusted::number::meter::{Meter, Metered};

/// A multiple of the norm of a monic polynomial, whose coefficients are in one tower.
pub(super) fn norm(mut f: Vec<Element>, meter: &mut Meter) -> Metered<Vec<IBig>> {
    let mut field = widest_field(&f);
    while let Some(step) = field.last_step().filter(|step| step.is_radical() && step.power() == 2) {
        f = times_conjugate(&f, step, meter)?;
        field = widest_field(&f);
    }
    // With y = scale * x all is whole, so Newton's identities divide exactly.
    let scale = f.iter().try_fold(Whole::ONE, |scale, a| {
        scale.product(&a.bottom().exact_quotient(&scale.gcd(a.bottom(), meter)?, meter)?, meter)
    })?;
    if field.depth() == 0 {
        let whole = f.iter().map(|a| Ok(constant(&scaled(a, &scale, meter)?)));
        return written_out(&whole.collect::<Metered<Vec<_>>>()?, meter);
    }
    let mut power = Whole::ONE;
    for a in f.iter_mut().rev().skip(1) {
        power = power.product(&scale, meter)?;
        *a = scaled(a, &power, meter)?;
    }
    let degree = (f.len() - 1) * field.degree();
    let sums = if let ([constant, _], 1) = (&f[..], field.depth()) {
        traces_of_powers(&constant.clone().negated(), &field, meter)?
    } else {
        let trace = Trace::new(&field, meter)?;
        let sums = power_sums(&f, degree, meter)?;
        sums.iter().map(|sum| trace.of(sum, meter)).collect::<Metered<Vec<_>>>()?
    };

    let mut falling = vec![Whole::ONE];
    for k in 1..=degree {
        meter.charge(10 * k as u64)?;
        let mut sum = Whole::ZERO;
        for (a, power_sum) in falling.iter().zip(sums[1..=k].iter().rev()) {
            sum.add_product(a, power_sum, meter)?;
        }
        sum.negate();
        falling.push(sum.exact_quotient(&Whole::new(k as i128), meter)?);
    }
    let mut power = Whole::ONE;
    let unscaled = falling.iter().rev().map(|a| {
        let coefficient = a.product(&power, meter)?;
        power = power.product(&scale, meter)?;
        Ok(coefficient)
    });
    written_out(&unscaled.collect::<Metered<Vec<_>>>()?, meter)
}

pub(super) fn widest_field(f: &[Element]) -> Field {
    f.iter().map(Element::field).max_by_key(|field| field.degree()).unwrap_or(&Field::RATIONALS).clone()
}

/// `(a + bt)(a - bt)`, for a step with `t^2` in the field below. It keeps the integers far shorter than power sums.
fn times_conjugate(f: &[Element], step: &Extension, meter: &mut Meter) -> Metered<Vec<Element>> {
    let [a, b] = [0, 1].map(|k| f.iter().map(|c| c.coefficient(step.below(), k)).collect::<Vec<_>>());
    let radicand = Element::whole(step.below(), step.rule());
    let coefficient = |k| {
        let subtrahend = coefficient_of_square(&b, k, meter)?.product(&radicand, meter)?;
        coefficient_of_square(&a, k, meter)?.difference(&subtrahend, meter)?.reduced(meter)
    };
    (0..2 * f.len() - 1).map(coefficient).collect()
}

fn coefficient_of_square(f: &[Element], k: usize, meter: &mut Meter) -> Metered<Element> {
    let mut half = Element::from(Whole::ZERO);
    for i in (k + 1).saturating_sub(f.len())..k.div_ceil(2) {
        if !f[i].is_plain_zero() && !f[k - i].is_plain_zero() {
            half = half.sum(&f[i].product(&f[k - i], meter)?, meter)?;
        }
    }
    let sum = half.sum(&half, meter)?;
    if k.is_multiple_of(2) { sum.sum(&f[k / 2].power(2, meter)?, meter) } else { Ok(sum) }
}

/// `factor * x` with the denominator 1, for a multiple of the denominator.
fn scaled(x: &Element, factor: &Whole, meter: &mut Meter) -> Metered<Element> {
    Element::whole(x.field(), x.top()).product(&factor.exact_quotient(x.bottom(), meter)?.into(), meter)
}

/// The sums of the powers 0 to `highest` of the roots of a monic polynomial, by Newton's identities.
fn power_sums(f: &[Element], highest: usize, meter: &mut Meter) -> Metered<Vec<Element>> {
    let degree = f.len() - 1;
    let whole = |n: usize| Element::from(Whole::new(n as i128));
    let (mut sums, mut words) = (vec![whole(degree)], 0);
    for k in 1..=highest {
        let mut sum = if k <= degree { f[degree - k].product(&whole(k), meter)? } else { whole(0) };
        for (a, earlier) in f[..degree].iter().rev().zip(sums[1..].iter().rev()) {
            if !a.is_plain_zero() {
                sum = sum.sum(&a.product(earlier, meter)?, meter)?;
            }
        }
        words += sum.words();
        meter.hold(words)?;
        sums.push(sum.negated());
    }
    Ok(sums)
}

/// The traces of the powers of a whole element, at least up to the degree `n` of its field of one step.
///
/// Each power is one of the first `sqrt(n)` times a stride, and the trace of a product is bilinear in its factors.
fn traces_of_powers(x: &Element, field: &Field, meter: &mut Meter) -> Metered<Vec<Whole>> {
    let degree = field.degree();
    let of_generator: Vec<Whole> =
        power_sums(&equation(field), 2 * degree, meter)?.iter().map(constant).collect();
    let (mut first, mut stride) = (Vec::new(), Element::from(Whole::ONE));
    for _ in 0..degree.isqrt() {
        let next = stride.product(x, meter)?;
        first.push(mem::replace(&mut stride, next));
    }
    let (mut traces, mut start) = (Vec::new(), Element::from(Whole::ONE));
    loop {
        let weights =
            (0..degree).map(|k| dot(&start, &of_generator[k..], meter)).collect::<Metered<Vec<_>>>()?;
        for power in &first {
            traces.push(dot(power, &weights, meter)?);
        }
        if traces.len() > degree {
            return Ok(traces);
        }
        start = start.product(&stride, meter)?;
    }
}

fn dot(x: &Element, weights: &[Whole], meter: &mut Meter) -> Metered<Whole> {
    assert!(x.bottom().is_one(), "products of whole elements are whole");
    let mut sum = Whole::ZERO;
    x.top().iter().zip(weights).try_for_each(|(a, weight)| sum.add_product(a, weight, meter))?;
    Ok(sum)
}

/// The monic polynomial of a tower's last generator, over the steps below.
fn equation(field: &Field) -> Vec<Element> {
    let step = field.last_step().expect("the tower has a step");
    let rule = Element::whole(field, step.rule()).negated();
    (0..step.power()).map(|k| rule.coefficient(step.below(), k)).chain([Whole::ONE.into()]).collect()
}

/// The trace of a tower: for each step from the top down, the traces of its generator's powers over the step below.
struct Trace(Vec<(Field, Vec<Element>)>);

impl Trace {
    fn new(field: &Field, meter: &mut Meter) -> Metered<Self> {
        let steps = field.levels().map(|(level, step)| {
            Ok((step.below().clone(), power_sums(&equation(level), step.power() - 1, meter)?))
        });
        steps.collect::<Metered<_>>().map(Self)
    }

    /// For an element with the denominator 1.
    fn of(&self, x: &Element, meter: &mut Meter) -> Metered<Whole> {
        let trace = self.0.iter().try_fold(x.clone(), |x, (below, traces)| {
            let mut terms = traces.iter().enumerate().filter(|(_, trace)| !trace.is_plain_zero());
            terms.try_fold(Element::from(Whole::ZERO), |sum, (k, trace)| {
                sum.sum(&x.coefficient(below, k).product(trace, meter)?, meter)
            })
        })?;
        Ok(constant(&trace))
    }
}

fn constant(x: &Element) -> Whole {
    assert!(x.top().len() <= 1 && x.bottom().is_one(), "it is written as an integer");
    x.top().first().cloned().unwrap_or(Whole::ZERO)
}

/// Until here, a power of two has cost nothing.
fn written_out(f: &[Whole], meter: &mut Meter) -> Metered<Vec<IBig>> {
    meter.write(f.iter().map(|a| a.bits() / 64).fold(0, u64::saturating_add))?;
    let parts = f.iter().map(|a| a.to_dyadic().to_parts());
    Ok(parts.map(|(odd, twos)| if odd.is_zero() { odd } else { odd << twos as usize }).collect())
}
