//! Scales that give a new generator an equation with short whole coefficients. `sqrt(8)` and `sqrt(1/2)` then lead
//! to the same field at once.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::integers::{exact_root, words};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::field::{Element, Whole};
use crate::trusted::number::{Meter, Metered};

const ODD_PRIMES: [u8; 10] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31];

/// Positive `[up, down]` that make `x (up / down)^degree` whole.
pub(crate) fn for_radicand(x: &Element, degree: u32, meter: &mut Meter) -> Metered<[Whole; 2]> {
    let mut content = x.top().last().cloned().unwrap_or(Whole::ONE);
    if content.is_negative() {
        content.negate();
    }
    let content = x.top().iter().try_fold(content, |content, a| content.gcd(a, meter))?;
    Ok([
        rounded_root(x.bottom(), degree, ScaleRounding::Up, meter)?,
        rounded_root(&content, degree, ScaleRounding::Down, meter)?,
    ])
}

enum ScaleRounding {
    /// The root's power is a multiple of the number.
    Up,
    /// The root's power divides the number.
    Down,
}

fn rounded_root(x: &Whole, degree: u32, rounding: ScaleRounding, meter: &mut Meter) -> Metered<Whole> {
    if x.is_one() {
        return Ok(Whole::ONE);
    }
    let share = |count: u64| match rounding {
        ScaleRounding::Up => count.div_ceil(degree.into()),
        ScaleRounding::Down => count / u64::from(degree),
    };
    let (odd, twos) = x.to_dyadic().to_parts();
    let (mut rest, mut root) = (odd.unsigned_abs(), UBig::ONE);
    for prime in ODD_PRIMES {
        let count = remove(&mut rest, prime, meter)?;
        if count > 0 {
            root *= UBig::from(prime).pow(share(count) as usize);
        }
    }
    match (exact_root(&rest, degree, meter)?, &rounding) {
        (Some(exact), _) => root *= exact,
        (None, ScaleRounding::Up) => root *= rest,
        (None, ScaleRounding::Down) => {}
    }
    Ok(Whole::from_whole(Dyadic::from_parts(root.into(), share(twos as u64) as i64)))
}

/// A positive integer that makes the roots of a polynomial algebraic integers.
pub(crate) fn for_polynomial(f: &[IBig], meter: &mut Meter) -> Metered<Whole> {
    let degree = f.len() - 1;
    let (mut rest, mut scale) = ((&f[degree]).unsigned_abs(), UBig::ONE);
    for prime in [2].into_iter().chain(ODD_PRIMES) {
        let (leading, mut needed) = (remove(&mut rest, prime, meter)?, 0);
        for (k, a) in f[..degree].iter().enumerate().filter(|(_, a)| leading > 0 && !a.is_zero()) {
            let missing = leading.saturating_sub(remove(&mut a.unsigned_abs(), prime, meter)?);
            needed = needed.max(missing.div_ceil((degree - k) as u64));
        }
        scale *= UBig::from(prime).pow(needed as usize);
    }
    Ok(Whole::from_whole(Dyadic::from_parts((scale * rest).into(), 0)))
}

/// Divides a prime out of a positive number, and counts how often.
fn remove(x: &mut UBig, prime: u8, meter: &mut Meter) -> Metered<u64> {
    meter.charge(10 + 2 * words(x))?;
    if &*x % prime != 0 {
        return Ok(0);
    }
    (0..4).try_for_each(|_| meter.multiply(words(x), words(x)))?;
    Ok(x.remove(&prime.into()).map_or(0, |count| count as u64))
}
