//! The quadratic kernel: sixteen columns of digit products at a time.
//!
//! A column is summed in two doubles. `high` starts at [`ANCHOR`], where doubles are `2^48` apart, so adding a
//! product rounds it to a multiple of `2^48`. A second multiply-add finds what was rounded off, exactly, and
//! that goes to `low`. Both are moved to integers before they can run out of bits.

use core::arch::x86_64::*;

use super::digits::{DIGIT_BYTES, digit_count, write_digits};
use crate::trusted::bigfloat::tuned::natural::scratch::{assume_written, with_unwritten};

const VECTORS: usize = 4;
const COLUMNS: usize = 4 * VECTORS;

/// The middle of the doubles from `2^100` to `2^101`.
const ANCHOR: f64 = (3_u128 << 99) as f64;

/// This many products of at most `2^94` move `high` by at most `2^99`, and leave `|low| <= 2^52`.
const RUN: usize = 32;

/// This many limbs are fewer than `2^12` digits, so a column is below `2^106`.
const LONGEST_SHORT_FACTOR: usize = 3000;

/// 8 KB, which hold two factors of 250 limbs and half their product.
const STACK_VECTORS: usize = 250;

#[target_feature(enable = "avx2,fma")]
pub fn window<const SQUARE: bool>(out: &mut [u64], a: &[u64], b: &[u64], skip: usize) {
    assert!(b.len() <= LONGEST_SHORT_FACTOR);
    let (a_len, b_len) = (digit_count(a.len()), digit_count(b.len()));
    // The columns below `first` sum to less than 2^59 of its units, of either sign. Starting from -2^59 makes
    // the total too small, by less than 2^60 units, which are a sixteenth of the window's. A square's
    // diagonal needs an even column.
    let first = ((8 * skip).saturating_sub(8) / DIGIT_BYTES) & !usize::from(SQUARE);
    let mut carry: i64 = if first > 0 { -1 << 59 } else { 0 };
    let wanted = 8 * skip - DIGIT_BYTES * first..8 * (skip + out.len()) - DIGIT_BYTES * first;
    let blocks = wanted.end.div_ceil(COLUMNS * DIGIT_BYTES);

    // `a` has a block of zeros at each end. A block of the product takes three vectors of bytes.
    let (a_vectors, b_vectors) =
        (a_len.div_ceil(4) + 2 * VECTORS, if SQUARE { 0 } else { b_len.div_ceil(4) });
    with_unwritten::<STACK_VECTORS, __m256d, _>(a_vectors + b_vectors + 3 * blocks + 1, |memory| {
        let (digits, bytes) = memory.split_at_mut(a_vectors + b_vectors);
        let zero = core::mem::MaybeUninit::new(_mm256_setzero_pd());
        let a_end = a_vectors - VECTORS;
        digits[..VECTORS].fill(zero);
        write_digits(&mut digits[VECTORS..a_end], a);
        digits[a_end..][..VECTORS].fill(zero);
        write_digits(&mut digits[a_vectors..], b);
        // SAFETY: the four parts of `digits` were just written.
        let digits: &[f64] = bytemuck::cast_slice(unsafe { assume_written(digits) });
        let (a, b) =
            (&digits[..4 * a_vectors], &digits[if SQUARE { COLUMNS } else { 4 * a_vectors }..][..b_len]);

        let bytes = bytes.as_mut_ptr().cast::<u8>();
        for block in 0..blocks {
            let column = first + COLUMNS * block;
            let mut totals = Totals::new();
            // Digit `j` of `b` meets the digits of `a` from `column - j` on.
            let start = (column + 1).saturating_sub(a_len);
            let end = b_len.min(if SQUARE { column / 2 } else { column + COLUMNS });
            for run in (start..end).step_by(RUN) {
                let end = end.min(run + RUN);
                let a = &a[COLUMNS + column + 1 - end..2 * COLUMNS + column - run];
                let mut sums = ColumnSums::new();
                for (a, &b) in a.windows(COLUMNS).rev().zip(&b[run..end]) {
                    sums.add(load(a), b);
                }
                totals.add(sums);
            }
            if SQUARE {
                totals.complete_square(a, b, column / 2);
            }
            let (low, high): ([i64; COLUMNS], [i64; COLUMNS]) =
                (bytemuck::cast(totals.low), bytemuck::cast(totals.high));
            for i in 0..COLUMNS {
                let total = carry + low[i];
                carry = (total >> 48) + high[i];
                // SAFETY: `bytes` has 96 bytes for each block, and 32 more. The next column overwrites the top two.
                unsafe {
                    bytes.add(DIGIT_BYTES * (COLUMNS * block + i)).cast::<i64>().write_unaligned(total)
                };
            }
        }
        // SAFETY: the blocks wrote all bytes up to `wanted.end`.
        let window = unsafe { core::slice::from_raw_parts(bytes.add(wanted.start), wanted.len()) };
        bytemuck::cast_slice_mut(out).copy_from_slice(window);
    });
}

