//! What a transform needs from arithmetic modulo a prime, and that arithmetic in plain code.

use super::primes::{TransformPrime, limb_inverse};
use crate::trusted::bigfloat::tuned::natural::linear::{split, wide};

/// Vectors of residues modulo a 50-bit prime `p`, whose products are divided by a constant `R`.
///
/// Residues are reduced lazily. Each field sets three bounds, for *reduced*, *tight* and *loose* residues,
/// and each implies the next. Least residues, from 0 to `p - 1`, can be subtracted like tight ones.
///
/// The methods must be `#[inline(always)]`, so that they take on the features of [`Self::run`].
pub trait PrimeField: Copy {
    type Vector: Copy;
    /// A vector that is ready to multiply by.
    type Factor: Copy;
    /// A power of two, at most 8.
    const LANES: usize;
    const PRIMES: &'static [TransformPrime; 3];

    /// Calls `work`, compiled for the processor's features.
    fn run(self, work: impl FnOnce());

    /// Reduced, from the first `LANES` least residues.
    fn load(self, residues: [u64; 8]) -> Self::Vector;

    /// `limbs / R`, loose, from the first `LANES` limbs.
    fn residues(self, limbs: &[u64]) -> Self::Vector;

    /// The lanes of a vector of least residues.
    fn lanes(self, x: Self::Vector) -> [u64; 8];

    /// The entries of `table` from `index` on, each in `width` lanes. `index` is a multiple of their number.
    fn spread(self, table: &[Self::Vector], index: usize, width: usize) -> Self::Vector;

    /// Swaps the odd groups of `width < LANES` lanes of `x` with the even ones of `y`.
    fn exchange(self, x: Self::Vector, y: Self::Vector, width: usize) -> (Self::Vector, Self::Vector);

    /// From tight.
    fn reduced(self, x: Self::Vector) -> Self::Vector;

    /// From tight.
    fn least(self, x: Self::Vector) -> Self::Vector;

    /// From reduced.
    fn factor(self, x: Self::Vector) -> Self::Factor;

    /// `x * factor / R`, tight from loose.
    fn times(self, x: Self::Vector, factor: Self::Factor) -> Self::Vector;

    /// `x * y / R`, tight from loose.
    fn product(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;

    /// Tight from tight.
    fn sum(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;

    /// Tight from tight.
    fn difference(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;

    /// Loose from tight.
    fn loose_difference(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;

    /// `(x + y, x - y)`, loose, for loose `x` and tight `y`.
    fn butterfly(self, x: Self::Vector, y: Self::Vector) -> (Self::Vector, Self::Vector);

    /// The factor of one least residue in every lane.
    #[inline(always)]
    fn constant(self, residue: u64) -> Self::Factor {
        self.factor(self.load([residue; 8]))
    }
}

/// One lane, with `R = 2^64`. Reduced is below `p` and tight below `2p`. Loose residues grow by `2p` with each
/// of at most 22 butterflies, and so stay below `2^56`.
#[derive(Clone, Copy)]
pub struct PlainField {
    p: u64,
    inverse: u64,
}

impl PlainField {
    pub fn new(p: u64) -> Self {
        Self { p, inverse: limb_inverse(p) }
    }
}

/// `x`, less `bound` if it is that large.
#[inline(always)]
fn reduce(x: u64, bound: u64) -> u64 {
    let (less, below) = x.overflowing_sub(bound);
    core::hint::select_unpredictable(below, x, less)
}

impl PrimeField for PlainField {
    type Vector = u64;
    /// The value, and `value / p mod R`.
    type Factor = (u64, u64);
    const LANES: usize = 1;
    const PRIMES: &'static [TransformPrime; 3] = &TransformPrime::all(64);

    #[inline(always)]
    fn run(self, work: impl FnOnce()) {
        work();
    }

    #[inline(always)]
    fn load(self, residues: [u64; 8]) -> u64 {
        residues[0]
    }

    #[inline(always)]
    fn residues(self, limbs: &[u64]) -> u64 {
        self.times(limbs[0], (1, self.inverse))
    }

    #[inline(always)]
    fn lanes(self, x: u64) -> [u64; 8] {
        [x; 8]
    }

    #[inline(always)]
    fn spread(self, table: &[u64], index: usize, _: usize) -> u64 {
        table[index]
    }

    fn exchange(self, _: u64, _: u64, _: usize) -> (u64, u64) {
        unreachable!("no width is below one lane")
    }

    #[inline(always)]
    fn reduced(self, x: u64) -> u64 {
        reduce(x, self.p)
    }

    #[inline(always)]
    fn least(self, x: u64) -> u64 {
        reduce(x, self.p)
    }

    #[inline(always)]
    fn factor(self, x: u64) -> (u64, u64) {
        (x, x.wrapping_mul(self.inverse))
    }

    /// Montgomery's product. With `m = x * value / p mod R`, the low halves of `x * value` and `m * p` agree.
    /// So the result is the difference of their high halves, which are below `p` if `x * value < p * R`.
    #[inline(always)]
    fn times(self, x: u64, (value, quotient): (u64, u64)) -> u64 {
        // This keeps the compiler from vectorising the loops around it, which would double their time.
        core::hint::black_box(());
        split(wide(x, value)).0 + self.p - split(wide(x.wrapping_mul(quotient), self.p)).0
    }

    #[inline(always)]
    fn product(self, x: u64, y: u64) -> u64 {
        self.times(x, self.factor(y))
    }

    #[inline(always)]
    fn sum(self, x: u64, y: u64) -> u64 {
        reduce(x + y, 2 * self.p)
    }

    #[inline(always)]
    fn difference(self, x: u64, y: u64) -> u64 {
        reduce(self.loose_difference(x, y), 2 * self.p)
    }

    #[inline(always)]
    fn loose_difference(self, x: u64, y: u64) -> u64 {
        x + 2 * self.p - y
    }

    #[inline(always)]
    fn butterfly(self, x: u64, y: u64) -> (u64, u64) {
        (x + y, self.loose_difference(x, y))
    }
}
