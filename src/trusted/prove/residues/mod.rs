//! Zeros among cosines whose terms are too many to write out, as in a product of a thousand sines.
//!
//! Such a value lies in the field of an `n`-th root of unity, and by [`Sizes`] it is `2^v U / L`. A prime `p = 1 (mod n)`
//! is the product of one ideal for each primitive `n`-th root modulo `p`. So if the value vanishes at all those roots,
//! `p` divides `U`. Once the primes multiply to more than any conjugate of `U`, the quotient is an algebraic integer
//! with a norm below 1, and that is zero.

pub(super) mod formula;
mod lanes;

use super::excerpt::{ENTRY_COST, Excerpt};
use super::facts::Facts;
use super::proof::Proof;
use super::prover::{Prover, Standing};
use super::sizes::Sizes;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::tape::{Index, Op};
use formula::{Formula, Residue};

/// Each prime is above 2 to this power, and below twice that.
const PRIME_BITS: u32 = 30;

pub(crate) struct Residues;

impl Prover for Residues {
    fn new(_: &Facts) -> Self {
        Self
    }

    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
        let (mut meter, mut standing, uses) = (Meter::new(keep_going), Standing::default(), facts.uses());
        meter.allow(budget);
        for index in (0..=facts.tape.root()).filter(|&index| uses[index as usize] > 0) {
            if !cancels(facts, index) {
                continue;
            }
            let excerpt = Excerpt::new(facts, [index].into_iter());
            if meter.charge(ENTRY_COST * excerpt.tape.len() as u64).is_err() {
                return Standing { ran_short: true, ..standing };
            }
            match prove(&excerpt, budget, &mut meter) {
                Ok(()) => facts.found_zero(index, Proof::Polynomial),
                Err(failure) => standing.ran_short |= failure == Failure::TooCostly,
            }
        }
        standing
    }
}

/// Whether the entry is defined, and may be zero although its operands are not.
fn cancels(facts: &Facts, index: Index) -> bool {
    facts.enclosure(index).contains_zero()
        && matches!(facts.op(index), Op::Add(..) | Op::Sub(..))
        && facts.op(index).children().all(|child| facts.enclosure(child).excludes_zero())
}

/// Ends without failure only if the root is zero. It does not begin what it could not finish.
fn prove(excerpt: &Excerpt, budget: u64, meter: &mut Meter) -> Metered<()> {
    let formula = Formula::new(excerpt)?;
    let sizes = Sizes::of_root(&excerpt.tape).ok_or(Failure::Undecided)?;
    let mut wanted = sizes.numerator_bits().div_ceil(PRIME_BITS.into());
    if wanted.saturating_mul(formula.cost()) > budget {
        return Err(Failure::TooCostly);
    }
    for prime in primes(formula.order()) {
        match formula.modulo(prime, meter)? {
            Residue::Zero if wanted == 1 => return Ok(()),
            Residue::Zero => wanted -= 1,
            Residue::NotZero => break,
            Residue::Undefined => {}
        }
    }
    Err(Failure::Undecided)
}

/// Those that are 1 modulo the order, in increasing order.
pub(super) fn primes(order: u64) -> impl Iterator<Item = Prime> {
    let multiples = (1_u64 << PRIME_BITS).div_ceil(order)..(2_u64 << PRIME_BITS).div_ceil(order);
    multiples.filter_map(move |multiple| Prime::new(multiple * order + 1))
}
