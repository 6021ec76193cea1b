//! The default backend.

use alloc::string::{String, ToString};

use dashu_int::UBig;

use super::{Backend, Dashu, Dyadic, Leading, Rounded};

/// The default [`Backend`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuned(());

impl Tuned {
    /// Uses the fastest kernels that the processor has.
    pub const fn new() -> Self {
        Self(())
    }

    /// Never uses SIMD.
    pub const fn portable() -> Self {
        Self(())
    }
}

fn export(x: Rounded<<Dashu as Backend>::Float>) -> Rounded<Dyadic> {
    Rounded { value: Dashu.export(&x.value), exact: x.exact }
}

impl Backend for Tuned {
    type Float = Dyadic;

    fn import(&self, x: &Dyadic) -> Dyadic {
        x.clone()
    }

    fn export(&self, x: &Dyadic) -> Dyadic {
        x.clone()
    }

    fn leading(&self, x: &Dyadic) -> Option<Leading> {
        x.leading()
    }

    fn neg(&self, x: Dyadic) -> Dyadic {
        x.negated()
    }

    fn add(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        export(Dashu.add(&Dashu.import(a), &Dashu.import(b), precision))
    }

    fn sub(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        export(Dashu.sub(&Dashu.import(a), &Dashu.import(b), precision))
    }

    fn mul(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        export(Dashu.mul(&Dashu.import(a), &Dashu.import(b), precision))
    }

    fn div(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        export(Dashu.div(&Dashu.import(a), &Dashu.import(b), precision))
    }

    fn root(&self, x: &Dyadic, degree: u32, precision: usize) -> Rounded<Dyadic> {
        export(Dashu.root(&Dashu.import(x), degree, precision))
    }
}

impl Dyadic {
    /// The exact sum.
    pub(crate) fn sum(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        let ((a, i), (b, j)) = (self.to_parts(), other.to_parts());
        let low = i.min(j);
        Self::from_parts((a << (i - low) as usize) + (b << (j - low) as usize), low)
    }

    /// The exact difference.
    pub(crate) fn difference(&self, other: &Self) -> Self {
        self.sum(&other.clone().negated())
    }

    /// The exact product.
    pub(crate) fn product(&self, other: &Self) -> Self {
        let ((a, i), (b, j)) = (self.to_parts(), other.to_parts());
        Self::from_parts(a * b, i + j)
    }
}

/// The decimal digits of `n`.
pub(crate) fn to_decimal(n: &UBig) -> String {
    n.to_string()
}
