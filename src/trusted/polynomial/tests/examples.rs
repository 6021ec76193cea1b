//! Polynomials whose roots are known, and random ones.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;

use crate::trusted::polynomial::integer::difference;

/// A seeded linear congruential generator.
pub(super) struct Random(pub(super) u64);

impl Random {
    pub(super) fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    pub(super) fn positive(&mut self, most_bits: usize) -> IBig {
        (0..self.below(most_bits)).fold(IBig::ONE, |x, _| 2 * x + self.below(2))
    }

    pub(super) fn non_zero(&mut self, most_bits: usize) -> IBig {
        self.positive(most_bits) * [1, -1][self.below(2)]
    }
}

pub(crate) fn polynomial(coefficients: &[i64]) -> Vec<IBig> {
    coefficients.iter().map(|&a| a.into()).collect()
}

pub(crate) fn product(f: &[IBig], g: &[IBig]) -> Vec<IBig> {
    let mut result = vec![IBig::ZERO; f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        for (j, b) in g.iter().enumerate() {
            result[i + j] += a * b;
        }
    }
    result
}

pub(super) fn power(f: &[IBig], exponent: usize) -> Vec<IBig> {
    (0..exponent).fold(vec![IBig::ONE], |result, _| product(&result, f))
}

pub(super) fn monomial(coefficient: IBig, degree: usize) -> Vec<IBig> {
    [vec![IBig::ZERO; degree], vec![coefficient]].concat()
}

pub(super) fn wilkinson(degree: i64) -> Vec<IBig> {
    (1..=degree).fold(vec![IBig::ONE], |f, k| product(&f, &polynomial(&[-k, 1])))
}

pub(super) fn chebyshev(degree: usize) -> Vec<IBig> {
    let (mut previous, mut current) = (polynomial(&[1]), polynomial(&[0, 1]));
    for _ in 1..degree {
        (current, previous) = (difference(product(&current, &polynomial(&[0, 2])), &previous), current);
    }
    current
}

/// `x^degree - factor * (a x - 1)^2`.
pub(super) fn mignotte(degree: usize, factor: i64, a: IBig) -> Vec<IBig> {
    let square = power(&[IBig::NEG_ONE, a], 2);
    difference(monomial(IBig::ONE, degree), &product(&square, &polynomial(&[factor])))
}
