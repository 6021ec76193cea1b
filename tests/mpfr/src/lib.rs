//! MPFR as a [`Backend`], through `truereal`'s public interface alone.

use std::cmp::Ordering;

use dashu_int::{IBig, Sign, UBig};
use gmp_mpfr_sys::mpfr;
use rug::float::Round;
use rug::integer::Order;
use rug::ops::AssignRound;
use rug::{Float, Integer};
use truereal::{Backend, Dyadic, Leading, Rounded};

/// Rounds every operation correctly, to `precision + 1` bits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mpfr {
    /// Makes products shorter by this many bits, to show that the tests notice a faulty backend.
    pub sabotage: usize,
}

/// MPFR's exponent range belongs to the thread, and starts narrower than the trait demands.
fn widen_exponents() {
    // SAFETY: both ends are ones that MPFR supports, and no existing number falls outside a wider range.
    unsafe {
        mpfr::set_emin(mpfr::get_emin_min());
        mpfr::set_emax(mpfr::get_emax_max());
    }
}

fn scaled(mut x: Float, exponent: i64) -> Float {
    widen_exponents();
    let raw = x.as_raw_mut();
    // SAFETY: `raw` points to a live number, and MPFR allows the result to be the operand.
    unsafe { mpfr::mul_2si(raw, raw, exponent, mpfr::rnd_t::RNDN) };
    x
}

/// rug's own conversions cut exponents to 32 bits.
fn parts(x: &Float) -> (Integer, i64) {
    widen_exponents();
    let mut significand = Integer::new();
    // SAFETY: both point to live numbers.
    let exponent = unsafe { mpfr::get_z_2exp(significand.as_raw_mut(), x.as_raw()) };
    (significand, if x.is_zero() { 0 } else { exponent })
}

fn rounded<T>(operation: T, precision: usize) -> Rounded<Float>
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    widen_exponents();
    let bits = u32::try_from(precision + 1).expect("rug's precisions have 32 bits");
    // Rounding in one direction uses up the error that the trait allows.
    let (value, direction) = Float::with_val_round(bits, operation, Round::Up);
    Rounded { value, exact: direction.is_eq() }
}

impl Backend for Mpfr {
    type Float = Float;

    fn import(&self, x: &Dyadic) -> Float {
        let (significand, exponent) = x.to_parts();
        let (sign, size) = significand.into_parts();
        let size = Integer::from_digits(size.as_words(), Order::Lsf);
        let size = scaled(Float::with_val(size.significant_bits().max(1), size), exponent);
        if sign == Sign::Negative { -size } else { size }
    }

    fn export(&self, x: &Float) -> Dyadic {
        let (significand, exponent) = parts(x);
        let size = IBig::from(UBig::from_words(&significand.to_digits(Order::Lsf)));
        Dyadic::from_parts(if significand < 0 { -size } else { size }, exponent)
    }

    fn leading(&self, x: &Float) -> Option<Leading> {
        widen_exponents();
        let (first, exponent) = parts(&Float::with_val_round(64, x, Round::Zero).0);
        let negative = first < 0;
        first.abs().to_u64().filter(|&bits| bits != 0).map(|bits| Leading { negative, bits, exponent })
    }

    fn neg(&self, x: Float) -> Float {
        -x
    }

    fn add(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        rounded(a + b, precision)
    }

    fn sub(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        rounded(a - b, precision)
    }

    fn mul(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        rounded(a * b, precision.saturating_sub(self.sabotage))
    }

    fn div(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        rounded(a / b, precision)
    }

    fn root(&self, x: &Float, degree: u32, precision: usize) -> Rounded<Float> {
        rounded(x.root_ref(degree), precision)
    }
}
