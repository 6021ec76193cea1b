//! Square roots and their inverses by Newton's method, in digits from start to end.
//!
//! With `D = 2^48`, a digit at *place* `i` is worth `D^i`. Digits have signs, so numbers of either sign that are
//! known to be small can be computed modulo a power of `D`, and what cancels above that is never touched.
//!
//! For `X` in `[2, 8)` the iteration finds `Z = 1 / sqrt(2X)`, in `(1/4, 1/2]`. With `n` digits, its error
//! is at most [`ERROR`] units of `D^-n`.

use core::arch::x86_64::*;
use core::ops::Range;

use super::columns::{COLUMNS, LOW_ANCHOR, columns};
use super::digits::four_digits;
use crate::trusted::bigfloat::RootKind;
use crate::trusted::bigfloat::tuned::natural::scratch::{with_filled, with_scratch};
use crate::trusted::bigfloat::tuned::seed;
use crate::trusted::bigfloat::tuned::span::Span;

pub(super) const ERROR: i64 = 1 << 9;

/// The most digits that the errors of the steps allow, and that [`seed`] delivers.
const MOST_DIGITS: usize = 1000;
const SEED_DIGITS: usize = 13;

/// [`seed::write_root`] for more bits. For a direct root, `x` must be three limbs short of half as many.
#[target_feature(enable = "avx2,fma")]
pub fn write_root(out: &mut [u64], unit: i64, x: Span, kind: RootKind, precision: usize) {
    // The result exceeds 1/4 and is lowered by `ERROR`, which leaves it short by less than 2^12 D^-n of it.
    let (n, direct) = ((precision + 12).div_ceil(48), kind == RootKind::Direct);
    assert!(n > SEED_DIGITS && n <= MOST_DIGITS);
    // A step to n digits starts from ceil((n + 1) / 2).
    let digits_before = |steps: u32| ((n - 2) >> steps) + 2;
    let steps = ((n - 2) / (SEED_DIGITS - 1)).ilog2() + 1;
    // x = 2X * 4^half, and X is cut one digit below the result.
    let half = (x.exponent() >> 1) - 1;
    let lowest = 64 * x.place + i64::from(x.limbs[0].trailing_zeros());
    let fraction = ((2 * half + 1 - lowest).clamp(0, 48 * (n as i64 + 1)) as usize).div_ceil(48);

    let known = digits_before(1);
    assert!(!direct || fraction + 2 <= known);
    let x_len = if direct { known + 1 } else { fraction + 1 };
    let lengths = [x_len, n + 1, known + 2 + fraction.min(known), known + 2];
    let lengths = lengths.map(|len| len.next_multiple_of(4) + 2 * COLUMNS);
    let zero = |_| _mm256_setzero_pd();
    with_filled::<256, _, _>(lengths.iter().sum::<usize>() / 4, zero, |memory| {
        let mut memory: &mut [f64] = bytemuck::cast_slice_mut(memory);
        let [x_buffer, result, first, second] =
            lengths.map(|len| memory.split_off_mut(..len).expect("the lengths add up"));
        load(&mut x_buffer[COLUMNS..], fraction + 1, true, |limbs| {
            x.extract(limbs, 2 * half + 1 - 48 * fraction as i64);
        });
        let minus_x = Digits { padded: &x_buffer[..fraction + 1 + 2 * COLUMNS], place: -(fraction as isize) };
        // The seed is short by 2^8 + 1 units at most. The direct root needs -Z, and the steps keep the sign.
        let start = digits_before(steps);
        load(&mut result[COLUMNS + n - start..], start, direct, |limbs| {
            seed::write_root(limbs, -half - 48 * start as i64, x, RootKind::Inverse, 48 * start - 9);
        });

        // Z += Z * (1/2 - X * Z^2). The bracket is within 2^12 of the last unit of Z, far below the 1/2, and the
        // exact step leaves 6 * ERROR^2 / D units. The products have at most 2 * known and `known` rows.
        for step in (u32::from(direct)..steps).rev() {
            let (z, places) = Digits::step(result, n, digits_before(step + 1), digits_before(step));
            let square = product::<true>(first, z, z, 2 * z.place..(places.end - minus_x.place).min(0));
            let bracket = product::<false>(second, square, minus_x, places.clone());
            let correction = product::<false>(first, bracket, z, places);
            correction.dropping_one().add_to(result, n);
        }
        if direct {
            // S = XZ is within 2^13 units of sqrt(X/2), and X/2 lies above the digits of X/2 - S^2. The exact
            // step S += Z * (X/2 - S^2) leaves less than 2^26 / D units, and the products have known + 2 rows.
            let (z, places) = Digits::step(result, n, known, n);
            let s = product::<false>(first, z, minus_x, z.place - 1..1);
            let bracket = product::<true>(second, s, s, places.clone());
            let correction = product::<false>(x_buffer, bracket, z, places);
            result[COLUMNS + n - known..][..known].fill(0.0);
            s.add_to(result, n);
            correction.dropping_one().add_to(result, n);
        }
        let scale = if direct { half + 1 } else { -half };
        store(out, unit - scale + 48 * n as i64, &result[COLUMNS..][..(n + 1).next_multiple_of(4)]);
    });
}

