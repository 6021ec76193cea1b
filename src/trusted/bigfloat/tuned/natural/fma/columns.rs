//! Sixteen columns of a product of digits at a time.
//!
//! A column is summed in two doubles. `high` starts at [`HIGH_ANCHOR`], where doubles are `2^48` apart, so adding a
//! product rounds it to a multiple of `2^48`. A second multiply-add finds what was rounded off, exactly, and
//! that goes to `low`. Both are moved to integers before they can run out of bits.

use core::arch::x86_64::*;

pub const VECTORS: usize = 4;
pub const COLUMNS: usize = 4 * VECTORS;

/// The middle of the doubles from `2^100` to `2^101`.
const HIGH_ANCHOR: f64 = (3_u128 << 99) as f64;

/// The middle of the doubles that are one apart.
pub const LOW_ANCHOR: f64 = (3_u64 << 51) as f64;

/// This many products of at most `2^95` move `high` by about `2^99` at most, and `low` by `2^51`.
const RUN: usize = 16;

/// Columns of `high * 2^48 + low`. For `n` products in a column, both are within `n * 2^47`.
pub struct Columns {
    pub high: [__m256i; VECTORS],
    pub low: [__m256i; VECTORS],
}

/// The columns of `a * b` from `column` on, which is below their lengths together, and even for a square.
/// The digits are within `1.4 * 2^47`, and `a` has [`COLUMNS`] more zeros at each end.
///
/// # Safety
///
/// The processor must have AVX2 and FMA.
#[inline(always)]
pub unsafe fn columns<const SQUARE: bool>(a: &[f64], b: &[f64], column: usize) -> Columns {
    // Row `j` is digit `j` of `b` times the digits of `a` from `column - j` on.
    let a_len = a.len() - 2 * COLUMNS;
    let mut row = (column + 1).saturating_sub(a_len);
    let mut end = b.len().min(if SQUARE { column / 2 } else { column + COLUMNS });
    let run = |row: usize| {
        let a = a[COLUMNS + column + 1 - RUN - row..].first_chunk().expect("the rows reach into `a`");
        (a, b[row..].first_chunk().expect("the rows are within `b`"))
    };
    // SAFETY: the caller vouches for the features.
    unsafe {
        let mut totals = Totals::new();
        if column + 1 >= a_len && row + RUN <= end {
            totals.add(Sums::of_run::<ENTERING>(run(row)));
            row += RUN;
        }
        if !SQUARE && row <= column && column + RUN == end {
            totals.add(Sums::of_run::<LEAVING>(run(column)));
            end = column;
        }
        while row + RUN <= end {
            totals.add(Sums::of_run::<WITHIN>(run(row)));
            row += RUN;
        }
        if row < end {
            let (mut sums, a) = (Sums::new(), &a[COLUMNS + column + 1 - end..2 * COLUMNS + column - row]);
            for (a, &b) in a.windows(COLUMNS).zip(b[row..end].iter().rev()) {
                for i in 0..VECTORS {
                    sums.add(i, load(a, 4 * i), _mm256_set1_pd(b));
                }
            }
            totals.add(sums);
        }
        if SQUARE {
            totals.double();
            let middle =
                a[COLUMNS / 2 + column / 2..].first_chunk().expect("the column is within the square");
            totals.add(Sums::of_diagonal(middle));
        }
        totals.finish()
    }
}

#[inline(always)]
fn load(digits: &[f64], index: usize) -> __m256d {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&digits[index..index + 4]))
}

/// Where the rows of a run lie in `a`. At either end, a triangle of their digits is padding.
const ENTERING: u8 = 0;
const WITHIN: u8 = 1;
const LEAVING: u8 = 2;

/// Columns of `high - HIGH_ANCHOR + low - LOW_ANCHOR`.
struct Sums {
    high: [__m256d; VECTORS],
    low: [__m256d; VECTORS],
}

