//! Shows that an expression in square roots of fractions is irrational, however many they are and however related.
//!
//! The Legendre symbol modulo a prime is multiplicative, and 1 on squares. So multiplying each root by its
//! radicand's symbol keeps every relation among them: it is an automorphism, and leaves a fraction as it is.

use alloc::vec::Vec;

use super::residue::{POWER_COST, residue};
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::tape::{Op, Tape};

/// Each moves an irrational value with a chance of a half or more.
const PRIMES: usize = 8;

/// Ends without failure only if the root, which must be defined, is irrational. `known` encloses each entry.
pub(crate) fn differs_with_other_signs(tape: &Tape, known: &[Enclosure], meter: &mut Meter) -> Metered<()> {
    let mut prime = Prime::after(1 << 31);
    for _ in 0..PRIMES {
        let gap = image(tape, known, prime, meter)? - known[tape.root() as usize];
        if !gap.is_unknown() && gap.excludes_zero() {
            return Ok(());
        }
        prime = Prime::after(prime.get());
    }
    Err(Failure::Undecided)
}

fn image(tape: &Tape, known: &[Enclosure], prime: Prime, meter: &mut Meter) -> Metered<Enclosure> {
    // Only entries without roots below them have residues.
    let (mut images, mut residues, mut has_roots) = (Vec::<Enclosure>::new(), Vec::new(), Vec::new());
    for (&op, &value) in tape.ops.iter().zip(known) {
        meter.charge(30)?;
        let is_above_roots = op.children().any(|child| has_roots[child as usize]);
        let (image, own_residue) = match op {
            Op::Root(a, 2) if !is_above_roots => {
                meter.charge(POWER_COST)?;
                match prime.power(residues[a as usize], prime.get() / 2) {
                    0 => return Ok(Enclosure::UNKNOWN),
                    symbol => (if symbol == 1 { value } else { -value }, None),
                }
            }
            Op::Root(..) | Op::InverseRoot(..) => return Err(Failure::Undecided),
            _ if !is_above_roots => match residue(tape, op, known, &residues, prime, meter)? {
                None => return Ok(Enclosure::UNKNOWN),
                residue => (value, residue),
            },
            Op::Abs(a) if known[a as usize].sign().ok_or(Failure::Undecided)?.is_lt() => {
                (-images[a as usize], None)
            }
            Op::Abs(a) => (images[a as usize], None),
            _ => (tape.enclose(op, &images), None),
        };
        images.push(image);
        residues.push(own_residue.unwrap_or(0));
        has_roots.push(own_residue.is_none());
    }
    images.pop().ok_or(Failure::Undecided)
}
