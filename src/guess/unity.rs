//! Roots of unity, by Newton's method on `w^q = -1`.

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::error::Error;
use crate::trusted::polynomial::Watch;
use crate::trusted::polynomial::disc::Disc;

/// About the real and imaginary parts of `exp(i pi / q)`, in units of `2^-scale`.
pub(crate) fn guess_root(q: u128, scale: usize, watch: Watch) -> Result<(IBig, IBig), Error> {
    let lost = 2 * q.bit_len() + 8;
    let (mut w, steps) = if scale > 2 * lost + 64 {
        let coarse = scale / 2 + lost / 2 + 4;
        let (re, im) = guess_root(q, coarse, watch)?;
        (Disc::point(re << (scale - coarse), im << (scale - coarse), scale), 1)
    } else {
        let angle = (IBig::from(355) << scale) / (113 * q);
        let half_square = (&angle * &angle) >> (scale + 1);
        let sine = &angle - ((&angle * &half_square) >> scale) / 3;
        // It starts with five bits or more, and each step doubles them.
        (Disc::point((IBig::ONE << scale) - half_square, sine, scale), (scale / 4).bit_len())
    };
    for _ in 0..steps {
        // Newton's step, with -1 for w^q in the derivative.
        let step = w.residual(q, watch)?.product(&w);
        w = Disc::point(w.re + step.re / q, w.im + step.im / q, scale);
    }
    Ok((w.re, w.im))
}
