//! CGAL's `CORE::Expr` and `Lazy_exact_nt<Gmpq>`, through `glue/cgal.cpp`.

use std::ffi::c_int;
use std::mem::MaybeUninit;

use super::{foreign_number, foreign_order};
use crate::common::number::{Exact, Floor, Number, Sqrt, by_reference};

macro_rules! cgal_number {
    ($type:ident: $set_si:ident $cmp:ident $sgn:ident, $($functions:tt)*) => {
        #[repr(C)]
        pub struct $type(MaybeUninit<[u64; 3]>);

        unsafe extern "C" {
            fn $set_si(x: *mut $type, a: i64);
            fn $cmp(a: &$type, b: &$type) -> c_int;
            fn $sgn(a: &$type) -> c_int;
        }

        foreign_number! {
            $type: $($functions)*,

            fn whole(value: i64) -> Self {
                Self::written(|x| unsafe { $set_si(x, value) })
            }
        }

        foreign_order!($type, |a, b| equal: $cmp(a, b) == 0, order: $cmp(a, b), sign: $sgn(a));
    };
}

cgal_number!(Core: core_set_si core_cmp core_sgn, core_init core_clear core_set core_set_d, core_add core_sub core_mul core_div);
cgal_number!(Lazy: lazy_set_si lazy_cmp lazy_sgn, lazy_init lazy_clear lazy_set lazy_set_d, lazy_add lazy_sub lazy_mul lazy_div);

unsafe extern "C" {
    fn core_sqrt(x: *mut Core, a: &Core);
    fn lazy_floor(x: *mut Lazy, a: &Lazy);
}

impl Sqrt for Core {
    fn sqrt(&self) -> Self {
        Self::written(|x| unsafe { core_sqrt(x, self) })
    }
}

impl Floor for Lazy {
    fn floor(&self) -> Self {
        Self::written(|x| unsafe { lazy_floor(x, self) })
    }
}
