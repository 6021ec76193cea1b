//! Shows that a value is irrational by finding two of its conjugates that differ modulo a prime.
//!
//! Its cost does not grow with the length of exact numbers, so it suits recurrences. It needs independent roots.
//!
//! Let `K` be the field of the roots so far, and suppose that each had its full degree. Choose for each a root
//! modulo `p`, where no degree, radicand or divisor is zero. By Hensel's lemma the choices lift to `p`-adic roots,
//! which embed `K` in the `p`-adic numbers. So a radicand whose residue is no `l`-th power is none in `K`. If that
//! holds for every prime `l` of its degree, the next root has its full degree too (Capelli; `K` is real, and an
//! even root's radicand positive). All embeddings agree on a fraction.

use alloc::vec;
use alloc::vec::Vec;
use core::mem::replace;

use dashu_base::ExtendedGcd;

use super::residue::{POWER_COST, residue};
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::tape::{Index, Op, Tape};

/// The most candidates for a root that are looked at, and the most values that are tried.
const MAX_CANDIDATES: u32 = 64;
const MAX_CHOICES: usize = 16;

/// Ends without failure only if the root, which must be defined, is irrational. `known` encloses each entry.
pub(crate) fn differs_modulo_primes(tape: &Tape, known: &[Enclosure], meter: &mut Meter) -> Metered<()> {
    let mut claims = Vec::new();
    for (index, &op) in (0..).zip(&tape.ops) {
        if let Op::Root(_, degree) = op {
            meter.charge(u64::from(degree.isqrt()) * 4)?;
            claims.extend(prime_factors(degree).into_iter().map(|power| Assertion {
                index,
                power,
                is_open: true,
            }));
        }
    }
    let mut search =
        Search { tape, known, residues: vec![0; tape.len()], claims, others: Vec::new(), differs: false };
    let mut attempt = 0;
    while !search.is_done() {
        // Powers and conjugates of degree l show only modulo p = 1 (mod l).
        let Search { claims, .. } = &search;
        meter.charge(POWER_COST + claims.len() as u64)?;
        let in_turn = || claims.get(attempt as usize / 64 % claims.len().max(1));
        let claim = claims.iter().find(|claim| claim.is_open).or_else(in_turn).ok_or(Failure::Undecided)?;
        let least = (1 << 30) / u64::from(claim.power);
        if let Some(prime) = Prime::new(1 + u64::from(claim.power) * (least + attempt % (2 * least + 1))) {
            search.run(prime, meter)?;
        }
        attempt += 1;
    }
    Ok(())
}

/// That the radicand of a root is no `power`-th power of a number made from earlier roots.
struct Assertion {
    index: Index,
    /// A prime factor of the degree.
    power: u32,
    is_open: bool,
}

struct Search<'a> {
    tape: &'a Tape,
    known: &'a [Enclosure],
    residues: Vec<u32>,
    /// In the order of the tape.
    claims: Vec<Assertion>,
    /// The values of roots that are still to be tried.
    others: Vec<(Index, u32)>,
    /// Whether two choices of all roots gave different values.
    differs: bool,
}

impl Search<'_> {
    fn is_done(&self) -> bool {
        self.differs && !self.claims.iter().any(|claim| claim.is_open)
    }

    /// Goes depth first through the choices of roots. On average a root has one value, so there are few.
    fn run(&mut self, prime: Prime, meter: &mut Meter) -> Metered<()> {
        let (mut first_value, mut index) = (None, 0);
        loop {
            while let Some(residue) = self.step(index, prime, meter)? {
                self.residues[index as usize] = residue;
                index += 1;
            }
            if index > self.tape.root() {
                let value = self.residues[self.tape.root() as usize];
                self.differs |= *first_value.get_or_insert(value) != value;
                if self.is_done() {
                    return Ok(());
                }
            }
            let Some((root, residue)) = self.others.pop() else { return Ok(()) };
            (self.residues[root as usize], index) = (residue, root + 1);
        }
    }

    /// `None` past the end of the tape, at a divisor or radicand of zero, and at a root, which adds to `others`.
    fn step(&mut self, index: Index, prime: Prime, meter: &mut Meter) -> Metered<Option<u32>> {
        match self.tape.ops.get(index as usize) {
            Some(&Op::Root(a, degree)) if self.residues[a as usize] != 0 => {
                meter.charge(4 * POWER_COST)?;
                self.find_roots(index, self.residues[a as usize], degree, prime);
                Ok(None)
            }
            Some(Op::Root(..)) | None => Ok(None),
            Some(&op) => residue(self.tape, op, self.known, &self.residues, prime, meter),
        }
    }

    fn find_roots(&mut self, index: Index, radicand: u32, degree: u32, prime: Prime) {
        let order = prime.get() - 1;
        let [from, to] = [index, index + 1].map(|end| self.claims.partition_point(|claim| claim.index < end));
        let is_power =
            |x: u32, power: u32| !order.is_multiple_of(power) || prime.power(x, order / power) == 1;
        let mut has_roots = !degree.is_multiple_of(prime.get());
        for claim in self.claims[from..to].iter_mut().filter(|claim| !is_power(radicand, claim.power)) {
            (claim.is_open, has_roots) = (false, false);
        }
        if !has_roots {
            return;
        }
        // The units are a cycle whose length is coprime to the degree, where a power gives the root, times a short
        // one that is searched. Each candidate is checked.
        let powers = || {
            self.claims[from..to].iter().map(|claim| claim.power).filter(|&power| order.is_multiple_of(power))
        };
        let mut cycle = order;
        for power in powers() {
            while cycle.is_multiple_of(power) {
                cycle /= power;
            }
        }
        let base = (2..100).find(|&base| powers().all(|power| !is_power(base, power))).unwrap_or(1);
        let first = prime.power(radicand, i64::from(degree.gcd_ext(cycle).1).rem_euclid(cycle.into()) as u32);
        let (step, count) = (prime.power(base, cycle), MAX_CANDIDATES.min(order / cycle));
        let candidates =
            (0..count).scan(first, |next, _| Some(replace(next, prime.multiply_add(*next, step, 0))));
        let roots = candidates.filter(|&root| prime.power(root, degree) == radicand);
        self.others.extend(roots.take(MAX_CHOICES).map(|root| (index, root)));
    }
}

fn prime_factors(mut n: u32) -> Vec<u32> {
    let mut factors = Vec::new();
    for candidate in 2..=n.isqrt() {
        if n.is_multiple_of(candidate) {
            factors.push(candidate);
            while n.is_multiple_of(candidate) {
                n /= candidate;
            }
        }
    }
    factors.extend((n > 1).then_some(n));
    factors
}
