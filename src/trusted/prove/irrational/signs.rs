//! Shows that an expression in square roots of fractions is irrational, however many they are and however related.
//!
//! The Legendre symbol modulo a prime is multiplicative, and 1 on squares. So multiplying each root by its
//! radicand's symbol keeps every relation among them: it is an automorphism, and leaves a fraction as it is.

use alloc::vec::Vec;

use dashu_int::modular::Reduced;

use super::residue::PrimeField;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::tape::{Op, Tape};

/// True only if the root, which must be defined, is irrational. `known` encloses each entry.
pub(crate) fn differs_with_other_signs(
    tape: &Tape,
    known: &[Enclosure],
    field: &PrimeField,
    meter: &mut Meter,
) -> Metered<bool> {
    // Only entries without roots below them have residues.
    let (mut images, mut residues, mut has_roots) =
        (Vec::<Enclosure>::new(), Vec::<Reduced>::new(), Vec::new());
    for (&op, &value) in tape.ops.iter().zip(known) {
        meter.charge(30)?;
        let is_above_roots = op.children().any(|child| has_roots[child as usize]);
        let (image, own_residue) = match op {
            Op::Root(a, 2) if !is_above_roots => {
                field.charge_powers(1, meter)?;
                let radicand = &residues[a as usize];
                if radicand.is_zero() {
                    return Ok(false);
                }
                (if field.is_power(radicand, 2) { value } else { -value }, None)
            }
            Op::Root(..) | Op::InverseRoot(..) => return Err(Failure::Undecided),
            _ if !is_above_roots => match field.residue((tape, known), op, &residues, meter)? {
                None => return Ok(false),
                residue => (value, residue),
            },
            Op::Abs(a) if known[a as usize].sign().ok_or(Failure::Undecided)?.is_lt() => {
                (-images[a as usize], None)
            }
            Op::Abs(a) => (images[a as usize], None),
            _ => (tape.enclose(op, &images), None),
        };
        images.push(image);
        has_roots.push(own_residue.is_none());
        residues.push(own_residue.unwrap_or_else(|| field.of(0)));
    }
    let gap = images[tape.root() as usize] - known[tape.root() as usize];
    Ok(!gap.is_unknown() && gap.excludes_zero())
}
