//! The truncated number-theoretic transform.
//!
//! Node 0 is a polynomial modulo `x^n - 1`. Node `i`, modulo `x^(2m) - w[i]^2`, has the children `2i` modulo
//! `x^m - w[i]` and `2i + 1` modulo `x^m + w[i]`, which replace it in memory. A product of `k` coefficients needs
//! only the first `k` values at the bottom. The inverse leaves a node of `m` coefficients multiplied by `m`.

use core::arch::x86_64::*;

use super::field::{Factor, Field, splat};
use super::radix::Block;

/// Nodes of this many blocks are transformed in registers.
pub const LEAF: usize = 8;

pub struct Transform<'a> {
    pub field: Field,
    /// `w`, and the inverses of its entries.
    pub twiddles: &'a [Block],
    pub inverse_twiddles: &'a [Block],
}

impl Transform<'_> {
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    fn twiddle(&self, table: &[Block], node: usize) -> Factor {
        self.field.factor(splat(table[node / 8].0[node % 8]))
    }

    /// The twiddles of the `8 / width` nodes from `node` on, each in `width` lanes.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    fn lane_twiddles(&self, table: &[Block], node: usize, width: usize) -> Factor {
        let lanes = Block(core::array::from_fn(|lane| (node % 8 + lane / width) as u64));
        self.field.factor(_mm512_permutexvar_epi64(lanes.vector(), table[node / 8].vector()))
    }

    /// Turns coefficients into the first `wanted` blocks of values, a multiple of [`LEAF`].
    #[target_feature(enable = "avx512ifma")]
    pub fn forward(&self, data: &mut [Block], node: usize, wanted: usize) {
        if let Ok(leaf) = data.try_into() {
            return self.forward_leaf(leaf, node);
        }
        let (field, w) = (self.field, self.twiddle(self.twiddles, node));
        let (left, right) = data.split_at_mut(data.len() / 2);
        for (x, y) in left.iter_mut().zip(right.iter_mut()) {
            let (sum, difference) = field.butterfly(x.vector(), y.vector(), w);
            (*x, *y) = (Block::new(sum), Block::new(difference));
        }
        self.forward(left, 2 * node, wanted);
        if wanted > left.len() {
            self.forward(right, 2 * node + 1, wanted - left.len());
        }
    }

    /// Turns the first `known` blocks, which are values, into coefficients. The other blocks must hold their
    /// coefficients already, and are overwritten. This is van der Hoeven's inverse.
    #[target_feature(enable = "avx512ifma")]
    pub fn inverse(&self, data: &mut [Block], node: usize, known: usize) {
        if let Ok(leaf) = data.try_into() {
            return self.inverse_leaf(leaf, node);
        }
        let (field, w) = (self.field, self.twiddle(self.twiddles, node));
        let (left, right) = data.split_at_mut(data.len() / 2);
        // The node is low + x^m * high, and its children are low + w * high and low - w * high.
        let Some(rest) = known.checked_sub(left.len()) else {
            for (low, high) in left[known..].iter_mut().zip(&right[known..]) {
                *low = Block::new(field.half(field.sum(low.vector(), field.times(high.vector(), w))));
            }
            self.inverse(left, 2 * node, known);
            for (x, high) in left[..known].iter_mut().zip(right) {
                *x = Block::new(
                    field.difference(field.sum(x.vector(), x.vector()), field.times(high.vector(), w)),
                );
            }
            return;
        };
        self.inverse(left, 2 * node, left.len());
        for (x, high) in left[rest..].iter_mut().zip(&mut right[rest..]) {
            let y = field.difference(x.vector(), field.times(high.vector(), w));
            (*x, *high) = (Block::new(field.sum(x.vector(), y)), Block::new(y));
        }
        if rest > 0 {
            self.inverse(right, 2 * node + 1, rest);
            let w = self.twiddle(self.inverse_twiddles, node);
            for (x, y) in left[..rest].iter_mut().zip(right) {
                let (low, high) = field.inverse_butterfly(x.vector(), y.vector(), w);
                (*x, *y) = (Block::new(low), Block::new(high));
            }
        }
    }

    #[inline]
    #[target_feature(enable = "avx512ifma")]
    fn forward_leaf(&self, data: &mut [Block; LEAF], node: usize) {
        let mut v = data.map(Block::vector);
        macro_rules! levels {
            ($($half:literal)*) => {
                $(for i in 0..4 {
                    let (x, y) = (i + i / $half * $half, i + i / $half * $half + $half);
                    let w = self.twiddle(self.twiddles, 4 / $half * node + i / $half);
                    (v[x], v[y]) = self.field.butterfly(v[x], v[y], w);
                })*
                $(for i in 0..4 {
                    let (x, y) = exchange::<$half>(v[2 * i], v[2 * i + 1]);
                    let w = self.lane_twiddles(self.twiddles, 8 / $half * (4 * node + i), $half);
                    (v[2 * i], v[2 * i + 1]) = self.field.butterfly(x, y, w);
                })*
            };
        }
        levels!(4 2 1);
        *data = v.map(Block::new);
    }

    #[inline]
    #[target_feature(enable = "avx512ifma")]
    fn inverse_leaf(&self, data: &mut [Block; LEAF], node: usize) {
        let mut v = data.map(Block::vector);
        macro_rules! levels {
            ($($half:literal)*) => {
                $(for i in 0..4 {
                    let w = self.lane_twiddles(self.inverse_twiddles, 8 / $half * (4 * node + i), $half);
                    let (x, y) = self.field.inverse_butterfly(v[2 * i], v[2 * i + 1], w);
                    (v[2 * i], v[2 * i + 1]) = exchange::<$half>(x, y);
                })*
                $(for i in 0..4 {
                    let (x, y) = (i + i / $half * $half, i + i / $half * $half + $half);
                    let w = self.twiddle(self.inverse_twiddles, 4 / $half * node + i / $half);
                    (v[x], v[y]) = self.field.inverse_butterfly(v[x], v[y], w);
                })*
            };
        }
        levels!(1 2 4);
        *data = v.map(Block::new);
    }
}

/// Swaps the odd groups of `WIDTH` lanes of `x` with the even ones of `y`, which pairs up the two halves of
/// each node of `2 * WIDTH` coefficients.
#[inline]
#[target_feature(enable = "avx512f")]
fn exchange<const WIDTH: usize>(x: __m512i, y: __m512i) -> (__m512i, __m512i) {
    let sources = |offset: usize| {
        Block(core::array::from_fn(|lane| {
            (offset + if lane & WIDTH == 0 { lane } else { 8 + lane - WIDTH }) as u64
        }))
    };
    (
        _mm512_permutex2var_epi64(x, sources(0).vector(), y),
        _mm512_permutex2var_epi64(x, sources(WIDTH).vector(), y),
    )
}
