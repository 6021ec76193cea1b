//! Borrowed magnitudes, and fixed-point ranges of limbs.

use super::natural::Kernels;
use super::natural::linear::funnel;
use crate::trusted::bigfloat::Dyadic;

/// The place of the limb that holds bit `exponent`: `B^place <= 2^exponent < B^(place + 1)`.
#[inline(always)]
pub fn place_of(exponent: i64) -> i64 {
    exponent >> 6
}

/// The non-negative number `limbs * B^place`.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    pub limbs: &'a [u64],
    pub place: i64,
}

impl<'a> Span<'a> {
    /// `|x|`.
    #[inline(always)]
    pub fn of(x: &'a Dyadic) -> Self {
        Self { limbs: x.limbs(), place: x.place() }
    }

    /// The place above the top limb.
    #[inline(always)]
    pub fn end(self) -> i64 {
        self.place + self.limbs.len() as i64
    }

    /// The `E` with `2^E <= self < 2^(E + 1)`, if the top limb is not zero.
    #[inline(always)]
    pub fn exponent(self) -> i64 {
        64 * self.end() - 1 - i64::from(self.limbs[self.limbs.len() - 1].leading_zeros())
    }

    /// Without the limbs below `place`.
    #[inline(always)]
    pub fn truncated(self, place: i64) -> Self {
        let dropped = (place - self.place).clamp(0, self.limbs.len() as i64);
        Self { limbs: &self.limbs[dropped as usize..], place: self.place.max(place) }
    }

    /// The limb at any place.
    #[inline(always)]
    pub fn limb(self, place: i64) -> u64 {
        let index = (place - self.place) as u64;
        if index < self.limbs.len() as u64 { self.limbs[index as usize] } else { 0 }
    }

    /// Writes `floor(self / 2^exponent) mod B^out.len()` to the zeroed `out`.
    #[inline(always)]
    pub fn extract(self, out: &mut [u64], exponent: i64) {
        // Limb i of `out` is the high limb of those at `first + i` and below it, shifted left.
        let (first, shift) = (place_of(exponent + 63), (-exponent & 63) as u32);
        if out.len() <= 10 {
            for (place, out) in (first..).zip(out) {
                *out = funnel(self.limb(place), self.limb(place - 1), shift);
            }
            return;
        }
        for place in [self.place, self.end()] {
            if let Some(out) = usize::try_from(place - first).ok().and_then(|i| out.get_mut(i)) {
                *out = funnel(self.limb(place), self.limb(place - 1), shift);
            }
        }
        let source = self.truncated(first - 1);
        if let Some(out) = usize::try_from(source.place + 1 - first).ok().and_then(|i| out.get_mut(i..)) {
            let highs = source.limbs.get(1..).unwrap_or_default();
            for (out, (&high, &low)) in out.iter_mut().zip(highs.iter().zip(source.limbs)) {
                *out = funnel(high, low, shift);
            }
        }
    }
}

impl Kernels {
    /// [`Kernels::window`] for the limbs of `a * b` from `place` on. It is exact if the product has none below.
    #[inline(always)]
    pub(super) fn window_at(self, out: &mut [u64], place: i64, a: Span, b: Span) {
        let skip = place - a.place - b.place;
        let (below, out) = out.split_at_mut((-skip).clamp(0, out.len() as i64) as usize);
        if !below.is_empty() {
            below.fill(0);
        }
        self.window(out, a.limbs, b.limbs, skip.clamp(0, (a.limbs.len() + b.limbs.len()) as i64) as usize);
    }
}
