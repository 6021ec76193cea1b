//! The primes below 256: trial division by them, and residues modulo them.

use dashu_base::Gcd;
use dashu_int::UBig;

use super::integers::{remove, words};
use crate::trusted::number::{Meter, Metered};
use crate::trusted::prove::Parts;

pub(super) const PRIMES: [u8; 54] = {
    let (mut primes, mut count, mut candidate) = ([0; 54], 0, 1u8);
    while count < primes.len() {
        candidate += 1;
        let mut tried = 0;
        while tried < count && !candidate.is_multiple_of(primes[tried]) {
            tried += 1;
        }
        if tried == count {
            primes[count] = candidate;
            count += 1;
        }
    }
    primes
};

/// For each prime, a bit for each residue that is a square.
static SQUARES: [[u64; 4]; PRIMES.len()] = {
    let (mut squares, mut step) = ([[0; 4]; PRIMES.len()], 0);
    while step < 128 * PRIMES.len() {
        let (place, root) = (step / 128, step % 128);
        let square = root * root % PRIMES[place] as usize;
        squares[place][square / 64] |= 1 << (square % 64);
        step += 1;
    }
    squares
};

fn residues(integer: &UBig, meter: &mut Meter) -> Metered<[u8; PRIMES.len()]> {
    meter.charge(300 + 20 * words(integer))?;
    let mut residues = [0; PRIMES.len()];
    for (residues, primes) in residues.chunks_mut(8).zip(PRIMES.chunks(8)) {
        let remainder = integer % primes.iter().map(|&prime| u64::from(prime)).product::<u64>();
        for (residue, &prime) in residues.iter_mut().zip(primes) {
            *residue = (remainder % u64::from(prime)) as u8;
        }
    }
    Ok(residues)
}

/// Divides the primes out of a positive integer. A prime's element is its place among them.
pub(super) fn divide_out(integer: &mut UBig, meter: &mut Meter) -> Metered<Parts> {
    let mut parts = Parts::new();
    if !integer.is_one() {
        for ((element, residue), prime) in (0..).zip(residues(integer, meter)?).zip(PRIMES) {
            if residue == 0 {
                parts.push((element, remove(integer, &prime.into(), meter)?));
            }
        }
    }
    Ok(parts)
}

/// A bit for each prime modulo which the integer is not a square. No prime divides the integer, so integers
/// whose product is a square get the same bits, and others hardly ever do.
pub(super) fn square_class(integer: &UBig, meter: &mut Meter) -> Metered<u64> {
    Ok(residues(integer, meter)?.into_iter().zip(&SQUARES).fold(0, |class, (residue, squares)| {
        class << 1 | !squares[usize::from(residue / 64)] >> (residue % 64) & 1
    }))
}

/// The same for integers that no prime divides, and whose quotient is a power of a fraction with this exponent.
pub(super) fn power_class(integer: &UBig, exponent: u32, meter: &mut Meter) -> Metered<u64> {
    if exponent.is_multiple_of(2) {
        return square_class(integer, meter);
    }
    meter.charge(2000)?;
    Ok(residues(integer, meter)?.into_iter().zip(PRIMES).fold(0, |class, (residue, prime)| {
        let (residue, prime) = (u32::from(residue), u32::from(prime));
        let times = (prime - 1) / exponent.gcd(prime - 1);
        let step = |x: u32, bit: u32| x * x * if times >> bit & 1 == 1 { residue } else { 1 } % prime;
        class.wrapping_mul(257).wrapping_add((0..u8::BITS).rev().fold(1, step).into())
    }))
}
