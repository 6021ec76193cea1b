//! The operations other than roots, modulo an odd prime.

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

/// Rough nanoseconds for a power modulo the prime.
pub(super) const POWER_COST: u64 = 250;

/// `None` if a divisor's residue is zero. The enclosures give the signs for absolute values.
pub(super) fn residue(
    tape: &Tape,
    op: Op,
    known: &[Enclosure],
    residues: &[u32],
    prime: Prime,
    meter: &mut Meter,
) -> Metered<Option<u32>> {
    let (of, minus_one) = (|index: Index| residues[index as usize], prime.get() - 1);
    meter.charge(if matches!(op, Op::Div(..)) { POWER_COST } else { 10 })?;
    Ok(Some(match op {
        Op::Double(x) => of_binary(&Dyadic::from_f64(x), prime, meter)?,
        Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
            Leaf::Exact(value) => of_binary(value, prime, meter)?,
            _ => return Err(Failure::Undecided),
        },
        Op::Abs(a) if known[a as usize].sign().ok_or(Failure::Undecided)?.is_ge() => of(a),
        Op::Neg(a) | Op::Abs(a) => prime.multiply_add(of(a), minus_one, 0),
        Op::Add(a, b) => prime.multiply_add(of(b), 1, of(a)),
        Op::Sub(a, b) => prime.multiply_add(of(b), minus_one, of(a)),
        Op::Mul(a, b) => prime.multiply_add(of(a), of(b), 0),
        Op::Div(_, b) if of(b) == 0 => return Ok(None),
        Op::Div(a, b) => prime.multiply_add(of(a), prime.inverse(of(b)), 0),
        Op::Root(..) | Op::InverseRoot(..) => return Err(Failure::Undecided),
    }))
}

fn of_binary(x: &Dyadic, prime: Prime, meter: &mut Meter) -> Metered<u32> {
    meter.charge(POWER_COST / 2 + x.bit_length() / 16)?;
    let (odd, exponent) = x.to_parts();
    let base = if exponent < 0 { prime.get().div_ceil(2) } else { 2 };
    let twos = prime.power(base, (exponent.unsigned_abs() % u64::from(prime.get() - 1)) as u32);
    Ok(prime.multiply_add(prime.residue(&odd), twos, 0))
}