/// Digits from `place` on, of at most `2^47 + 2^14`, with [`COLUMNS`] zeros at each end.
#[derive(Clone, Copy)]
struct Digits<'a> {
    padded: &'a [f64],
    place: isize,
}

impl<'a> Digits<'a> {
    /// The known digits of a result of `n`, and the places of their correction. One digit below the wanted ones
    /// leaves a product of `m` rows off by about `m/4` of their units, and by 1/2 more once it is dropped.
    #[inline(always)]
    fn step(result: &'a [f64], n: usize, known: usize, wanted: usize) -> (Self, Range<isize>) {
        let place = -(known as isize);
        (Self { padded: &result[n - known..n + 2 * COLUMNS], place }, -(wanted as isize) - 1..place + 1)
    }

    #[inline(always)]
    fn digits(self) -> &'a [f64] {
        &self.padded[COLUMNS..self.padded.len() - COLUMNS]
    }

    /// Only fit for [`Self::add_to`].
    #[inline(always)]
    fn dropping_one(self) -> Self {
        Self { padded: &self.padded[1..], place: self.place + 1 }
    }

    #[inline(always)]
    fn add_to(self, result: &mut [f64], n: usize) {
        for (sum, digit) in
            result[(COLUMNS + n).wrapping_add_signed(self.place)..].iter_mut().zip(self.digits())
        {
            *sum += digit;
        }
    }
}

/// The digits of `a * b` at `places`, without the columns below. A square may start one place lower.
/// They are its value if that is within `D^places.end / 3`, and else congruent to it.
#[target_feature(enable = "avx2,fma")]
fn product<'a, const SQUARE: bool>(
    out: &'a mut [f64],
    a: Digits,
    b: Digits,
    places: Range<isize>,
) -> Digits<'a> {
    let first = (places.start - a.place - b.place).max(0) as usize & !usize::from(SQUARE);
    let place = a.place + b.place + first as isize;
    let len = (places.end - place) as usize;
    let splat = |x: i64| _mm256_set1_epi64x(x);
    // Moves every lane up by one, and fills the lowest from the vector before.
    let moved_up = |x: __m256i, before: &mut __m256i| {
        let turned = _mm256_permute4x64_epi64::<0b10_01_00_11>(x);
        _mm256_blend_epi32::<0b11>(turned, core::mem::replace(before, turned))
    };
    // A column is within 2^59, and is raised by 2^60 so that its carry is positive.
    let (mut last_high, mut last_carry) = (splat(0), splat(1 << 12));
    let blocks = out[COLUMNS..][..len.next_multiple_of(COLUMNS)].as_chunks_mut::<COLUMNS>().0;
    for (block, out) in blocks.iter_mut().enumerate() {
        // SAFETY: this function has the features.
        let sums = unsafe { columns::<SQUARE>(a.padded, b.digits(), first + COLUMNS * block) };
        for (i, out) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let low = _mm256_add_epi64(sums.low[i], splat((1 << 60) + (1 << 47)));
            let column = _mm256_add_epi64(low, moved_up(sums.high[i], &mut last_high));
            let carry = moved_up(_mm256_srli_epi64::<48>(column), &mut last_carry);
            let digit = _mm256_add_epi64(_mm256_and_si256(column, splat((1 << 48) - 1)), carry);
            let anchored = _mm256_castsi256_pd(_mm256_or_si256(digit, splat(LOW_ANCHOR.to_bits() as i64)));
            let raised = LOW_ANCHOR + ((1_u64 << 47) + (1 << 12)) as f64;
            *out = bytemuck::cast(_mm256_sub_pd(anchored, _mm256_set1_pd(raised)));
        }
    }
    out[COLUMNS + len..][..COLUMNS].fill(0.0);
    Digits { padded: &out[..len + 2 * COLUMNS], place }
}

/// Writes the `len` digits of the number, or of its negative, that `fill` writes to zeroed limbs, and up to three
/// zeros. The top bit of the top digit must be clear.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn load(out: &mut [f64], len: usize, negative: bool, fill: impl FnOnce(&mut [u64])) {
    let sign = _mm256_set1_pd(if negative { -1.0 } else { 1.0 });
    with_scratch((3 * len).div_ceil(4), |limbs| {
        fill(limbs);
        for (index, out) in out[..len.next_multiple_of(4)].as_chunks_mut::<4>().0.iter_mut().enumerate() {
            *out = bytemuck::cast(_mm256_mul_pd(four_digits(limbs, index), sign));
        }
    });
}

/// Writes `(digits - ERROR) / 2^unit`, rounded down, to the zeroed `out`. They come in fours.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn store(out: &mut [u64], unit: i64, digits: &[f64]) {
    with_scratch(3 * digits.len() / 4, |limbs| {
        let mut carry = -ERROR;
        for (limbs, digits) in limbs.as_chunks_mut::<3>().0.iter_mut().zip(digits.as_chunks::<4>().0) {
            let [a, b, c, d] = digits.map(|digit| {
                let total = carry + _mm_cvttsd_si64(_mm_set_sd(digit));
                carry = total >> 48;
                total as u64 & ((1 << 48) - 1)
            });
            *limbs = [a | b << 48, b >> 16 | c << 32, c >> 32 | d << 16];
        }
        Span { limbs, place: 0 }.extract(out, unit);
    });
}
