//! Long products as convolutions of their limbs modulo three primes.

use alloc::vec;
use core::arch::x86_64::*;

use super::field::{Field, MOST_LEVELS, PRIMES, power_mod, product_mod, splat};
use super::radix::{Block, load_bytes};
use super::transform::{LEAF, Transform};

/// The longest product. A column of it is below `2^21 * B^2 = 2^149`, and so below the product of the primes.
pub const LONGEST_PRODUCT: usize = 1 << MOST_LEVELS;

/// [`Kernels::window`](super::super::Kernels::window) within the product's length.
#[target_feature(enable = "avx512ifma,avx512bw")]
pub fn window(out: &mut [u64], a: &[u64], b: &[u64], skip: usize) {
    assert!(a.len() + b.len() <= LONGEST_PRODUCT);
    // The columns below `first` sum to less than `2^22 * B^(skip - 1)`. So the top of the product may wrap
    // around into them, which shortens the transform for a middle product.
    let (first, end, columns) = (skip.saturating_sub(2), skip + out.len(), a.len() + b.len() - 1);
    let cycle = (columns - first).max(end.min(columns)).max(a.len()).max(b.len());
    let blocks = cycle.div_ceil(8).next_power_of_two().max(LEAF);
    let wanted = columns.div_ceil(8).next_multiple_of(LEAF).min(blocks);

    let square = core::ptr::eq(a, b);
    let mut memory = vec![Block([0; 8]); 3 * wanted + if square { blocks } else { 2 * blocks }];
    let (tables, memory) = memory.split_at_mut(wanted);
    let (twiddles, inverse_twiddles) = tables.split_at_mut(wanted / 2);
    for (index, prime) in PRIMES.iter().enumerate() {
        let field = Field::new(prime);
        field.write_twiddles(twiddles, &prime.roots);
        field.write_twiddles(inverse_twiddles, &prime.inverse_roots);
        let transform = Transform { field, twiddles, inverse_twiddles };
        // Each prime leaves its `wanted` blocks of columns behind.
        let (x, y) = memory[index * wanted..].split_at_mut(blocks);
        evaluate(&transform, x, a, wanted);
        if square {
            for x in &mut x[..wanted] {
                *x = Block::new(field.product(x.vector(), x.vector()));
            }
        } else {
            evaluate(&transform, &mut y[..blocks], b, wanted);
            for (x, y) in x[..wanted].iter_mut().zip(y) {
                *x = Block::new(field.product(x.vector(), y.vector()));
            }
        }
        x[wanted..].fill(Block([0; 8]));
        transform.inverse(x, 0, wanted);
    }
    let residues = [0, 1, 2].map(|index| &memory[index * wanted..][first / 8..end.div_ceil(8).min(wanted)]);
    recombine(out, residues, (8 * blocks).ilog2() as usize, first % 8, skip - first);
}

/// Writes the first `wanted` blocks of the transform of `limbs / R` to `data`.
#[target_feature(enable = "avx512ifma,avx512bw")]
fn evaluate(transform: &Transform, data: &mut [Block], limbs: &[u64], wanted: usize) {
    // A polynomial shorter than the nodes of a level is the same in all of them.
    let used = limbs.len().div_ceil(8);
    let size = used.next_power_of_two().max(LEAF);
    for (node, data) in data.chunks_exact_mut(size).take(wanted.div_ceil(size)).enumerate() {
        for (index, block) in data[..used].iter_mut().enumerate() {
            let limbs = load_bytes(bytemuck::cast_slice(limbs), 64 * index as isize);
            *block = Block::new(transform.field.residues(limbs));
        }
        data[used..].fill(Block([0; 8]));
        transform.forward(data, node, wanted - node * size);
    }
}

/// Finds each column from its residues by Garner's method, but for the first `ignored` ones, which may have
/// wrapped around. Carries, and writes all but the first `dropped` limbs to `out`. The residues have the factor `2^levels / R^3`.
#[target_feature(enable = "avx512ifma")]
fn recombine(out: &mut [u64], residues: [&[Block]; 3], levels: usize, mut ignored: usize, dropped: usize) {
    /// `R / PRIMES[i] mod PRIMES[j]`.
    const fn inverse(i: usize, j: usize) -> u64 {
        product_mod(power_mod(PRIMES[i].p, PRIMES[j].p - 2, PRIMES[j].p), 1 << 52, PRIMES[j].p)
    }
    let fields = [Field::new(&PRIMES[0]), Field::new(&PRIMES[1]), Field::new(&PRIMES[2])];
    let scales = [0, 1, 2].map(|i| fields[i].factor(splat(PRIMES[i].scales[levels])));
    let [f0, f1, f2] = fields;
    let inverse_01 = f1.factor(splat(const { inverse(0, 1) }));
    let inverse_02 = f2.factor(splat(const { inverse(0, 2) }));
    let inverse_12 = f2.factor(splat(const { inverse(1, 2) }));
    let both = u128::from(PRIMES[0].p) * u128::from(PRIMES[1].p);
    let (both_low, both_high) = (splat(both as u64), splat((both >> 52) as u64));

    let (mut carry, mut position) = (0_u128, dropped.wrapping_neg());
    for ((r0, r1), r2) in residues[0].iter().zip(residues[1]).zip(residues[2]) {
        // The column is v0 + p0 * v1 + p0 * p1 * v2. The primes ascend, so each v is small enough to subtract.
        let v0 = f0.times_reduced(r0.vector(), scales[0]);
        let v1 = f1.times_reduced(f1.loose_difference(f1.times(r1.vector(), scales[1]), v0), inverse_01);
        let v2 = f2.times(f2.loose_difference(f2.times(r2.vector(), scales[2]), v0), inverse_02);
        let v2 = f2.times_reduced(f2.loose_difference(v2, v1), inverse_12);
        // Its three digits in base 2^52, each below 2^54.
        let low = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(v0, v1, f0.p), v2, both_low);
        let middle = _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(splat(0), v1, f0.p), v2, both_low);
        let middle = _mm512_madd52lo_epu64(middle, v2, both_high);
        let [low, middle, high] =
            [low, middle, _mm512_madd52hi_epu64(splat(0), v2, both_high)].map(Block::new);
        for lane in core::mem::take(&mut ignored)..8 {
            let total = carry + (u128::from(low.0[lane]) + (u128::from(middle.0[lane]) << 52));
            if let Some(limb) = out.get_mut(position) {
                *limb = total as u64;
            }
            (carry, position) = ((total >> 64) + (u128::from(high.0[lane]) << 40), position.wrapping_add(1));
        }
    }
    // A product has one limb more than it has columns.
    if let Some(limb) = out.get_mut(position) {
        *limb = carry as u64;
    }
}
