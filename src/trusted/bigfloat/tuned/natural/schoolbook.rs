//! Division limb by limb, with the precomputed reciprocals of Möller and Granlund.

use super::linear::{add, join, split, wide};
use super::scalar::add_rows;

/// `v = floor((B^2 - 1) / d) - B`, for `d` with its top bit set.
#[inline]
fn reciprocal(d: u64) -> u64 {
    (join(!d, u64::MAX) / u128::from(d)) as u64
}

/// A quotient goes on past the end of its numerator by this many limbs at a time.
const BLOCK: usize = 8;

/// Shorter runs of zeros do not repay the reciprocal of a block's length.
const LEAST_ZEROS: usize = 3 * BLOCK;

/// `x = floor(x / d)`, for `d` with its top bit set and above the top limb of `x`, which has two limbs or more
/// and ends in at least `zeros` zero limbs. Returns whether the division is exact.
pub fn divide_by_limb(x: &mut [u64], zeros: usize, d: u64) -> bool {
    let divisor = LimbDivisor { d, v: reciprocal(d) };
    let tail_len = if zeros < LEAST_ZEROS { 0 } else { zeros.min(x.len() - 2) / BLOCK * BLOCK };
    let (tail, head) = x.split_at_mut(tail_len);
    let mut rest = divisor.divide_in_place(head);
    if tail.is_empty() || rest == 0 {
        return rest == 0;
    }
    // With B^BLOCK = inverse * d + c, a remainder r goes on as r * inverse + r * c / d.
    let mut inverse = [0; BLOCK + 1];
    inverse[BLOCK] = 1;
    let c = divisor.divide_in_place(&mut inverse);
    for block in tail.as_chunks_mut::<BLOCK>().0.iter_mut().rev() {
        let (carry, next) = divisor.divide(wide(rest, c));
        add_rows::<1, false>([carry], block, &inverse[..BLOCK], &[rest]);
        rest = next;
    }
    rest == 0
}

/// Divides by the limb `d`, whose top bit is set and whose [`reciprocal`] is `v`.
#[derive(Clone, Copy)]
struct LimbDivisor {
    d: u64,
    v: u64,
}

impl LimbDivisor {
    /// The quotient and remainder of `x < d * B`.
    #[inline(always)]
    fn divide(self, x: u128) -> (u64, u64) {
        let (estimate, fraction) = split(wide(self.v, split(x).0).wrapping_add(x));
        let rest = split(x).1.wrapping_sub(self.d).wrapping_sub(estimate.wrapping_mul(self.d));
        let too_large = rest > fraction;
        let quotient = estimate.wrapping_add(u64::from(!too_large));
        let rest = core::hint::select_unpredictable(too_large, rest.wrapping_add(self.d), rest);
        if rest >= self.d { rare(quotient + 1, rest - self.d) } else { (quotient, rest) }
    }

    /// Leaves the quotient in `x`, whose top limb is below `d`, and returns the remainder.
    fn divide_in_place(self, x: &mut [u64]) -> u64 {
        // B^2 = (B + v) * d + c with 0 < c <= d. So the top limb u of a three-limb remainder can be traded for
        // u * (B + v) in the quotient and u * c in the remainder, and only that one product delays the next step.
        let Self { d, v } = self;
        let c = v.wrapping_mul(d).wrapping_neg();
        let len = x.len();
        let (mut top, mut next) = (x[len - 1], x[len - 2]);
        // The two lowest limbs of the quotient so far. The others replace the numerator's.
        let mut pending = 0_u128;
        for i in (0..len - 2).rev() {
            let (rest, overflow) = join(next, x[i]).overflowing_add(wide(top, c));
            let (high, low) = split(wide(top, v));
            // The remainder is below B^2 + B * d, so taking B * d away undoes an overflow.
            let gain = u128::from(top) + u128::from(high) + u128::from(overflow);
            (top, next) = split(rest);
            top = core::hint::select_unpredictable(overflow, top.wrapping_sub(d), top);
            let (sum, carry) = pending.overflowing_add(gain);
            if carry {
                add(&mut x[i + 3..], &[1]);
            }
            x[i + 2] = split(sum).0;
            pending = join(split(sum).1, low);
        }
        let high = u64::from(top >= d);
        let (low, rest) = self.divide(join(top - high * d, next));
        let (last, carry) = pending.overflowing_add(join(high, low));
        (x[1], x[0]) = split(last);
        if carry {
            add(&mut x[2..], &[1]);
        }
        rest
    }
}

/// Divides three limbs by the two of `d`, whose top bit is set.
pub(super) struct TwoLimbDivisor {
    d: u128,
    /// `floor((B^3 - 1) / d) - B`.
    pub(super) v: u64,
}

