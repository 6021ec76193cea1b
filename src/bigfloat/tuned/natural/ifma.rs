//! The quadratic kernel for AVX-512 IFMA.
//!
//! The factors are read as blocks of eight 52-bit digits, which is 52 bytes. Block `row` of one factor, at
//! its eight digit shifts, times the eight digits of block `j` of the other is a *tile*: 16 instructions
//! that add to the eight columns of block `row + j` of the product. Carries wait until the end.

use core::arch::x86_64::*;
use core::ops::Range;

use super::scratch::with_stack;

const BLOCK_BYTES: usize = 52;
const DIGIT_MASK: i64 = (1 << 52) - 1;

/// A column sums two halves below `2^52` per digit of the shorter factor, and must fit 64 bits.
/// This many limbs, with padding, are fewer than `2^11` digits.
const LONGEST_SHORT_FACTOR: usize = 1600;

/// 12 KB hold the work of a high product of 400 limbs. The kernel calls nothing, so they are taken once.
const STACK_LIMBS: usize = 1536;

type Block = [u64; 8];

/// The sums of the low and of the high halves of the digit products in eight columns.
type Sums = [Block; 2];

/// Proof that the processor has the instructions.
#[derive(Clone, Copy)]
pub struct Ifma(());

impl Ifma {
    #[inline]
    pub fn detect() -> Option<Self> {
        #[cfg(feature = "std")]
        let present = std::is_x86_feature_detected!("avx512ifma")
            && std::is_x86_feature_detected!("avx512vbmi")
            && std::is_x86_feature_detected!("avx512bw");
        #[cfg(not(feature = "std"))]
        let present = cfg!(all(target_feature = "avx512ifma", target_feature = "avx512vbmi"));
        present.then_some(Self(()))
    }

    /// [`Kernels::window`](super::Kernels::window) within the product's length.
    #[inline]
    pub fn window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        assert!(short.len() <= LONGEST_SHORT_FACTOR);
        // SAFETY: `self` exists only if the processor has these features, each of which implies AVX-512F.
        unsafe {
            if core::ptr::eq(long, short) {
                window::<true>(out, long, short, skip);
            } else {
                window::<false>(out, long, short, skip);
            }
        }
    }
}

#[target_feature(enable = "avx512ifma,avx512vbmi,avx512bw")]
fn window<const SQUARE: bool>(out: &mut [u64], a: &[u64], b: &[u64], skip: usize) {
    let (a, b): (&[u8], &[u8]) = (bytemuck::cast_slice(a), bytemuck::cast_slice(b));
    // A high product has fewest tiles if the top blocks are full, so it gets zero bytes below the factors.
    // The shifts of `a` reach seven digits up, which leaves its last block one digit: six whole bytes.
    let high = skip > 2 && 8 * (skip + out.len() + 2) >= a.len() + b.len();
    let padding = |bytes: usize| if high { bytes.next_multiple_of(BLOCK_BYTES) - bytes } else { 0 };
    let b_padding = padding(b.len());
    let a_padding = if SQUARE { b_padding } else { padding(a.len() + BLOCK_BYTES - 6) };
    let rows = (a.len() + a_padding + BLOCK_BYTES - 6).div_ceil(BLOCK_BYTES);
    let b_blocks = (b.len() + b_padding).div_ceil(BLOCK_BYTES);

    // The columns below digit `c` sum to about `2^11 * 2^(52 * (c + 1))` at most. With `c` a limb or more
    // below the window, that is about half a unit of the window.
    let start = 8 * skip + a_padding + b_padding;
    let first = start.saturating_sub(8) / BLOCK_BYTES;
    let end = (start + 8 * out.len()).div_ceil(BLOCK_BYTES);

    with_stack::<STACK_LIMBS, _>(8 * (b_blocks + 2 * (end - first) + 1), |scratch| {
        let aligned = (scratch.as_ptr().addr() / 8).wrapping_neg() % 8;
        let (digits, sums) = scratch[aligned..].as_chunks_mut::<8>().0.split_at_mut(b_blocks);
        let sums = &mut sums.as_chunks_mut::<2>().0[..end - first];
        for (j, block) in digits.iter_mut().enumerate() {
            store(block, unpack(b, j, b_padding));
        }
        let first_row = (first + 1).saturating_sub(b_blocks);
        let mut below =
            if first_row == 0 { _mm512_setzero_si512() } else { unpack(a, first_row - 1, a_padding) };
        for row in first_row..rows.min(end) {
            let block = unpack(a, row, a_padding);
            let shifts = shifts(block, below);
            below = block;
            let wanted = first.saturating_sub(row)..b_blocks.min(end - row);
            let whole = wanted.start..if SQUARE { wanted.end.min(row.saturating_sub(1)) } else { wanted.end };
            if !whole.is_empty() {
                add_tiles(&mut sums[row + whole.start - first..], &shifts, &digits[whole]);
            }
            if SQUARE {
                if wanted.contains(&row.wrapping_sub(1)) {
                    add_diagonal_tile::<1>(&mut sums[2 * row - 1 - first], &shifts, &digits[row - 1]);
                }
                if wanted.contains(&row) {
                    add_diagonal_tile::<0>(&mut sums[2 * row - first], &shifts, &digits[row]);
                }
            }
        }
        if SQUARE {
            complete_square(sums, digits, first..end);
        }
        carry_and_pack(bytemuck::cast_slice_mut(out), sums, start - first * BLOCK_BYTES);
    });
}

