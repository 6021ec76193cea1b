//! Inverses, and with them the exact test for zero. Neither needs the rules to be irreducible.
//!
//! All that is computed over the field below is true of its *values*: by induction, a coefficient there is either
//! inverted or shown to be zero.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::element::Element;
use super::integer::{Coordinates, Whole};
use super::tower::Extension;
use crate::trusted::number::meter::{Meter, Metered};

/// Over the field below. The constant term comes first.
type Polynomial = Vec<Element>;

impl Element {
    /// `None` exactly if the value is zero.
    pub(crate) fn inverse(&self, meter: &mut Meter) -> Metered<Option<Self>> {
        let Some(step) = self.field().last_step() else {
            return Ok(self.top().first().map(|top| {
                let (mut top, mut bottom) = (self.bottom().clone(), top.clone());
                if bottom.is_negative() {
                    top.negate();
                    bottom.negate();
                }
                Self::fraction(top, bottom)
            }));
        };
        if step.is_radical()
            && let Some(cofactor) = self.rationalising_factor(step, meter)?
        {
            // The product lies in the field below. If it is zero, either factor may be the cause.
            if let Some(inverse) = self.product(&cofactor, meter)?.inverse(meter)? {
                return cofactor.product(&inverse, meter)?.reduced(meter).map(Some);
            }
        }
        self.inverse_by_euclid(step, meter)
    }

    /// With `t^n` in the field below, `c t^k` times `t^(n - k)` is there too, and so is `(a + bt)(a - bt)` if `n = 2`.
    fn rationalising_factor(&self, step: &Extension, meter: &mut Meter) -> Metered<Option<Self>> {
        let block = step.below().degree();
        let highest = (self.top().len() - 1) / block;
        if self.top()[..highest * block].iter().all(Whole::is_zero) {
            return Self::generator(self.field()).power((step.power() - highest) as u32, meter).map(Some);
        }
        Ok((step.power() == 2).then(|| {
            let mut top: Coordinates = self.top().iter().cloned().collect();
            top[block..].iter_mut().for_each(Whole::negate);
            Self::new(self.field(), top, Whole::ONE)
        }))
    }

    /// Let `t` be the generator, this element `x(t)`, and `m(t) = 0`. Euclid's algorithm gives `g = gcd(x, m)`, and
    /// an `s` with `s x = g` modulo `m`. If `g = 1`, then `s(t)` is the inverse. Otherwise `m = g h`, and as `m`
    /// has no repeated root, balls show in the end that one factor is not zero at `t`. So the other is. If that is
    /// `g`, then `x(t) = 0`. If it is `h`, we start again with `h` for `m`.
    fn inverse_by_euclid(&self, step: &Extension, meter: &mut Meter) -> Metered<Option<Self>> {
        let (below, generator) = (step.below(), Self::generator(self.field()));
        let expand = |x: &Self| (0..step.power()).map(|k| x.coefficient(below, k)).collect::<Polynomial>();
        let mut modulus = expand(&Self::whole(self.field(), step.rule()).negated());
        modulus.push(Whole::ONE.into());
        loop {
            let (divisor, cofactor) = gcd_and_cofactor(expand(self), modulus.clone(), meter)?;
            if divisor.len() == 1 {
                return generator.put_into(&cofactor, meter)?.reduced(meter).map(Some);
            }
            modulus = divide(&mut modulus, &divisor, meter)?;
            let (g, h) = (generator.put_into(&divisor, meter)?, generator.put_into(&modulus, meter)?);
            let mut precision = 128;
            while !g.is_seen_apart_from_zero(precision, meter)? {
                if h.is_seen_apart_from_zero(precision, meter)? {
                    return Ok(None);
                }
                precision *= 2;
            }
        }
    }

    fn is_seen_apart_from_zero(&self, precision: u64, meter: &mut Meter) -> Metered<bool> {
        Ok(self.ball(precision, meter)?.is_some_and(|ball| ball.coarse().excludes_zero()))
    }
}

/// The monic `g = gcd(x, m)` for a monic `m`, and an `s` with `s x = g` modulo `m`.
fn gcd_and_cofactor(x: Polynomial, m: Polynomial, meter: &mut Meter) -> Metered<(Polynomial, Polynomial)> {
    let (mut earlier, mut later) = ((m, Vec::new()), (x, vec![Element::from(Whole::ONE)]));
    while let Some(leading) = later.0.pop() {
        let Some(inverse) = leading.inverse(meter)? else { continue };
        for a in later.0.iter_mut().chain(&mut later.1) {
            *a = a.product(&inverse, meter)?.reduced(meter)?;
        }
        later.0.push(Whole::ONE.into());
        if later.0.len() == 1 {
            return Ok(later);
        }
        for (shift, factor) in divide(&mut earlier.0, &later.0, meter)?.iter().enumerate() {
            subtract_multiple(&mut earlier.1, &later.1, factor, shift, meter)?;
        }
        mem::swap(&mut earlier, &mut later);
    }
    Ok(earlier)
}

/// The quotient by a monic polynomial. The remainder is left in `rest`.
pub(super) fn divide(rest: &mut Polynomial, divisor: &[Element], meter: &mut Meter) -> Metered<Polynomial> {
    let (lower, mut quotient) = (&divisor[..divisor.len() - 1], Vec::new());
    while rest.len() > lower.len()
        && let Some(factor) = rest.pop()
    {
        subtract_multiple(rest, lower, &factor, rest.len() - lower.len(), meter)?;
        quotient.push(factor);
    }
    quotient.reverse();
    Ok(quotient)
}

/// `f -= factor * t^shift * g`.
fn subtract_multiple(
    f: &mut Polynomial,
    g: &[Element],
    factor: &Element,
    shift: usize,
    meter: &mut Meter,
) -> Metered<()> {
    f.resize(f.len().max(shift + g.len()), Whole::ZERO.into());
    for (a, b) in f[shift..].iter_mut().zip(g) {
        *a = a.difference(&b.product(factor, meter)?, meter)?;
    }
    Ok(())
}
