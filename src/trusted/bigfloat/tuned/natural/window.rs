//! A range of the limbs of a product.

use super::linear::{add, trimmed};
use super::scratch::with_scratch;
use super::{Kernels, longer_first};

impl Kernels {
    /// `out = w mod B^out.len()` for an integer `w >= 0` with `0 <= a * b / B^skip - w < 2`.
    /// If `skip` is zero, `w` is the product.
    ///
    /// One unit is the floor's. The partial products that are left out sum to less than another.
    pub fn window(self, out: &mut [u64], a: &[u64], b: &[u64], skip: usize) {
        // Limbs above the window add multiples of its modulus. Those cut off below add less than B^(skip - 2).
        let end = skip + out.len();
        let (a, b) = (trimmed(&a[..a.len().min(end)]), trimmed(&b[..b.len().min(end)]));
        if out.is_empty() || a.is_empty() || b.is_empty() || skip >= a.len() + b.len() {
            return out.fill(0);
        }
        let (a_cut, b_cut) = (skip.saturating_sub(b.len() + 2), skip.saturating_sub(a.len() + 2));
        let (long, short) = longer_first(&a[a_cut..], &b[b_cut..]);
        let len = long.len() + short.len();
        let skip = skip - a_cut - b_cut;
        let (out, above) = out.split_at_mut(out.len().min(len - skip));
        if !above.is_empty() {
            above.fill(0);
        }

        let thresholds = self.thresholds;
        let nearly_whole = short.len() >= 2 * thresholds.karatsuba && omits_under(8, out, long, short, skip);
        if out.len() == len {
            self.product(out, long, short);
        } else if self.tries_fourier(out, long, short, skip) {
            // It has written the window.
        } else if short.len() < thresholds.mulders && !nearly_whole {
            // The top limbs are not zero, so the product is at least B^(len - 2).
            match self.vector_for(long.len(), short.len()).filter(|_| skip + 2 <= len) {
                Some(vector) => vector.window(out, long, short, skip),
                None => self.scalar.window(out, long, short, skip),
            }
        } else if self.takes_transform(long, short) {
            self.transform_window(out, long, short, skip);
        } else {
            self.window_from_products(out, long, short, skip);
        }
    }

    /// Writes the window by a Fourier transform, if that is the fastest way.
    #[inline(always)]
    pub(super) fn tries_fourier(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) -> bool {
        let (len, least) = (long.len() + short.len(), self.thresholds.fourier);
        let pays = || {
            let (below, above) = corners(out, long, short, skip);
            let twice_area = (2 * long.len() * short.len()).saturating_sub(below * below + above * above);
            let cycle = (len - skip).max(skip + out.len());
            3 * twice_area >= least * cycle * if core::ptr::eq(long, short) { 8 } else { 6 }
        };
        // The top limbs of a window's factors are not zero, so their product is at least B^(len - 2).
        short.len() >= least
            && len <= self.thresholds.longest_fourier
            && skip + 2 <= len
            && pays()
            && self.vector.is_some_and(|vector| vector.fourier_window(out, long, short, skip))
    }

    /// Covers the window with subquadratic products.
    #[inline(never)]
    fn window_from_products(self, out: &mut [u64], a: &[u64], b: &[u64], skip: usize) {
        let (len, end) = (a.len() + b.len(), skip + out.len());
        if omits_under(4, out, a, b, skip) {
            return with_scratch(len, |whole| {
                self.product(whole, a, b);
                out.copy_from_slice(&whole[skip..end]);
            });
        }
        // Mulders' method: a large piece at the end away from the larger corner, and two thin ones.
        let (below, above) = corners(out, a, b, skip);
        let thin = (3 * below.max(above) / 10).min(b.len() / 3);
        let (i, j) = if below >= above { (thin, thin) } else { (a.len() - thin, b.len() - thin) };
        let ((a0, a1), (b0, b1)) = (a.split_at(i), b.split_at(j));
        // Each piece is summed from one limb below the window, so their errors come to less than 8/B.
        let first = skip.saturating_sub(1);
        with_scratch(2 * (end - first), |scratch| {
            let (total, piece) = scratch.split_at_mut(end - first);
            let square = core::ptr::eq(a, b);
            let pieces = [(a0, b0, 0, 1), (a1, b1, i + j, 1), (a0, b1, j, 1 + u8::from(square))];
            for (x, y, offset, times) in pieces.into_iter().chain((!square).then_some((a1, b0, i, 1))) {
                let Some(total) = total.get_mut(offset.saturating_sub(first)..) else { continue };
                let piece = &mut piece[..total.len().min(x.len() + y.len())];
                self.window(piece, x, y, first.saturating_sub(offset));
                for _ in 0..times {
                    add(total, piece);
                }
            }
            out.copy_from_slice(&total[skip - first..]);
        });
    }
}

/// The sides of the corners of the rectangle of partial products that lie below and above a window.
fn corners(out: &[u64], a: &[u64], b: &[u64], skip: usize) -> (usize, usize) {
    (skip.saturating_sub(2), a.len() + b.len() - skip - out.len())
}

/// Whether those corners are less than one in `parts` of the rectangle.
fn omits_under(parts: u128, out: &[u64], a: &[u64], b: &[u64], skip: usize) -> bool {
    let ((below, above), area) = (corners(out, a, b, skip), |x: usize, y: usize| x as u128 * y as u128);
    parts * (area(below, below) + area(above, above)) < 2 * area(a.len(), b.len())
}