/// `block` moved up by 0 to 7 digits, filled from the block below.
#[inline]
#[target_feature(enable = "avx512f")]
fn shifts(block: __m512i, below: __m512i) -> [__m512i; 8] {
    [
        block,
        _mm512_alignr_epi64::<7>(block, below),
        _mm512_alignr_epi64::<6>(block, below),
        _mm512_alignr_epi64::<5>(block, below),
        _mm512_alignr_epi64::<4>(block, below),
        _mm512_alignr_epi64::<3>(block, below),
        _mm512_alignr_epi64::<2>(block, below),
        _mm512_alignr_epi64::<1>(block, below),
    ]
}

/// Adds one tile per block of `digits`, several at a time to hide the multiplier's latency.
#[inline]
#[target_feature(enable = "avx512ifma")]
fn add_tiles(sums: &mut [Sums], shifts: &[__m512i; 8], digits: &[Block]) {
    let (sum_groups, sum_rest) = sums[..digits.len()].as_chunks_mut::<4>();
    let (digit_groups, digit_rest) = digits.as_chunks::<4>();
    for (sums, digits) in sum_groups.iter_mut().zip(digit_groups) {
        add_tile_group::<4>(sums, shifts, digits);
    }
    match digit_rest.len() {
        1 => add_tile_group::<1>(sum_rest, shifts, digit_rest),
        2 => add_tile_group::<2>(sum_rest, shifts, digit_rest),
        3 => add_tile_group::<3>(sum_rest, shifts, digit_rest),
        _ => {}
    }
}

#[inline]
#[target_feature(enable = "avx512ifma")]
fn add_tile_group<const N: usize>(sums: &mut [Sums], shifts: &[__m512i; 8], digits: &[Block]) {
    let (sums, digits) = (&mut sums[..N], &digits[..N]);
    let mut halves = [[_mm512_setzero_si512(); 2]; N];
    for (halves, sums) in halves.iter_mut().zip(&*sums) {
        *halves = [load(&sums[0]), load(&sums[1])];
    }
    for (t, &shifted) in shifts.iter().enumerate() {
        for ([low, high], digits) in halves.iter_mut().zip(digits) {
            let digit = _mm512_set1_epi64(digits[t] as i64);
            *low = _mm512_madd52lo_epu64(*low, shifted, digit);
            *high = _mm512_madd52hi_epu64(*high, shifted, digit);
        }
    }
    for ([low, high], sums) in halves.into_iter().zip(sums) {
        store(&mut sums[0], low);
        store(&mut sums[1], high);
    }
}

/// Adds the products `a[i] * a[j]` with `i > j` of a tile whose row is `ABOVE` blocks above `digits`.
/// There, lane `l` of shift `t` has `i - j = 8 * ABOVE + l - 2t`.
#[inline]
#[target_feature(enable = "avx512ifma")]
fn add_diagonal_tile<const ABOVE: usize>(sums: &mut Sums, shifts: &[__m512i; 8], digits: &Block) {
    let (mut low, mut high) = (load(&sums[0]), load(&sums[1]));
    for t in 0..4 + 4 * ABOVE {
        let lanes = (0xff_u32 << (2 * t + 1).saturating_sub(8 * ABOVE)) as u8;
        let digit = _mm512_maskz_set1_epi64(lanes, digits[t] as i64);
        low = _mm512_madd52lo_epu64(low, shifts[t], digit);
        high = _mm512_madd52hi_epu64(high, shifts[t], digit);
    }
    store(&mut sums[0], low);
    store(&mut sums[1], high);
}

/// Doubles the cross products and adds the squares of the digits, which fall in the even columns.
#[inline]
#[target_feature(enable = "avx512ifma")]
fn complete_square(sums: &mut [Sums], digits: &[Block], blocks: Range<usize>) {
    for (index, [low, high]) in blocks.zip(sums) {
        let lanes =
            _mm512_add_epi64(load(&[0, 0, 1, 1, 2, 2, 3, 3]), _mm512_set1_epi64(4 * (index % 2) as i64));
        let spread = _mm512_maskz_permutexvar_epi64(0x55, lanes, load(&digits[index / 2]));
        store(low, _mm512_madd52lo_epu64(_mm512_slli_epi64::<1>(load(low)), spread, spread));
        store(high, _mm512_madd52hi_epu64(_mm512_slli_epi64::<1>(load(high)), spread, spread));
    }
}

