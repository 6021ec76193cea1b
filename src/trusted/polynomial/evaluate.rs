//! Values of a polynomial at binary numbers, with rigorous error bounds.

use dashu_int::IBig;

use super::terms::Logarithm;
use super::{Watch, bit_length};
use crate::error::Error;
use crate::trusted::bigfloat::{Backend, Dyadic, Tuned};

/// The least precision of an evaluation, and the first that is tried.
pub(super) const MIN_PRECISION: i64 = 120;

/// A point, and the polynomial's value there, known well enough to be sure of its sign.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub(super) x: Dyadic,
    /// Within `2^error` of the exact value, and at least `2^(error + 1)` in magnitude.
    pub(super) value: Dyadic,
    pub(super) error: i64,
}

impl Sample {
    /// Evaluates with an error of at most `2^error`, or less if the sign needs it. `x != 0` and `f(x) != 0`.
    pub(super) fn new(f: &[IBig], x: Dyadic, error: i64, watch: Watch) -> Result<Self, Error> {
        // Each of the n + 1 terms is below 2^(largest_term + 2) and passes through at most 2n roundings, so with
        // e = 2^-precision <= 1/(2n) it moves by a fraction (1 + e)^(2n) - 1 <= 4ne of that.
        let scale = Logarithm::of(&x).largest_term(f) + 2 * bit_length(f.len()) as i64 + 4;
        let mut precision = scale.saturating_sub(error).max(MIN_PRECISION);
        loop {
            watch.allow_bits(precision as u64)?;
            let value = horner(f, &x, precision as usize, watch)?;
            let error = scale - precision;
            if exponent(&value) > error {
                return Ok(Self { x, value, error });
            }
            precision *= 2;
        }
    }

    pub(super) fn is_negative(&self) -> bool {
        self.value.is_negative()
    }
}

/// The `e` with `2^e <= |x| < 2^(e + 1)`, and `i64::MIN` for zero.
pub(crate) fn exponent(x: &Dyadic) -> i64 {
    x.leading().map_or(i64::MIN, |leading| leading.exponent + 63)
}

/// Horner's rule for `f(0) != 0`. It jumps over zero coefficients, at no more roundings than stepping would cost.
fn horner(f: &[IBig], x: &Dyadic, precision: usize, watch: Watch) -> Result<Dyadic, Error> {
    let backend = Tuned::new();
    let import = |a: &IBig| Dyadic::from_parts(a.clone(), 0);
    let mut degree = f.len() - 1;
    let mut value = import(&f[degree]);
    let (mut gap, mut power) = (1, x.clone());
    for (i, a) in f.iter().enumerate().rev().skip(1).filter(|(_, a)| !a.is_zero()) {
        watch.check()?;
        if degree - i != gap {
            gap = degree - i;
            power = x.clone();
            for bit in (0..gap.ilog2()).rev() {
                watch.check()?;
                power = backend.mul(&power, &power, precision).value;
                if gap >> bit & 1 == 1 {
                    power = backend.mul(&power, x, precision).value;
                }
            }
        }
        value = backend.add(&backend.mul(&value, &power, precision).value, &import(a), precision).value;
        degree = i;
    }
    Ok(value)
}
