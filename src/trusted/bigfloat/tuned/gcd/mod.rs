//! Common divisors and exact quotients of odd parts. The time of a gcd here is quadratic in the shorter length.

mod hensel;
mod lehmer;
mod word;

use lehmer::{Steps, leading_pairs};
pub(crate) use word::gcd_u64;

use super::natural::Kernels;
use super::natural::linear::{funnel, join, negate, split, subtract, trimmed};
use super::natural::schoolbook::subtract_multiple;
use super::natural::scratch::{with_filled, with_scratch};
use super::span::Span;
use crate::trusted::bigfloat::Dyadic;

/// Rough nanoseconds for finding one matrix of steps, and for taking it on a limb of both numbers.
const STEPS_COST: (u64, u64) = (110, 1);

impl Dyadic {
    /// The odd part of the magnitude, if it has at most 128 bits.
    #[inline(always)]
    pub(crate) fn short_odd_part(&self) -> Option<u128> {
        let short = self.short()?;
        let [low, middle, high, ..] = *short.limbs;
        let zeros = low.trailing_zeros() & 63;
        let fits = short.len <= 3 && high >> zeros == 0;
        fits.then(|| join(middle, low) >> zeros | u128::from(high << 1 << (63 - zeros)) << 64)
    }

    /// `±odd * 2^exponent`.
    #[inline(always)]
    fn from_odd_pair(negative: bool, odd: u128, exponent: i64) -> Self {
        let ((high, low), shift) = (split(odd), (exponent & 63) as u32);
        let ring = [low << shift, funnel(high, low, shift), funnel(0, high, shift), 0];
        Self::from_ring(negative, &ring, exponent >> 6)
    }

    /// The gcd of the odd parts `x` and `y` of `a` and `b`, and those two divided by it, unless it is 1.
    #[inline]
    pub(crate) fn short_common_factor(a: &Self, x: u128, b: &Self, y: u128) -> Option<(Self, [Self; 2])> {
        let divisor = word::of_odd_pairs(x, y);
        if divisor == 1 {
            return None;
        }
        let inverse = word::pair_inverse(divisor);
        let cofactor = |whole: &Self, odd: u128| {
            Self::from_odd_pair(whole.is_negative(), odd.wrapping_mul(inverse), whole.lowest_exponent())
        };
        Some((Self::from_two_limbs(false, divisor, 0), [cofactor(a, x), cofactor(b, y)]))
    }

    /// The gcd of the odd parts of two numbers that are not zero, of which `short` has no more bits. It may be
    /// `None` if it has fewer than `least_bits` bits. Adds the nanoseconds after the first remainder to `cost`.
    pub(crate) fn odd_gcd(&self, short: &Self, least_bits: u64, cost: &mut u64) -> Option<Self> {
        if let Some(odd) = short.short_odd_part().and_then(|odd| u64::try_from(odd).ok()) {
            *cost += short.bit_length();
            return Some(Self::from_two_limbs(false, word::with_limbs(self.limbs(), odd).into(), 0));
        }
        let [long_len, short_len] = [self, short].map(|x| x.bit_length().div_ceil(64) as usize);
        with_scratch(long_len + short_len + 5, |scratch| {
            let (u, v) = scratch.split_at_mut(long_len + 2);
            Span::of(self).extract(&mut u[..long_len], self.lowest_exponent());
            Span::of(short).extract(&mut v[..short_len], short.lowest_exponent());
            Kernels::fastest().odd_gcd([(u, long_len), (v, short_len)], least_bits, cost)
        })
    }

