//! One round of reduction, in doubles, on the triangular factor of the basis.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::number::{Meter, Metered};

/// Half of a double's bits: the other half absorbs the growth of the row operations.
pub(super) const BITS_PER_ROUND: usize = 26;
/// Two rows are swapped if that shrinks the square of the earlier diagonal entry by this factor.
const LOVASZ: f64 = 0.8;
/// Until the last pass, an entry may be this many times the diagonal entry above it. That halves the work.
const LAZY_RATIO: f64 = 4.0;
/// Entries below this share of their row's first length are rounding errors.
const NOISE: f64 = 1.0 / (1_u64 << 46) as f64;
/// The row operations stay below this, so they are exact.
const MAX_OPERATION: f64 = (1_u64 << 44) as f64;

pub(super) struct Triangle {
    rows: Vec<Row>,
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

/// A row operation would not have been exact.
struct Overflow;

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
        Ok(Self { rows })
    }

    /// The unimodular matrix of all row operations so far.
    pub(super) fn operations(&self) -> Vec<Vec<i64>> {
        self.rows.iter().map(|row| row.recipe.iter().map(|&a| a as i64).collect()).collect()
    }

    /// Says whether it went all the way.
    pub(super) fn reduce(&mut self, meter: &mut Meter) -> Metered<bool> {
        let (count, mut k) = (self.rows.len(), 1);
        while k < count {
            meter.charge(30 + 3 * count as u64)?;
            match self.step(k) {
                Ok(next) => k = next,
                Err(Overflow) => break,
            }
        }
        meter.charge((count as u64).pow(3) / 4)?;
        let last_pass = (1..count).try_for_each(|k| (0..k).rev().try_for_each(|j| self.shorten(k, j, 0.51)));
        Ok(k >= count && last_pass.is_ok())
    }

    /// Works on row `k`, and says which is next.
    fn step(&mut self, k: usize) -> Result<usize, Overflow> {
        self.shorten(k, k - 1, 0.51)?;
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
            return Ok((k - 1).max(1));
        }
        (0..k - 1).rev().try_for_each(|j| self.shorten(k, j, LAZY_RATIO))?;
        Ok(k + 1)
    }

    /// Subtracts the best multiple of row `j` from row `k`, if their entries in column `j` exceed this ratio.
    #[inline(always)]
    fn shorten(&mut self, k: usize, j: usize, ratio: f64) -> Result<(), Overflow> {
        let (entry, diagonal) = (self.rows[k].coordinates[j], self.rows[j].coordinates[j]);
        if entry.abs() > ratio * diagonal.abs() && entry.abs() > self.rows[k].noise {
            self.subtract_row(k, j, (entry / diagonal + 0.5_f64.copysign(entry * diagonal)) as i64 as f64)?;
        }
        Ok(())
    }

    fn subtract_row(&mut self, k: usize, j: usize, times: f64) -> Result<(), Overflow> {
        let (earlier, rest) = self.rows.split_at_mut(k);
        let (row, other) = (&mut rest[0], &mut earlier[j]);
        let bound = |row: &Row, other: &Row| row.recipe_bound + times.abs() * other.recipe_bound;
        if bound(row, other) > MAX_OPERATION {
            for row in [&mut *row, &mut *other] {
                row.recipe_bound =
                    row.recipe.iter().fold(0.0, |most, a| if a.abs() > most { a.abs() } else { most });
            }
            if bound(row, other) > MAX_OPERATION {
                return Err(Overflow);
            }
        }
        row.recipe_bound = bound(row, other);
        subtract(&mut row.coordinates[..=j], times, &other.coordinates);
        subtract(&mut row.recipe, times, &other.recipe);
        Ok(())
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[inline]
fn subtract(a: &mut [f64], times: f64, b: &[f64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a -= times * b);
}
