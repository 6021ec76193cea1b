//! Arithmetic modulo a 50-bit prime `p` in eight lanes: the twin of the plain field, with `R = 2^52`.
//!
//! Reduced is below `p`, tight below `2p`, and loose below `4p < R`.

use core::arch::x86_64::*;

use super::Ifma;
use super::radix::RadixBlock;
use crate::trusted::bigfloat::tuned::natural::transform::{PrimeField, TransformPrime, limb_inverse};

#[derive(Clone, Copy)]
pub struct IfmaField {
    p: u64,
    inverse: u64,
}

/// Runs intrinsics in a method of the field.
macro_rules! intrinsics {
    ($($code:tt)*) => {
        // SAFETY: a field is made from proof that the processor has the features, and no pointer is involved.
        unsafe { $($code)* }
    };
}

impl IfmaField {
    pub fn new(_: Ifma, p: u64) -> Self {
        Self { p, inverse: limb_inverse(p) }
    }

    #[inline(always)]
    fn splat(self, x: u64) -> __m512i {
        intrinsics!(_mm512_set1_epi64(x as i64))
    }

    /// `x`, less `bound` if it is that large.
    #[inline(always)]
    fn reduce(self, x: __m512i, bound: u64) -> __m512i {
        intrinsics!(_mm512_min_epu64(x, _mm512_sub_epi64(x, self.splat(bound))))
    }

    /// `x - m * p / R`, rounded up.
    #[inline(always)]
    fn less_multiple(self, x: __m512i, m: __m512i) -> __m512i {
        intrinsics!(_mm512_sub_epi64(x, _mm512_madd52hi_epu64(self.splat(0), m, self.splat(self.p))))
    }
}

impl PrimeField for IfmaField {
    type Vector = __m512i;
    /// The value, and `value / p mod R`.
    type Factor = (__m512i, __m512i);
    const LANES: usize = 8;
    const PRIMES: &'static [TransformPrime; 3] = &TransformPrime::all(52);

    #[inline(always)]
    fn run(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx512ifma")]
        fn enabled(work: impl FnOnce()) {
            work();
        }
        intrinsics!(enabled(work));
    }

    #[inline(always)]
    fn load(self, residues: [u64; 8]) -> __m512i {
        RadixBlock(residues).vector()
    }

    #[inline(always)]
    fn residues(self, limbs: &[u64]) -> __m512i {
        let limbs = self.load(*limbs.first_chunk().expect("there is a limb for each lane"));
        let high = intrinsics!(_mm512_add_epi64(_mm512_srli_epi64::<52>(limbs), self.splat(self.p)));
        self.less_multiple(high, self.factor(limbs).1)
    }

    #[inline(always)]
    fn lanes(self, x: __m512i) -> [u64; 8] {
        RadixBlock::new(x).0
    }

    #[inline(always)]
    fn spread(self, table: &[__m512i], index: usize, width: usize) -> __m512i {
        let steps = self.load([0, 1, 2, 3, 4, 5, 6, 7]);
        intrinsics! {
            let steps = _mm512_srlv_epi64(steps, self.splat(width.ilog2().into()));
            _mm512_permutexvar_epi64(_mm512_add_epi64(steps, self.splat(index as u64)), table[index / 8])
        }
    }

    #[inline(always)]
    fn exchange(self, x: __m512i, y: __m512i, width: usize) -> (__m512i, __m512i) {
        let even = self.load(match width {
            1 => [0, 8, 2, 10, 4, 12, 6, 14],
            2 => [0, 1, 8, 9, 4, 5, 12, 13],
            _ => [0, 1, 2, 3, 8, 9, 10, 11],
        });
        intrinsics! {
            let odd = _mm512_add_epi64(even, self.splat(width as u64));
            (_mm512_permutex2var_epi64(x, even, y), _mm512_permutex2var_epi64(x, odd, y))
        }
    }

    #[inline(always)]
    fn reduced(self, x: __m512i) -> __m512i {
        self.reduce(x, self.p)
    }

    #[inline(always)]
    fn least(self, x: __m512i) -> __m512i {
        self.reduce(x, self.p)
    }

    #[inline(always)]
    fn factor(self, x: __m512i) -> Self::Factor {
        (x, intrinsics!(_mm512_madd52lo_epu64(self.splat(0), x, self.splat(self.inverse))))
    }

    #[inline(always)]
    fn times(self, x: __m512i, (value, quotient): Self::Factor) -> __m512i {
        intrinsics! {
            let high = _mm512_madd52hi_epu64(self.splat(self.p), x, value);
            self.less_multiple(high, _mm512_madd52lo_epu64(self.splat(0), x, quotient))
        }
    }

    /// Once both are tight, their product is below `4p^2 < p * R`.
    #[inline(always)]
    fn product(self, x: __m512i, y: __m512i) -> __m512i {
        self.times(self.reduce(x, 2 * self.p), self.factor(self.reduce(y, 2 * self.p)))
    }

    #[inline(always)]
    fn sum(self, x: __m512i, y: __m512i) -> __m512i {
        self.reduce(intrinsics!(_mm512_add_epi64(x, y)), 2 * self.p)
    }

    #[inline(always)]
    fn difference(self, x: __m512i, y: __m512i) -> __m512i {
        self.reduce(self.loose_difference(x, y), 2 * self.p)
    }

    #[inline(always)]
    fn loose_difference(self, x: __m512i, y: __m512i) -> __m512i {
        intrinsics!(_mm512_sub_epi64(_mm512_add_epi64(x, self.splat(2 * self.p)), y))
    }

    #[inline(always)]
    fn butterfly(self, x: __m512i, y: __m512i) -> (__m512i, __m512i) {
        let x = self.reduce(x, 2 * self.p);
        (intrinsics!(_mm512_add_epi64(x, y)), self.loose_difference(x, y))
    }
}
