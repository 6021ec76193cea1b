//! The cosine of `p pi / q` to any accuracy, without a series and without its minimal polynomial.
//!
//! It is the real part of `w^p`, where `w = exp(i pi / q)` solves `w^q = -1`. Newton's method guesses `w`, and
//! only [`confirm`] and [`Disc::product`] are trusted. The cost is `O(log q)` long products.

use alloc::sync::Arc;
use alloc::vec::Vec;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use once_cell::race::OnceBox;
use spin::Mutex;

use super::angle::Angle;
use super::bracket::rounded;
use super::watch::Watch;
use crate::error::Error;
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
        let value = cosine_within(angle, bits, Watch::UNSTOPPABLE).expect("nothing stops it");
        let exponent = -(bits as i64);
        let (units, weight) = rounded(&value, exponent).to_parts();
        let end =
            |offset: i8| Dyadic::from_parts((&units << (weight - exponent) as usize) + offset, exponent);
        let best = Mutex::new(Arc::new((value, exponent)));
        Self { angle, bracket: (end(-2), end(2)), best, polynomial: OnceBox::new() }
    }

    /// A number within `2^target` of the cosine.
    pub(super) fn within(&self, target: i64, watch: Watch) -> Result<Dyadic, Error> {
        let mut best = Arc::clone(&self.best.lock());
        if best.1 > target {
            watch.allow_bits(target.unsigned_abs())?;
            best = Arc::new((cosine_within(self.angle, target.unsigned_abs() as usize, watch)?, target));
            let mut kept = self.best.lock();
            if kept.1 > target {
                *kept = Arc::clone(&best);
            }
        }
        Ok(best.0.clone())
    }

    /// The minimal polynomial and the rank among its roots, unless the degree is too high.
    pub(super) fn polynomial(&self) -> Option<&(Vec<IBig>, usize)> {
        let is_modest = self.polynomial.get().is_some() || self.angle.degree_bound() <= MAX_POLYNOMIAL_DEGREE;
        is_modest.then(|| self.polynomial.get_or_init(|| self.angle.minimal_polynomial().into()))
    }
}

/// A number within `2^-bits` of the cosine.
fn cosine_within(angle: Angle, bits: usize, watch: Watch) -> Result<Dyadic, Error> {
    // A power loses up to two bits for each of its exponent. Should that not do, the checks say so.
    let mut guard = 4 * angle.denominator().bit_len() + 16;
    loop {
        let guess = guess_root(angle.denominator(), bits + guard, watch)?;
        if let Some(root) = confirm(guess, angle.denominator(), watch)? {
            let point = root.power(angle.numerator(), watch)?;
            if point.radius.bit_len() <= guard {
                return Ok(Dyadic::from_parts(point.re, -(point.scale as i64)));
            }
        }
        guard *= 2;
    }
}

/// A point close to `exp(i pi / q)`, with `scale` bits after the point.
fn guess_root(q: u128, scale: usize, watch: Watch) -> Result<Disc, Error> {
    let lost = 2 * q.bit_len() + 8;
    let (mut w, steps) = if scale > 2 * lost + 64 {
        let coarse = guess_root(q, scale / 2 + lost / 2 + 4, watch)?;
        let shift = scale - coarse.scale;
        (Disc::point(coarse.re << shift, coarse.im << shift, scale), 1)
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
    Ok(w)
}

/// A disc around a point that holds `exp(i pi / q)`, for `q >= 7`; `None` if the point is not close enough.
fn confirm(w: Disc, q: u128, watch: Watch) -> Result<Option<Disc>, Error> {
    // A polynomial f of degree q has a root within q |f / f'|, which here is |w^q + 1| / |w|^(q - 1). If the
    // numerator is below 1/2, then |w|^q > 1/2, and the denominator is above 1/2 too.
    let residual = w.residual(q, watch)?;
    let radius = (residual.size() + residual.radius) << 1;
    // The roots in the first quadrant have the angles pi / q, 3 pi / q, ..., and q sin(3 pi / q) > 6.
    let is_first = radius.bit_len() <= w.scale
        && &w.re > radius.as_ibig()
        && &w.im > radius.as_ibig()
        && (&w.im + &radius) * q < IBig::from(6) << w.scale;
    Ok(is_first.then_some(Disc { radius, ..w }))
}

/// The complex numbers within `radius` of `re + i im`, all in units of `2^-scale`.
#[derive(Clone)]
struct Disc {
    re: IBig,
    im: IBig,
    radius: UBig,
    scale: usize,
}

impl Disc {
    fn point(re: IBig, im: IBig, scale: usize) -> Self {
        Self { re, im, radius: UBig::ZERO, scale }
    }

    /// At least the modulus of the centre.
    fn size(&self) -> UBig {
        (&self.re).unsigned_abs() + (&self.im).unsigned_abs()
    }

    fn product(&self, other: &Self) -> Self {
        let (re, im) = if core::ptr::eq(self, other) {
            (times(&(&self.re + &self.im), &(&self.re - &self.im)), times(&self.re, &self.im) << 1)
        } else {
            let (reals, imaginaries) = (times(&self.re, &other.re), times(&self.im, &other.im));
            let mixed = times(&(&self.re + &self.im), &(&other.re + &other.im));
            (&reals - &imaginaries, mixed - reals - imaginaries)
        };
        // |(a + d)(b + e) - ab| <= (|a| + |d|) |e| + |b| |d|. Each of the three shifts loses less than a unit.
        let spread = (self.size() + &self.radius) * &other.radius + other.size() * &self.radius;
        let scale = self.scale;
        Self { re: re >> scale, im: im >> scale, radius: (spread >> scale) + 3_u8, scale }
    }

    /// The exponent is at least 1.
    fn power(&self, exponent: u128, watch: Watch) -> Result<Self, Error> {
        let mut power = self.clone();
        for place in (0..exponent.ilog2()).rev() {
            watch.check()?;
            power = power.product(&power);
            if exponent >> place & 1 == 1 {
                power = power.product(self);
            }
        }
        Ok(power)
    }

    /// `self^q + 1`.
    fn residual(&self, q: u128, watch: Watch) -> Result<Self, Error> {
        let power = self.power(q, watch)?;
        Ok(Self { re: power.re + (IBig::ONE << self.scale), ..power })
    }
}

/// The tuned kernels take long factors, for which they repay the copying many times.
fn times(a: &IBig, b: &IBig) -> IBig {
    if a.bit_len().min(b.bit_len()) < 4096 {
        return a * b;
    }
    let [a, b] = [a, b].map(|x| Dyadic::from_parts(x.clone(), 0));
    let (odd, twos) = a.product(&b).to_parts();
    odd << twos as usize
}
