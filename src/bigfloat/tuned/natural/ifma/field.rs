//! Arithmetic modulo a 50-bit prime `p` in eight lanes, in Montgomery's form with `R = 2^52`.
//!
//! Residues are reduced lazily: anything below `4p < R` can be multiplied.

use core::arch::x86_64::*;

use super::radix::Block;

/// Every prime has roots of unity of order `2^MOST_LEVELS`.
pub const MOST_LEVELS: usize = 22;

/// The three largest primes below `2^50` that are 1 modulo `2^22`, in ascending order.
pub static PRIMES: [Prime; 3] =
    [Prime::new(0x3_ffff_f540_0001), Prime::new(0x3_ffff_fac0_0001), Prime::new(0x3_ffff_fb80_0001)];

pub struct Prime {
    pub p: u64,
    /// `1/p mod R`.
    inverse: u64,
    /// Entry `j` is `R` times a root of unity of order `2^j`, and the square of entry `j + 1`.
    pub roots: [u64; MOST_LEVELS + 1],
    /// The same for the inverses of those roots.
    pub inverse_roots: [u64; MOST_LEVELS + 1],
    /// Entry `j` is `R^4 / 2^j`.
    pub scales: [u64; MOST_LEVELS + 1],
}

pub const fn product_mod(a: u64, b: u64, p: u64) -> u64 {
    (a as u128 * b as u128 % p as u128) as u64
}

pub const fn power_mod(mut base: u64, mut exponent: u64, p: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        power = if exponent & 1 == 1 { product_mod(power, base, p) } else { power };
        (base, exponent) = (product_mod(base, base, p), exponent / 2);
    }
    power
}

impl Prime {
    const fn new(p: u64) -> Self {
        // A number that is no square has the full power of two in its order.
        let mut generator = 2;
        while power_mod(generator, p / 2, p) == 1 {
            generator += 1;
        }
        // p = 1 + x with x^3 = 0 mod R, so 1/p = 1 - x + x^2.
        let inverse = (p - 1).wrapping_mul(p - 2).wrapping_add(1) % (1 << 52);
        let table = [0; MOST_LEVELS + 1];
        let mut prime = Self { p, inverse, roots: table, inverse_roots: table, scales: table };
        let mut j = 0;
        while j <= MOST_LEVELS {
            let root = power_mod(generator, (p - 1) >> j, p);
            prime.roots[j] = product_mod(root, 1 << 52, p);
            prime.inverse_roots[j] = product_mod(power_mod(root, p - 2, p), 1 << 52, p);
            prime.scales[j] = power_mod(2, 4 * 52 - j as u64, p);
            j += 1;
        }
        prime
    }
}

/// A prime in every lane.
#[derive(Clone, Copy)]
pub struct Field {
    pub p: __m512i,
    twice: __m512i,
    inverse: __m512i,
}

/// A residue of at most `p`, ready to multiply by.
#[derive(Clone, Copy)]
pub struct Factor {
    value: __m512i,
    /// `value / p mod R`.
    quotient: __m512i,
}

#[inline]
#[target_feature(enable = "avx512f")]
pub fn splat(x: u64) -> __m512i {
    _mm512_set1_epi64(x as i64)
}

/// `x`, less `bound` if it is that large.
#[inline]
#[target_feature(enable = "avx512f")]
pub fn reduce(x: __m512i, bound: __m512i) -> __m512i {
    _mm512_min_epu64(x, _mm512_sub_epi64(x, bound))
}

impl Field {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn new(prime: &Prime) -> Self {
        Self { p: splat(prime.p), twice: splat(2 * prime.p), inverse: splat(prime.inverse) }
    }

    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn factor(self, value: __m512i) -> Factor {
        Factor { value, quotient: _mm512_madd52lo_epu64(splat(0), value, self.inverse) }
    }

    /// `x * factor / R`, below `2p` if `x * factor < p * R`.
    ///
    /// With `m = x * factor / p mod R`, the low halves of `x * factor` and `m * p` agree. So the difference
    /// of their high halves, which are both below `p`, is the result.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn times(self, x: __m512i, factor: Factor) -> __m512i {
        let m = _mm512_madd52lo_epu64(splat(0), x, factor.quotient);
        _mm512_sub_epi64(
            _mm512_madd52hi_epu64(self.p, x, factor.value),
            _mm512_madd52hi_epu64(splat(0), m, self.p),
        )
    }

    /// [`Self::times`], below `p`.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn times_reduced(self, x: __m512i, factor: Factor) -> __m512i {
        reduce(self.times(x, factor), self.p)
    }

    /// `x * y / R` below `2p`, for both below `4p`. Once reduced, their product is below `4p^2 < p * R`.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn product(self, x: __m512i, y: __m512i) -> __m512i {
        self.times(reduce(x, self.twice), self.factor(reduce(y, self.twice)))
    }

    /// `limbs / R`, below `2p`.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn residues(self, limbs: __m512i) -> __m512i {
        let low = _mm512_madd52hi_epu64(splat(0), self.factor(limbs).quotient, self.p);
        _mm512_sub_epi64(_mm512_add_epi64(_mm512_srli_epi64::<52>(limbs), self.p), low)
    }

    /// `x + y` below `2p`, for both below `2p`.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn sum(self, x: __m512i, y: __m512i) -> __m512i {
        reduce(_mm512_add_epi64(x, y), self.twice)
    }

    /// `x - y` below `4p`, for both below `2p`.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn loose_difference(self, x: __m512i, y: __m512i) -> __m512i {
        _mm512_sub_epi64(_mm512_add_epi64(x, self.twice), y)
    }

    /// `x - y` below `2p`, for both below `2p`.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn difference(self, x: __m512i, y: __m512i) -> __m512i {
        reduce(self.loose_difference(x, y), self.twice)
    }

    /// `x / 2` below `2p`, for `x` below `2p`.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn half(self, x: __m512i) -> __m512i {
        _mm512_srli_epi64::<1>(_mm512_mask_add_epi64(x, _mm512_test_epi64_mask(x, splat(1)), x, self.p))
    }

    /// `(x + w * y, x - w * y)`, with all four below `4p`.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn butterfly(self, x: __m512i, y: __m512i, w: Factor) -> (__m512i, __m512i) {
        let (x, y) = (reduce(x, self.twice), self.times(y, w));
        (_mm512_add_epi64(x, y), self.loose_difference(x, y))
    }

    /// `(x + y, w * (x - y))`, with all four below `2p`.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn inverse_butterfly(self, x: __m512i, y: __m512i, w: Factor) -> (__m512i, __m512i) {
        (self.sum(x, y), self.times(self.loose_difference(x, y), w))
    }

    /// Fills `table` so that entry `i` is the product of `roots[j + 2]` over the set bits `j` of `i`.
    #[target_feature(enable = "avx512ifma")]
    pub fn write_twiddles(self, table: &mut [Block], roots: &[u64]) {
        let mut first = splat(roots[0]);
        for (lanes, &root) in [0xaa, 0xcc, 0xf0].into_iter().zip(&roots[2..]) {
            first = _mm512_mask_mov_epi64(first, lanes, self.times_reduced(first, self.factor(splat(root))));
        }
        table[0] = Block::new(first);
        for j in 0..table.len().next_power_of_two().ilog2() as usize {
            let ((known, next), root) = (table.split_at_mut(1 << j), self.factor(splat(roots[j + 5])));
            for (next, known) in next.iter_mut().zip(known) {
                *next = Block::new(self.times_reduced(known.vector(), root));
            }
        }
    }
}
