//! Shifts and truncated products of arrays of limbs.

use crate::trusted::bigfloat::tuned::natural::Kernels;
use crate::trusted::bigfloat::tuned::natural::linear::{split, wide};
use crate::trusted::bigfloat::tuned::seed::columns;

/// Up to this length a product is computed in line.
const LONGEST_INLINE: usize = 6;

/// That of `core` is often not inlined for the longer lengths.
#[inline(always)]
pub(super) fn from_fn<const N: usize>(mut limb: impl FnMut(usize) -> u64) -> [u64; N] {
    let mut limbs = [0; N];
    for (i, place) in limbs.iter_mut().enumerate() {
        *place = limb(i);
    }
    limbs
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn shifted_right<const N: usize>(limbs: &[u64; N], by: i64) -> [u64; N] {
    let moved;
    let limbs = if by < 64 {
        limbs
    } else {
        let whole = (by / 64).min(N as i64) as usize;
        moved = from_fn(|i| limbs.get(i + whole).copied().unwrap_or(0));
        &moved
    };
    let bits = by as u32 % 64;
    from_fn(|i| limbs[i] >> bits | limbs.get(i + 1).map_or(0, |high| high << 1 << (63 - bits)))
}

/// Moves the highest limb that is not zero to the top, and says by how many places.
#[cold]
pub(super) fn raise(limbs: &mut [u64]) -> usize {
    let places = limbs.iter().rev().position(|&limb| limb != 0).unwrap_or(0);
    limbs.rotate_right(places);
    places
}

/// `floor(limbs * word / B)`.
#[inline(always)]
pub(super) fn high_row<const N: usize>(limbs: &[u64; N], word: u64) -> [u64; N] {
    let mut carry = split(wide(limbs[0], word)).0;
    from_fn(|i| {
        let low;
        (carry, low) = split(limbs.get(i + 1).map_or(0, |&limb| wide(limb, word)) + u128::from(carry));
        low
    })
}

/// `a * b / B^N`, too small by at most `N + 1`: the columns below the top `N` sum to less than `N * B^N`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn high_product<const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
    if N <= LONGEST_INLINE {
        return columns(a, b, N, N - 1);
    }
    let mut out = [0; N];
    Kernels::fastest().window(&mut out, a, b, N);
    out
}
