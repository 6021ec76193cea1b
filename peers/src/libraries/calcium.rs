//! Calcium's exact numbers, all in one context with the default options.

use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::sync::Once;

use super::{foreign_number, foreign_order};
use crate::common::number::{Exact, Number, Sqrt, by_reference};

#[repr(C)]
pub struct Ca(MaybeUninit<[u64; 5]>);

type Context = *mut c_void;

unsafe extern "C" {
    static mut calcium_context: c_void;
    fn ca_ctx_init(context: Context);
    fn ca_set_si(x: *mut Ca, a: i64, context: Context);
    fn ca_sqrt(x: *mut Ca, a: &Ca, context: Context);
    fn ca_check_equal(a: &Ca, b: &Ca, context: Context) -> c_int;
    fn ca_check_lt(a: &Ca, b: &Ca, context: Context) -> c_int;
}

fn context() -> Context {
    static INITIALISED: Once = Once::new();
    INITIALISED.call_once(|| unsafe { ca_ctx_init(&raw mut calcium_context) });
    &raw mut calcium_context
}

fn holds(truth: c_int) -> bool {
    match truth {
        0 => true,
        1 => false,
        _ => panic!("Calcium gives up"),
    }
}

/// Calcium has no comparison with three outcomes.
fn order(a: &Ca, b: &Ca) -> c_int {
    if holds(unsafe { ca_check_lt(a, b, context()) }) { -1 } else { (a != b).into() }
}

foreign_number! {
    Ca: ca_init ca_clear ca_set ca_set_d (Context = context()),
    ca_add ca_sub ca_mul ca_div (Context = context()),

    fn whole(value: i64) -> Self {
        Self::written(|x| unsafe { ca_set_si(x, value, context()) })
    }
}

foreign_order!(Ca, |a, b| equal: holds(ca_check_equal(a, b, context())), order: order(a, b), sign: order(a, &Ca::whole(0)));

impl Sqrt for Ca {
    fn sqrt(&self) -> Self {
        Self::written(|x| unsafe { ca_sqrt(x, self, context()) })
    }
}
