//! A backend that is nearly as wrong as the contract allows. Real ones are far better, which hides a short radius.

use truereal::{Backend, Dyadic, Leading, Rounded, Tuned};

/// The bits that keep this backend's own rounding within the 1/64 of the error that it leaves unused.
const GUARD: usize = 10;

/// It errs upwards for 1 and downwards for -1, and calls no result exact.
pub struct Erring(pub i8);

impl Erring {
    /// Shifts a result by `63/64 * 2^-precision` of the magnitude of each of the scales.
    fn err(
        &self,
        result: Rounded<Dyadic>,
        scales: Option<[&Dyadic; 2]>,
        precision: usize,
    ) -> Rounded<Dyadic> {
        let shift = |value: Dyadic, scale: &Dyadic| {
            let sign = if *scale < Dyadic::default() { -self.0 } else { self.0 };
            let factor = Dyadic::from_parts((63 * sign).into(), -6 - precision as i64);
            Tuned::new().add(&value, &Tuned::new().mul(scale, &factor, GUARD).value, precision + GUARD).value
        };
        let value = match scales {
            Some([a, b]) => shift(shift(result.value, a), b),
            None => shift(result.value.clone(), &result.value),
        };
        Rounded { value, exact: false }
    }
}

impl Backend for Erring {
    type Float = Dyadic;

    fn import(&self, x: &Dyadic) -> Dyadic {
        x.clone()
    }

    fn export(&self, x: &Dyadic) -> Dyadic {
        x.clone()
    }

    fn leading(&self, x: &Dyadic) -> Option<Leading> {
        Tuned::new().leading(x)
    }

    fn neg(&self, x: Dyadic) -> Dyadic {
        Tuned::new().neg(x)
    }

    fn add(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        self.err(Tuned::new().add(a, b, precision + GUARD), Some([a, b]), precision)
    }

    fn sub(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        self.err(Tuned::new().sub(a, b, precision + GUARD), Some([a, b]), precision)
    }

    fn mul(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        self.err(Tuned::new().mul(a, b, precision + GUARD), None, precision)
    }

    fn div(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        self.err(Tuned::new().div(a, b, precision + GUARD), None, precision)
    }

    fn root(&self, x: &Dyadic, degree: u32, precision: usize) -> Rounded<Dyadic> {
        self.err(Tuned::new().root(x, degree, precision + GUARD), None, precision)
    }
}
