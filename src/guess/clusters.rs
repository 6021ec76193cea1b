//! Tight clusters of the complex roots of a polynomial.

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::trusted::polynomial::bit_length;

/// A jump must be worth this many bisections.
pub(crate) const MIN_JUMP: usize = 3;

/// `k` roots near `c` and no others make the polynomial look like
/// `q_k (t - c)^k`.
pub(crate) fn guess_cluster(q: &[IBig], bits_above_error: impl Fn(&IBig) -> usize) -> Option<Cluster> {
    // Well outside the cell, term k of that is the largest.
    let size = |&i: &usize| q[i].bit_len() + i * (bit_length(q.len()) + 1);
    let k = (0..q.len()).filter(|&i| !q[i].is_zero()).max_by_key(size).filter(|&k| k >= 2)?;
    // This is k * q_k^2 times the sum of the squared distances of those roots from their mean.
    let spread = &q[k - 1] * &q[k - 1] * (k - 1) - &q[k] * &q[k - 2] * (2 * k);
    let divisor = &q[k] * k;
    if spread.bit_len() + 2 * MIN_JUMP > 2 * divisor.bit_len() {
        return None;
    }
    let bits = bits_above_error(&q[k]) / k + MIN_JUMP;
    let mean = -(&q[k - 1] << bits) / divisor;
    let centre = mean.clone().clamp(IBig::ZERO, IBig::ONE << bits);
    ((mean - &centre).bit_len() + MIN_JUMP <= bits).then_some(Cluster { size: k, centre, bits })
}

/// `size` roots near `t = centre / 2^bits`, which lies in `[0, 1]`.
pub(crate) struct Cluster {
    pub(crate) size: usize,
    pub(crate) centre: IBig,
    pub(crate) bits: usize,
}
