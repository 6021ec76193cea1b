//! Rational roots without factoring: roots modulo a prime are lifted by Newton's iteration (Loos 1983).
//!
//! A root `a / b` in lowest terms has `b` dividing the leading coefficient and `a` the constant one. So it is
//! also a root modulo every prime that does not divide the leading coefficient, and if it is simple there, it
//! is the only lift of that root.

use alloc::vec::Vec;
use core::mem;

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Watch;
use super::integer::{derivative, exact_quotient, least_remainder, root_exponent_bound};
use super::modular::Prime;
use crate::error::Error;
use crate::guess::remainders::short_fraction;

/// Extra bits of modulus, so that a lift that is no rational root is nearly always too large to be one.
const SPARE_BITS: usize = 24;

/// Guessing a short fraction takes quadratic time, about 10 ms at this length of modulus.
const MAX_GUESS_BITS: usize = 1 << 15;

/// From this length of modulus on, a step of lifting costs more than trying a dozen other primes.
const SIEVE_BITS: usize = 1 << 10;

/// Returns every rational root of a primitive, square-free `f` with `f(0) != 0`, and leaves the cofactor.
pub(super) fn divide_out_roots(f: &mut Vec<IBig>, watch: Watch) -> Result<Vec<RBig>, Error> {
    let mut roots = Vec::new();
    let mut floor = 0;
    // Only the finitely many primes that divide the discriminant can have a repeated root.
    let mut missed_some = true;
    while missed_some && f.len() > 2 {
        let prime = Prime::after(floor);
        floor = prime.get() + (prime.get() / 4).min(1000);
        if prime.residue(&f[f.len() - 1]) == 0 {
            continue;
        }
        let (residues, slopes) = (prime.residues(f), prime.residues(&derivative(f)));
        let mut lifts = Vec::new();
        missed_some = false;
        for x in 0..prime.get() {
            watch.check()?;
            if prime.evaluate(&residues, x) == 0 {
                match prime.evaluate(&slopes, x) {
                    0 => missed_some = true,
                    slope => lifts.push(Lift { root: x.into(), inverse_slope: prime.inverse(slope).into() }),
                }
            }
        }
        divide_out_lifts(f, lifts, prime, &mut roots, watch)?;
    }
    if let [constant, lead] = f.as_mut_slice() {
        roots.push(fraction(-mem::replace(constant, IBig::ONE), mem::take(lead), watch)?);
        f.pop();
    }
    Ok(roots)
}

/// Moves the rational roots among `lifts` from `f` to `roots`.
fn divide_out_lifts(
    f: &mut Vec<IBig>,
    mut lifts: Vec<Lift>,
    prime: Prime,
    roots: &mut Vec<RBig>,
    watch: Watch,
) -> Result<(), Error> {
    let original = f.clone();
    let mut modulus = IBig::from(prime.get());
    while !lifts.is_empty() && f.len() > 2 {
        modulus = modulus.sqr().into();
        if modulus.bit_len() > SIEVE_BITS && has_no_root_modulo_a_small_prime(f, watch)? {
            break;
        }
        watch.allow_bits(lifts.len() as u64 * modulus.bit_len() as u64)?;
        let reduced: Vec<IBig> = original.iter().map(|a| a % &modulus).collect();
        // For a rational root x, lead * x is an integer of at most this many bits.
        let bits = f[f.len() - 1].bit_len() + root_exponent_bound(f).min(f[0].bit_len());
        let conclusive = modulus.bit_len() > bits + SPARE_BITS;
        for mut lift in mem::take(&mut lifts) {
            lift.improve(&reduced, &modulus, watch)?;
            let lead = &f[f.len() - 1];
            let candidate = if conclusive {
                let numerator = least_remainder(lead * &lift.root, &modulus);
                (numerator.bit_len() <= bits).then(|| fraction(numerator, lead.clone(), watch))
            } else if modulus.bit_len() <= MAX_GUESS_BITS.min(bits / 2) {
                // Many roots with short denominators make a long leading coefficient: do not wait for it.
                let (numerator, denominator) = short_fraction(&lift.root, &modulus);
                // If the guess were another root, this lift's own would be lost.
                let is_own = || (&denominator * &lift.root - &numerator).is_multiple_of(&modulus);
                (lead.is_multiple_of(&denominator) && is_own())
                    .then(|| fraction(numerator, denominator, watch))
            } else {
                None
            };
            if let Some(root) = candidate.transpose()?
                && let Some(cofactor) = without_root(f, &root, watch)?
            {
                *f = cofactor;
                roots.push(root);
            } else if !conclusive {
                lifts.push(lift);
            }
        }
    }
    Ok(())
}

fn fraction(numerator: IBig, denominator: IBig, watch: Watch) -> Result<RBig, Error> {
    watch.allow_gcd(&numerator, &denominator)?;
    Ok(RBig::from_parts_signed(numerator, denominator))
}

/// True proves that there is no rational root. A random polynomial has no root modulo about one prime in three.
fn has_no_root_modulo_a_small_prime(f: &[IBig], watch: Watch) -> Result<bool, Error> {
    let mut prime = Prime::after(0);
    for _ in 0..12 {
        watch.check()?;
        prime = Prime::after(prime.get());
        let residues = prime.residues(f);
        if residues[f.len() - 1] != 0 && (0..prime.get()).all(|x| prime.evaluate(&residues, x) != 0) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The cofactor of a root, or `None` if it is not one.
fn without_root(f: &[IBig], root: &RBig, watch: Watch) -> Result<Option<Vec<IBig>>, Error> {
    if root.is_zero() || !f[0].is_multiple_of(root.numerator()) {
        return Ok(None);
    }
    exact_quotient(f, &[-root.numerator(), root.denominator().clone().into()], watch)
}

/// A simple root modulo a power of a prime, and the inverse of the derivative there.
struct Lift {
    root: IBig,
    inverse_slope: IBig,
}

impl Lift {
    /// One Newton step for each field: right modulo `m` before, they are right modulo `modulus = m^2` after.
    fn improve(&mut self, f: &[IBig], modulus: &IBig, watch: Watch) -> Result<(), Error> {
        let value = evaluate(f, &self.root, modulus, watch)?;
        self.root = (&self.root - value * &self.inverse_slope) % modulus;
        let slope = evaluate(&derivative(f), &self.root, modulus, watch)?;
        self.inverse_slope = &self.inverse_slope * (2 - slope * &self.inverse_slope % modulus) % modulus;
        Ok(())
    }
}

fn evaluate(f: &[IBig], x: &IBig, modulus: &IBig, watch: Watch) -> Result<IBig, Error> {
    f.iter().rev().try_fold(IBig::ZERO, |value, a| watch.check().map(|()| (value * x + a) % modulus))
}
