//! Complex numbers in fixed point, with rigorous error bounds.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Watch;
use crate::error::Error;
use crate::trusted::bigfloat::Dyadic;

/// The complex numbers within `radius` of `re + i im`, all in units of `2^-scale`.
#[derive(Clone)]
pub(crate) struct Disc {
    pub(crate) re: IBig,
    pub(crate) im: IBig,
    pub(super) radius: UBig,
    pub(super) scale: usize,
}

impl Disc {
    pub(crate) fn point(re: IBig, im: IBig, scale: usize) -> Self {
        Self { re, im, radius: UBig::ZERO, scale }
    }

    /// At least the modulus of the centre.
    pub(super) fn size(&self) -> UBig {
        (&self.re).unsigned_abs() + (&self.im).unsigned_abs()
    }

    pub(crate) fn product(&self, other: &Self) -> Self {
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
    pub(super) fn power(&self, exponent: u128, watch: Watch) -> Result<Self, Error> {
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
    pub(crate) fn residual(&self, q: u128, watch: Watch) -> Result<Self, Error> {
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
