//! One round of reduction, in doubles, on the triangular factor of the basis.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::number::{Meter, Metered};

/// Half of a double's bits: the other half absorbs the growth of the row operations.
pub(super) const BITS_PER_ROUND: usize = 26;
/// Two rows are swapped if that shrinks the square of the earlier diagonal entry by this factor.
const LOVASZ: f64 = 0.9;
/// Until the last pass, an entry may be this many times the diagonal entry above it. With much more, the row
/// operations grow exponentially in the dimension.
const LAZY_RATIO: f64 = 0.8;
/// Entries below this share of their row's first length are rounding errors.
const NOISE: f64 = 1.0 / (1_u64 << 46) as f64;
/// The row operations stay below this, so they are exact.
const MAX_OPERATION: f64 = (1_u64 << 44) as f64;

/// The bits in the factors of a coarse combination, apart from their growth.
const COARSE_BITS: i32 = 36;

pub(super) struct Triangle {
    rows: Vec<Row>,
    /// A subtraction was left out, because it would not have been exact.
    pub(super) has_skipped: bool,
    /// And it might have led to a swap.
    pub(super) is_held_up: bool,
}

struct Row {
    /// Coordinates in an orthonormal basis. Those past the row's own place are zero.
    coordinates: Vec<f64>,
    /// The row as a combination of the original ones.
    recipe: Vec<f64>,
    /// At least the magnitude of every entry of `recipe`.
    recipe_bound: f64,
    noise: f64,
}

impl Triangle {
    /// By the modified Gram-Schmidt process.
    pub(super) fn new(mut vectors: Vec<Vec<f64>>, meter: &mut Meter) -> Metered<Self> {
        let count = vectors.len();
        let mut rows = Vec::with_capacity(count);
        for k in 0..count {
            let (earlier, rest) = vectors.split_at_mut(k);
            let vector = &mut rest[0];
            meter.charge(((k + 20) * vector.len()) as u64)?;
            // The last entry is large only until the round has reduced it.
            let (short, last) = (&vector[..vector.len() - 1], vector[vector.len() - 1]);
            let noise = NOISE * (libm::sqrt(dot(short, short)) + last.abs() / f64::from(1 << BITS_PER_ROUND));
            let (mut coordinates, mut recipe) = (vec![0.0; count], vec![0.0; count]);
            for (coordinate, direction) in coordinates.iter_mut().zip(earlier) {
                *coordinate = dot(vector, direction);
                subtract(vector, *coordinate, direction);
            }
            let length = libm::sqrt(dot(vector, vector));
            vector.iter_mut().for_each(|a| *a /= length);
            (coordinates[k], recipe[k]) = (length, 1.0);
            rows.push(Row { coordinates, recipe, recipe_bound: 1.0, noise });
        }
        Ok(Self { rows, has_skipped: false, is_held_up: false })
    }

    /// The unimodular matrix of all row operations so far.
    pub(super) fn operations(&self) -> Vec<Vec<i64>> {
        self.rows.iter().map(|row| row.recipe.iter().map(|&a| a as i64).collect()).collect()
    }

    pub(super) fn reduce(&mut self, meter: &mut Meter) -> Metered<()> {
        let (count, mut k) = (self.rows.len(), 1);
        while k < count {
            meter.charge(30 + 3 * count as u64)?;
            k = self.step(k);
        }
        meter.charge((count as u64).pow(3) / 4)?;
        (1..count).for_each(|k| (0..k).rev().for_each(|j| self.shorten(k, j, 0.51)));
        Ok(())
    }

    /// For each row, a shift and factors for the earlier rows. Subtracting that combination, shifted to the left,
    /// takes the leading bits off the row's coordinates, however much shorter the earlier rows are.
    pub(super) fn coarse_combinations(&self) -> (Vec<usize>, Vec<Vec<i64>>) {
        let combination = |(k, row): (usize, &Row)| {
            let ratio = |coordinates: &[f64], j: usize| {
                if coordinates[j].abs() > row.noise {
                    coordinates[j] / self.rows[j].coordinates[j]
                } else {
                    0.0
                }
            };
            let most = (0..k).map(|j| ratio(&row.coordinates, j).abs()).fold(1.0, f64::max);
            let shift = (libm::ilogb(most).min(1000) - COARSE_BITS).max(0);
            let (unit, mut rest) = (libm::scalbn(1.0, shift), row.coordinates.clone());
            let mut factors = vec![0; self.rows.len()];
            for j in (0..k).rev() {
                factors[j] = libm::round(ratio(&rest, j) / unit).clamp(-MAX_OPERATION, MAX_OPERATION) as i64;
                subtract(&mut rest[..=j], factors[j] as f64 * unit, &self.rows[j].coordinates);
            }
            (shift as usize, factors)
        };
        self.rows.iter().enumerate().map(combination).unzip()
    }

    /// Works on row `k`, and says which is next.
    fn step(&mut self, k: usize) -> usize {
        self.shorten(k, k - 1, 0.51);
        let above = self.rows[k - 1].coordinates[k - 1];
        let (a, b) = (self.rows[k].coordinates[k - 1], self.rows[k].coordinates[k]);
        if a * a + b * b < LOVASZ * above * above {
            self.rows.swap(k - 1, k);
            let length = libm::sqrt(a * a + b * b);
            let (cos, sin) = (a / length, b / length);
            for row in &mut self.rows[k - 1..] {
                if let [x, y, ..] = &mut row.coordinates[k - 1..] {
                    (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
                }
            }
            self.rows[k - 1].coordinates[k] = 0.0;
            return (k - 1).max(1);
        }
        (0..k - 1).rev().for_each(|j| self.shorten(k, j, LAZY_RATIO));
        k + 1
    }

    /// Subtracts the best multiple of row `j` from row `k`, if their entries in column `j` exceed this ratio.
    #[inline(always)]
    fn shorten(&mut self, k: usize, j: usize, ratio: f64) {
        let (entry, diagonal) = (self.rows[k].coordinates[j], self.rows[j].coordinates[j]);
        if entry.abs() > ratio * diagonal.abs() && entry.abs() > self.rows[k].noise {
            let quotient = entry / diagonal;
            self.subtract_row(k, j, (quotient + 0.5_f64.copysign(quotient)) as i64 as f64);
        }
    }

    fn subtract_row(&mut self, k: usize, j: usize, times: f64) {
        let (earlier, rest) = self.rows.split_at_mut(k);
        let (row, other) = (&mut rest[0], &mut earlier[j]);
        let bound = |row: &Row, other: &Row| row.recipe_bound + times.abs() * other.recipe_bound;
        if bound(row, other) > MAX_OPERATION {
            for row in [&mut *row, &mut *other] {
                row.recipe_bound =
                    row.recipe.iter().fold(0.0, |most, a| if a.abs() > most { a.abs() } else { most });
            }
            if bound(row, other) > MAX_OPERATION {
                self.has_skipped = true;
                self.is_held_up |= j + 1 == k && row.coordinates[k].abs() < other.coordinates[j].abs() / 2.0;
                return;
            }
        }
        row.recipe_bound = bound(row, other);
        subtract(&mut row.coordinates[..=j], times, &other.coordinates);
        subtract(&mut row.recipe, times, &other.recipe);
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[inline]
fn subtract(a: &mut [f64], times: f64, b: &[f64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a -= times * b);
}
