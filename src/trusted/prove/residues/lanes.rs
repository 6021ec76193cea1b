//! Several fractions at a time, modulo a prime below `2^31`.
//!
//! Montgomery's reduction divides by `2^32`. It does so to numerator and denominator alike, so that needs no undoing.

use core::array::from_fn;

use crate::trusted::polynomial::modular::Prime;

pub(super) const LANES: usize = 16;

/// All residues are below the prime.
#[derive(Clone, Copy)]
pub(super) struct Fractions {
    pub(super) tops: [u32; LANES],
    pub(super) bottoms: [u32; LANES],
}

impl Fractions {
    pub(super) fn over(tops: [u32; LANES], bottom: u32) -> Self {
        Self { tops, bottoms: [bottom; LANES] }
    }

    pub(super) fn inverse(&self) -> Self {
        Self { tops: self.bottoms, bottoms: self.tops }
    }
}

pub(super) struct Modulus {
    prime: u32,
    /// `-1 / prime`, modulo `2^32`.
    minus_inverse: u32,
}

impl Modulus {
    pub(super) fn new(prime: Prime) -> Self {
        // The odd numbers modulo 2^32 have orders that divide 2^30.
        Self { prime: prime.get(), minus_inverse: prime.get().wrapping_pow((1 << 30) - 1).wrapping_neg() }
    }

    pub(super) fn negative(&self, x: &Fractions) -> Fractions {
        Fractions { tops: x.tops.map(|top| self.least(self.prime - top)), ..*x }
    }

    pub(super) fn sum(&self, x: &Fractions, y: &Fractions) -> Fractions {
        let top = |i: usize| self.reduced(wide(x.tops[i], y.bottoms[i]) + wide(y.tops[i], x.bottoms[i]));
        Fractions { tops: from_fn(top), bottoms: self.products(&x.bottoms, &y.bottoms) }
    }

    pub(super) fn product(&self, x: &Fractions, y: &Fractions) -> Fractions {
        Fractions { tops: self.products(&x.tops, &y.tops), bottoms: self.products(&x.bottoms, &y.bottoms) }
    }

    #[inline]
    fn products(&self, x: &[u32; LANES], y: &[u32; LANES]) -> [u32; LANES] {
        from_fn(|i| self.reduced(wide(x[i], y[i])))
    }

    /// `n / 2^32`, for an `n` below `2^32` times the prime.
    #[inline]
    fn reduced(&self, n: u64) -> u32 {
        self.least(((n + wide((n as u32).wrapping_mul(self.minus_inverse), self.prime)) >> 32) as u32)
    }

    /// For an `n` below twice the prime.
    #[inline]
    fn least(&self, n: u32) -> u32 {
        n.min(n.wrapping_sub(self.prime))
    }
}

#[inline]
fn wide(a: u32, b: u32) -> u64 {
    u64::from(a) * u64::from(b)
}
