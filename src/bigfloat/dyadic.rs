//! Exact binary numbers.

/// An integer of any length times a power of two.
#[derive(Clone, Debug)]
pub struct Dyadic(f64);

impl Dyadic {
    pub(crate) fn from_f64(x: f64) -> Self {
        Self(x)
    }
}
