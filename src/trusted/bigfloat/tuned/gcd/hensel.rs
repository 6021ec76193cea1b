//! Division by an odd number from the lowest limb upwards. It needs no corrections, and the first limbs of an
//! exact quotient need only the first limbs of the operands.

use super::word::inverse;
use crate::trusted::bigfloat::tuned::natural::Kernels;
use crate::trusted::bigfloat::tuned::natural::linear::add;
use crate::trusted::bigfloat::tuned::natural::scalar::add_rows;
use crate::trusted::bigfloat::tuned::natural::scratch::with_scratch;

impl Kernels {
    /// Finds the `q < B^len` for which `x + q * odd` ends in `len` zero limbs. Leaves that sum in `x`, modulo its
    /// length, with `q` in place of the zeros.
    #[inline]
    pub(super) fn clear_low_limbs(self, x: &mut [u64], odd: &[u64], len: usize) {
        if len.min(odd.len()) >= self.thresholds.hensel_blocks {
            return self.clear_by_blocks(x, odd, len);
        }
        let factor = inverse(odd[0]).wrapping_neg();
        let mut carry = false;
        for start in 0..len {
            let (limb, rest) = (x[start].wrapping_mul(factor), &mut x[start..]);
            let (row, above) = rest.split_at_mut(odd.len().min(rest.len()));
            let [high] = add_rows::<1, true>([0], row, odd, &[limb]);
            row[0] = limb;
            if let Some(next) = above.first_mut() {
                let sum = u128::from(*next) + u128::from(high) + u128::from(carry);
                (*next, carry) = (sum as u64, sum >> 64 != 0);
            }
        }
        if let Some(above @ [_, ..]) = x.get_mut(len + odd.len()..) {
            add(above, &[carry.into()]);
        }
    }

    #[inline(never)]
    fn clear_by_blocks(self, x: &mut [u64], odd: &[u64], len: usize) {
        let odd = &odd[..odd.len().min(x.len())];
        let block = len.div_ceil(len.div_ceil(odd.len()).max(2)).min(odd.len().div_ceil(2).max(8));
        with_scratch(3 * block + odd.len(), |scratch| {
            let (factor, rest) = scratch.split_at_mut(block);
            let (piece, product) = rest.split_at_mut(block);
            // 1 + factor * odd = 0 mod B^block.
            factor[0] = 1;
            self.clear_low_limbs(factor, odd, block);
            for start in (0..len).step_by(block) {
                let (rest, piece) = (&mut x[start..], &mut piece[..block.min(len - start)]);
                self.window(piece, rest, factor, 0);
                if rest.len() > piece.len() {
                    let product = &mut product[..rest.len().min(piece.len() + odd.len())];
                    self.window(product, odd, piece, 0);
                    add(rest, product);
                }
                rest[..piece.len()].copy_from_slice(piece);
            }
        });
    }
}
