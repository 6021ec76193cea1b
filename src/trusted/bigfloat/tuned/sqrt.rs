//! Square roots and their inverses by Newton's method.
//!
//! Every approximation stays below its target, so residuals and corrections are never negative. The top
//! half of a residual is known to cancel and is not computed.

use super::natural::linear::{add, complement, halve, negate, subtract};
use super::natural::scratch::with_scratch;
use super::natural::{Kernels, Vector};
use super::seed;
use super::span::{Span, place_of};
use crate::trusted::bigfloat::{Dyadic, RootKind};

/// A step to `t` bits starts from `ceil(t/2) + 1`, so `k` steps start from `ceil((t - 2) / 2^k) + 2`.
#[inline]
pub(super) fn bits_before(steps: u32, precision: usize) -> usize {
    ((precision + (1 << steps) - 3) >> steps) + 2
}

impl Kernels {
    /// The vector kernel, if it finds this root from start to end.
    #[inline]
    fn digits_for(self, x: Span, kind: RootKind, precision: usize) -> Option<Vector> {
        let (short, limbs) = (x.limbs.len() + 3 <= precision / 128, precision / 64);
        let range = if short { &self.thresholds.digit_root } else { &self.thresholds.long_digit_root };
        self.vector.filter(|_| range.contains(&limbs) && (short || kind == RootKind::Inverse))
    }

    /// [`seed::write_root`] at a `place`, for any precision that it or [`Self::digits_for`] allows.
    #[inline]
    fn write_seed(self, out: &mut [u64], place: i64, x: Span, kind: RootKind, precision: usize) {
        match self.digits_for(x, kind, precision) {
            Some(vector) => vector.write_root(out, 64 * place, x, kind, precision),
            None => seed::write_root(out, 64 * place, x, kind, precision),
        }
    }

    /// `y` with `(1 - 2^-precision) / sqrt(x) <= y < 1 / sqrt(x)`, for `x > 0`.
    pub(super) fn inverse_sqrt_lower(self, x: Span, precision: usize) -> Dyadic {
        // 2^floor < 1/sqrt(x) <= 2^(floor + 1)
        let floor = -(x.exponent() >> 1) - 1;
        let end = place_of(floor) + 1;
        // A limb at this place is worth at most 2^-(bits + 3) of the root.
        let place_for = |bits: usize| place_of(floor - bits as i64 - 3);
        let bits_before = |steps: u32| bits_before(steps, precision);
        let is_seed =
            |bits: usize| bits < seed::MOST_BITS || self.digits_for(x, RootKind::Inverse, bits + 1).is_some();
        let steps = (0..).find(|&steps| is_seed(bits_before(steps))).expect("each step halves the bits");

        let start_of = |bits: usize| (place_for(bits) - place_for(precision)) as usize;
        Dyadic::build(Dyadic::POSITIVE, (end - place_for(precision)) as usize, place_for(precision), |y| {
            // One more bit pays for the truncation.
            let bits = bits_before(steps);
            self.write_seed(&mut y[start_of(bits)..], place_for(bits), x, RootKind::Inverse, bits + 1);
            for step in (0..steps).rev() {
                let (known, wanted) = (bits_before(step + 1), bits_before(step));
                let fresh = start_of(known) - start_of(wanted);
                self.refine_inverse_sqrt(
                    &mut y[start_of(wanted)..],
                    place_for(wanted),
                    fresh,
                    x,
                    known,
                    wanted,
                );
            }
        })
    }

