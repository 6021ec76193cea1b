//! Intervals and balls around elements, by Horner's rule at each step of the tower.

use alloc::sync::Arc;

use super::element::Element;
use super::integer::{Whole, trimmed};
use super::tower::{Extension, Field, Origin};
use crate::trusted::bigfloat::{Arithmetic, Ball, Bounds, Dyadic, Magnitude, RootKind, Tolerance, Tuned};
use crate::trusted::interval::Enclosure;
use crate::trusted::number::meter::{Failure, Meter, Metered};
use crate::trusted::polynomial::{IsolatedRoot, Watch};

/// A ball, or `None` if the precision is too low to show that a radicand is positive.
type Trial<T = Ball<Dyadic>> = Metered<Option<T>>;

impl Element {
    /// Quick, but wide if terms cancel.
    pub(crate) fn rough_enclosure(&self, meter: &mut Meter) -> Metered<Enclosure> {
        meter.charge(15 * self.top().len() as u64)?;
        let top = enclose(self.field(), self.top());
        Ok(if self.bottom().is_one() { top } else { top / self.bottom().enclosure() })
    }

    /// Works with mantissas of this length. What cancels is lost from them.
    pub(crate) fn ball(&self, precision: u64, meter: &mut Meter) -> Trial {
        let Some(top) = ball_of(self.field(), self.top(), precision, meter)? else { return Ok(None) };
        operate(precision, 3, meter, |balls, tolerance| balls.div(&top, &exact(self.bottom()), tolerance))
    }
}

fn enclose(field: &Field, vector: &[Whole]) -> Enclosure {
    let vector = trimmed(vector);
    let Some(step) = field.part(vector.len()).last_step() else {
        return vector.first().map_or(Enclosure::ZERO, Whole::enclosure);
    };
    let blocks = vector.chunks(step.below().degree()).rev().map(|block| enclose(step.below(), block));
    blocks.reduce(|value, block| value * step.enclosure + block).expect("the vector is not empty")
}

fn exact(value: &Whole) -> Ball<Dyadic> {
    Ball::exact(value.to_dyadic().into_owned())
}

/// Runs ball operations that cost as much as this many products.
fn operate<E>(
    precision: u64,
    products: u64,
    meter: &mut Meter,
    operation: impl FnOnce(&mut Arithmetic<Tuned>, Tolerance) -> Result<Option<Ball<Dyadic>>, E>,
) -> Trial {
    charge_products(precision, products, meter)?;
    let backend = Tuned::new();
    operation(&mut Arithmetic::new(&backend, Bounds::WIDEST), Tolerance::Relative(precision))
        .map_err(|_| Failure::Undecided)
}

fn charge_products(precision: u64, products: u64, meter: &mut Meter) -> Metered<()> {
    let words = precision / 64 + 1;
    (0..products).try_for_each(|_| meter.multiply(words, words).and_then(|()| meter.charge(40)))
}

fn ball_of(field: &Field, vector: &[Whole], precision: u64, meter: &mut Meter) -> Trial {
    let vector = trimmed(vector);
    let Some(step) = field.part(vector.len()).last_step() else {
        return Ok(Some(exact(vector.first().unwrap_or(&Whole::ZERO))));
    };
    let Some(generator) = generator_ball(step, precision, meter)? else { return Ok(None) };
    let mut value = None;
    for block in vector.chunks(step.below().degree()).rev() {
        let Some(mut next) = ball_of(step.below(), block, precision, meter)? else { return Ok(None) };
        if let Some(higher) = value {
            let sum = operate(precision, 1, meter, |balls, tolerance| {
                let Some(higher) = balls.mul(&higher, &generator, tolerance)? else { return Ok(None) };
                balls.add(&higher, &next, tolerance)
            })?;
            let Some(sum) = sum else { return Ok(None) };
            next = sum;
        }
        value = Some(next);
    }
    Ok(value)
}

fn generator_ball(step: &Extension, precision: u64, meter: &mut Meter) -> Trial<Arc<Ball<Dyadic>>> {
    let known = step.ball.lock().clone();
    if let Some((_, ball)) = known.filter(|(known, _)| *known >= precision) {
        return Ok(Some(ball));
    }
    let ball = match step.origin() {
        Origin::Radical => {
            let Some(radicand) = ball_of(step.below(), step.rule(), precision, meter)? else {
                return Ok(None);
            };
            let degree = step.power() as u32;
            operate(precision, 4 * u64::from(degree.ilog2()), meter, |balls, tolerance| {
                balls.root(&radicand, degree, RootKind::Direct, tolerance)
            })?
        }
        Origin::Isolated { root, scale, .. } => {
            let root = root_ball(root, precision, meter)?;
            operate(precision, 1, meter, |balls, tolerance| balls.mul(&root, &exact(scale), tolerance))?
        }
    };
    let Some(ball) = ball.map(Arc::new) else { return Ok(None) };
    *step.ball.lock() = Some((precision, Arc::clone(&ball)));
    Ok(Some(ball))
}

/// A ball around a polynomial's root, with about this many right bits.
pub(crate) fn root_ball(root: &IsolatedRoot, precision: u64, meter: &mut Meter) -> Metered<Ball<Dyadic>> {
    charge_products(precision, 8 * root.degree().min(64) as u64, meter)?;
    let error = Magnitude::of(root.bracket().0.leading()).exponent().saturating_sub(precision as i64);
    let watch = Watch { keep_going: &|| true, max_precision: Bounds::WIDEST.precision };
    let midpoint = root.approximate(error, watch).map_err(|_| Failure::Undecided)?;
    Ok(Ball { midpoint, radius: Magnitude::power_of_two(error) })
}
