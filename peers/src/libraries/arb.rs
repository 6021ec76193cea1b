//! Arb's balls, and the search for a precision that gives a wanted accuracy.

use std::ffi::{CStr, c_char, c_int};
use std::mem::MaybeUninit;
use std::ptr::null_mut;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use truereal::IBig;

use super::foreign_number;
use crate::common::number::{Number, Sqrt, by_reference};
use crate::common::recording::Recording;

const FIRST_PRECISION: i64 = 128;
/// Added to a jump, so that it does not fall just short.
const SPARE_BITS: i64 = 8;
const ROUND_FLOOR: c_int = 2;

static PRECISION: AtomicI64 = AtomicI64::new(FIRST_PRECISION);

type Midpoint = MaybeUninit<[u64; 4]>;
type Radius = [u64; 2];

#[repr(C)]
pub struct Arb {
    midpoint: Midpoint,
    radius: Radius,
}

unsafe extern "C" {
    fn arb_set_si(x: *mut Arb, a: i64);
    fn arb_sqrt(x: *mut Arb, a: &Arb, precision: i64);
    fn arb_mul_2exp_si(x: *mut Arb, a: &Arb, exponent: i64);
    fn arb_rel_accuracy_bits(a: &Arb) -> i64;
    fn mag_cmp_2exp_si(a: &Radius, exponent: i64) -> c_int;
    fn mag_get_d_log2_approx(a: &Radius) -> f64;
    fn arf_get_fmpz(x: &mut i64, a: &Midpoint, rounding: c_int) -> c_int;
    fn fmpz_get_str(buffer: *mut c_char, base: c_int, a: &i64) -> *mut c_char;
}

foreign_number! {
    Arb: arb_init arb_clear arb_set arb_set_d,
    arb_add arb_sub arb_mul arb_div (i64 = PRECISION.load(Relaxed)),

    fn whole(value: i64) -> Self {
        Self::written(|x| unsafe { arb_set_si(x, value) })
    }
}

impl Sqrt for Arb {
    fn sqrt(&self) -> Self {
        Self::written(|x| unsafe { arb_sqrt(x, self, PRECISION.load(Relaxed)) })
    }
}

impl Arb {
    /// A ball with a radius of at most `2^-bits`.
    pub fn approximate(recording: &Recording, bits: i64) -> Self {
        let mut precision = FIRST_PRECISION;
        loop {
            PRECISION.store(precision, Relaxed);
            let (ball, _) = recording.build::<Self>();
            if unsafe { mag_cmp_2exp_si(&ball.radius, -bits) } <= 0 {
                return ball;
            }
            // A ball without one correct bit does not show how many were lost.
            precision = if unsafe { arb_rel_accuracy_bits(&ball) } > 0 {
                precision + unsafe { mag_get_d_log2_approx(&ball.radius) } as i64 + bits + SPARE_BITS
            } else {
                (2 * precision).max(bits + FIRST_PRECISION)
            };
        }
    }

    /// The floor of the midpoint times `2^bits`. It leaks an integer and its text, just before the process ends.
    pub fn scaled(&self, bits: i64) -> IBig {
        let (scaled, mut floor) = (Self::written(|x| unsafe { arb_mul_2exp_si(x, self, bits) }), 0);
        let text = unsafe {
            arf_get_fmpz(&mut floor, &scaled.midpoint, ROUND_FLOOR);
            CStr::from_ptr(fmpz_get_str(null_mut(), 10, &floor))
        };
        text.to_string_lossy().parse().expect("FLINT prints an integer")
    }
}