    /// `y += y * (1 - x * y^2) / 2`, where `y` is at `place` and its `fresh` lowest limbs are still zero.
    ///
    /// With `e = 2^-wanted`, the exact step leaves a relative error of `3/2 * 4^-known <= 3e/8`. The halved
    /// residual and the correction are each too small by at most two units, which is `e/4`.
    #[inline(never)]
    pub(super) fn refine_inverse_sqrt(
        self,
        y: &mut [u64],
        place: i64,
        fresh: usize,
        x: Span,
        known: usize,
        wanted: usize,
    ) {
        let old = Span { limbs: &y[fresh..], place: place + fresh as i64 };
        // The residual is below 2^(1 - known), and takes one more bit as its sign.
        let (low, end) = (place_of(-(wanted as i64) - 3), place_of(1 - known as i64) + 1);
        // Limbs of the square from `end - x.place` on reach only the part that cancels.
        let square_len = (end - x.place - 2 * old.place).min(2 * old.limbs.len() as i64) as usize;
        let correction_len = (old.end() + end - place).min(y.len() as i64) as usize;
        let residual_len = (end - low) as usize;
        with_scratch(square_len.max(correction_len) + residual_len, |scratch| {
            let (residual, work) = scratch.split_at_mut(residual_len);
            let old = Span { limbs: &y[fresh..], place: place + fresh as i64 };
            let square = &mut work[..square_len];
            self.window(square, old.limbs, old.limbs, 0);
            self.window_at(residual, low, x, Span { limbs: square, place: 2 * old.place });
            // For a window w, the residual lies in (-w - 2, -w], and floor((-w - 1) / 2) - 1 is below half of it.
            complement(residual);
            let negative = residual[residual_len - 1] >> 63 == 1;
            halve(residual);
            if negative || subtract(residual, &[1]) {
                return;
            }
            let correction = &mut work[..correction_len];
            self.window_at(correction, place, old, Span { limbs: residual, place: low });
            add(y, correction);
        });
    }

    /// `sqrt(x)` within a relative `2^-precision`, for `x > 0`.
    pub(super) fn sqrt(self, x: &Dyadic, precision: usize) -> Dyadic {
        // 2^floor <= sqrt(x) < 2^(floor + 1), so a limb at `place` is worth at most 2^-(precision + 2) of it.
        let (x, floor) = (Span::of(x), Span::of(x).exponent() >> 1);
        let place = place_of(floor - precision as i64 - 2);
        Dyadic::build(Dyadic::POSITIVE, (place_of(floor) + 1 - place) as usize, place, |root| {
            if precision < seed::MOST_BITS || self.digits_for(x, RootKind::Direct, precision + 1).is_some() {
                self.write_seed(root, place, x, RootKind::Direct, precision + 1);
            } else {
                let half = precision.div_ceil(2) + 3;
                self.sqrt_from_inverse(root, place, x, Span::of(&self.inverse_sqrt_lower(x, half)), half);
            }
        })
    }

    /// Karp and Markstein's step `s + y * (x - s^2) / 2` from `s = x * y`, where `y` has `half` bits.
    ///
    /// With `d = 2^-half` and `e = 2^-precision`, `s` is short of the root by at most `2d` of it, and the exact
    /// step by `2d * d + (2d)^2 / 2 <= e/4`. The residual's roundings cost `d^2`, and the correction's `e/2`.
    #[inline(never)]
    pub(super) fn sqrt_from_inverse(self, root: &mut [u64], place: i64, x: Span, y: Span, half: usize) {
        let floor = x.exponent() >> 1;
        let middle = place_of(floor - half as i64 - 2);
        let s = &mut root[(middle - place) as usize..];
        self.window_at(s, middle, x, y);
        // The residual is below 4d * x. The square is a whole number of its units, so `x` cut there is no less.
        let (low, end) = (2 * middle, place_of(x.exponent() + 2 - half as i64) + 1);
        let residual_len = (end - low) as usize;
        let correction_len = (place_of(floor + 1 - half as i64) + 1 - place) as usize;
        with_scratch(residual_len + correction_len, |scratch| {
            let (residual, correction) = scratch.split_at_mut(residual_len);
            let s = &root[(middle - place) as usize..];
            self.window(residual, s, s, 0);
            negate(residual);
            let x = x.truncated(low);
            if x.place < end {
                let overlap = &mut residual[(x.place - low) as usize..];
                add(overlap, &x.limbs[..x.limbs.len().min(overlap.len())]);
            }
            halve(residual);
            self.window_at(correction, place, y, Span { limbs: residual, place: low });
            // The exact step stays below the root, and the roundings only lower it, so nothing carries out.
            add(root, correction);
        });
    }
}
