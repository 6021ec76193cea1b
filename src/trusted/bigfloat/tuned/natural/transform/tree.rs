//! The truncated number-theoretic transform.
//!
//! Node 0 is a polynomial modulo `x^n - 1`. Node `i`, modulo `x^(2m) - w[i]^2`, has the children `2i` modulo
//! `x^m - w[i]` and `2i + 1` modulo `x^m + w[i]`, which replace it in memory. A product of `k` coefficients needs
//! only the first `k` values at the bottom. The inverse leaves a node of `m` coefficients multiplied by `m`.

use super::field::PrimeField;
use super::primes::{TransformPrime, UnitRoots};

/// Nodes of this many vectors are transformed in registers.
pub const LEAF: usize = 8;

pub struct Tree<'a, F: PrimeField> {
    field: F,
    half: u64,
    /// `w`, and the inverses of its entries.
    twiddles: &'a [F::Vector],
    inverse_twiddles: &'a [F::Vector],
}

/// Repeats a step for each of the given numbers. The compiler would not unroll loops as long as the leaves'.
macro_rules! unrolled {
    ($name:ident in [$($value:literal),*] $step:block) => {$({
        let $name: usize = $value;
        $step
    })*};
}

impl<'a, F: PrimeField> Tree<'a, F> {
    /// For as many values as `tables` has room for.
    #[inline(always)]
    pub fn new(field: F, prime: &TransformPrime, tables: &'a mut [F::Vector]) -> Self {
        let (twiddles, inverse_twiddles) = tables.split_at_mut(tables.len() / 2);
        write_twiddles(field, twiddles, &prime.forward);
        write_twiddles(field, inverse_twiddles, &prime.inverse);
        Self { field, half: prime.half, twiddles, inverse_twiddles }
    }

    /// Turns loose coefficients into the first `wanted` vectors of loose values, a multiple of [`LEAF`].
    pub fn forward(&self, data: &mut [F::Vector], node: usize, wanted: usize) {
        self.field.run(
            #[inline(always)]
            || self.forward_node(data, node, wanted),
        );
    }

    /// Turns the first `known` vectors, which are values, into coefficients. The other vectors must hold their
    /// coefficients already, and are overwritten. All are tight. This is van der Hoeven's inverse.
    pub fn inverse(&self, data: &mut [F::Vector], node: usize, known: usize) {
        self.field.run(
            #[inline(always)]
            || self.inverse_node(data, node, known),
        );
    }

    /// The twiddles of the nodes from `node` on, each in `width` lanes.
    #[inline(always)]
    fn twiddle(&self, table: &[F::Vector], node: usize, width: usize) -> F::Factor {
        self.field.factor(self.field.spread(table, node, width))
    }

    #[inline(always)]
    fn forward_node(&self, data: &mut [F::Vector], node: usize, wanted: usize) {
        if let Ok(leaf) = data.try_into() {
            return self.forward_leaf(leaf, node);
        }
        let (field, w) = (self.field, self.twiddle(self.twiddles, node, F::LANES));
        let (left, right) = data.split_at_mut(data.len() / 2);
        for (x, y) in left.iter_mut().zip(right.iter_mut()) {
            (*x, *y) = field.butterfly(*x, field.times(*y, w));
        }
        self.forward(left, 2 * node, wanted);
        if wanted > left.len() {
            self.forward(right, 2 * node + 1, wanted - left.len());
        }
    }

    #[inline(always)]
    fn inverse_node(&self, data: &mut [F::Vector], node: usize, known: usize) {
        if let Ok(leaf) = data.try_into() {
            return self.inverse_leaf(leaf, node);
        }
        let (field, w) = (self.field, self.twiddle(self.twiddles, node, F::LANES));
        let (left, right) = data.split_at_mut(data.len() / 2);
        // The node is low + x^m * high, and its children are low + w * high and low - w * high.
        let Some(rest) = known.checked_sub(left.len()) else {
            let half = field.constant(self.half);
            for (low, &high) in left[known..].iter_mut().zip(&right[known..]) {
                *low = field.times(field.sum(*low, field.times(high, w)), half);
            }
            self.inverse(left, 2 * node, known);
            for (x, high) in left[..known].iter_mut().zip(right) {
                *x = field.difference(field.sum(*x, *x), field.times(*high, w));
            }
            return;
        };
        self.inverse(left, 2 * node, left.len());
        for (x, high) in left[rest..].iter_mut().zip(&mut right[rest..]) {
            *high = field.difference(*x, field.times(*high, w));
            *x = field.sum(*x, *high);
        }
        if rest > 0 {
            self.inverse(right, 2 * node + 1, rest);
            let w = self.twiddle(self.inverse_twiddles, node, F::LANES);
            for (x, y) in left[..rest].iter_mut().zip(right) {
                (*x, *y) = inverse_butterfly(field, *x, *y, w);
            }
        }
    }

    #[inline(always)]
    fn forward_leaf(&self, data: &mut [F::Vector; LEAF], node: usize) {
        let (field, mut v) = (self.field, *data);
        unrolled!(half in [4, 2, 1] {
            unrolled!(i in [0, 1, 2, 3] {
                let x = i + i / half * half;
                let w = self.twiddle(self.twiddles, 4 / half * node + i / half, F::LANES);
                (v[x], v[x + half]) = field.butterfly(v[x], field.times(v[x + half], w));
            });
        });
        // Exchanging lanes pairs up the two halves of the nodes that are within one vector.
        unrolled!(half in [4, 2, 1] {
            for i in 0..if half < F::LANES { 4 } else { 0 } {
                let (x, y) = field.exchange(v[2 * i], v[2 * i + 1], half);
                let w = self.twiddle(self.twiddles, F::LANES / half * (4 * node + i), half);
                (v[2 * i], v[2 * i + 1]) = field.butterfly(x, field.times(y, w));
            }
        });
        *data = v;
    }

    #[inline(always)]
    fn inverse_leaf(&self, data: &mut [F::Vector; LEAF], node: usize) {
        let (field, mut v) = (self.field, *data);
        unrolled!(half in [1, 2, 4] {
            for i in 0..if half < F::LANES { 4 } else { 0 } {
                let w = self.twiddle(self.inverse_twiddles, F::LANES / half * (4 * node + i), half);
                let (x, y) = inverse_butterfly(field, v[2 * i], v[2 * i + 1], w);
                (v[2 * i], v[2 * i + 1]) = field.exchange(x, y, half);
            }
        });
        unrolled!(half in [1, 2, 4] {
            unrolled!(i in [0, 1, 2, 3] {
                let x = i + i / half * half;
                let w = self.twiddle(self.inverse_twiddles, 4 / half * node + i / half, F::LANES);
                (v[x], v[x + half]) = inverse_butterfly(field, v[x], v[x + half], w);
            });
        });
        *data = v;
    }
}

#[inline(always)]
fn inverse_butterfly<F: PrimeField>(
    field: F,
    x: F::Vector,
    y: F::Vector,
    w: F::Factor,
) -> (F::Vector, F::Vector) {
    (field.sum(x, y), field.times(field.loose_difference(x, y), w))
}

#[inline(always)]
fn write_twiddles<F: PrimeField>(field: F, table: &mut [F::Vector], roots: &UnitRoots) {
    table[0] = field.load(roots.twiddles);
    for level in 0..table.len().next_power_of_two().ilog2() {
        let root = field.constant(roots.by_level[(level + F::LANES.ilog2()) as usize]);
        let (known, next) = table.split_at_mut(1 << level);
        for (next, known) in next.iter_mut().zip(known) {
            *next = field.reduced(field.times(*known, root));
        }
    }
}
