//! Rewritten tapes keep every value and every undefined part, and have the shapes that the paper promises.

mod depth;
mod folds;
mod segments;
mod sums;

use alloc::vec::Vec;

use dashu_ratio::RBig;
use fastrand::Rng;

use super::Rewritten;
use crate::test_support::{random_tape, values};
use crate::trusted::tape::{Index, NOWHERE, Op, Tape};

const ALL_FOUR: [fn(Index, Index) -> Op; 4] = [Op::Add, Op::Sub, Op::Mul, Op::Div];

/// Small integers make zeros, and doubles make long fractions.
fn tape_and_kept(random: &mut Rng) -> (Tape, Vec<Index>) {
    let leaves: [fn(&mut Rng) -> f64; 4] = [
        |random| f64::from(random.i16(1..)) / 16.0,
        |random| random.i8(-2..3).into(),
        |random| random.f64() - 0.5,
        |random| if random.u8(..12) == 0 { 0.0 } else { random.f64() * 1e9 },
    ];
    let (size, leaf) = (random.usize(1..70), random.choice(leaves).unwrap());
    let (tape, percent) = (random_tape(random, size, leaf), random.choice([0, 0, 5, 30]).unwrap());
    let kept = (0..=tape.root()).filter(|_| random.u8(..100) < percent).collect();
    (tape, kept)
}

#[track_caller]
fn assert_equivalent(old: &[Option<RBig>], kept: &[Index], Rewritten { tape, moved }: &Rewritten) {
    let new = values(tape);
    assert_eq!(new.last(), old.last());
    assert!(old.last() == Some(&None) || new.iter().all(Option::is_some));
    assert!(kept.iter().all(|&index| moved[index as usize] != NOWHERE));
    for (value, &place) in old.iter().zip(moved).filter(|&(_, &place)| place != NOWHERE) {
        assert_eq!(&new[place as usize], value);
    }
}

/// A chain of random operations, leaning either way at each step, and the positions of its operators.
fn chain(length: usize, operations: &[fn(Index, Index) -> Op]) -> (Tape, Vec<Index>) {
    let (mut tape, random) = (Tape::default(), &mut Rng::with_seed(0));
    let mut top = tape.push(Op::Double(2.0));
    let operators = (0..length).map(|_| {
        let (operation, leaf) = (random.choice(operations).unwrap(), tape.push(Op::Double(3.0)));
        top = tape.push(if random.bool() { operation(top, leaf) } else { operation(leaf, top) });
        top
    });
    let operators = operators.collect();
    (tape, operators)
}
