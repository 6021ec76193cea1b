//! The search for a conjugate that differs from a value: which methods, and modulo which primes.

use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_int::UBig;

use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::prove::{Conjugates, PrimeField, differs_with_other_signs, over_one_tower};
use crate::trusted::tape::Tape;

/// Each moves an irrational value with a chance of a half or more.
const PRIMES_FOR_SIGNS: usize = 8;
/// How many primes may fall short before one with another factor 2 in `p - 1` is taken.
const PATIENCE: u32 = 6;
/// The most factors 2 in `p - 1` beyond one for each root.
const SPARE_TWOS: usize = 12;

/// Ends without failure only if the root, which must be defined, is irrational. `known` encloses each entry.
/// Each method has about `budget` nanoseconds.
pub(super) fn has_other_conjugate(
    tape: &Tape,
    known: &[Enclosure],
    budget: u64,
    meter: &mut Meter,
) -> Metered<()> {
    by_signs(tape, known, meter).or_else(|_| by_residues(tape, known, budget, meter)).or_else(|_| {
        meter.allow(budget / 4);
        let tape = over_one_tower(tape, meter);
        by_residues(&tape, &tape.enclosures(), budget, meter)
    })
}

pub(crate) fn by_signs(tape: &Tape, known: &[Enclosure], meter: &mut Meter) -> Metered<()> {
    let mut primes = Progression::new(2_u8.into(), 1 << 30, 1);
    for _ in 0..PRIMES_FOR_SIGNS {
        if differs_with_other_signs(tape, known, &primes.next(meter)?, meter)? {
            return Ok(());
        }
    }
    Err(Failure::Undecided)
}

pub(crate) fn by_residues(tape: &Tape, known: &[Enclosure], budget: u64, meter: &mut Meter) -> Metered<()> {
    meter.allow(budget);
    let mut conjugates = Conjugates::new(tape, known, meter)?;
    let roots = conjugates.doubts().len();
    with_short_primes(&mut conjugates, meter).or_else(|_| {
        meter.allow(budget);
        with_rising_twos(&mut conjugates, tape, roots + SPARE_TWOS, meter)
    })
}

/// On average a root has one value, so there are few paths.
fn with_short_primes(conjugates: &mut Conjugates, meter: &mut Meter) -> Metered<()> {
    let powers: Vec<u32> = conjugates.doubts().iter().map(|doubt| doubt.1).collect();
    let mut attempt = 0;
    while !conjugates.are_proved_to_differ() {
        // Powers and conjugates of degree l show only modulo p = 1 (mod l).
        let in_turn = || powers.get(attempt as usize / 64 % powers.len().max(1)).copied();
        let power = conjugates.doubts().first().map(|doubt| doubt.1).or_else(in_turn);
        let power = u64::from(power.ok_or(Failure::Undecided)?);
        let least = (1 << 30) / power;
        if let Some(field) =
            PrimeField::with_units((power * (least + attempt % (2 * least + 1))).into(), meter)?
        {
            conjugates.explore(&field, usize::MAX, meter)?;
        }
        attempt += 1;
    }
    Ok(())
}

/// A tower that halves a fraction of a turn has its first `n` roots modulo only one prime in `2^n`: those near 1
/// modulo that power of two. There it has all conjugates, so one path is enough. Each factor 2 in `p - 1` leads one
/// root further, and the root at which a path ends is shown to be new.
fn with_rising_twos(conjugates: &mut Conjugates, tape: &Tape, most: usize, meter: &mut Meter) -> Metered<()> {
    let (mut twos, mut odd, mut shortfalls) = (2, 1001, 0);
    while !conjugates.are_proved_to_differ() {
        if twos > most {
            return Err(Failure::Undecided);
        }
        let mut primes = Progression::new(UBig::ONE << twos, odd, 2);
        let field = primes.next(meter)?;
        // Below 2^16, the odd part gives a prime that can be proved whatever the power of two.
        odd = if primes.multiple < 1 << 15 { primes.multiple } else { 1001 };
        let (goal, paths) = conjugates.doubts().first().map_or((tape.root() + 1, 8), |doubt| (doubt.0, 1));
        let reached = conjugates.explore(&field, paths, meter)?;
        (twos, shortfalls) = match reached.cmp(&goal) {
            Ordering::Greater => (twos.max(3) - 1, 0),
            Ordering::Less if shortfalls < PATIENCE => (twos, shortfalls + 1),
            _ => (twos + 1, 0),
        };
    }
    Ok(())
}

/// The primes `unit * multiple + 1`, as the multiple goes up in strides.
struct Progression {
    unit: UBig,
    multiple: u64,
    stride: u64,
}

impl Progression {
    fn new(unit: UBig, multiple: u64, stride: u64) -> Self {
        Self { unit, multiple, stride }
    }

    fn next(&mut self, meter: &mut Meter) -> Metered<PrimeField> {
        loop {
            self.multiple += self.stride;
            if let Some(field) = PrimeField::with_units(&self.unit * self.multiple, meter)? {
                return Ok(field);
            }
        }
    }
}
