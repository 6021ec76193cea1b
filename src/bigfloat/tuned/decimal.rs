//! Decimal digits of long integers.

use alloc::string::{String, ToString};

use dashu_int::UBig;

/// The decimal digits of `n`.
pub(crate) fn to_decimal(n: &UBig) -> String {
    n.to_string()
}
