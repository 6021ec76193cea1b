//! The cosine of `p pi / q` to any accuracy, without a series and without its minimal polynomial.
//!
//! It is the real part of `w^p`, where `w = exp(i pi / q)` solves `w^q = -1`. A guess of `w` is checked by
//! [`confirm`]. The cost is `O(log q)` long products.

use alloc::sync::Arc;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;
use once_cell::race::OnceBox;
use spin::Mutex;

use super::angle::Angle;
use super::disc::Disc;
use super::watch::Watch;
use crate::error::Error;
use crate::guess::unity::guess_root;
use crate::trusted::bigfloat::Dyadic;

/// The polynomial takes cubic time, some tens of milliseconds at this degree.
const MAX_POLYNOMIAL_DEGREE: u128 = 1024;

/// The cosine of an acute angle whose denominator is at least 7.
#[derive(Debug)]
pub(super) struct Cosine {
    pub(super) angle: Angle,
    pub(super) bracket: (Dyadic, Dyadic),
    /// The best value so far, which is within `2^exponent`. The lock is never held while computing.
    best: Mutex<Arc<(Dyadic, i64)>>,
    polynomial: OnceBox<(Vec<IBig>, usize)>,
}

impl Cosine {
    pub(super) fn new(angle: Angle) -> Self {
        assert!(angle.denominator() >= 7);
        // The cosine is at least sin(pi / 2q) > 1 / q, so these are 64 bits of it.
        let bits = angle.denominator().bit_len() + 64;
        let value = cosine_within(angle, bits, guess_root, Watch::UNSTOPPABLE).expect("nothing stops it");
        let exponent = -(bits as i64);
        let radius = Dyadic::from_word(1, exponent);
        let bracket = (value.difference(&radius), value.sum(&radius));
        Self { angle, bracket, best: Mutex::new(Arc::new((value, exponent))), polynomial: OnceBox::new() }
    }

    /// A number within `2^target` of the cosine.
    pub(super) fn within(&self, target: i64, watch: Watch) -> Result<Dyadic, Error> {
        let mut best = Arc::clone(&self.best.lock());
        if best.1 > target {
            watch.allow_bits(target.unsigned_abs())?;
            best = Arc::new((
                cosine_within(self.angle, target.unsigned_abs() as usize, guess_root, watch)?,
                target,
            ));
            let mut kept = self.best.lock();
            if kept.1 > target {
                *kept = Arc::clone(&best);
            }
        }
        Ok(best.0.clone())
    }

    pub(super) fn cost_of_polynomial(&self) -> u64 {
        let degree = self.angle.degree_bound();
        if degree > MAX_POLYNOMIAL_DEGREE { 0 } else { 25 * degree.pow(2) as u64 }
    }

    /// The minimal polynomial and the rank among its roots, unless the degree is too high.
    pub(super) fn polynomial(&self) -> Option<&(Vec<IBig>, usize)> {
        let is_modest = self.polynomial.get().is_some() || self.angle.degree_bound() <= MAX_POLYNOMIAL_DEGREE;
        is_modest.then(|| self.polynomial.get_or_init(|| self.angle.minimal_polynomial().into()))
    }
}

/// A number within `2^-bits` of the cosine.
pub(super) fn cosine_within(
    angle: Angle,
    bits: usize,
    guess: impl Fn(u128, usize, Watch) -> Result<(IBig, IBig), Error>,
    watch: Watch,
) -> Result<Dyadic, Error> {
    // A power loses up to two bits for each of its exponent. Should that not do, the checks say so.
    let mut guard = 4 * angle.denominator().bit_len() + 16;
    loop {
        let scale = bits + guard;
        let (re, im) = guess(angle.denominator(), scale, watch)?;
        if let Some(root) = confirm(Disc::point(re, im, scale), angle.denominator(), watch)? {
            let point = root.power(angle.numerator(), watch)?;
            if point.radius.bit_len() <= guard {
                return Ok(Dyadic::from_parts(point.re, -(point.scale as i64)));
            }
        }
        guard *= 2;
    }
}

/// A disc around a point that holds `exp(i pi / q)`, for `q >= 7`; `None` if the point is not close enough.
pub(super) fn confirm(w: Disc, q: u128, watch: Watch) -> Result<Option<Disc>, Error> {
    // A polynomial f of degree q has a root within q |f / f'|, which here is |w^q + 1| / |w|^(q - 1). If the
    // numerator is below 1/2, then |w|^q > 1/2, and the denominator is above 1/2 too. The last two
    // tests below make sure of that, as they keep the radius under 3 / q.
    let residual = w.residual(q, watch)?;
    let radius = (residual.size() + residual.radius) << 1;
    // The roots in the first quadrant have the angles pi / q, 3 pi / q, ..., and q sin(3 pi / q) > 6.
    let is_first = &w.re > radius.as_ibig()
        && &w.im > radius.as_ibig()
        && (&w.im + &radius) * q < IBig::from(6) << w.scale;
    Ok(is_first.then_some(Disc { radius, ..w }))
}
