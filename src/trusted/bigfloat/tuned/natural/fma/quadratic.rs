//! The quadratic kernel: from limbs to digits, through their columns, and back.

use core::arch::x86_64::*;
use core::mem::MaybeUninit;

use super::columns::{COLUMNS, VECTORS, columns};
use super::digits::{DIGIT_BYTES, digit_count, four_digits};
use crate::trusted::bigfloat::tuned::natural::scratch::{assume_written, with_unwritten};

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
        let zero = MaybeUninit::new(_mm256_setzero_pd());
        let a_end = a_vectors - VECTORS;
        digits[..VECTORS].fill(zero);
        write_digits(&mut digits[VECTORS..a_end], a);
        digits[a_end..][..VECTORS].fill(zero);
        write_digits(&mut digits[a_vectors..], b);
        // SAFETY: the four parts of `digits` were just written.
        let digits: &[f64] = bytemuck::cast_slice(unsafe { assume_written(digits) });
        let (a, b) = (
            &digits[..a_len + 2 * COLUMNS],
            &digits[if SQUARE { COLUMNS } else { 4 * a_vectors }..][..b_len],
        );

        debug_assert!(size_of_val(bytes) >= COLUMNS * DIGIT_BYTES * blocks + 2);
        let bytes = bytes.as_mut_ptr().cast::<u8>();
        for block in 0..blocks {
            // SAFETY: this function has the features.
            let totals = unsafe { columns::<SQUARE>(a, b, first + COLUMNS * block) };
            // Reading them from memory is faster than taking the vectors apart.
            let [low, high]: &[[i64; COLUMNS]; 2] =
                &core::hint::black_box(bytemuck::cast([totals.low, totals.high]));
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

#[inline]
#[target_feature(enable = "avx2")]
fn write_digits(out: &mut [MaybeUninit<__m256d>], limbs: &[u64]) {
    for (index, out) in out.iter_mut().enumerate() {
        out.write(four_digits(limbs, index));
    }
}
