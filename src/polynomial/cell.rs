//! An interval of the search for roots, with the polynomial as seen from inside it.

use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::fixed::{Fixed, Shape};
use super::{Cancelled, Progress, bit_length};
use crate::bigfloat::Dyadic;

/// The accuracy that a cell starts with, beyond two bits for each coefficient.
const FRESH_BITS: usize = 128;

/// A cell is recomputed when it has less than this, beyond one bit for each coefficient. It is enough for
/// the constant or the linear term to stand out from the error, so subdivision ends.
const STALE_BITS: usize = 48;

/// A jump must be worth this many bisections.
const MIN_JUMP: usize = 3;

/// The interval of `x = 2^exponent * (index + t) / 2^depth` for `0 <= t <= 1`, with `index < 2^depth`.
pub(super) struct Cell {
    exponent: i64,
    index: IBig,
    depth: usize,
    /// The polynomial as a function of `t`, in the units of `Fixed::new(f, exponent, precision)`.
    local: Fixed,
    precision: usize,
}

impl Cell {
    /// The interval from 0 to `2^exponent`.
    pub(super) fn up_to(f: &[IBig], exponent: i64) -> Self {
        let precision = FRESH_BITS + 2 * f.len();
        Self { exponent, index: IBig::ZERO, depth: 0, local: Fixed::new(f, exponent, precision), precision }
    }

    pub(super) fn ends(&self) -> (Dyadic, Dyadic) {
        let unit = self.exponent - self.depth as i64;
        (Dyadic::from_parts(self.index.clone(), unit), Dyadic::from_parts(&self.index + 1, unit))
    }

    /// Whether a single term outweighs the others throughout the upper half, which then has no root.
    pub(super) fn upper_half_is_dominated(&self) -> bool {
        self.largest_term(0).is_some_and(|k| self.local.dominates(k, 0) && self.local.dominates(k, 1))
    }

    /// The term that is largest, give or take a bit, at `t = 2^widening`.
    fn largest_term(&self, widening: usize) -> Option<usize> {
        let q = &self.local.coefficients;
        (0..q.len()).filter(|&i| !q[i].is_zero()).max_by_key(|&i| q[i].bit_len() + i * widening)
    }

    fn part(&self, index: IBig, narrowing: usize, local: Fixed) -> Self {
        Self { index: (&self.index << narrowing) + index, depth: self.depth + narrowing, local, ..*self }
    }

    pub(super) fn lower_half(&self) -> Self {
        self.part(IBig::ZERO, 1, self.local.lower_half())
    }

    pub(super) fn upper_half(&self, progress: Progress) -> Result<Self, Cancelled> {
        Ok(self.part(IBig::ONE, 1, self.local.upper_half(progress)?))
    }

    /// What can be proved of `f` here, after making up for the accuracy that cancellation has used.
    pub(super) fn shape(&mut self, f: &[IBig], progress: Progress) -> Result<Shape, Cancelled> {
        while self.local.accuracy() < STALE_BITS + self.local.coefficients.len() {
            // Allowing for twice the loss so far keeps the total work within a multiple of the last round's.
            let lost = self.precision.saturating_sub(self.local.accuracy());
            self.precision = 2 * lost + FRESH_BITS + 2 * self.local.coefficients.len();
            let whole = Fixed::new(f, self.exponent, self.precision);
            self.local = whole.substitute(&self.index, self.depth, self.depth, progress)?;
        }
        self.local.shape(f.len() - 1, progress)
    }

    /// One or two much narrower cells, in increasing order, that hold all roots of this one. There are such
    /// cells if the nearby complex roots form one tight cluster, and each jump doubles the bits of its place.
    pub(super) fn jump_to_cluster(&self, progress: Progress) -> Result<Option<Vec<Self>>, Cancelled> {
        let Some(Cluster { size, centre, bits }) = self.guess_cluster() else {
            return Ok(None);
        };
        let around = self.local.substitute(&centre, bits, 0, progress)?;
        if size >= around.coefficients.len()
            || !around.dominates(size, 0)
            || !around.dominates(size, MIN_JUMP)
        {
            return Ok(None);
        }
        let (mut proved, mut refuted) = (MIN_JUMP, bits + 1);
        while proved + 1 < refuted {
            let middle = proved.midpoint(refuted);
            *(if around.dominates(size, middle) { &mut proved } else { &mut refuted }) = middle;
        }
        // No root is 2^-proved to 1 away from the centre. Two parts of twice that width cover the rest.
        let narrowing = proved - 1;
        let count = IBig::ONE << narrowing;
        let first = ((centre >> (bits - proved)) - 1_u8) >> 1;
        let inside =
            [first.clone(), first + 1].into_iter().filter(|index| (&IBig::ZERO..&count).contains(&index));
        let parts = inside.map(|index| {
            let local = self.local.substitute(&index, narrowing, narrowing, progress)?;
            Ok(self.part(index, narrowing, local))
        });
        parts.collect::<Result<_, _>>().map(Some)
    }

    /// A guess, which nothing relies on: `k` roots near `c` and no others make the polynomial look like
    /// `q_k (t - c)^k`.
    fn guess_cluster(&self) -> Option<Cluster> {
        let q = &self.local.coefficients;
        let k = self.largest_term(bit_length(q.len()) + 1).filter(|&k| k >= 2)?;
        // This is k * q_k^2 times the sum of the squared distances of those roots from their mean.
        let spread = &q[k - 1] * &q[k - 1] * (k - 1) - &q[k] * &q[k - 2] * (2 * k);
        let divisor = &q[k] * k;
        if spread.bit_len() + 2 * MIN_JUMP > 2 * divisor.bit_len() {
            return None;
        }
        let bits = self.local.bits_above_error(&q[k]) / k + MIN_JUMP;
        let mean = -(&q[k - 1] << bits) / divisor;
        let centre = mean.clone().clamp(IBig::ZERO, IBig::ONE << bits);
        ((mean - &centre).bit_len() + MIN_JUMP <= bits).then_some(Cluster { size: k, centre, bits })
    }
}

/// `size` roots near `t = centre / 2^bits`, which lies in `[0, 1]`.
struct Cluster {
    size: usize,
    centre: IBig,
    bits: usize,
}