#[inline(always)]
fn load(digits: &[f64]) -> [__m256d; VECTORS] {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&digits[..COLUMNS]))
}

/// Columns of `high - ANCHOR + low`.
struct ColumnSums {
    high: [__m256d; VECTORS],
    low: [__m256d; VECTORS],
}

impl ColumnSums {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new() -> Self {
        Self { high: [_mm256_set1_pd(ANCHOR); VECTORS], low: [_mm256_setzero_pd(); VECTORS] }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn add(&mut self, a: [__m256d; VECTORS], b: f64) {
        let b = _mm256_set1_pd(b);
        for (i, a) in a.into_iter().enumerate() {
            let high = _mm256_fmadd_pd(a, b, self.high[i]);
            let rounded_off = _mm256_fmadd_pd(a, b, _mm256_sub_pd(self.high[i], high));
            (self.high[i], self.low[i]) = (high, _mm256_add_pd(self.low[i], rounded_off));
        }
    }
}

/// Columns of `high * 2^48 + low`.
struct Totals {
    high: [__m256i; VECTORS],
    low: [__m256i; VECTORS],
}

impl Totals {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new() -> Self {
        Self { high: [_mm256_setzero_si256(); VECTORS], low: [_mm256_setzero_si256(); VECTORS] }
    }

    /// Between two powers of two, both included, the bits of a double count its steps.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn add(&mut self, sums: ColumnSums) {
        let steps = |x, from| _mm256_sub_epi64(_mm256_castpd_si256(x), _mm256_castpd_si256(from));
        let (anchor, unit_anchor) = (_mm256_set1_pd(ANCHOR), _mm256_set1_pd((3_u64 << 51) as f64));
        for i in 0..VECTORS {
            // `low` is too wide for the doubles that are one apart, so its top goes to `high` first.
            let top = _mm256_add_pd(sums.low[i], anchor);
            let rest = _mm256_add_pd(sums.low[i], _mm256_add_pd(_mm256_sub_pd(anchor, top), unit_anchor));
            let high = _mm256_add_epi64(steps(sums.high[i], anchor), steps(top, anchor));
            self.high[i] = _mm256_add_epi64(self.high[i], high);
            self.low[i] = _mm256_add_epi64(self.low[i], steps(rest, unit_anchor));
        }
    }

    /// Turns the products with the digits below `half` into the columns of the square from `2 * half` on.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn complete_square(&mut self, a: &[f64], b: &[f64], half: usize) {
        // A product of two digits counts twice above the diagonal, once on it, and not at all below it.
        const WEIGHTS: [f64; 2 * COLUMNS] = {
            let mut weights = [2.0; 2 * COLUMNS];
            let mut i = 0;
            while i < COLUMNS {
                weights[i] = 0.0;
                i += 1;
            }
            weights[COLUMNS] = 1.0;
            weights
        };
        for total in self.high.iter_mut().chain(&mut self.low) {
            *total = _mm256_add_epi64(*total, *total);
        }
        let mut sums = ColumnSums::new();
        for (step, &b) in b.iter().skip(half).take(COLUMNS / 2).enumerate() {
            let (a, weights) = (load(&a[COLUMNS + half - step..]), load(&WEIGHTS[COLUMNS - 2 * step..]));
            sums.add(core::array::from_fn(|i| _mm256_mul_pd(a[i], weights[i])), b);
        }
        self.add(sums);
    }
}