/// Writes the number that `sums` stand for to `out`, but for its first `dropped` bytes.
#[inline]
#[target_feature(enable = "avx512vbmi,avx512bw")]
fn carry_and_pack(out: &mut [u8], sums: &[Sums], dropped: usize) {
    let mask = _mm512_set1_epi64(DIGIT_MASK);
    let (mut high_below, mut excess_below, mut carry) = (_mm512_setzero_si512(), _mm512_setzero_si512(), 0);
    for (index, [low, high]) in sums.iter().enumerate() {
        let columns = _mm512_add_epi64(load(low), _mm512_alignr_epi64::<7>(load(high), high_below));
        let excess = _mm512_srli_epi64::<52>(columns);
        let digits =
            _mm512_add_epi64(_mm512_and_si512(columns, mask), _mm512_alignr_epi64::<7>(excess, excess_below));
        (high_below, excess_below) = (load(high), excess);
        // Each digit now passes on at most one. An integer sum with a bit per lane finds who receives it.
        let generates = u32::from(_mm512_cmpgt_epu64_mask(digits, mask));
        let propagates = u32::from(_mm512_cmpeq_epu64_mask(digits, mask));
        let ripple = 2 * generates + carry + propagates;
        carry = ripple >> 8;
        let digits = _mm512_mask_add_epi64(digits, (ripple ^ propagates) as u8, digits, _mm512_set1_epi64(1));
        let offset = (index * BLOCK_BYTES) as isize - dropped as isize;
        store_bytes(out, offset, pack(_mm512_and_si512(digits, mask)));
    }
}

/// Digit `i` of a block starts in byte `13i/2`, half-way through it if `i` is odd.
const NIBBLE_SHIFTS: Block = [0, 4, 0, 4, 0, 4, 0, 4];

/// The digits of block `index` of `bytes` with `padding` zero bytes below them.
#[inline]
#[target_feature(enable = "avx512vbmi,avx512bw")]
fn unpack(bytes: &[u8], index: usize, padding: usize) -> __m512i {
    const SOURCES: Block = {
        let mut sources = [0; 8];
        let mut byte = 0;
        while byte < 64 {
            sources[byte / 8] |= ((13 * (byte / 8) / 2 + byte % 8) as u64) << (8 * (byte % 8));
            byte += 1;
        }
        sources
    };
    // The multiplier ignores the top 12 bits of each lane, so they need no mask.
    let packed = load_bytes(bytes, (index * BLOCK_BYTES) as isize - padding as isize);
    _mm512_srlv_epi64(_mm512_permutexvar_epi8(load(&SOURCES), packed), load(&NIBBLE_SHIFTS))
}

/// The 52 bytes of eight digits, followed by bytes of no meaning.
#[inline]
#[target_feature(enable = "avx512vbmi,avx512bw")]
fn pack(digits: __m512i) -> __m512i {
    // Where each byte finds its part of an even or an odd digit. Byte 7, atop the first lane, is zero.
    const fn sources(odd: usize) -> Block {
        let mut sources = [0; 8];
        let mut byte = 0;
        while byte < BLOCK_BYTES {
            let within = (byte % 13).wrapping_sub(6 * odd);
            let source = if within < 7 { 8 * (2 * (byte / 13) + odd) + within } else { 7 };
            sources[byte / 8] |= (source as u64) << (8 * (byte % 8));
            byte += 1;
        }
        sources
    }
    let shifted = _mm512_sllv_epi64(digits, load(&NIBBLE_SHIFTS));
    let even = _mm512_permutexvar_epi8(load(&const { sources(0) }), shifted);
    _mm512_or_si512(even, _mm512_permutexvar_epi8(load(&const { sources(1) }), shifted))
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(block: &Block) -> __m512i {
    // SAFETY: a block is 64 readable bytes.
    unsafe { _mm512_loadu_si512(block.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(block: &mut Block, value: __m512i) {
    // SAFETY: a block is 64 writable bytes.
    unsafe { _mm512_storeu_si512(block.as_mut_ptr().cast(), value) }
}

/// Bit `i` is set if `0 <= offset + i < len`.
#[inline]
fn bytes_within(len: usize, offset: isize) -> u64 {
    if offset >= 0 && offset + 64 <= len as isize {
        return u64::MAX;
    }
    let from = |bit: isize| u64::MAX.unbounded_shl(bit.clamp(0, 64) as u32);
    from(-offset) & !from(len as isize - offset)
}

/// The 64 bytes at `offset`, with zeros for those outside the slice.
#[inline]
#[target_feature(enable = "avx512bw")]
fn load_bytes(bytes: &[u8], offset: isize) -> __m512i {
    let within = bytes_within(bytes.len(), offset);
    // SAFETY: a masked load touches only the bytes of its mask, which lie in the slice.
    unsafe { _mm512_maskz_loadu_epi8(within, bytes.as_ptr().wrapping_offset(offset).cast()) }
}

/// Writes those of 64 bytes at `offset` that fall in the slice.
#[inline]
#[target_feature(enable = "avx512bw")]
fn store_bytes(bytes: &mut [u8], offset: isize, value: __m512i) {
    let within = bytes_within(bytes.len(), offset);
    // SAFETY: a masked store touches only the bytes of its mask, which lie in the slice.
    unsafe { _mm512_mask_storeu_epi8(bytes.as_mut_ptr().wrapping_offset(offset).cast(), within, value) }
}
