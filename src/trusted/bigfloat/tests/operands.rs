//! Seeded operands of the shapes that break carries and estimates, and exact arithmetic to judge by.

use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use quickcheck::{Arbitrary, Gen};

use crate::trusted::bigfloat::Dyadic;

pub struct Source(Gen);

impl Source {
    pub fn new(seed: u64) -> Self {
        Self(Gen::from_size_and_seed(256, seed))
    }

    /// `cases`, times the environment's `TRUEREAL_EFFORT` for a longer run.
    pub fn effort(cases: usize) -> usize {
        cases * std::env::var("TRUEREAL_EFFORT").map_or(1, |effort| effort.parse().expect("a whole number"))
    }

    /// A uniform limb. quickcheck alone favours the extremes.
    fn limb(&mut self) -> u64 {
        (0..3).fold(0, |limb: u64, _| limb.rotate_left(21) ^ u64::arbitrary(&mut self.0))
    }

    pub fn below(&mut self, end: usize) -> usize {
        (self.limb() % end as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// Random, all-ones, sparse or nearly a power of two.
    pub fn limbs(&mut self, len: usize) -> Vec<u64> {
        let shape = self.below(8);
        let mut limbs: Vec<u64> = (0..len)
            .map(|_| match shape {
                0 | 1 => u64::MAX,
                2 => 0,
                3 => u64::from(self.below(4) == 0) << self.below(64),
                4 => self.pick(&[0, 1, u64::MAX, u64::MAX - 1, 1 << 63]),
                _ => self.limb(),
            })
            .collect();
        if matches!(shape, 1 | 2) && len > 0 {
            limbs[self.pick(&[0, len / 2])] = self.limb();
        }
        limbs
    }

    /// An integer of exactly `bits` bits.
    pub fn natural(&mut self, bits: usize) -> UBig {
        let limbs = self.limbs(bits.div_ceil(64));
        let mut n = natural(&limbs) >> (64 * limbs.len() - bits);
        n.set_bit(bits - 1);
        n
    }

    /// A positive number of at most `bits` bits, whose top bit is often at the edge of a limb.
    pub fn positive(&mut self, bits: usize) -> Exact {
        let top = if self.below(2) == 0 {
            self.pick(&[-1, 0, 1, 2, 63, 64, 65])
        } else {
            self.below(600) as i64 - 300
        };
        Exact(self.natural(bits).into(), top - bits as i64)
    }

    pub fn signed(&mut self, bits: usize) -> Exact {
        let Exact(significand, exponent) = self.positive(bits);
        Exact(significand * self.pick(&[1, -1]), exponent)
    }
}

/// Just above or below a small power of two, often with nothing but zeros or ones as far as `precision`.
fn near_a_power(source: &mut Source, precision: usize) -> Exact {
    let gap = source.pick(&[1, 5, 5, precision / 2, precision.saturating_sub(3)]) + source.below(6);
    let bits = source.pick(&[60, precision + 70, precision + 70]) + source.below(10);
    let tail = Exact(IBig::from(source.natural(bits)) * source.pick(&[1, 1, -1]), -((gap + bits + 1) as i64));
    Exact::ONE.plus(&tail).scaled(source.below(4) as i64 - 1)
}

/// Calls `case` with two operands and a precision near one of these numbers of limbs.
pub fn at_edges(cases: usize, limbs: &[usize], case: impl Fn(&mut Source, Exact, Exact, usize)) {
    let mut source = Source::new(12);
    for _ in 0..Source::effort(cases) {
        let precision = 64 * source.pick(limbs) + source.below(12) - 8;
        let [a, b] = [(); 2].map(|()| near_a_power(&mut source, precision));
        case(&mut source, a, b, precision);
    }
}

pub fn natural(limbs: &[u64]) -> UBig {
    UBig::from_le_bytes(&limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<u8>>())
}

/// `significand * 2^exponent` on dashu-int.
#[derive(Clone, Debug)]
pub struct Exact(pub IBig, pub i64);

impl Exact {
    pub const ONE: Self = Self(IBig::ONE, 0);

    pub fn of(x: &Dyadic) -> Self {
        let (significand, exponent) = x.to_parts();
        Self(significand, exponent)
    }

    pub fn dyadic(&self) -> Dyadic {
        Dyadic::from_parts(self.0.clone(), self.1)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let low = self.1.min(other.1);
        Self((&self.0 << (self.1 - low) as usize) + (&other.0 << (other.1 - low) as usize), low)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&Self(-&other.0, other.1))
    }

    pub fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0, self.1 + other.1)
    }

    pub fn abs(&self) -> Self {
        Self((&self.0).unsigned_abs().into(), self.1)
    }

    pub fn scaled(&self, by: i64) -> Self {
        Self(self.0.clone(), self.1 + by)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        self.minus(other).0.cmp(&IBig::ZERO)
    }

    pub fn bit_length(&self) -> usize {
        (&self.0).unsigned_abs().bit_len() - self.0.trailing_zeros().unwrap_or(0)
    }

    /// A bound on the power of a positive number, with each product rounded to `bits` bits.
    pub fn power(&self, n: u32, bits: usize, upper: bool) -> Self {
        let round = |Self(significand, exponent)| {
            let excess = significand.bit_len().saturating_sub(bits);
            Self(
                if upper { -(-significand >> excess) } else { significand >> excess },
                exponent + excess as i64,
            )
        };
        (0..n.ilog2()).rev().fold(self.clone(), |power, bit| {
            let square = round(power.times(&power));
            if n >> bit & 1 == 1 { round(square.times(self)) } else { square }
        })
    }
}
