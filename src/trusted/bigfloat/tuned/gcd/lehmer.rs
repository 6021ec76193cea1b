//! Lehmer's method: the first two limbs of two numbers decide about 60 bits of Euclid's steps.
//!
//! Steps are a matrix `M >= 0` of determinant 1 with `(a, b) = M (u, v)`. If `u, v >= f`, its entries are at most
//! `max(a, b) / f`. The same steps on `a + x` and `b + y`, for `0 <= x, y < 1`, move `u` and `v` by less than that.

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::bigfloat::tuned::natural::linear::{funnel, join, split, wide};
use crate::trusted::bigfloat::tuned::natural::scratch::with_scratch;
use crate::trusted::bigfloat::tuned::span::Span;

/// Rough nanoseconds for finding one matrix of steps. Taking it costs one for each limb of the two numbers.
pub const STEPS_COST: u64 = 130;

/// Steps on single limbs stay above this, so that their entries are below `2^31`.
const HALF_FLOOR: u64 = 1 << 33;

/// The rows of `M`. Its entries are below `2^63`.
#[derive(Clone, Copy)]
pub struct Steps([[u64; 2]; 2]);

impl Steps {
    /// Steps that keep `a + x` and `b + y` above `floor`, if there are any that two limbs can tell.
    ///
    /// Each half works in units of `2^t` with `t >= 33`, and ends above `floor + (2^33 - 2^31 - 1) 2^t`. That is
    /// above `floor + 2^65`, so the entries of the whole are below `2^63`.
    #[inline(always)]
    pub fn of(a: u128, b: u128, floor: u128) -> Option<Self> {
        let first = Self::half(a, b, floor);
        let [[p, q], [r, s]] = first.0;
        if q | r == 0 {
            return None;
        }
        let times = |x: u128, by: u64| x.wrapping_mul(by.into());
        let (u, v) = (times(a, s).wrapping_sub(times(b, q)), times(b, p).wrapping_sub(times(a, r)));
        let [[w, x], [y, z]] = Self::half(u, v, floor).0;
        Some(Self(first.0.map(|[left, right]| [left * w + right * y, left * x + right * z])))
    }

    #[inline(always)]
    fn half(a: u128, b: u128, floor: u128) -> Self {
        let unit = 64 - split(a | b | floor).0.leading_zeros().min(31);
        let [mut u, mut v, floor] = [a, b, floor].map(|x| (x >> 1 >> ((unit - 1) & 63)) as u64);
        let ([mut p, mut q], [mut r, mut s]) = ([1, 0], [0, 1]);
        if let Some(floor) = floor.checked_add(HALF_FLOOR).filter(|&floor| u.min(v) >= floor) {
            let mut is_turn_of_u = u >= v;
            loop {
                if is_turn_of_u {
                    let (quotient, rest) = (u / v, u % v);
                    if rest < floor {
                        break;
                    }
                    (u, q, s) = (rest, q + quotient * p, s + quotient * r);
                }
                let (quotient, rest) = (v / u, v % u);
                if rest < floor {
                    break;
                }
                (v, p, r) = (rest, p + quotient * q, r + quotient * s);
                is_turn_of_u = true;
            }
        }
        Self([[p, q], [r, s]])
    }

    /// `(a, b) = M^-1 (a, b)`, for the numbers whose first limbs gave the steps.
    #[inline(always)]
    pub fn take(self, a: &mut [u64], b: &mut [u64]) {
        let [[p, q], [r, s]] = self.0;
        let (mut a_carry, mut b_carry) = (0_i64, 0_i64);
        let limb = |plus: u128, minus: u128, carry: &mut i64| {
            let sum = plus as i128 - minus as i128 + i128::from(*carry);
            *carry = (sum >> 64) as i64;
            sum as u64
        };
        for (a, b) in a.iter_mut().zip(b) {
            (*a, *b) =
                (limb(wide(*a, s), wide(*b, q), &mut a_carry), limb(wide(*b, p), wide(*a, r), &mut b_carry));
        }
        debug_assert_eq!((a_carry, b_carry), (0, 0));
    }

    /// `(left, right) = (left, right) M`, for a row with room for that.
    #[inline(always)]
    pub fn append_to(self, left: &mut [u64], right: &mut [u64]) {
        let [[p, q], [r, s]] = self.0;
        let (mut left_carry, mut right_carry) = (0, 0);
        for (left, right) in left.iter_mut().zip(right) {
            let (x, y) = (*left, *right);
            (left_carry, *left) = split(wide(x, p) + wide(y, r) + u128::from(left_carry));
            (right_carry, *right) = split(wide(x, q) + wide(y, s) + u128::from(right_carry));
        }
        debug_assert_eq!((left_carry, right_carry), (0, 0));
    }
}

/// The first 128 bit positions of two numbers of one length, which is 3 or more, and the number of those below.
/// One of the top limbs is not zero.
#[inline(always)]
pub fn leading_pairs(a: &[u64], b: &[u64]) -> (u128, u128, u64) {
    let top = a.len() - 1;
    let zeros = (a[top] | b[top]).leading_zeros();
    let pair = |x: &[u64]| join(funnel(x[top], x[top - 1], zeros), funnel(x[top - 1], x[top - 2], zeros));
    (pair(a), pair(b), 64 * (top as u64 - 1) - u64::from(zeros))
}

impl Dyadic {
    /// Takes those of Euclid's steps on two positive integers that their first limbs decide, as long as both stay
    /// above `2^floor`. Returns the `M >= 0` of determinant 1 with `before = M after`, unless there were none.
    pub(crate) fn lehmer_steps(pair: &mut [Self; 2], floor: u64, cost: &mut u64) -> Option<[[Self; 2]; 2]> {
        // Two more limbs at the low end let short numbers take the same way.
        let room = Span::of(&pair[0]).end().max(Span::of(&pair[1]).end()) as usize + 2;
        with_scratch(6 * room, |scratch| {
            let mut parts = scratch.chunks_exact_mut(room);
            let [u, v, p, q, r, s] = [(); 6].map(|()| parts.next().expect("there is room for six"));
            for (out, x) in [(&mut *u, &pair[0]), (&mut *v, &pair[1])] {
                out[x.place() as usize + 2..][..x.limbs().len()].copy_from_slice(x.limbs());
            }
            (p[0], s[0]) = (1, 1);
            let (mut len, mut entry_len, mut has_moved) = (room, 1, false);
            loop {
                let (a, b, below) = leading_pairs(&u[..len], &v[..len]);
                // A step leaves less than half of the larger number, so a floor of 2^127 already allows none.
                let exponent = (floor + 128).saturating_sub(below).min(127);
                let Some(steps) = Steps::of(a, b, 1 << exponent) else { break };
                steps.take(&mut u[2..len], &mut v[2..len]);
                steps.append_to(&mut p[..=entry_len], &mut q[..=entry_len]);
                steps.append_to(&mut r[..=entry_len], &mut s[..=entry_len]);
                len -= usize::from(u[len - 1] | v[len - 1] == 0);
                entry_len += usize::from(p[entry_len] | q[entry_len] | r[entry_len] | s[entry_len] != 0);
                *cost += STEPS_COST + (len + 2 * entry_len) as u64;
                has_moved = true;
            }
            has_moved.then(|| {
                *pair = [u, v].map(|x| Self::from_limbs(Self::POSITIVE, &x[2..len], 0));
                [[p, q], [r, s]].map(|row| row.map(|x| Self::from_limbs(Self::POSITIVE, &x[..entry_len], 0)))
            })
        })
    }
}
