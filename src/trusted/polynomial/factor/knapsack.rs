//! Which modular factors belong together (van Hoeij 2002, with the columns of Belabas, van Hoeij, Klüners and Steel).
//!
//! Each irreducible factor has a vector in the lattice: `weight` for each of its modular factors, zero for the
//! others, and then one entry of at most `weight` for each column. These vectors are independent, so there are
//! at most as many factors as rows. Lattice reduction is only a guess here: its matrix is checked to be
//! unimodular, and a row is dropped only if exact arithmetic shows that no vector so short can involve it.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::guess::lattice::reducing_matrix;
use crate::trusted::number::{Meter, Metered};
use crate::trusted::polynomial::integer::{least_remainder, size};

/// A column with fewer bits is not worth a reduction.
pub(super) const LEAST_BITS: usize = 30;

pub(super) struct Knapsack {
    /// The number of modular factors.
    count: usize,
    rows: Vec<Vec<IBig>>,
    /// How many columns in a row have added to the rows.
    fruitless: usize,
}

impl Knapsack {
    pub(super) fn new(count: usize) -> Self {
        let row = |i| (0..count).map(|j| IBig::from(if i == j { count + 1 } else { 0 })).collect();
        Self { count, rows: (0..count).map(row).collect(), fruitless: 0 }
    }

    fn weight(&self) -> usize {
        self.count + 1
    }

    /// The best length of a column. A longer one mostly stretches rows that are going to be dropped anyway.
    pub(super) fn wanted_bits(&self) -> usize {
        LEAST_BITS + (2 + self.fruitless) * self.rows.len()
    }

    /// Takes a residue for each modular factor. Over a true factor they sum to at most `modulus / 2^room`.
    pub(super) fn add_column<'a>(
        &mut self,
        residues: impl Iterator<Item = &'a IBig>,
        modulus: &IBig,
        room: usize,
        meter: &mut Meter,
    ) -> Metered<()> {
        let bits = room.min(self.wanted_bits());
        meter.multiply((self.count * (modulus.bit_len() / 64 + 1)) as u64, bits as u64 / 64 + 1)?;
        // The sum of these over a true factor is within 1 of a multiple of 2^bits, but for `count` roundings.
        let leading: Vec<IBig> = residues.map(|residue| (residue << bits) / modulus).collect();
        let wrap = IBig::ONE << bits;
        let entries = multiply(&self.rows, &leading.into_iter().map(|a| vec![a]).collect::<Vec<_>>(), meter)?;
        let entries: Vec<IBig> =
            entries.iter().map(|sum| least_remainder(&sum[0] / self.weight(), &wrap)).collect();
        if entries.iter().all(|entry| 2 * entry.bit_len() < bits) {
            return Ok(());
        }
        let mut rows = vec![vec![IBig::ZERO; self.rows[0].len()]];
        rows.extend(self.rows.iter().cloned());
        rows.iter_mut().zip([wrap].into_iter().chain(entries)).for_each(|(row, entry)| row.push(entry));

        if let Some(reduced) = rebased(&rows, &reducing_matrix(&rows, meter)?, meter)? {
            self.rows = reduced;
            self.drop_long_rows(meter)?;
            self.fruitless = if self.rows.len() < rows.len() { 0 } else { self.fruitless + 1 };
        }
        Ok(())
    }

    /// A vector that involves the last row is at least as long as that row's distance from the span of the others.
    fn drop_long_rows(&mut self, meter: &mut Meter) -> Metered<()> {
        let longest_squared = IBig::from(self.weight()).pow(2) * self.rows[0].len();
        let mut determinants = gram_determinants(&self.rows, meter)?;
        while let [.., others, all] = &determinants[..]
            && *all > others * &longest_squared
        {
            determinants.pop();
            self.rows.pop();
        }
        Ok(())
    }

    /// The classes of modular factors that no row tells apart, if there is one for each row.
    pub(super) fn groups(&self) -> Option<Vec<Vec<usize>>> {
        let mut groups = BTreeMap::<Vec<&IBig>, Vec<usize>>::new();
        for i in 0..self.count {
            groups.entry(self.rows.iter().map(|row| &row[i]).collect()).or_default().push(i);
        }
        (groups.len() == self.rows.len()).then(|| groups.into_values().collect())
    }
}

/// A `room` such that `2^bound <= modulus / 2^room`, or zero.
pub(super) fn room(modulus: &IBig, bound: usize) -> usize {
    (modulus.bit_len() - 1).saturating_sub(bound)
}

/// `matrix * rows`, if that is a basis of the same lattice.
pub(super) fn rebased(
    rows: &[Vec<IBig>],
    matrix: &[Vec<IBig>],
    meter: &mut Meter,
) -> Metered<Option<Vec<Vec<IBig>>>> {
    let is_square = matrix.len() == rows.len() && matrix.iter().all(|row| row.len() == rows.len());
    let is_unimodular = is_square && gram_determinants(matrix, meter)?.last().is_some_and(IBig::is_one);
    is_unimodular.then(|| multiply(matrix, rows, meter)).transpose()
}

/// `a * b`, where columns of `a` beyond the rows of `b` are ignored.
fn multiply(a: &[Vec<IBig>], b: &[Vec<IBig>], meter: &mut Meter) -> Metered<Vec<Vec<IBig>>> {
    let row = |factors: &Vec<IBig>| {
        meter.charge(30 * (b.len() * b[0].len()) as u64)?;
        let mut sums = vec![IBig::ZERO; b[0].len()];
        for (factor, row) in factors.iter().zip(b).filter(|(factor, _)| !factor.is_zero()) {
            sums.iter_mut().zip(row).for_each(|(sum, entry)| *sum += factor * entry);
        }
        Ok(sums)
    };
    a.iter().map(row).collect()
}

/// The squared volumes that the first 1, 2, ... rows span, by Bareiss's elimination. They end at a zero.
fn gram_determinants(rows: &[Vec<IBig>], meter: &mut Meter) -> Metered<Vec<IBig>> {
    let mut minors: Vec<Vec<IBig>> = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        let mut new: Vec<IBig> = Vec::new();
        for (j, other) in rows[..=i].iter().enumerate() {
            let words = size(&new) / 64 / (j as u64 + 1) + 1;
            meter.charge(20 * row.len() as u64 + j as u64 * (100 + 4 * words * words))?;
            let mut minor: IBig = row.iter().zip(other).map(|(a, b)| a * b).sum();
            for k in 0..j {
                minor = minor * &minors[k][k] - &new[k] * &minors.get(j).unwrap_or(&new)[k];
                if k > 0 {
                    minor /= &minors[k - 1][k - 1];
                }
            }
            new.push(minor);
        }
        minors.push(new);
        if minors[i][i].is_zero() {
            break;
        }
    }
    Ok(minors.into_iter().filter_map(|mut row| row.pop()).collect())
}
