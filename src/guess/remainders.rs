//! Integers and fractions, from their remainders.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use dashu_base::{BitTest, DivRem};
use dashu_int::IBig;

use crate::trusted::polynomial::modular::Prime;

/// Integers known modulo a growing product of primes, each as its remainder of least magnitude.
pub(crate) struct Remainders {
    pub(crate) values: Vec<IBig>,
    modulus: IBig,
}

impl Remainders {
    pub(crate) fn new(count: usize) -> Self {
        Self { values: vec![IBig::ZERO; count], modulus: IBig::ONE }
    }

    /// Makes the values congruent to `scale * image` modulo one more prime. Returns whether any changed.
    pub(crate) fn absorb(&mut self, image: &[u32], scale: u32, prime: Prime) -> bool {
        let p = prime.get();
        let inverse = prime.inverse(prime.residue(&self.modulus));
        let mut changed = false;
        for (value, &residue) in self.values.iter_mut().zip(image) {
            let gap = prime.multiply_add(residue, scale, p - prime.residue(value));
            let digit = prime.multiply_add(gap, inverse, 0);
            *value += &self.modulus * (i64::from(digit) - if digit > p / 2 { i64::from(p) } else { 0 });
            changed |= digit != 0;
        }
        self.modulus *= p;
        changed
    }
}

/// `(a, b)` with `a = b * x` modulo `modulus` and `b != 0`, both of about half its length: Euclid, stopped midway.
pub(crate) fn short_fraction(x: &IBig, modulus: &IBig) -> (IBig, IBig) {
    let (mut previous, mut current) = ((modulus.clone(), IBig::ZERO), (x.clone(), IBig::ONE));
    while 2 * current.0.bit_len() >= modulus.bit_len() {
        let (quotient, rest) = previous.0.div_rem(&current.0);
        let next = (rest, previous.1 - quotient * &current.1);
        previous = mem::replace(&mut current, next);
    }
    current
}
