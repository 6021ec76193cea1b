//! Exact products.

use super::linear::{add, distance, subtract};
use super::scratch::with_scratch;
use super::transform::{self, PlainField};
use super::{Kernels, longer_first};

/// The long factor of a lopsided transform is cut into pieces about this many times as long as the short one.
const TRANSFORM_ASPECT: usize = 8;

impl Kernels {
    /// `out = a * b`, for non-empty factors and `out` as long as both together.
    /// It is a square if the factors are the same slice.
    pub fn product(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        debug_assert_eq!(out.len(), a.len() + b.len());
        let (long, short) = longer_first(a, b);
        let thresholds = self.thresholds;
        let square = core::ptr::eq(long, short);
        if self.tries_fourier(out, long, short, 0) {
            return;
        }
        if short.len() < if square { thresholds.karatsuba_square } else { thresholds.karatsuba } {
            match self.vector_for(long.len(), short.len()) {
                Some(vector) => vector.window(out, long, short, 0),
                None => self.scalar.product(out, long, short),
            }
        } else if self.takes_transform(long, short) {
            self.transform_window(out, long, short, 0);
        } else if short.len() > long.len().div_ceil(2) {
            self.karatsuba(out, long, short);
        } else {
            self.unbalanced(out, long, short);
        }
    }

    /// `out += a * b`, modulo its length, for non-empty factors that together are no longer.
    #[inline]
    pub fn add_product(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (long, short) = longer_first(a, b);
        if short.len() < self.thresholds.karatsuba && self.vector_for(long.len(), short.len()).is_none() {
            return self.scalar.add_product(out, long, short);
        }
        with_scratch(a.len() + b.len(), |product| {
            self.product(product, a, b);
            add(out, product);
        });
    }

    /// Products that are too long or too lopsided for one transform are split first.
    pub(super) fn takes_transform(self, long: &[u64], short: &[u64]) -> bool {
        short.len() >= self.thresholds.transform
            && long.len() / short.len() < 2 * TRANSFORM_ASPECT
            && long.len() + short.len() <= self.thresholds.longest_transform
    }

    /// [`Self::window`] within the product's length, in time `n log n`.
    #[inline(never)]
    pub(super) fn transform_window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        debug_assert!(long.len() + short.len() <= self.thresholds.longest_transform);
        match self.vector {
            Some(vector) => vector.transform_window(out, long, short, skip),
            None => transform::window(PlainField::new, out, long, short, skip),
        }
    }

    /// Cuts `long` into two or more pieces of a length that suits `short`.
    #[inline(never)]
    fn unbalanced(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        let aspect = if short.len() >= self.thresholds.transform { TRANSFORM_ASPECT } else { 1 };
        let piece = long.len().div_ceil((long.len() / short.len() / aspect).max(2));
        out.fill(0);
        for (index, part) in long.chunks(piece).enumerate() {
            self.add_product(&mut out[index * piece..], part, short);
        }
    }

    /// `a0*b1 + a1*b0 = a0*b0 + a1*b1 - (a0 - a1)(b0 - b1)`, for `b` longer than half of `a`.
    #[inline(never)]
    fn karatsuba(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let half = a.len().div_ceil(2);
        let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
        with_scratch(2 * half, |differences| {
            let (low, high) = out.split_at_mut(2 * half);
            let (a_distance, b_distance) = low.split_at_mut(half);
            let a_negative = distance(a_distance, a0, a1);
            let negative = if core::ptr::eq(a, b) {
                self.product(differences, a_distance, a_distance);
                false
            } else {
                let b_negative = distance(b_distance, b0, b1);
                self.product(differences, a_distance, b_distance);
                a_negative != b_negative
            };
            self.product(low, a0, b0);
            self.product(high, a1, b1);

            // With low = (l0, l1) and high = (h0, h1), the quarters of the result are l0, l0 + s, s + h1
            // and h1, where s = l1 + h0. Sums may wrap around at the top, as the result does not.
            let ((l0, l1), (h0, h1)) = (low.split_at_mut(half), high.split_at_mut(half));
            let shared_carry = u64::from(add(h0, l1));
            l1.copy_from_slice(h0);
            let low_carry = u64::from(add(l1, l0));
            let high_carry = u64::from(add(h0, h1));
            if !h1.is_empty() {
                add(h1, &[shared_carry + high_carry]);
            }
            add(high, &[shared_carry + low_carry]);
            if negative {
                add(&mut out[half..], differences);
            } else {
                subtract(&mut out[half..], differences);
            }
        });
    }
}
