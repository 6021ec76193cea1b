//! From limbs to signed 48-bit digits in doubles.
//!
//! A digit whose top bit is set gives `2^48` to the next one, which leaves every digit within `±2^47`.

use core::arch::x86_64::*;

pub const DIGIT_BYTES: usize = 6;

/// The digits of a number of this many limbs, with room for the top bit to move up.
pub fn digit_count(limbs: usize) -> usize {
    4 * limbs / 3 + 1
}

/// The digits of `limbs` from `4 * index` on, with zeros above them.
#[inline]
#[target_feature(enable = "avx2")]
pub fn four_digits(limbs: &[u64], index: usize) -> __m256d {
    // Three limbs are four digits, and the limb below them has the bit that moves up.
    let below = (3 * index).wrapping_sub(1);
    let limbs = match limbs.get(below..).and_then(<[u64]>::first_chunk::<4>) {
        // SAFETY: the pointer comes from a reference to four limbs.
        Some(four) => unsafe { _mm256_loadu_si256(four.as_ptr().cast()) },
        None => {
            let limb = |i: usize| limbs.get(below.wrapping_add(i)).map_or(0, |&limb| limb as i64);
            _mm256_setr_epi64x(limb(0), limb(1), limb(2), limb(3))
        }
    };
    // Lane `i` gets the seven bytes from `7 + 6i` on: a digit and the byte below it.
    let seven_from = |first: i64| (0x8006_0504_0302_0100_u64 as i64) + first * 0x0001_0101_0101_0101;
    let halves = _mm256_permutevar8x32_epi32(limbs, _mm256_setr_epi32(1, 2, 3, 4, 4, 5, 6, 7));
    let sources = _mm256_setr_epi64x(seven_from(3), seven_from(9), seven_from(3), seven_from(9));
    // Flipping the top bit gives the signed value plus 2^47, and rounding adds the bit from below.
    let flipped = _mm256_xor_si256(_mm256_shuffle_epi8(halves, sources), _mm256_set1_epi64x(1 << 55));
    let raised = _mm256_srli_epi64::<8>(_mm256_add_epi64(flipped, _mm256_set1_epi64x(1 << 7)));
    let shifted = _mm256_or_pd(_mm256_castsi256_pd(raised), _mm256_set1_pd((1_u64 << 52) as f64));
    _mm256_sub_pd(shifted, _mm256_set1_pd(((1_u64 << 52) + (1 << 47)) as f64))
}
