//! GMP's fractions.

use std::ffi::c_int;

use super::{foreign_number, foreign_order};
use crate::common::number::{Exact, Floor, Number, by_reference};

#[repr(C)]
struct Mpz {
    allocated: c_int,
    signed_length: c_int,
    limbs: *mut u64,
}

#[repr(C)]
pub struct Mpq {
    top: Mpz,
    bottom: Mpz,
}

unsafe extern "C" {
    fn __gmpq_set_si(x: *mut Mpq, top: i64, bottom: u64);
    fn __gmpq_canonicalize(x: *mut Mpq);
    fn __gmpq_equal(a: &Mpq, b: &Mpq) -> c_int;
    fn __gmpq_cmp(a: &Mpq, b: &Mpq) -> c_int;
    fn __gmpz_fdiv_q(x: *mut Mpz, a: &Mpz, b: &Mpz);
}

foreign_number! {
    Mpq: __gmpq_init __gmpq_clear __gmpq_set __gmpq_set_d,
    __gmpq_add __gmpq_sub __gmpq_mul __gmpq_div,

    fn whole(value: i64) -> Self {
        Self::written(|x| unsafe { __gmpq_set_si(x, value, 1) })
    }

    fn ratio(top: i64, bottom: i64) -> Self {
        Self::written(|x| unsafe {
            __gmpq_set_si(x, top * bottom.signum(), bottom.unsigned_abs());
            __gmpq_canonicalize(x);
        })
    }
}

foreign_order!(Mpq, |a, b| equal: __gmpq_equal(a, b) != 0, order: __gmpq_cmp(a, b), sign: a.top.signed_length);

impl Floor for Mpq {
    fn floor(&self) -> Self {
        Self::written(|x| unsafe { __gmpz_fdiv_q(&raw mut (*x).top, &self.top, &self.bottom) })
    }
}
