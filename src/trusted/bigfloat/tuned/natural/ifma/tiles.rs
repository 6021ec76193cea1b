//! The quadratic kernel.
//!
//! The factors are read as blocks of eight 52-bit digits. Block `i` of one factor, at its eight digit shifts,
//! times the eight digits of block `j` of the other is a *tile*: 16 instructions that add to the eight
//! columns of block `i + j` of the product. Each block of the product is summed in registers.

use core::arch::x86_64::*;

use super::radix::{BLOCK_BYTES, Packer, RadixBlock, unpack};
use crate::trusted::bigfloat::tuned::natural::scratch::with_filled;

/// A column sums two halves below `2^52` per digit of the shorter factor, and must fit 64 bits.
/// This many limbs, with padding, are fewer than `2^11` digits.
const LONGEST_SHORT_FACTOR: usize = 1600;

/// 4 KB, which hold two factors of 200 limbs. Longer ones hardly notice an allocation.
const STACK_BLOCKS: usize = 63;

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512bw")]
pub fn window<const SQUARE: bool>(out: &mut [u64], a: &[u64], b: &[u64], skip: usize) {
    assert!(b.len() <= LONGEST_SHORT_FACTOR);
    let out: &mut [u8] = bytemuck::cast_slice_mut(out);
    let (a, b): (&[u8], &[u8]) = (bytemuck::cast_slice(a), bytemuck::cast_slice(b));
    // A high product has fewest tiles if the top blocks are full, so it gets zero bytes below the factors.
    // The shifts of `a` reach seven digits up, which leaves its last block one digit: six whole bytes.
    let high = 16 * skip > a.len() && 8 * skip + out.len() + 16 >= a.len() + b.len();
    let padding = |bytes: usize| if high { bytes.next_multiple_of(BLOCK_BYTES) - bytes } else { 0 };
    let b_padding = padding(b.len());
    let a_padding = if SQUARE { b_padding } else { padding(a.len() + BLOCK_BYTES - 6) };
    let a_blocks = (a.len() + a_padding + BLOCK_BYTES - 6).div_ceil(BLOCK_BYTES);
    let b_blocks = (b.len() + b_padding).div_ceil(BLOCK_BYTES);

    // The columns below digit `c` sum to about `2^11 * 2^(52 * (c + 1))` at most. With `c` a limb or more
    // below the window, that is about half a unit of the window.
    let start = 8 * skip + a_padding + b_padding;
    let wanted = start.saturating_sub(8) / BLOCK_BYTES..(start + out.len()).div_ceil(BLOCK_BYTES);

    // Block -1 of `a` comes first: it is the zeros that shift into block 0.
    let block = |index: usize| match index.checked_sub(a_blocks + 1) {
        None => unpack(a, index as isize - 1, a_padding),
        Some(index) => unpack(b, index as isize, b_padding),
    };
    with_filled::<STACK_BLOCKS, _, _>(a_blocks + 1 + if SQUARE { 0 } else { b_blocks }, block, |blocks| {
        let (a, b) = (&blocks[..=a_blocks], &blocks[if SQUARE { 1 } else { a_blocks + 1 }..][..b_blocks]);
        let mut packer = Packer::new();
        for index in wanted {
            // A square takes only the tiles on and to one side of its diagonal.
            let first =
                if SQUARE { index / 2 + 1 + index % 2 } else { 0 }.max((index + 1).saturating_sub(b_blocks));
            let end = a_blocks.min(index + 1);
            let mut sums = Sums::new();
            if first < end {
                for (pair, digits) in
                    a[first..=end].windows(2).zip(b[index + 1 - end..=index - first].iter().rev())
                {
                    sums.add_tile(pair, digits, [u8::MAX; 8]);
                }
            }
            let (low, high) = if SQUARE { sums.complete_square(a, b, index) } else { sums.total() };
            packer.write(out, (index * BLOCK_BYTES) as isize - start as isize, low, high);
        }
    });
}

/// The low and the high halves of the digit products in eight columns. Each is summed in two parts,
/// to hide the multiplier's latency.
struct Sums {
    low: [__m512i; 2],
    high: [__m512i; 2],
}

impl Sums {
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn new() -> Self {
        Self { low: [_mm512_setzero_si512(); 2], high: [_mm512_setzero_si512(); 2] }
    }

    /// Adds `lanes[t]` of digit `t` times `pair[1]` moved up by `t` digits and filled from `pair[0]`.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    fn add_tile(&mut self, pair: &[RadixBlock], digits: &RadixBlock, lanes: [u8; 8]) {
        let (below, block) = (pair[0].vector(), pair[1].vector());
        macro_rules! add_digit {
            ($t:literal, $shifted:expr) => {
                let digit = digits.broadcast($t);
                self.low[$t % 2] = _mm512_mask_madd52lo_epu64(self.low[$t % 2], lanes[$t], $shifted, digit);
                self.high[$t % 2] = _mm512_mask_madd52hi_epu64(self.high[$t % 2], lanes[$t], $shifted, digit);
            };
            ($($t:literal)*) => {$(add_digit!($t, _mm512_alignr_epi64::<{ 8 - $t }>(block, below));)*};
        }
        add_digit!(0, block);
        add_digit!(1 2 3 4 5 6 7);
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn total(&self) -> (__m512i, __m512i) {
        let sum = |[even, odd]: [__m512i; 2]| _mm512_add_epi64(even, odd);
        (sum(self.low), sum(self.high))
    }

    /// Block `index` of a square, given the tiles in which every product `a[i] * a[j]` has `i > j`.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    fn complete_square(mut self, a: &[RadixBlock], b: &[RadixBlock], index: usize) -> (__m512i, __m512i) {
        // In the tile that the diagonal crosses, lane `l` of digit `t` has `i - j = 8 * odd + l - 2t`.
        const ABOVE_DIAGONAL: [[u8; 8]; 2] =
            [[0xfe, 0xf8, 0xe0, 0x80, 0, 0, 0, 0], [0xff, 0xff, 0xff, 0xff, 0xfe, 0xf8, 0xe0, 0x80]];
        const SPREAD: [RadixBlock; 2] =
            [RadixBlock([0, 0, 1, 1, 2, 2, 3, 3]), RadixBlock([4, 4, 5, 5, 6, 6, 7, 7])];
        let (half, odd) = (index / 2, index % 2);
        if let Some(pair) = a.get(half + odd..half + odd + 2) {
            self.add_tile(pair, &b[half], ABOVE_DIAGONAL[odd]);
        }
        // The squares of the digits fall in the even columns.
        let digits = _mm512_maskz_permutexvar_epi64(0x55, SPREAD[odd].vector(), b[half].vector());
        let (low, high) = self.total();
        (
            _mm512_madd52lo_epu64(_mm512_add_epi64(low, low), digits, digits),
            _mm512_madd52hi_epu64(_mm512_add_epi64(high, high), digits, digits),
        )
    }
}
