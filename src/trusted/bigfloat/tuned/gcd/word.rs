//! Common divisors, inverses and remainders in registers.

use core::hint::select_unpredictable;

use crate::trusted::bigfloat::tuned::natural::linear::{join, split, wide};

/// Remainders of this many limbs repay a table of powers.
const LEAST_FOLDED: usize = 24;

/// The greatest common divisor, which for a zero is the other number.
#[inline]
pub(crate) fn gcd_u64(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    // One division evens out the lengths, which subtractions do slowly.
    match large.checked_rem(small) {
        None => large,
        Some(0) => small,
        Some(rest) => with_odd(rest, small >> small.trailing_zeros()) << (rest | small).trailing_zeros(),
    }
}

/// The greatest common divisor of any number and an odd one, by Stein's method.
#[inline]
pub fn with_odd(mut any: u64, mut odd: u64) -> u64 {
    let mut zeros = any.trailing_zeros();
    while any != 0 {
        any >>= zeros;
        // Counting before the sign is known takes a cycle off the chain.
        let (difference, is_less) = any.overflowing_sub(odd);
        zeros = difference.trailing_zeros();
        (any, odd) = (
            select_unpredictable(is_less, odd.wrapping_sub(any), difference),
            select_unpredictable(is_less, any, odd),
        );
    }
    odd
}

/// The greatest common divisor of two odd numbers.
#[inline]
pub fn of_odd_pairs(mut a: u128, mut b: u128) -> u128 {
    while split(b).0 != 0 && split(a).0 != 0 {
        let (difference, is_less) = a.overflowing_sub(b);
        b = select_unpredictable(is_less, a, b);
        let (high, low) = split(select_unpredictable(is_less, difference.wrapping_neg(), difference));
        if low == 0 {
            if high == 0 {
                return b;
            }
            a = (high >> high.trailing_zeros()).into();
            break;
        }
        a = join(high, low) >> (split(difference).1.trailing_zeros() & 63);
    }
    let ((high, low), word) = (split(a.max(b)), a.min(b) as u64);
    let rest = if high == 0 { low % word } else { (join(high, low) % u128::from(word)) as u64 };
    with_odd(rest, word).into()
}

/// `1 / odd mod B`. The seed has five bits, and each factor `1 + e^(2^i)` doubles them.
#[inline]
pub fn inverse(odd: u64) -> u64 {
    let mut inverse = odd.wrapping_mul(3) ^ 2;
    let mut error = 1_u64.wrapping_sub(odd.wrapping_mul(inverse));
    for _ in 0..4 {
        inverse = inverse.wrapping_mul(error.wrapping_add(1));
        error = error.wrapping_mul(error);
    }
    inverse
}

/// `1 / odd mod B^2`.
#[inline]
pub fn pair_inverse(odd: u128) -> u128 {
    let low = u128::from(inverse(odd as u64));
    low.wrapping_mul(2_u128.wrapping_sub(odd.wrapping_mul(low)))
}

/// Passes each limb of `q = x / odd mod B^len` to `keep`, and returns the `r` with `q * odd = x + r * B^len`.
#[inline(always)]
pub fn divide_upwards(x: &[u64], odd: u64, mut keep: impl FnMut(usize, u64)) -> u64 {
    let (inverse, mut rest) = (inverse(odd), 0);
    for (index, &limb) in x.iter().enumerate() {
        let (low, borrow) = limb.overflowing_sub(rest);
        let quotient = low.wrapping_mul(inverse);
        keep(index, quotient);
        rest = split(wide(quotient, odd)).0 + u64::from(borrow);
    }
    rest
}

/// The greatest common divisor of a number of any length and an odd limb.
#[inline]
pub fn with_limbs(x: &[u64], odd: u64) -> u64 {
    let rest = if x.len() < LEAST_FOLDED {
        divide_upwards(x, odd, |_, _| ())
    } else {
        divide_upwards(&folded(x, odd), odd, |_, _| ())
    };
    with_odd(rest, odd)
}

/// The same for an odd pair of limbs, by the two-limb form of [`divide_upwards`]. The rest stays below `odd`.
#[inline]
pub fn pair_with_limbs(x: &[u64], odd: u128) -> u128 {
    let (high, low) = split(odd);
    let (inverse, mut rest) = (inverse(low), 0);
    for &limb in x {
        let (rest_high, rest_low) = split(rest);
        let quotient = limb.wrapping_sub(rest_low).wrapping_mul(inverse);
        rest = wide(quotient, high)
            + u128::from(rest_high)
            + ((wide(quotient, low) + u128::from(rest_low)) >> 64);
    }
    if rest == 0 { odd } else { of_odd_pairs(rest >> rest.trailing_zeros(), odd) }
}

/// Three limbs that are congruent to `x`. Horner's rule in `B^4` lets the products of a round overlap.
#[inline(never)]
fn folded(x: &[u64], modulus: u64) -> [u64; 3] {
    let mut power = 1;
    let powers = [(); 6].map(|()| {
        power = (join(power, 0) % u128::from(modulus)) as u64;
        power
    });
    let (blocks, top) = x.as_chunks::<4>();
    let mut rest = [0; 3];
    rest[..top.len()].copy_from_slice(top);
    for block in blocks.iter().rev() {
        let (mut sum, mut carries) = (u128::from(block[0]), 0);
        for (limb, power) in [block[1], block[2], block[3], rest[0], rest[1], rest[2]].into_iter().zip(powers)
        {
            let carry;
            (sum, carry) = sum.overflowing_add(wide(limb, power));
            carries += u64::from(carry);
        }
        rest = [split(sum).1, split(sum).0, carries];
    }
    rest
}
