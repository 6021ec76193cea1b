//! How often a polynomial has each real root of its norm, from digits alone.
//!
//! Let `T_k` be the Taylor coefficients at a root `c` that the norm has `m` times. Its other roots, complex ones
//! too, are at least `d = |T_m| / sum |T_k|` away, and `d <= 1`. All roots of a monic `f` of degree `n` are among
//! them. The first Taylor coefficient of `f` at `c` that is not zero is a product of at most `n` such distances.
//! So until then, a coefficient below `d^n` is zero.

use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::oracle::Oracle;
use super::roots::RootList;
use crate::error::Error;
use crate::trusted::dag::Handle;

impl dyn Oracle + '_ {
    /// The real roots of `f`, whose leading coefficient is not zero. `norm` has every complex root of `f`, at
    /// least as often, and the candidates are its real roots with their multiplicities.
    pub(super) fn roots_by_separation(
        &self,
        f: &[Handle],
        norm: &[IBig],
        candidates: RootList,
    ) -> Result<RootList, Error> {
        let norm: Vec<Handle> = norm.iter().cloned().map(Handle::integer).collect();
        let sizes: Vec<Handle> = norm.iter().cloned().map(Handle::abs).collect();
        let (degree, mut roots) = (f.len() - 1, Vec::new());
        for (c, most) in candidates {
            let total = taylor_coefficient(&sizes, &c.clone().abs().sum(Handle::double(1.0)), 0);
            let distance = self.exponent(&total)? - self.exponent(&taylor_coefficient(&norm, &c, most))? + 4;
            let (places, mut count) = (distance.saturating_mul(degree as i64).saturating_add(2), 0);
            while count < most.min(degree)
                && self.is_zero_to(&taylor_coefficient(f, &c, count).quotient(f[degree].clone()), places)?
            {
                count += 1;
            }
            roots.extend((count > 0).then_some((c, count)));
        }
        Ok(roots)
    }

    /// True only if `|x| <= 2^(1 - places)`, and false only if `x` is not zero.
    fn is_zero_to(&self, x: &Handle, places: i64) -> Result<bool, Error> {
        let mut tried = 4;
        loop {
            tried = places.min(tried * 16);
            if self.fixed_point(x, tried)?.bit_len() > 1 {
                return Ok(false);
            } else if tried == places {
                return Ok(true);
            }
        }
    }
}

/// The coefficient of `z^k` in `f(x + z)`.
fn taylor_coefficient(f: &[Handle], x: &Handle, k: usize) -> Handle {
    let (mut binomial, mut terms) = (IBig::ONE, Vec::new());
    for (i, a) in f.iter().enumerate().skip(k) {
        terms.push(a.clone().product(Handle::integer(binomial.clone())));
        binomial = binomial * (i + 1) / (i + 1 - k);
    }
    terms.into_iter().rev().fold(Handle::ZERO, |value, term| value.product(x.clone()).sum(term))
}