impl TwoLimbDivisor {
    #[inline]
    pub(super) fn new(d: u128) -> Self {
        // The reciprocal of the high limb is at most four too large. Lower it while (B + v) * d >= B^3.
        let (high, low) = split(d);
        let mut v = reciprocal(high);
        let mut rest = high.wrapping_mul(v);
        let mut carry;
        (rest, carry) = rest.overflowing_add(low);
        if carry {
            let twice = rest >= high;
            v -= 1 + u64::from(twice);
            rest = rest.wrapping_sub(high).wrapping_sub(if twice { high } else { 0 });
        }
        let (product_high, product_low) = split(wide(v, low));
        (rest, carry) = rest.overflowing_add(product_high);
        if carry {
            v -= 1 + u64::from(join(rest, product_low) >= d);
        }
        Self { d, v }
    }

    /// The quotient and remainder of `top * B + next`, for `top < d`.
    #[inline(always)]
    fn divide(&self, top: u128, next: u64) -> (u64, u128) {
        let ((u2, u1), (d1, d0)) = (split(top), split(self.d));
        let (estimate, fraction) = split(wide(self.v, u2).wrapping_add(top));
        let rest = join(u1.wrapping_sub(estimate.wrapping_mul(d1)), next);
        let rest = rest.wrapping_sub(self.d).wrapping_sub(wide(d0, estimate));
        let too_large = split(rest).0 >= fraction;
        let quotient = estimate.wrapping_add(u64::from(!too_large));
        let rest = core::hint::select_unpredictable(too_large, rest.wrapping_add(self.d), rest);
        if rest >= self.d { rare(quotient + 1, rest - self.d) } else { (quotient, rest) }
    }
}

#[cold]
fn rare<T>(quotient: u64, rest: T) -> (u64, T) {
    (quotient, rest)
}

/// `x -= y * factor` for slices of one length. Returns the limb to borrow.
#[inline(always)]
pub fn subtract_multiple(x: &mut [u64], y: &[u64], factor: u64) -> u64 {
    let mut borrow = 0;
    for (x, &y) in x.iter_mut().zip(y) {
        let (high, low) = split(wide(y, factor));
        let (partial, first) = x.overflowing_sub(low);
        let (result, second) = partial.overflowing_sub(borrow);
        (*x, borrow) = (result, high + u64::from(first) + u64::from(second));
    }
    borrow
}

/// `quotient = floor(x / d + e)` with `0 <= e < 2 * (quotient.len() + 1) / B`, for `d` of two or more limbs with
/// its top bit set, `x` as long as both together, and `x < d * B^quotient.len()`. Overwrites `x`.
///
/// The partial products below the divisor's top two limbs are left out: less than `B^(d.len() - 1) <= 2d/B` for
/// each limb of the quotient. Returns true if the division is exact and all of those are zero.
pub fn divide(quotient: &mut [u64], x: &mut [u64], d: &[u64]) -> bool {
    let low = d.len() - 2;
    let divisor = TwoLimbDivisor::new(join(d[low + 1], d[low]));
    // The top two limbs of the remainder stay out of memory.
    let mut top = join(x[x.len() - 1], x[x.len() - 2]);
    for i in (0..quotient.len()).rev() {
        let (d, rest) = (&d[low.saturating_sub(i)..low], &mut x[low.max(i)..=low + i]);
        let (next, len) = (rest[d.len()], d.len());
        if top == divisor.d {
            if rest[1..].iter().rev().ge(d.iter().rev()) {
                // Only a divisor that has just lost a limb is this small, so the rest of the quotient is just below one.
                quotient[..=i].fill(u64::MAX);
                return false;
            }
            // The remainder is within B^(len + 1) of B * d, and below it, so the limb is B - 1.
            quotient[i] = u64::MAX;
            let borrow = subtract_multiple(&mut rest[..len], d, u64::MAX);
            top = top.wrapping_add(u128::from(next)).wrapping_sub(u128::from(borrow));
            continue;
        }
        // Judged by two limbs of the divisor, the quotient's limb is at most one too large.
        let (mut limb, negative);
        (limb, top) = divisor.divide(top, next);
        let borrow = subtract_multiple(&mut rest[..len], d, limb);
        (top, negative) = top.overflowing_sub(u128::from(borrow));
        if negative {
            limb -= 1;
            top = top.wrapping_add(divisor.d).wrapping_add(u128::from(add(&mut rest[..len], d)));
        }
        quotient[i] = limb;
    }
    top == 0 && x[..low].iter().chain(quotient.iter().take(low)).all(|&limb| limb == 0)
}
