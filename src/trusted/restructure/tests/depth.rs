//! Brent's algorithm.

use alloc::vec;
use alloc::vec::Vec;

use super::{ALL_FOUR, assert_equivalent, chain, tape_and_kept};
use crate::test_support::{for_seeds, values};
use crate::trusted::interval::Enclosure;
use crate::trusted::restructure::{Restructuring, brent};
use crate::trusted::tape::{Index, Op, Tape};

const WEIGHTINGS: [Restructuring; 3] = [Restructuring::Unit, Restructuring::Depth, Restructuring::Count];

#[test]
fn brent_keeps_values_and_undefined_parts() {
    let mut undefined = 0;
    for_seeds(300, |random| {
        let (tape, held) = tape_and_kept(random);
        let (old, weights) = (values(&tape), random.choice(WEIGHTINGS).unwrap());
        assert_equivalent(&old, &held, &brent(&tape, &tape.enclosures(), held.iter().copied(), weights));
        undefined += u32::from(old.last() == Some(&None));
    });
    assert!(undefined > 30);
}

/// Only the shape matters here, so every divisor is declared to be other than zero.
fn reshaped(tape: &Tape, held: &[Index], weights: Restructuring) -> Tape {
    brent(tape, &vec![Enclosure::point(1.0); tape.len()], held.iter().copied(), weights).tape
}

#[test]
fn a_chain_becomes_logarithmically_deep_and_linearly_long() {
    for (length, weightings) in [(10, &WEIGHTINGS[..]), (1000, &WEIGHTINGS), (1_000_000, &WEIGHTINGS[..1])] {
        let (tape, _) = chain(length, &ALL_FOUR);
        for new in weightings.iter().map(|&weights| reshaped(&tape, &[], weights)) {
            // Brent's bound is 4 log n.
            assert!(new.depth() as f64 <= 4.0 * (length as f64).log2(), "{} for {length}", new.depth());
            assert!(new.operators() <= 4 * length, "{} for {length}", new.operators());
        }
    }
}

#[test]
fn a_sum_gains_no_operations() {
    let (tape, _) = chain(1 << 12, &[Op::Add]);
    let new = reshaped(&tape, &[], Restructuring::Unit);
    assert!(new.operators() == 1 << 12 && new.depth() <= 2 * 12, "{}", new.depth());
}

#[test]
fn any_tree_becomes_logarithmically_deep() {
    for_seeds(20, |random| {
        let (mut tape, mut forest) = (Tape::default(), Vec::new());
        forest.extend((0..2048).map(|_| tape.push(Op::Double(3.0))));
        // Mostly the latest tree grows, which gives long paths with subtrees of all sizes.
        let jumps = random.u8(1..40);
        while forest.len() > 1 {
            let a = forest.swap_remove(if random.u8(..jumps) == 0 {
                random.usize(..forest.len())
            } else {
                forest.len() - 1
            });
            let b = forest.swap_remove(random.usize(..forest.len()));
            forest.push(tape.push(random.choice(ALL_FOUR).unwrap()(a, b)));
        }
        for weights in [Restructuring::Unit, Restructuring::Count] {
            assert!(reshaped(&tape, &[], weights).depth() <= 4 * 11);
        }
    });
}

/// With unit weights, each of the `k` trees may put its deep operand at the bottom: `k log(n/k)` in all.
#[test]
fn each_blocking_node_adds_constant_depth_under_count_weights() {
    const LENGTH: usize = 1 << 14;
    let (tape, operators) = chain(LENGTH, &ALL_FOUR);
    for blocking in [4, 32, 256] {
        let held: Vec<Index> = operators.iter().copied().step_by(LENGTH / blocking).collect();
        let [unit, _, count] = WEIGHTINGS.map(|weights| reshaped(&tape, &held, weights).depth());
        assert!(count <= 6 * blocking + 4 * 14, "{count} with {blocking}");
        assert!(blocking < 32 || unit > 3 * count / 2, "{unit} against {count} with {blocking}");
    }
}

#[test]
fn a_shared_entry_is_written_once() {
    let mut tape = Tape::default();
    (0..100).fold(tape.push(Op::Double(3.0)), |x, _| tape.push(Op::Add(x, x)));
    assert_eq!(reshaped(&tape, &[], Restructuring::Count).len(), tape.len());
}
