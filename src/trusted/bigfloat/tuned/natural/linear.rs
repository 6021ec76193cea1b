//! Sums, differences and shifts.

#[inline(always)]
pub fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

#[inline(always)]
pub fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// The high and the low limb.
#[inline(always)]
pub fn split(x: u128) -> (u64, u64) {
    ((x >> 64) as u64, x as u64)
}

/// `a + b + carry`, or `a - b - carry` if `SUBTRACT`, and the next carry.
#[inline(always)]
#[cfg(target_arch = "x86_64")]
#[allow(unused_unsafe, reason = "the intrinsics are safe in newer versions of Rust")]
pub fn carrying<const SUBTRACT: bool>(a: u64, b: u64, carry: bool) -> (u64, bool) {
    use core::arch::x86_64::{_addcarry_u64, _subborrow_u64};
    // In plain code, the compiler takes the carries out of the flag and counts them at three times the cost.
    let (mut result, carry) = (0, u8::from(carry));
    // SAFETY: every x86-64 processor has these instructions.
    let carry = unsafe {
        if SUBTRACT {
            _subborrow_u64(carry, a, b, &mut result)
        } else {
            _addcarry_u64(carry, a, b, &mut result)
        }
    };
    (result, carry != 0)
}

/// `a + b + carry`, or `a - b - carry` if `SUBTRACT`, and the next carry.
#[inline(always)]
#[cfg(not(target_arch = "x86_64"))]
pub fn carrying<const SUBTRACT: bool>(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let step = if SUBTRACT { u64::overflowing_sub } else { u64::overflowing_add };
    let (partial, first) = step(a, b);
    let (result, second) = step(partial, u64::from(carry));
    (result, first | second)
}

/// `x += y`, or `x -= y` if `SUBTRACT`, for `x` at least as long as `y`. Returns the carry out of `x`.
#[inline(always)]
fn combine<const SUBTRACT: bool>(x: &mut [u64], y: &[u64]) -> bool {
    let (x, above) = x.split_at_mut(y.len());
    // Within a chunk the carry stays in x86's flag. For ARM, the compiler would branch on it there.
    const CHUNK: usize = if cfg!(target_arch = "x86_64") { 8 } else { 1 };
    let ((x_chunks, x_rest), (y_chunks, y_rest)) = (x.as_chunks_mut::<CHUNK>(), y.as_chunks::<CHUNK>());
    let mut carry = false;
    for (x, y) in x_chunks.iter_mut().zip(y_chunks) {
        for i in 0..CHUNK {
            (x[i], carry) = carrying::<SUBTRACT>(x[i], y[i], carry);
        }
    }
    for (x, &y) in x_rest.iter_mut().zip(y_rest) {
        (*x, carry) = carrying::<SUBTRACT>(*x, y, carry);
    }
    for x in above {
        (*x, carry) = carrying::<SUBTRACT>(*x, 0, carry);
        if !carry {
            break;
        }
    }
    carry
}

/// `x += y` for `x` at least as long as `y`. Returns the carry.
#[inline]
pub fn add(x: &mut [u64], y: &[u64]) -> bool {
    combine::<false>(x, y)
}

/// `x -= y` for `x` at least as long as `y`. Returns the borrow.
#[inline]
pub fn subtract(x: &mut [u64], y: &[u64]) -> bool {
    combine::<true>(x, y)
}

/// `x` without the zeros at its top.
#[inline]
pub fn trimmed(x: &[u64]) -> &[u64] {
    &x[..x.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
}

/// `x = -x - 1 mod B^len`.
#[inline]
pub fn complement(x: &mut [u64]) {
    x.iter_mut().for_each(|limb| *limb = !*limb);
}

/// `x = -x mod B^len`.
#[inline]
pub fn negate(x: &mut [u64]) {
    complement(x);
    add(x, &[1]);
}

/// `out = |x - y|` for `out` and `x` of one length and `y` no longer. Returns whether `x < y`.
pub fn distance(out: &mut [u64], x: &[u64], y: &[u64]) -> bool {
    let (low, high) = x.split_at(y.len());
    let less = high.iter().all(|&limb| limb == 0) && low.iter().rev().lt(y.iter().rev());
    if less {
        out[..y.len()].copy_from_slice(y);
        out[y.len()..].fill(0);
        subtract(out, low);
    } else {
        out.copy_from_slice(x);
        subtract(out, y);
    }
    less
}

/// `x = floor(x / 2)`.
#[inline]
pub fn halve(x: &mut [u64]) {
    let Some(last) = x.len().checked_sub(1) else { return };
    for i in 0..last {
        x[i] = x[i] >> 1 | x[i + 1] << 63;
    }
    x[last] >>= 1;
}

/// The high limb of `(high * B + low) << shift`, for `shift < 64`.
#[inline(always)]
pub fn funnel(high: u64, low: u64, shift: u32) -> u64 {
    high << shift | low >> 1 >> (63 - shift)
}
