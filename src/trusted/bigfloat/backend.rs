//! The arithmetic that the executor needs from a bigfloat library.

use super::Dyadic;

/// The result of an operation that may have lost bits.
#[derive(Clone, Debug)]
pub struct Rounded<F> {
    /// The computed value.
    pub value: F,
    /// True only if `value` is the exact result. False is always safe.
    pub exact: bool,
}

/// The sign and the first 64 bits of a non-zero number `x`:
/// `bits * 2^exponent <= |x| < (bits + 1) * 2^exponent`, with the top bit of `bits` set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leading {
    /// Whether `x < 0`.
    pub negative: bool,
    /// The first 64 bits of `|x|`, truncated.
    pub bits: u64,
    /// The weight of the last of those bits.
    pub exponent: i64,
}

/// Binary floating-point arithmetic of any precision.
///
/// A backend computes midpoints only. The caller derives every radius from the bounds below, so answers
/// are right exactly if the backend keeps them. With `e = 2^-precision`, a result may differ from the
/// exact one by at most
///
/// - `e * (|a| + |b|)` for `add` and `sub`,
/// - `e * |exact result|` for every other operation.
///
/// Correct rounding to `precision + 1` bits, in any direction, meets both. Operands may be longer or
/// shorter than `precision`, which is at least 2. Their binary exponents stay within `±2^60`
/// (`±2^29` on 32-bit targets), and a result may have twice that.
pub trait Backend: Send + Sync + 'static {
    /// A finite binary number.
    type Float: Clone + Send + Sync;

    /// Converts without rounding.
    fn import(&self, x: &Dyadic) -> Self::Float;

    /// Converts back without rounding.
    fn export(&self, x: &Self::Float) -> Dyadic;

    /// The sign and first bits of `x`, or `None` if it is zero.
    fn leading(&self, x: &Self::Float) -> Option<Leading>;

    /// `-x`, exactly.
    fn neg(&self, x: Self::Float) -> Self::Float;

    /// `a + b`.
    fn add(&self, a: &Self::Float, b: &Self::Float, precision: usize) -> Rounded<Self::Float>;

    /// `a - b`.
    fn sub(&self, a: &Self::Float, b: &Self::Float, precision: usize) -> Rounded<Self::Float>;

    /// `a * b`. For a square, `a` and `b` are the same reference.
    fn mul(&self, a: &Self::Float, b: &Self::Float, precision: usize) -> Rounded<Self::Float>;

    /// `a / b`, for `b != 0`.
    fn div(&self, a: &Self::Float, b: &Self::Float, precision: usize) -> Rounded<Self::Float>;

    /// `x^(1/degree)`, for `x > 0` and `degree >= 2`.
    fn root(&self, x: &Self::Float, degree: u32, precision: usize) -> Rounded<Self::Float>;

    /// `x^(-1/degree)`, for `x > 0` and `degree >= 1`.
    fn inverse_root(&self, x: &Self::Float, degree: u32, precision: usize) -> Rounded<Self::Float> {
        let one = self.import(&Dyadic::from_f64(1.0));
        if degree == 1 {
            return self.div(&one, x, precision);
        }
        // With d = e/4 for both steps, (1 + d)/(1 - d) - 1 < e.
        let root = self.root(x, degree, precision + 2);
        let inverse = self.div(&one, &root.value, precision + 2);
        Rounded { value: inverse.value, exact: root.exact && inverse.exact }
    }
}

/// Whether a root is wanted, or one over it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RootKind {
    Direct,
    Inverse,
}
