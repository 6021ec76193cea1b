//! Arithmetic modulo a 50-bit prime `p` in four lanes of doubles, with `R = 1`.
//!
//! Residues are integers of either sign. Reduced is within `0.51p`, tight within `0.8p` and loose within `2p`.

use core::arch::x86_64::*;

use super::Fma;
use crate::trusted::bigfloat::tuned::natural::transform::{PrimeField, TransformPrime};

/// Adding this rounds a number within `±2^51` to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// From here to its double, the low bits of a double are an integer.
const UNITS: f64 = (1_u64 << 52) as f64;

#[derive(Clone, Copy)]
pub struct FmaField {
    p: f64,
    reciprocal: f64,
}

/// Runs intrinsics in a method of the field.
macro_rules! intrinsics {
    ($($code:tt)*) => {
        // SAFETY: a field is made from proof that the processor has the features, and no pointer is involved.
        unsafe { $($code)* }
    };
}

impl FmaField {
    pub fn new(_: Fma, p: u64) -> Self {
        Self { p: p as f64, reciprocal: 1.0 / p as f64 }
    }

    #[inline(always)]
    fn splat(self, x: f64) -> __m256d {
        intrinsics!(_mm256_set1_pd(x))
    }

    /// `x - p * round(y * ratio)`, which is exact if it fits a double.
    #[inline(always)]
    fn less_multiple(self, x: __m256d, y: __m256d, ratio: __m256d) -> __m256d {
        intrinsics! {
            let rounded = _mm256_sub_pd(_mm256_fmadd_pd(y, ratio, self.splat(ROUNDER)), self.splat(ROUNDER));
            _mm256_fnmadd_pd(rounded, self.splat(self.p), x)
        }
    }

    /// The doubles of integers below `2^52`.
    #[inline(always)]
    fn doubles(self, integers: __m256i) -> __m256d {
        intrinsics!(_mm256_sub_pd(
            _mm256_or_pd(_mm256_castsi256_pd(integers), self.splat(UNITS)),
            self.splat(UNITS)
        ))
    }
}

#[inline(always)]
fn first_four(limbs: &[u64]) -> __m256i {
    bytemuck::cast::<[u64; 4], _>(*limbs.first_chunk().expect("there is a limb for each lane"))
}

impl PrimeField for FmaField {
    type Vector = __m256d;
    /// The value, and `value / p` within a relative `2^-52`.
    type Factor = (__m256d, __m256d);
    const LANES: usize = 4;
    const PRIMES: &'static [TransformPrime; 3] = &TransformPrime::all(0);

    #[inline(always)]
    fn run(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx2,fma")]
        fn enabled(work: impl FnOnce()) {
            work();
        }
        intrinsics!(enabled(work));
    }

    #[inline(always)]
    fn load(self, residues: [u64; 8]) -> __m256d {
        self.reduced(self.doubles(first_four(&residues)))
    }

    #[inline(always)]
    fn residues(self, limbs: &[u64]) -> __m256d {
        let limbs = first_four(limbs);
        intrinsics! {
            let high = _mm256_mul_pd(self.doubles(_mm256_srli_epi64::<32>(limbs)), self.splat((1_u64 << 32) as f64));
            _mm256_add_pd(self.reduced(high), self.doubles(_mm256_and_si256(limbs, _mm256_set1_epi64x(0xffff_ffff))))
        }
    }

    #[inline(always)]
    fn lanes(self, x: __m256d) -> [u64; 8] {
        let integers = intrinsics!(_mm256_xor_pd(_mm256_add_pd(x, self.splat(UNITS)), self.splat(UNITS)));
        bytemuck::cast([integers; 2])
    }

    #[inline(always)]
    fn spread(self, table: &[__m256d], index: usize, width: usize) -> __m256d {
        let entries: &[f64] = &bytemuck::cast_slice(table)[index..index + 4 / width];
        bytemuck::cast([entries[0], entries[1 / width], entries[2 / width], entries[3 / width]])
    }

    #[inline(always)]
    fn exchange(self, x: __m256d, y: __m256d, width: usize) -> (__m256d, __m256d) {
        intrinsics!(match width {
            1 => (_mm256_unpacklo_pd(x, y), _mm256_unpackhi_pd(x, y)),
            _ => (_mm256_permute2f128_pd::<0x20>(x, y), _mm256_permute2f128_pd::<0x31>(x, y)),
        })
    }

    /// From anything within `2^64`, for which the quotient is off by at most `1/2 + 2^-38`.
    #[inline(always)]
    fn reduced(self, x: __m256d) -> __m256d {
        self.less_multiple(x, x, self.splat(self.reciprocal))
    }

    #[inline(always)]
    fn least(self, x: __m256d) -> __m256d {
        intrinsics!(_mm256_add_pd(
            x,
            _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(x, self.splat(0.0)), self.splat(self.p))
        ))
    }

    #[inline(always)]
    fn factor(self, x: __m256d) -> Self::Factor {
        (x, intrinsics!(_mm256_mul_pd(x, self.splat(self.reciprocal))))
    }

    /// The quotient is within `1.02p < 2^51`, and so off by at most `1/2 + 1.02p * 2^-52 < 0.8`. The product is
    /// `high + low` with `|low| <= 2^47`, so both sums fit a double.
    #[inline(always)]
    fn times(self, x: __m256d, (value, ratio): Self::Factor) -> __m256d {
        intrinsics! {
            let high = _mm256_mul_pd(x, value);
            _mm256_add_pd(self.less_multiple(high, x, ratio), _mm256_fmsub_pd(x, value, high))
        }
    }

    #[inline(always)]
    fn product(self, x: __m256d, y: __m256d) -> __m256d {
        self.times(x, self.factor(self.reduced(y)))
    }

    #[inline(always)]
    fn sum(self, x: __m256d, y: __m256d) -> __m256d {
        self.reduced(intrinsics!(_mm256_add_pd(x, y)))
    }

    #[inline(always)]
    fn difference(self, x: __m256d, y: __m256d) -> __m256d {
        self.reduced(self.loose_difference(x, y))
    }

    #[inline(always)]
    fn loose_difference(self, x: __m256d, y: __m256d) -> __m256d {
        intrinsics!(_mm256_sub_pd(x, y))
    }

    #[inline(always)]
    fn butterfly(self, x: __m256d, y: __m256d) -> (__m256d, __m256d) {
        let x = self.reduced(x);
        intrinsics!((_mm256_add_pd(x, y), _mm256_sub_pd(x, y)))
    }
}
