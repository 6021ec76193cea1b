//! Long quotients by a few limbs, with no estimate to wait for.
//!
//! With `B^m = v * d + c`, the limbs `u` of a remainder from `m` on can be traded for `u * c` in the remainder and
//! `u * v` in the quotient. The first is done from the top, block by block, and the second once for all blocks.

use super::linear::{add, negate, subtract};
use super::scratch::with_scratch;
use super::{Kernels, schoolbook};

/// Longer blocks wait less for each other, but make `v` longer.
const BLOCK: usize = 3;

impl Kernels {
    /// [`schoolbook::divide`], but with one more limb in `quotient`, and that zeroed.
    pub fn divide_limbs(self, quotient: &mut [u64], x: &mut [u64], d: &[u64]) -> bool {
        let (len, m) = (quotient.len() - 1, d.len() + BLOCK);
        if len < self.thresholds.folded_quotient + 2 * d.len() {
            return schoolbook::divide(&mut quotient[..len], x, d);
        }
        // The schoolbook finds the lowest limbs, which tell whether the division is exact.
        let blocks = (len + 2 - m) / BLOCK;
        let low = len - BLOCK - BLOCK * blocks;
        with_scratch(low + m + 1, |scratch| {
            let mut v = [0; BLOCK + 1];
            scratch[m] = 1;
            schoolbook::divide(&mut v, &mut scratch[..=m], d);
            let c = &mut scratch[..=d.len()];
            self.scalar.product(c, d, &v);
            negate(c);
            if c[d.len()] != 0 {
                subtract(&mut v, &[1]);
                add(c, d);
            }
            // The blocks stay in `x`. As v >= B^BLOCK, they have room there.
            let c = &c[..d.len()];
            for start in (0..blocks).rev().map(|block| low + BLOCK * block) {
                let (rest, blocks) = x[start..].split_at_mut(m);
                if self.scalar.accumulate::<BLOCK>(rest, c, &blocks[..BLOCK]) {
                    // What is left is below (B^BLOCK - 1) * c, so this does not overflow again.
                    add(blocks, &[1]);
                    add(rest, c);
                }
            }
            self.scalar.product(&mut quotient[low..], &x[low + m..], &v);
            x[low + m] = 0;
            let rest = &mut scratch[..=low + BLOCK];
            let exact = schoolbook::divide(rest, &mut x[..=low + m], d);
            add(quotient, rest);
            exact
        })
    }
}
