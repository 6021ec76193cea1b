//! Euclid's algorithm on slices, in quadratic time.

use super::lehmer::{STEPS_COST, Steps, leading_pairs};
use super::word;
use crate::trusted::bigfloat::tuned::natural::Kernels;
use crate::trusted::bigfloat::tuned::natural::linear::{funnel, join, negate, split, subtract, trimmed};
use crate::trusted::bigfloat::tuned::natural::schoolbook::subtract_multiple;

/// From this difference in length, two limbs do not tell a quotient.
pub const LEAST_UNEVEN_BITS: u64 = 62;

impl Kernels {
    /// The gcd of two numbers that are not both zero, without its twos. They come with their lengths, and with room
    /// for two more limbs than either has when the first remainder is taken. It may be `None` if it has fewer than
    /// `least_bits` bits.
    #[inline(always)]
    pub(super) fn odd_gcd<'a>(
        self,
        numbers: [(&'a mut [u64], usize); 2],
        least_bits: u64,
        cost: &mut u64,
    ) -> Option<&'a [u64]> {
        // Every step keeps the odd common divisors, and no others matter.
        let [(mut u, mut u_len), (mut v, mut v_len)] = numbers;
        loop {
            if (u_len, u[u_len.max(1) - 1]) < (v_len, v[v_len.max(1) - 1]) {
                (u, u_len, v, v_len) = (v, v_len, u, u_len);
            }
            if v_len == 0 {
                u_len = make_odd(&mut u[..u_len]);
                return Some(&u[..u_len]);
            }
            let v_bits = bits(&v[..v_len]);
            if v_bits < least_bits {
                return None;
            }
            let gap = bits(&u[..u_len]) - v_bits;
            if v_len == 1 || u_len == 2 {
                *cost += v_bits;
                let odd = |x: &[u64]| join(x[1], x[0]) >> join(x[1], x[0]).trailing_zeros();
                let divisor = match v_len {
                    1 => word::with_limbs(&u[..u_len], odd(v) as u64).into(),
                    _ => word::of_odd_pairs(odd(u), odd(v)),
                };
                (u[1], u[0]) = split(divisor);
                return Some(trimmed(&u[..2]));
            } else if gap >= LEAST_UNEVEN_BITS {
                v_len = make_odd(&mut v[..v_len]);
                let quotient_len = self.divide_upwards(u, u_len, &v[..v_len]);
                keep_remainder(u, quotient_len, &v[..v_len]);
                (u_len, *cost) = (v_len, *cost + 20);
            } else {
                let (u, v) = (&mut u[..u_len], &mut v[..u_len]);
                let (a, b, _) = leading_pairs(u, v);
                if let Some(steps) = Steps::of(a, b, 0) {
                    steps.take(u, v);
                    *cost += STEPS_COST;
                } else {
                    // The nearest quotient of the first limbs is below 2^62, and within 3/4 of the true one.
                    let quotient = (a / (b >> 1)).div_ceil(2) as u64;
                    if subtract_multiple(u, v, quotient) != 0 {
                        negate(u);
                    }
                }
                *cost += 10 + u_len as u64;
            }
            (u_len, v_len) = (trimmed(&u[..u_len]).len(), trimmed(&v[..v_len]).len());
        }
    }

    /// Adds to `x` the multiple `q * odd` that ends it in `k` zero limbs, puts `q` there, and returns `k`.
    /// With `x < odd * B^k` and `q < B^k`, what is above is below `2 * odd`. It is `odd` if `x = (B^k - q) * odd`.
    #[inline(always)]
    pub(super) fn divide_upwards(self, x: &mut [u64], len: usize, odd: &[u64]) -> usize {
        let k = ((bits(&x[..len]) - bits(odd)) / 64 + 1) as usize;
        self.clear_low_limbs(&mut x[..=k + odd.len()], odd, k);
        k
    }
}

/// Leaves only the remainder of [`Kernels::divide_upwards`], below `odd`.
#[inline(always)]
pub fn keep_remainder(x: &mut [u64], quotient_len: usize, odd: &[u64]) {
    let x = &mut x[..=quotient_len + odd.len()];
    let rest = &mut x[quotient_len..];
    if rest[odd.len()] != 0 || rest[..odd.len()].iter().rev().ge(odd.iter().rev()) {
        subtract(rest, odd);
    }
    x.copy_within(quotient_len..quotient_len + odd.len(), 0);
    x[odd.len()..].fill(0);
}

/// For a top limb that is not zero.
#[inline(always)]
pub fn bits(x: &[u64]) -> u64 {
    64 * x.len() as u64 - u64::from(x[x.len() - 1].leading_zeros())
}

/// Shifts the zeros out of a positive number, and returns its new length.
#[inline]
fn make_odd(x: &mut [u64]) -> usize {
    let (len, limbs) = (x.len(), x.iter().take_while(|&&limb| limb == 0).count());
    if limbs > 0 {
        x.copy_within(limbs.., 0);
        x[len - limbs..].fill(0);
    }
    let zeros = x[0].trailing_zeros();
    if zeros > 0 {
        for i in 1..len {
            x[i - 1] = funnel(x[i], x[i - 1], 64 - zeros);
        }
        x[len - 1] >>= zeros;
    }
    trimmed(x).len()
}
