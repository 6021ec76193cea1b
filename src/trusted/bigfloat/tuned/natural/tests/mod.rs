//! The kernels against dashu-int.

mod methods;
mod products;
mod quotients;

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::UBig;

use crate::trusted::bigfloat::tests::operands::{Source, natural};

fn limbs_of(n: &UBig, len: usize) -> Vec<u64> {
    let mut bytes = Vec::from(n.to_le_bytes());
    bytes.resize(8 * len, 0);
    bytes.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)).collect()
}

/// The factor of `len` limbs that makes the middle of its product with `b` all ones.
fn cofactor(b: &[u64], len: usize) -> Vec<u64> {
    let target = (UBig::from(b[b.len() - 1].max(1)) << (64 * (len + b.len() - 1))) - 1_u8;
    limbs_of(&(target / natural(b).max(UBig::ONE)), len)
}

fn factors(source: &mut Source, a_len: usize, b_len: usize) -> (Vec<u64>, Vec<u64>) {
    let b = source.limbs(b_len);
    (if source.below(4) == 0 { cofactor(&b, a_len) } else { source.limbs(a_len) }, b)
}

/// Limbs whose signed digits of this many bits are each `digit()`.
pub(super) fn from_digits(len: usize, bits: usize, mut digit: impl FnMut() -> i64) -> Vec<u64> {
    let (mut limbs, mut borrow) = (vec![0; len], 0);
    for start in (0..64 * len).step_by(bits) {
        let field = digit() - borrow;
        borrow = i64::from(field < 0);
        for bit in start..(start + bits).min(64 * len) {
            limbs[bit / 64] |= (field as u64 >> (bit - start) & 1) << (bit % 64);
        }
    }
    limbs
}

fn exact_product(a: &[u64], b: &[u64]) -> Vec<u64> {
    limbs_of(&(natural(a) * natural(b)), a.len() + b.len())
}

/// Whether `write` gives this window of `exact`, or one less where it may, and leaves the memory around it alone.
fn writes_window(exact: &[u64], skip: usize, width: usize, write: impl FnOnce(&mut [u64])) -> bool {
    const STALE: u64 = 0xa5a5_a5a5_a5a5_a5a5;
    let mut memory = vec![STALE; width + 2];
    write(&mut memory[1..=width]);
    let floor = exact.get(skip..).unwrap_or_default();
    let is_short_by = |mut carry: bool| {
        memory[1..=width].iter().enumerate().all(|(i, limb)| {
            let sum;
            (sum, carry) = limb.overflowing_add(carry.into());
            sum == floor.get(i).copied().unwrap_or(0)
        })
    };
    [memory[0], memory[width + 1]] == [STALE; 2]
        && (is_short_by(false) || skip > 0 && floor.iter().any(|&limb| limb != 0) && is_short_by(true))
}
