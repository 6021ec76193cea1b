//! Irreducible factors modulo a prime: first by degree, then by Cantor and Zassenhaus's method.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::repeat_n;

use dashu_int::IBig;

use crate::trusted::number::{Meter, Metered};
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::polynomial::residue::Ring;

/// Small primes nearly always divide the discriminant of a polynomial with many small factors.
pub(super) const LEAST_PRIME: u32 = 1 << 19;

const X: [u32; 2] = [0, 1];

/// A polynomial that keeps its degree and is square-free modulo a prime `p`.
pub(super) struct Local {
    prime: Prime,
    ring: Ring,
    /// The powers of `x^p`. Combined by the coefficients of `a` they give `a^p`.
    frobenius: Vec<Vec<u32>>,
    /// A degree, and the product of all irreducible factors that have it.
    parts: Vec<(usize, Vec<u32>)>,
}

impl Local {
    /// `None` if the prime divides the leading coefficient or the discriminant.
    pub(super) fn new(f: &[IBig], prime: Prime, meter: &mut Meter) -> Metered<Option<Self>> {
        let Some(ring) = Ring::square_free(f, prime, meter)? else { return Ok(None) };
        meter.write((ring.degree() as u64).pow(2))?;
        let (step, mut frobenius) = (ring.power(&X, prime.get(), meter)?, vec![vec![1]]);
        for i in 1..ring.degree() {
            frobenius.push(ring.product(&frobenius[i - 1], &step, meter)?);
        }
        // x^(p^d) - x is the product of the irreducible polynomials whose degree divides d.
        let (mut rest, mut power) = (Ring::new(prime, ring.modulus().to_vec())?, X.to_vec());
        let (mut parts, mut degree) = (Vec::new(), 1);
        while 2 * degree <= rest.degree() {
            power = ring.combination(&power, &frobenius, meter)?;
            let part = rest.gcd(ring.difference(&power, &X), meter)?;
            if part.len() > 1 {
                rest = Ring::new(prime, Ring::new(prime, part.clone())?.divide(rest.modulus(), meter)?.0)?;
                parts.push((degree, part));
            }
            degree += 1;
        }
        if rest.degree() > 0 {
            parts.push((rest.degree(), rest.modulus().to_vec()));
        }
        Ok(Some(Self { prime, ring, frobenius, parts }))
    }

    pub(super) fn prime(&self) -> Prime {
        self.prime
    }

    /// The degree of each irreducible factor.
    pub(super) fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| repeat_n(*degree, (part.len() - 1) / degree))
    }

    /// The monic irreducible factors.
    pub(super) fn factors(&self, meter: &mut Meter) -> Metered<Vec<Ring>> {
        let (p, mut state, mut factors) = (self.prime.get(), 1_u64, Vec::new());
        let mut random = || {
            state = state.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
            (state >> 32) as u32 % p
        };
        for (degree, part) in &self.parts {
            let mut pieces = vec![Ring::new(self.prime, part.clone())?];
            while pieces.len() * degree < part.len() - 1 {
                let trace =
                    self.trace((0..self.ring.degree()).map(|_| random()).collect(), *degree, meter)?;
                // Modulo each factor the trace is a constant, which is a square for about half of them.
                for piece in pieces.extract_if(.., |piece| piece.degree() > *degree).collect::<Vec<_>>() {
                    let symbol = piece.power(&piece.divide(&trace, meter)?.1, p / 2, meter)?;
                    let squares = Ring::new(self.prime, piece.gcd(piece.difference(&symbol, &[1]), meter)?)?;
                    let others = Ring::new(self.prime, squares.divide(piece.modulus(), meter)?.0)?;
                    pieces.extend([squares, others].into_iter().filter(|piece| piece.degree() > 0));
                }
            }
            factors.append(&mut pieces);
        }
        Ok(factors)
    }

    /// `a + a^p + ... + a^(p^(terms - 1))`.
    fn trace(&self, a: Vec<u32>, terms: usize, meter: &mut Meter) -> Metered<Vec<u32>> {
        let opposite = self.ring.difference(&[], &a);
        (1..terms).try_fold(a, |sum, _| {
            Ok(self.ring.difference(&self.ring.combination(&sum, &self.frobenius, meter)?, &opposite))
        })
    }
}