impl Sums {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new() -> Self {
        Self { high: [_mm256_set1_pd(HIGH_ANCHOR); VECTORS], low: [_mm256_set1_pd(LOW_ANCHOR); VECTORS] }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn add(&mut self, i: usize, a: __m256d, b: __m256d) {
        // Given intrinsics, the compiler interleaves the rows until the registers spill.
        // SAFETY: this function has the features, and only registers are touched.
        unsafe {
            core::arch::asm!(
                "vmovapd {rest}, {high}",
                "vfmadd231pd {high}, {a}, {b}",
                "vsubpd {rest}, {rest}, {high}",
                "vfmadd231pd {rest}, {a}, {b}",
                "vaddpd {low}, {low}, {rest}",
                a = in(ymm_reg) a,
                b = in(ymm_reg) b,
                high = inout(ymm_reg) self.high[i],
                low = inout(ymm_reg) self.low[i],
                rest = out(ymm_reg) _,
                options(nomem, nostack, preserves_flags),
            );
        }
    }

    /// Rows that are four apart share all but one vector of `a`.
    #[inline(always)]
    unsafe fn of_run<const PLACE: u8>((a, b): (&[f64; RUN + COLUMNS - 1], &[f64; RUN])) -> Self {
        // SAFETY: the caller vouches for the features.
        unsafe {
            let mut sums = Self::new();
            for phase in 0..4 {
                for step in 0..RUN / 4 {
                    let (row, b) = (4 * step + phase, _mm256_set1_pd(b[4 * step + phase]));
                    for i in 0..VECTORS {
                        if (PLACE != ENTERING || i <= step) && (PLACE != LEAVING || i >= step) {
                            sums.add(i, load(a, RUN - 1 - row + 4 * i), b);
                        }
                    }
                }
            }
            sums
        }
    }

    /// The eight rows of a square that its diagonal crosses, given the digits from eight below the first row's.
    /// A product of two digits counts twice above the diagonal, once on it, and not at all below it.
    #[inline(always)]
    unsafe fn of_diagonal(digits: &[f64; COLUMNS / 2 + COLUMNS]) -> Self {
        // SAFETY: the caller vouches for the features.
        unsafe {
            let weights = [_mm256_setr_pd(1.0, 2.0, 2.0, 2.0), _mm256_setr_pd(0.0, 0.0, 1.0, 2.0)];
            let mut sums = Self::new();
            for pair in 0..VECTORS {
                for (odd, weights) in weights.into_iter().enumerate() {
                    let row = 2 * pair + odd;
                    let b = _mm256_set1_pd(digits[COLUMNS / 2 + row]);
                    for i in 0..VECTORS {
                        if i >= pair {
                            let b = if i == pair { _mm256_mul_pd(b, weights) } else { _mm256_add_pd(b, b) };
                            sums.add(i, load(digits, COLUMNS / 2 - row + 4 * i), b);
                        }
                    }
                }
            }
            sums
        }
    }
}

/// The bits of some [`Sums`], added up. Between two powers of two, both included, they count a double's steps.
struct Totals {
    bits: Columns,
    count: u64,
}

impl Totals {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new() -> Self {
        let zeros = [_mm256_setzero_si256(); VECTORS];
        Self { bits: Columns { high: zeros, low: zeros }, count: 0 }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn add(&mut self, sums: Sums) {
        for i in 0..VECTORS {
            self.bits.high[i] = _mm256_add_epi64(self.bits.high[i], _mm256_castpd_si256(sums.high[i]));
            self.bits.low[i] = _mm256_add_epi64(self.bits.low[i], _mm256_castpd_si256(sums.low[i]));
        }
        self.count += 1;
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn double(&mut self) {
        for i in 0..VECTORS {
            self.bits.high[i] = _mm256_slli_epi64::<1>(self.bits.high[i]);
            self.bits.low[i] = _mm256_slli_epi64::<1>(self.bits.low[i]);
        }
        self.count *= 2;
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn finish(mut self) -> Columns {
        let anchors = |anchor: f64| _mm256_set1_epi64x(anchor.to_bits().wrapping_mul(self.count) as i64);
        let (high, low) = (anchors(HIGH_ANCHOR), anchors(LOW_ANCHOR));
        for i in 0..VECTORS {
            self.bits.high[i] = _mm256_sub_epi64(self.bits.high[i], high);
            self.bits.low[i] = _mm256_sub_epi64(self.bits.low[i], low);
        }
        self.bits
    }
}
