//! Sums and products of a few limbs, in straight lines of code over operands padded with zeros.
//!
//! Each is computed exactly, and then loses its limbs below the place `cut`: less than `B^cut`.

use core::hint::select_unpredictable;

use super::natural::linear::carrying;
use super::natural::scalar::add_rows;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::bigfloat::dyadic::Short;

/// Whether [`product`] takes these factors.
#[inline(always)]
pub fn multiplies(a: Short, b: Short) -> bool {
    a.len.max(b.len) <= 4
}

#[inline(always)]
pub fn product(a: Short, b: Short, cut: Option<i64>) -> Dyadic {
    if a.len.max(b.len) <= 2 { fixed_product::<2, 4>(a, b, cut) } else { fixed_product::<4, 8>(a, b, cut) }
}

/// `a * b` exactly, for a `b` of at most two limbs: the commonest product of short fractions.
#[inline(always)]
pub fn narrow_product(a: Short, b: Short) -> Dyadic {
    let mut limbs = [0; 6];
    let top = add_rows::<2, false>([0; 2], &mut limbs[..4], &a.limbs[..4], &[b.limbs[0], b.limbs[1]]);
    limbs[4..].copy_from_slice(&top);
    let (negative, place, most) = (a.negative != b.negative, a.place + b.place, a.len + b.len);
    if limbs[0] == 0 {
        return Dyadic::from_limbs(negative, &limbs, place);
    }
    Dyadic::from_inline(negative, limbs, most - u32::from(limbs[most as usize - 1] == 0), place)
}

#[inline(always)]
fn fixed_product<const N: usize, const TWICE: usize>(a: Short, b: Short, cut: Option<i64>) -> Dyadic {
    let mut ring = [0; TWICE];
    let top =
        add_rows::<N, false>([0; N], &mut ring[..N], &a.limbs[..N], &core::array::from_fn(|i| b.limbs[i]));
    ring[N..].copy_from_slice(&top);
    finish(a.negative != b.negative, ring, a.place + b.place, cut)
}

/// The limbs from the lowest of either operand to the highest.
#[inline(always)]
fn width(a: Short, b: Short) -> i64 {
    (a.place + a.len as i64).max(b.place + b.len as i64) - a.place.min(b.place)
}

/// Whether [`sum`] takes these terms. It needs one more limb, for the carry or the sign.
#[inline(always)]
pub fn adds(a: Short, b: Short) -> bool {
    width(a, b) < 8
}

#[inline(always)]
pub fn sum(a: Short, b: Short, cut: Option<i64>) -> Dyadic {
    if width(a, b) < 4 { fixed_sum::<4>(a, b, cut) } else { fixed_sum::<8>(a, b, cut) }
}

#[inline(always)]
fn fixed_sum<const N: usize>(a: Short, b: Short, cut: Option<i64>) -> Dyadic {
    let swap = b.place < a.place;
    let (low, high) = select_unpredictable(swap, (b.limbs, a.limbs), (a.limbs, b.limbs));
    let (offset, mut moved) = (a.place.abs_diff(b.place) as usize, [0; N]);
    for (i, &limb) in high.iter().take(N).enumerate() {
        moved[(offset + i) % N] = limb;
    }
    let low = core::array::from_fn(|i| *low.get(i).unwrap_or(&0));
    let total = add_or_subtract(low, moved, a.negative != b.negative);
    let flipped = total[N - 1] >> 63 == 1;
    let negative = select_unpredictable(swap, b.negative, a.negative) != flipped;
    finish(negative, add_or_subtract([0; N], total, flipped), a.place.min(b.place), cut)
}

/// `x ± y mod B^N`.
#[inline(always)]
fn add_or_subtract<const N: usize>(mut x: [u64; N], y: [u64; N], subtract: bool) -> [u64; N] {
    let (mask, mut carry) = (u64::from(subtract).wrapping_neg(), subtract);
    for i in 0..N {
        (x[i], carry) = carrying::<false>(x[i], y[i] ^ mask, carry);
    }
    x
}

#[inline(always)]
fn finish<const N: usize>(negative: bool, mut ring: [u64; N], place: i64, cut: Option<i64>) -> Dyadic {
    if let Some(cut) = cut {
        for (i, limb) in (0..).zip(&mut ring) {
            *limb = select_unpredictable(i < cut - place, 0, *limb);
        }
    }
    Dyadic::from_ring(negative, &ring, place)
}