    /// `self / divisor`, where the odd part of the divisor divides that of `self`.
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Self {
        let negative = self.is_negative() != divisor.is_negative();
        let (twos, divisor_bits) = (divisor.lowest_exponent(), divisor.bit_length());
        let exponent = self.lowest_exponent() - twos;
        let Some(extra_bits) = self.bit_length().checked_sub(divisor_bits) else { return Self::zero() };
        // The quotient's limbs, shifted as they are stored, are those of `self / (odd * 2^twos)`.
        let (place, len) = (exponent >> 6, (extra_bits + (exponent & 63) as u64) as usize / 64 + 1);
        let (source, odd) = (Span::of(self), Span::of(divisor));
        if extra_bits < 128 {
            let (mut x, mut y) = ([0; 2], [0; 2]);
            source.extract(&mut x, self.lowest_exponent());
            odd.extract(&mut y, twos);
            let quotient = join(x[1], x[0]).wrapping_mul(word::pair_inverse(join(y[1], y[0])));
            return Self::from_odd_pair(negative, quotient, exponent);
        }
        Self::build(negative, len, place, |out| {
            if twos == 0 && divisor_bits <= 64 {
                word::divide_upwards(&source.limbs[..len], odd.limbs[0], |index, limb| out[index] = limb);
                return;
            }
            source.extract(out, 64 * place + twos);
            let odd_len = len.min(divisor_bits.div_ceil(64) as usize);
            if twos == 0 {
                Kernels::fastest().clear_low_limbs(out, &odd.limbs[..odd_len], len);
            } else {
                with_filled::<32, _, _>(
                    odd_len,
                    |_| 0,
                    |limbs| {
                        odd.extract(limbs, twos);
                        Kernels::fastest().clear_low_limbs(out, limbs, len);
                    },
                );
            }
            negate(out);
        })
    }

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
                let exponent = (floor + 128).saturating_sub(below).min(127);
                let steps =
                    Steps::of(a, b, if floor + 128 > below + 127 { u128::MAX } else { 1 << exponent });
                let Some(steps) = steps else { break };
                steps.take(&mut u[2..len], &mut v[2..len]);
                steps.append_to(&mut p[..=entry_len], &mut q[..=entry_len]);
                steps.append_to(&mut r[..=entry_len], &mut s[..=entry_len]);
                len -= usize::from(u[len - 1] | v[len - 1] == 0);
                entry_len += usize::from(p[entry_len] | q[entry_len] | r[entry_len] | s[entry_len] != 0);
                *cost += STEPS_COST.0 + STEPS_COST.1 * (len + 2 * entry_len) as u64;
                has_moved = true;
            }
            has_moved.then(|| {
                *pair = [u, v].map(|x| Self::from_limbs(false, &x[2..len], 0));
                [[p, q], [r, s]].map(|row| row.map(|x| Self::from_limbs(false, &x[..entry_len], 0)))
            })
        })
    }

    /// `(high, low)` with `self = high * B^place + low`, both of the sign of `self`, `high` whole and
    /// `|low| < B^place`.
    pub(crate) fn split_at_limb(&self, place: i64) -> (Self, Self) {
        let cut = (place - self.place()).clamp(0, self.limbs().len() as i64);
        let (low, high) = self.limbs().split_at(cut as usize);
        (
            Self::from_limbs(self.is_negative(), high, self.place() + cut - place),
            Self::from_limbs(self.is_negative(), low, self.place()),
        )
    }
}

impl Kernels {
    /// The gcd of two odd numbers, given with their lengths. The first has no fewer bits, and two zero limbs
    /// above it; the second has three.
    #[inline(always)]
    fn odd_gcd(self, numbers: [(&mut [u64], usize); 2], least_bits: u64, cost: &mut u64) -> Option<Dyadic> {
        // Every step keeps the odd common divisors, and no others matter.
        let [(mut u, mut u_len), (mut v, mut v_len)] = numbers;
        loop {
            if (u_len, u[u_len.max(1) - 1]) < (v_len, v[v_len.max(1) - 1]) {
                (u, u_len, v, v_len) = (v, v_len, u, u_len);
            }
            if v_len == 0 {
                u_len = make_odd(&mut u[..u_len]);
                return Some(Dyadic::from_limbs(false, &u[..u_len], 0));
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
                return Some(Dyadic::from_two_limbs(false, divisor, 0));
            } else if gap >= 62 {
                v_len = make_odd(&mut v[..v_len]);
                self.shorten(u, u_len, &v[..v_len]);
                (u_len, *cost) = (v_len, *cost + 20);
            } else {
                let (u, v) = (&mut u[..u_len], &mut v[..u_len]);
                let (a, b, _) = leading_pairs(u, v);
                if let Some(steps) = Steps::of(a, b, 0) {
                    steps.take(u, v);
                    *cost += STEPS_COST.0;
                } else {
                    // The nearest quotient of the first limbs is below 2^62, and within 3/4 of the true one.
                    let quotient = (a / (b >> 1)).div_ceil(2) as u64;
                    if subtract_multiple(u, v, quotient) != 0 {
                        negate(u);
                    }
                }
                *cost += 10 + STEPS_COST.1 * u_len as u64;
            }
            (u_len, v_len) = (trimmed(&u[..u_len]).len(), trimmed(&v[..v_len]).len());
        }
    }

    /// Replaces `x`, which has `len` limbs and two zeros above them, by `x / B^k mod odd` for some `k`.
    #[inline]
    fn shorten(self, x: &mut [u64], len: usize, odd: &[u64]) {
        // With x < odd * B^k and q < B^k, (x + q * odd) / B^k < 2 * odd.
        let k = ((bits(&x[..len]) - bits(odd)) / 64 + 1) as usize;
        let x = &mut x[..=k + odd.len()];
        self.clear_low_limbs(x, odd, k);
        let rest = &mut x[k..];
        if rest[odd.len()] != 0 || rest[..odd.len()].iter().rev().ge(odd.iter().rev()) {
            subtract(rest, odd);
        }
        x.copy_within(k..k + odd.len(), 0);
        x[odd.len()..].fill(0);
    }
}

/// For a top limb that is not zero.
#[inline(always)]
fn bits(x: &[u64]) -> u64 {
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
