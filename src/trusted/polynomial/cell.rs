//! An interval of the search for roots, with the polynomial as seen from inside it.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::Watch;
use super::fixed::{Fixed, Shape};
use super::terms::{Logarithm, Window};
use crate::error::Error;
use crate::guess::clusters::{Cluster, MIN_JUMP, guess_cluster};
use crate::trusted::bigfloat::Dyadic;

/// The accuracy that a cell starts with, beyond one bit for each coefficient.
const FRESH_BITS: usize = 200;

/// A cell is recomputed when it has less than this, beyond half a bit for each coefficient. It is enough for
/// the constant or the linear term to stand out from the error, so subdivision ends.
const STALE_BITS: usize = 48;

/// A new cell is halved unseen while its visible terms grow apart by more than about this many bits across it.
const MAX_SPREAD: usize = 128;

/// The interval of `x = 2^exponent * (index + t)` for `0 <= t <= 1`, with `index >= 1`.
pub(super) struct Cell {
    exponent: i64,
    index: IBig,
    /// `f(x) / (x^power * 2^unit)` as a function of `t`. It is empty until there is a `scale`.
    local: Fixed,
    scale: Option<Scale>,
}

#[derive(Clone, Copy)]
struct Scale {
    power: usize,
    unit: i64,
}

impl Cell {
    /// The interval from `2^exponent` to twice that.
    pub(super) fn binade(exponent: i64) -> Self {
        Self { exponent, index: IBig::ONE, local: Fixed::default(), scale: None }
    }

    pub(super) fn ends(&self) -> (Dyadic, Dyadic) {
        (
            Dyadic::from_parts(self.index.clone(), self.exponent),
            Dyadic::from_parts(&self.index + 1, self.exponent),
        )
    }

    fn part(&self, index: IBig, narrowing: usize, local: Fixed) -> Self {
        let index = (&self.index << narrowing) + index;
        Self { exponent: self.exponent - narrowing as i64, index, local, scale: self.scale }
    }

    pub(super) fn lower_half(&self) -> Self {
        self.part(IBig::ZERO, 1, self.local.lower_half())
    }

    pub(super) fn upper_half(&self, watch: Watch) -> Result<Self, Error> {
        Ok(self.part(IBig::ONE, 1, self.local.upper_half(watch)?))
    }

    /// What can be proved of `f` here, after making up for the accuracy that cancellation has used.
    pub(super) fn shape(&mut self, f: &[IBig], watch: Watch) -> Result<Shape, Error> {
        while self.local.accuracy() < STALE_BITS + self.local.coefficients.len() / 2 {
            let (low, high) = self.ends();
            let (low, high) = (Logarithm::of(&low), Logarithm::of(&high));
            let top = high.largest_term(f);
            let size = |Scale { power, unit }| unit + high.times(power) + self.local.accuracy() as i64;
            let cancelled = self.scale.map_or(0, |scale| (top - size(scale)).max(0));
            // Allowing for twice the loss so far keeps the total work within a multiple of the last round's.
            let precision = 2 * cancelled + (FRESH_BITS + self.local.coefficients.len()) as i64;
            watch.allow_bits(precision as u64)?;
            let window = Window::new(f, low, high, top - precision);
            let power = *window.terms.start();
            if self.scale.is_none() && IBig::from(window.terms.end() - power) > &self.index * MAX_SPREAD {
                return Ok(Shape::Unknown);
            }
            self.local = window.localize(f, &self.index, self.exponent, watch)?;
            self.scale = Some(Scale { power, unit: window.unit_of(power) });
        }
        self.local.shape(f.len(), watch)
    }

    /// One or two much narrower cells, in increasing order, that hold all roots of this one. There are such
    /// cells if the nearby complex roots form one tight cluster, and each jump doubles the bits of its place.
    pub(super) fn jump_to_cluster(&self, watch: Watch) -> Result<Option<Vec<Self>>, Error> {
        let guess = guess_cluster(&self.local.coefficients, |a| self.local.bits_above_error(a));
        guess.map_or(Ok(None), |cluster| self.jump(cluster, watch))
    }

    /// The same for any guess, however wrong.
    pub(super) fn jump(&self, cluster: Cluster, watch: Watch) -> Result<Option<Vec<Self>>, Error> {
        let Cluster { size, centre, bits } = cluster;
        // From a centre outside the cell, a distance of 1 would not reach all of it.
        if bits < MIN_JUMP || !(IBig::ZERO..=IBig::ONE << bits).contains(&centre) {
            return Ok(None);
        }
        let around = self.local.substitute(&centre, bits, 0, watch)?;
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
            let local = self.local.substitute(&index, narrowing, narrowing, watch)?;
            Ok(self.part(index, narrowing, local))
        });
        parts.collect::<Result<_, _>>().map(Some)
    }
}
