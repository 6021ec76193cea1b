//! The peers' numbers behind the workloads' traits.
//!
//! Every C function is declared as in its header, and gets only values that were initialised. All these values
//! may be moved in memory, and a result may be one of the operands. `glue/` checks their sizes.

pub mod arb;
pub mod calcium;
pub mod cgal;
pub mod gmp;
#[cfg(feature = "malachite")]
mod malachite;

use std::ffi::{CStr, c_char};

/// Declares a C library's arithmetic, and implements `Number` by it.
///
/// A bracket gives the last argument of the four functions before it, if they take one more.
macro_rules! foreign_number {
    (
        $type:ident: $init:ident $clear:ident $set:ident $set_d:ident $(($context:ty = $in_context:expr))?,
        $add:ident $sub:ident $mul:ident $div:ident $(($last:ty = $as_last:expr))?,
        $($constructors:item)*
    ) => {
        unsafe extern "C" {
            fn $init(x: *mut $type $(, _: $context)?);
            fn $clear(x: *mut $type $(, _: $context)?);
            fn $set(x: *mut $type, a: *const $type $(, _: $context)?);
            fn $set_d(x: *mut $type, a: f64 $(, _: $context)?);
        }

        impl $type {
            /// A new value, which `write` sets.
            #[inline]
            fn written(write: impl FnOnce(*mut Self)) -> Self {
                let mut x = std::mem::MaybeUninit::uninit();
                unsafe { $init(x.as_mut_ptr() $(, $in_context)?) };
                write(x.as_mut_ptr());
                unsafe { x.assume_init() }
            }
        }

        impl Drop for $type {
            fn drop(&mut self) {
                unsafe { $clear(self $(, $in_context)?) }
            }
        }

        impl Clone for $type {
            fn clone(&self) -> Self {
                Self::written(|x| unsafe { $set(x, self $(, $in_context)?) })
            }
        }

        impl std::ops::SubAssign<&Self> for $type {
            #[inline]
            fn sub_assign(&mut self, other: &Self) {
                let x = &raw mut *self;
                unsafe { $sub(x, x, other $(, $as_last)?) }
            }
        }

        impl Number for $type {
            by_reference!();
            $($constructors)*

            fn double(value: f64) -> Self {
                Self::written(|x| unsafe { $set_d(x, value $(, $in_context)?) })
            }
        }

        foreign_number!(@operator $type Add add $add $(($last = $as_last))?);
        foreign_number!(@operator $type Sub sub $sub $(($last = $as_last))?);
        foreign_number!(@operator $type Mul mul $mul $(($last = $as_last))?);
        foreign_number!(@operator $type Div div $div $(($last = $as_last))?);
    };
    (@operator $type:ident $trait:ident $method:ident $function:ident $(($last:ty = $as_last:expr))?) => {
        unsafe extern "C" {
            fn $function(x: *mut $type, a: *const $type, b: *const $type $(, _: $last)?);
        }

        impl std::ops::$trait for &$type {
            type Output = $type;

            #[inline]
            fn $method(self, other: Self) -> $type {
                $type::written(|x| unsafe { $function(x, self, other $(, $as_last)?) })
            }
        }

        impl<Right: std::borrow::Borrow<Self>> std::ops::$trait<Right> for $type {
            type Output = Self;

            #[inline]
            fn $method(mut self, other: Right) -> Self {
                let x = &raw mut self;
                unsafe { $function(x, x, other.borrow() $(, $as_last)?) };
                self
            }
        }
    };
}

/// Implements `Exact` from expressions for the equality and the order of two values, and for the sign of one.
macro_rules! foreign_order {
    ($type:ident, |$a:ident, $b:ident| equal: $equal:expr, order: $order:expr, sign: $sign:expr) => {
        impl PartialEq for $type {
            fn eq(&self, $b: &Self) -> bool {
                let $a = self;
                unsafe { $equal }
            }
        }

        impl Eq for $type {}

        impl PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        #[allow(unused_unsafe)]
        impl Ord for $type {
            fn cmp(&self, $b: &Self) -> std::cmp::Ordering {
                let $a = self;
                unsafe { $order }.cmp(&0)
            }
        }

        #[allow(unused_unsafe)]
        impl Exact for $type {
            fn sign(&self) -> std::cmp::Ordering {
                let $a = self;
                unsafe { $sign }.cmp(&0)
            }
        }
    };
}

use {foreign_number, foreign_order};

pub fn versions() -> String {
    unsafe extern "C" {
        static arb_version: *const c_char;
        static __gmp_version: *const c_char;
        fn calcium_version() -> *const c_char;
        fn cgal_version() -> *const c_char;
    }
    let [arb, calcium, cgal, gmp] = unsafe {
        [arb_version, calcium_version(), cgal_version(), __gmp_version]
            .map(|text| CStr::from_ptr(text).to_string_lossy())
    };
    format!("Arb {arb}, Calcium {calcium} and CGAL {cgal} on GMP {gmp}")
}
