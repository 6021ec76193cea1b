//! Between bytes and blocks of eight 52-bit digits.

use core::arch::x86_64::*;

pub const BLOCK_BYTES: usize = 52;

/// The eight lanes of a vector.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct RadixBlock(pub [u64; 8]);

impl RadixBlock {
    #[inline(always)]
    pub fn vector(self) -> __m512i {
        // SAFETY: both types are 64 bytes of which every pattern is valid.
        unsafe { core::mem::transmute(self) }
    }

    /// Lane `index` in every lane.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn broadcast(&self, index: usize) -> __m512i {
        // The compiler would merge plain reads and shuffle them apart again, which costs the kernel 7%.
        // SAFETY: the pointer comes from a reference.
        _mm512_set1_epi64(unsafe { core::ptr::read_volatile(&self.0[index]) } as i64)
    }

    #[inline(always)]
    pub fn new(vector: __m512i) -> Self {
        // SAFETY: both types are 64 bytes of which every pattern is valid.
        unsafe { core::mem::transmute(vector) }
    }
}

/// Turns blocks of column sums, lowest first, into bytes. It holds what each block carries into the next.
pub struct Packer {
    high: __m512i,
    excess: __m512i,
    carry: u32,
}

impl Packer {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn new() -> Self {
        Self { high: _mm512_setzero_si512(), excess: _mm512_setzero_si512(), carry: 0 }
    }

    /// Writes the next block, `low + high * 2^52` in each column, to what `out` has of the bytes at `offset`.
    #[inline]
    #[target_feature(enable = "avx512vbmi,avx512bw")]
    pub fn write(&mut self, out: &mut [u8], offset: isize, low: __m512i, high: __m512i) {
        let mask = _mm512_set1_epi64((1 << 52) - 1);
        let columns = _mm512_add_epi64(low, _mm512_alignr_epi64::<7>(high, self.high));
        let excess = _mm512_srli_epi64::<52>(columns);
        let mut digits =
            _mm512_add_epi64(_mm512_and_si512(columns, mask), _mm512_alignr_epi64::<7>(excess, self.excess));
        (self.high, self.excess) = (high, excess);
        let generates = u32::from(_mm512_cmpgt_epu64_mask(digits, mask));
        if generates | self.carry != 0 {
            // Each digit passes on at most one. An integer sum with a bit per lane finds who receives it.
            let propagates = u32::from(_mm512_cmpeq_epu64_mask(digits, mask));
            let ripple = 2 * generates + self.carry + propagates;
            self.carry = ripple >> 8;
            let receives = (ripple ^ propagates) as u8;
            digits =
                _mm512_and_si512(_mm512_mask_add_epi64(digits, receives, digits, _mm512_set1_epi64(1)), mask);
        }
        store_bytes(out, offset, pack(digits));
    }
}

/// Digit `i` of a block starts in byte `13i/2`, half-way through it if `i` is odd.
const NIBBLE_SHIFTS: RadixBlock = RadixBlock([0, 4, 0, 4, 0, 4, 0, 4]);

/// The digits of block `index` of `bytes` with `padding` zero bytes below them.
#[inline]
#[target_feature(enable = "avx512vbmi,avx512bw")]
pub fn unpack(bytes: &[u8], index: isize, padding: usize) -> RadixBlock {
    const SOURCES: RadixBlock = {
        let mut sources = [0; 8];
        let mut byte = 0;
        while byte < 64 {
            sources[byte / 8] |= ((13 * (byte / 8) / 2 + byte % 8) as u64) << (8 * (byte % 8));
            byte += 1;
        }
        RadixBlock(sources)
    };
    // The multiplier ignores the top 12 bits of each lane, so they need no mask.
    let packed = load_bytes(bytes, index * BLOCK_BYTES as isize - padding as isize);
    RadixBlock::new(_mm512_srlv_epi64(
        _mm512_permutexvar_epi8(SOURCES.vector(), packed),
        NIBBLE_SHIFTS.vector(),
    ))
}

/// The 52 bytes of eight digits, followed by bytes of no meaning.
#[inline]
#[target_feature(enable = "avx512vbmi,avx512bw")]
fn pack(digits: __m512i) -> __m512i {
    // Where each byte finds its part of an even or an odd digit. Byte 7, atop the first lane, is zero.
    const fn sources(odd: usize) -> RadixBlock {
        let mut sources = [0; 8];
        let mut byte = 0;
        while byte < BLOCK_BYTES {
            let within = (byte % 13).wrapping_sub(6 * odd);
            let source = if within < 7 { 8 * (2 * (byte / 13) + odd) + within } else { 7 };
            sources[byte / 8] |= (source as u64) << (8 * (byte % 8));
            byte += 1;
        }
        RadixBlock(sources)
    }
    let shifted = _mm512_sllv_epi64(digits, NIBBLE_SHIFTS.vector());
    let even = _mm512_permutexvar_epi8(const { sources(0) }.vector(), shifted);
    _mm512_or_si512(even, _mm512_permutexvar_epi8(const { sources(1) }.vector(), shifted))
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
