//! Polynomials modulo both a prime and one monic polynomial. Results have no leading zeros.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;

use super::Watch;
use super::integer::{derivative, size};
use super::modular::Prime;
use crate::trusted::number::{Failure, Meter, Metered};

/// With primes below this, and degrees too, a sum of products fits in 64 bits before it is reduced.
const MAX_PRIME: u32 = 1 << 21;

pub(crate) struct Ring {
    prime: Prime,
    modulus: Vec<u32>,
}

impl Ring {
    /// The leading residue of `modulus` is not zero.
    pub(crate) fn new(prime: Prime, mut modulus: Vec<u32>) -> Metered<Self> {
        if prime.get() >= MAX_PRIME || modulus.len() >= MAX_PRIME as usize {
            return Err(Failure::TooCostly);
        }
        let inverse = prime.inverse(modulus[modulus.len() - 1]);
        modulus.iter_mut().for_each(|a| *a = prime.multiply_add(*a, inverse, 0));
        Ok(Self { prime, modulus })
    }

    /// `None` if the prime divides the degree, the leading coefficient or the discriminant of `f`.
    pub(crate) fn square_free(f: &[IBig], prime: Prime, meter: &mut Meter) -> Metered<Option<Self>> {
        meter.charge(size(f) / 4 + 200 * f.len() as u64)?;
        let slopes = prime.residues(&derivative(f));
        if slopes.last() == Some(&0) {
            return Ok(None);
        }
        let ring = Self::new(prime, prime.residues(f))?;
        Ok((ring.gcd(slopes, meter)?.len() == 1).then_some(ring))
    }

    pub(crate) fn modulus(&self) -> &[u32] {
        &self.modulus
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The quotient and the remainder of `a` by the modulus.
    pub(crate) fn divide(&self, a: &[u32], meter: &mut Meter) -> Metered<(Vec<u32>, Vec<u32>)> {
        self.divide_sums(a.iter().map(|&a| a.into()).collect(), meter)
    }

    fn divide_sums(&self, mut sums: Vec<u64>, meter: &mut Meter) -> Metered<(Vec<u32>, Vec<u32>)> {
        let (p, degree) = (u64::from(self.prime.get()), self.degree());
        let mut quotient = vec![0; sums.len().saturating_sub(degree)];
        meter.charge(100 + (quotient.len() as u64 + 10) * (degree as u64 + 10) / 2)?;
        for (i, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = (sums[i + degree] % p) as u32;
            add_multiple(&mut sums[i..i + degree], self.prime.get() - *digit, &self.modulus);
        }
        sums.truncate(degree);
        Ok((quotient, self.reduced(&sums)))
    }

    fn reduced(&self, sums: &[u64]) -> Vec<u32> {
        let mut residues: Vec<u32> =
            sums.iter().map(|sum| (sum % u64::from(self.prime.get())) as u32).collect();
        while residues.pop_if(|a| *a == 0).is_some() {}
        residues
    }

    pub(crate) fn product(&self, a: &[u32], b: &[u32], meter: &mut Meter) -> Metered<Vec<u32>> {
        meter.charge(a.len() as u64 * b.len() as u64 / 2)?;
        let mut sums = vec![0; a.len() + b.len()];
        for (i, &factor) in a.iter().enumerate() {
            add_multiple(&mut sums[i..], factor, b);
        }
        Ok(self.divide_sums(sums, meter)?.1)
    }

    pub(crate) fn power(&self, base: &[u32], exponent: u32, meter: &mut Meter) -> Metered<Vec<u32>> {
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(vec![1], |x, bit| {
            let square = self.product(&x, &x, meter)?;
            if exponent >> bit & 1 == 1 { self.product(&square, base, meter) } else { Ok(square) }
        })
    }

    /// The sum of `factors[i] * terms[i]`, for terms that are reduced.
    pub(crate) fn combination(
        &self,
        factors: &[u32],
        terms: &[Vec<u32>],
        meter: &mut Meter,
    ) -> Metered<Vec<u32>> {
        meter.charge((factors.len() as u64 + 10) * self.degree() as u64 / 2)?;
        let mut sums = vec![0; self.degree()];
        factors.iter().zip(terms).for_each(|(&factor, term)| add_multiple(&mut sums, factor, term));
        Ok(self.reduced(&sums))
    }

    pub(crate) fn difference(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        let mut sums: Vec<u64> = a.iter().map(|&a| a.into()).collect();
        sums.resize(a.len().max(b.len()), 0);
        add_multiple(&mut sums, self.prime.get() - 1, b);
        self.reduced(&sums)
    }

    /// The monic greatest common divisor of `a` and the modulus.
    pub(crate) fn gcd(&self, a: Vec<u32>, meter: &mut Meter) -> Metered<Vec<u32>> {
        meter.charge((a.len() as u64 + 1) * (4 * self.degree() as u64 + 200))?;
        self.prime.gcd(self.modulus.clone(), a, Watch::UNSTOPPABLE).or(Err(Failure::TooCostly))
    }

    /// One over a reduced `a` that is coprime to the modulus, by Euclid's algorithm.
    pub(crate) fn inverse(&self, a: Vec<u32>, meter: &mut Meter) -> Metered<Vec<u32>> {
        // In both pairs, the first is the second times `a`.
        let (mut previous, mut current) = ((self.modulus.clone(), Vec::new()), (a, vec![1]));
        loop {
            let scale = self.prime.inverse(*current.0.last().expect("the two are coprime"));
            let (divisor, factor) =
                (Self::new(self.prime, current.0)?, self.product(&[scale], &current.1, meter)?);
            if divisor.degree() == 0 {
                return Ok(factor);
            }
            let (quotient, rest) = divisor.divide(&previous.0, meter)?;
            current = (rest, self.difference(&previous.1, &self.product(&quotient, &factor, meter)?));
            previous = (divisor.modulus, factor);
        }
    }
}

#[inline]
fn add_multiple(sums: &mut [u64], factor: u32, terms: &[u32]) {
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum = sum.wrapping_add(u64::from(factor).wrapping_mul(term.into()));
    }
}
