//! Polynomials modulo a prime below `2^32`.

use alloc::vec::Vec;
use core::mem;

use dashu_base::Sign;
use dashu_int::IBig;

use super::Watch;
use crate::error::Error;

/// A prime, and arithmetic on the residues `0..prime`.
#[derive(Clone, Copy)]
pub(crate) struct Prime(u32);

impl Prime {
    /// `n`, if it is a prime from 62 to `2^32`.
    pub(crate) fn new(n: u64) -> Option<Self> {
        u32::try_from(n).ok().map(Self).filter(|p| p.0 > 61 && p.is_prime())
    }

    /// The first prime above both `n` and 61.
    pub(crate) fn after(n: u32) -> Self {
        (n.max(61) + 1..=u32::MAX).map(Self).find(|p| p.is_prime()).expect("a search ends long before 2^32")
    }

    /// Miller and Rabin's test. With these three bases it is exact from 62 to `2^32` (Jaeschke 1993).
    fn is_prime(self) -> bool {
        let minus_one = self.0 - 1;
        let twos = minus_one.trailing_zeros();
        let passes = |base| {
            let start = self.power(base, minus_one >> twos);
            let squares = core::iter::successors(Some(start), |&x| Some(self.multiply_add(x, x, 0)));
            start == 1 || squares.take(twos as usize).any(|x| x == minus_one)
        };
        [2, 7, 61].into_iter().all(passes)
    }

    pub(crate) fn get(self) -> u32 {
        self.0
    }

    /// `a * b + c`, which is below `2^64`.
    pub(crate) fn multiply_add(self, a: u32, b: u32, c: u32) -> u32 {
        ((u64::from(a) * u64::from(b) + u64::from(c)) % u64::from(self.0)) as u32
    }

    pub(crate) fn power(self, base: u32, exponent: u32) -> u32 {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1, |x, bit| {
            let square = self.multiply_add(x, x, 0);
            if exponent >> bit & 1 == 1 { self.multiply_add(square, base, 0) } else { square }
        })
    }

    /// `1 / a` for a non-zero residue, by Fermat's little theorem.
    pub(crate) fn inverse(self, a: u32) -> u32 {
        self.power(a, self.0 - 2)
    }

    pub(crate) fn residue(self, a: &IBig) -> u32 {
        let (sign, magnitude) = (a % IBig::from(self.0)).into_parts();
        let rest = u32::try_from(magnitude).expect("a remainder is below its divisor");
        if sign == Sign::Negative { self.0 - rest } else { rest }
    }

    pub(crate) fn residues(self, f: &[IBig]) -> Vec<u32> {
        f.iter().map(|a| self.residue(a)).collect()
    }

    pub(crate) fn evaluate(self, f: &[u32], x: u32) -> u32 {
        f.iter().rev().fold(0, |value, &a| self.multiply_add(value, x, a))
    }

    /// The monic greatest common divisor of two polynomials with non-zero leading residues.
    pub(crate) fn gcd(self, mut f: Vec<u32>, mut g: Vec<u32>, watch: Watch) -> Result<Vec<u32>, Error> {
        while let Some(&lead) = g.last() {
            let inverse = self.inverse(lead);
            g.iter_mut().for_each(|b| *b = self.multiply_add(*b, inverse, 0));
            while f.len() >= g.len() {
                watch.check()?;
                let (offset, factor) = (f.len() - g.len(), self.0 - f[f.len() - 1]);
                for (a, &b) in f[offset..].iter_mut().zip(&g) {
                    *a = self.multiply_add(factor, b, *a);
                }
                while f.pop_if(|a| *a == 0).is_some() {}
            }
            mem::swap(&mut f, &mut g);
        }
        Ok(f)
    }
}

#[cfg(test)]
mod tests {
    use super::Prime;

    #[test]
    fn primes_agree_with_trial_division() {
        let is_prime = |n: u32| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
        // The long ones pass if a base is left out, or is off by one.
        for n in (0..200).chain([79_381, 916_327, 1_590_751, 9_863_461, 134_767_153]) {
            assert_eq!(Prime::new(n.into()).is_some(), n > 61 && is_prime(n), "{n}");
        }
        // 3215031751 is the first composite that passes for the bases 2, 3, 5 and 7.
        for n in (61..5000).chain((1 << 31)..(1 << 31) + 100).chain([3_215_031_750]) {
            assert_eq!(Some(Prime::after(n).get()), (n + 1..).find(|&p| is_prime(p)));
        }
    }
}
