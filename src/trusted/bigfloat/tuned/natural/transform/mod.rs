//! Long products as convolutions of their limbs modulo three primes, in any [`PrimeField`].

mod field;
mod primes;
#[cfg(test)]
mod tests;
mod tree;

use alloc::vec;

pub use field::{PlainField, PrimeField};
use primes::{MODULI, MOST_LEVELS};
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub use primes::{TransformPrime, limb_inverse};
use tree::{LEAF, Tree};

use super::linear::{split, wide};

/// The longest product. A column of it is below `2^21 * B^2 = 2^149`, and so below the product of the primes.
pub const LONGEST_PRODUCT: usize = 1 << MOST_LEVELS;

/// [`Kernels::window`](super::Kernels::window) within the product's length, in the fields of the three primes.
#[inline(always)]
pub fn window<F: PrimeField>(
    field_of: impl Fn(u64) -> F,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    skip: usize,
) {
    assert!(a.len() + b.len() <= LONGEST_PRODUCT);
    let fields = MODULI.map(field_of);
    fields[0].run(
        #[inline(always)]
        || convolve(fields, out, a, b, skip),
    );
}

#[inline(always)]
fn convolve<F: PrimeField>(fields: [F; 3], out: &mut [u64], a: &[u64], b: &[u64], skip: usize) {
    // The columns below `first` sum to less than `2^22 * B^(skip - 1)`. So the top of the product may wrap
    // around into them, which shortens the transform for a middle product.
    let (first, end, columns) = (skip.saturating_sub(2), skip + out.len(), a.len() + b.len() - 1);
    let cycle = (columns - first).max(end.min(columns)).max(a.len()).max(b.len());
    debug_assert!(cycle < a.len() + b.len(), "the longest product has no roots for more");
    let vectors = cycle.div_ceil(F::LANES).next_power_of_two().max(LEAF);
    let wanted = columns.div_ceil(F::LANES).next_multiple_of(LEAF).min(vectors);

    let (square, zero) = (core::ptr::eq(a, b), fields[0].load([0; 8]));
    let mut memory = vec![zero; 3 * wanted + if square { vectors } else { 2 * vectors }];
    let (tables, memory) = memory.split_at_mut(wanted);
    for (index, field) in fields.into_iter().enumerate() {
        let tree = Tree::new(field, &F::PRIMES[index], tables);
        // Each prime leaves its `wanted` vectors of columns behind.
        let (x, y) = memory[index * wanted..].split_at_mut(vectors);
        evaluate(field, &tree, x, a, wanted);
        if square {
            for x in &mut x[..wanted] {
                *x = field.product(*x, *x);
            }
        } else {
            evaluate(field, &tree, &mut y[..vectors], b, wanted);
            for (x, y) in x[..wanted].iter_mut().zip(y) {
                *x = field.product(*x, *y);
            }
        }
        x[wanted..].fill(zero);
        tree.inverse(x, 0, wanted);
    }
    let used = first / F::LANES..end.div_ceil(F::LANES).min(wanted);
    let residues = [0, 1, 2].map(|index| &memory[index * wanted..][used.clone()]);
    let levels = (F::LANES * vectors).ilog2() as usize;
    recombine(fields, out, residues, levels, first % F::LANES, skip - first);
}

/// Writes the first `wanted` vectors of the transform of `limbs / R` to `data`.
#[inline(always)]
fn evaluate<F: PrimeField>(field: F, tree: &Tree<F>, data: &mut [F::Vector], limbs: &[u64], wanted: usize) {
    let whole = limbs.chunks_exact(F::LANES);
    let (used, mut last) = (limbs.len().div_ceil(F::LANES), [0; 8]);
    last[..whole.remainder().len()].copy_from_slice(whole.remainder());
    data[used - 1] = field.residues(&last);
    for (vector, limbs) in data.iter_mut().zip(whole) {
        *vector = field.residues(limbs);
    }
    // A polynomial shorter than the nodes of a level is the same in all of them.
    let size = used.next_power_of_two().max(LEAF);
    data[used..size].fill(field.load([0; 8]));
    for node in (0..wanted.div_ceil(size)).rev() {
        if node > 0 {
            data.copy_within(..size, node * size);
        }
        tree.forward(&mut data[node * size..][..size], node, wanted - node * size);
    }
}

/// Finds each column from its residues, which have the factor `2^levels / R^3`, by Garner's method. The first
/// `ignored` columns may have wrapped around. Of the sum of the others, all but `dropped` limbs go to `out`.
#[inline(always)]
fn recombine<F: PrimeField>(
    [f0, f1, f2]: [F; 3],
    out: &mut [u64],
    residues: [&[F::Vector]; 3],
    levels: usize,
    mut ignored: usize,
    dropped: usize,
) {
    let [p0, p1, p2] = F::PRIMES;
    let scales =
        [f0.constant(p0.scales[levels]), f1.constant(p1.scales[levels]), f2.constant(p2.scales[levels])];
    let over_0 = [f1.constant(p1.reciprocals[0]), f2.constant(p2.reciprocals[0])];
    let over_1 = f2.constant(p2.reciprocals[1]);
    let (both_high, both_low) = split(wide(MODULI[0], MODULI[1]));

    let (mut carry, mut position) = (0_u128, dropped.wrapping_neg());
    for ((&r0, &r1), &r2) in residues[0].iter().zip(residues[1]).zip(residues[2]) {
        // The column is v0 + p0 * v1 + p0 * p1 * v2. The primes ascend, so each v is a least residue of the next.
        let v0 = f0.least(f0.times(r0, scales[0]));
        let v1 = f1.least(f1.times(f1.loose_difference(f1.times(r1, scales[1]), v0), over_0[0]));
        let v2 = f2.times(f2.loose_difference(f2.times(r2, scales[2]), v0), over_0[1]);
        let v2 = f2.least(f2.times(f2.loose_difference(v2, v1), over_1));
        let (v0, v1, v2) = (f0.lanes(v0), f1.lanes(v1), f2.lanes(v2));
        for lane in core::mem::take(&mut ignored)..F::LANES {
            let total = u128::from(v0[lane]) + wide(v1[lane], MODULI[0]) + wide(v2[lane], both_low) + carry;
            if let Some(limb) = out.get_mut(position) {
                *limb = total as u64;
            }
            (carry, position) = ((total >> 64) + wide(v2[lane], both_high), position.wrapping_add(1));
        }
    }
    // A product has one limb more than it has columns.
    if let Some(limb) = out.get_mut(position) {
        *limb = carry as u64;
    }
}
