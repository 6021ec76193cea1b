//! Shows that a value is irrational by finding two of its conjugates that differ modulo a prime.
//!
//! Its cost does not grow with the length of exact numbers, so it suits recurrences. It needs independent roots.
//!
//! Let `K` be the field of the roots so far, and suppose that each had its full degree. Choose for each a root
//! modulo `p`, where no degree, radicand or divisor is zero. By Hensel's lemma the choices lift to `p`-adic roots,
//! which embed `K` in the `p`-adic numbers. So a radicand whose residue is no `l`-th power is none in `K`. If that
//! holds for every prime `l` of its degree, the next root has its full degree too (Capelli; `K` is real, and an
//! even root's radicand positive). All embeddings agree on a fraction.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use dashu_int::modular::Reduced;

use super::residue::PrimeField;
use crate::guess::modular_roots::modular_roots;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Meter, Metered};
use crate::trusted::polynomial::prime_divisors;
use crate::trusted::tape::{Index, Op, Tape};

type RootGuess = for<'f> fn(&Reduced<'f>, u32, &'f PrimeField) -> Vec<Reduced<'f>>;

/// What the primes so far have shown of a tape whose root is defined.
pub(crate) struct Conjugates<'a> {
    tape: &'a Tape,
    known: &'a [Enclosure],
    /// A root, and a prime `l` of its degree, while its radicand may be an `l`-th power of earlier numbers.
    doubts: BTreeSet<(Index, u32)>,
    /// Whether two choices of all roots gave different values.
    differ: bool,
    /// Tests put a liar here.
    pub(in crate::trusted::prove) guess_roots: RootGuess,
}

impl<'a> Conjugates<'a> {
    /// `known` encloses each entry.
    pub(crate) fn new(tape: &'a Tape, known: &'a [Enclosure], meter: &mut Meter) -> Metered<Self> {
        let mut doubts = BTreeSet::new();
        for (index, &op) in (0..).zip(&tape.ops) {
            if let Op::Root(_, degree) = op {
                meter.charge(50 + u64::from(degree.isqrt()) * 4)?;
                doubts.extend(prime_divisors(degree).into_iter().map(|power| (index, power)));
            }
        }
        Ok(Self { tape, known, doubts, differ: false, guess_roots: modular_roots })
    }

    pub(crate) fn are_proved_to_differ(&self) -> bool {
        self.differ && self.doubts.is_empty()
    }

    pub(crate) fn doubts(&self) -> &BTreeSet<(Index, u32)> {
        &self.doubts
    }

    /// Goes depth first along up to `paths` choices of roots. Returns the most entries that one got through.
    pub(crate) fn explore(&mut self, field: &PrimeField, paths: usize, meter: &mut Meter) -> Metered<Index> {
        let (mut residues, mut others, mut first_value, mut furthest) = (Vec::new(), Vec::new(), None, 0);
        for _ in 0..paths {
            while let Some(&op) = self.tape.ops.get(residues.len()) {
                let residue = if let Op::Root(a, degree) = op {
                    let index = residues.len();
                    let mut roots =
                        self.roots(index as Index, &residues[a as usize], degree, field, meter)?;
                    let first = roots.pop();
                    others.extend(roots.into_iter().map(|root| (index, root)));
                    first
                } else {
                    field.residue((self.tape, self.known), op, &residues, meter)?
                };
                let Some(residue) = residue else { break };
                residues.push(residue);
            }
            furthest = furthest.max(residues.len() as Index);
            if let Some(value) = residues.get(self.tape.root() as usize) {
                self.differ |= first_value.get_or_insert_with(|| value.clone()) != value;
            }
            let Some((index, root)) = others.pop().filter(|_| !self.are_proved_to_differ()) else { break };
            residues.truncate(index);
            residues.push(root);
        }
        Ok(furthest)
    }

    /// Some simple roots of a radicand's residue. Where there are none, a doubt may go.
    fn roots<'f>(
        &mut self,
        index: Index,
        radicand: &Reduced<'f>,
        degree: u32,
        field: &'f PrimeField,
        meter: &mut Meter,
    ) -> Metered<Vec<Reduced<'f>>> {
        field.charge_powers(4, meter)?;
        // The degree is factored by trial division, here and for the guess.
        meter.charge(u64::from(degree.isqrt()) * 8)?;
        if radicand.is_zero() || field.of(degree).is_zero() {
            return Ok(Vec::new());
        }
        let mut powers = prime_divisors(degree);
        powers.retain(|&power| !field.is_power(radicand, power));
        for &power in &powers {
            self.doubts.remove(&(index, power));
        }
        let mut roots =
            if powers.is_empty() { (self.guess_roots)(radicand, degree, field) } else { Vec::new() };
        roots.retain(|root| root.pow(&degree.into()) == *radicand);
        Ok(roots)
    }
}
