//! Rewritten tapes keep every value and every undefined part, and have the shapes that the paper promises.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::{Restructuring, Rewritten, brent, fold, gather, pair_products, powers};
use crate::test_support::{for_seeds, random_tape, values};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::tape::{Index, NOWHERE, Op, Tape};

const WEIGHTINGS: [Restructuring; 3] = [Restructuring::Unit, Restructuring::Depth, Restructuring::Count];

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

#[test]
fn folding_keeps_values_and_undefined_parts() {
    for_seeds(400, |random| {
        let (tape, keep) = tape_and_kept(random);
        let (old, precision) = (values(&tape), random.choice([64, 1024, 2000, 8000, 100_000]).unwrap());
        let mut is_nonzero = |index: Index| old[index as usize].as_ref().is_some_and(|x| !x.is_zero());
        assert_equivalent(&old, &keep, &fold(&tape, &mut is_nonzero, &keep, precision).rewritten);
    });
}

/// Long runs of short steps fill every level of the product tree, from single words up.
#[test]
fn folding_keeps_the_value_of_a_long_chain() {
    for_seeds(60, |random| {
        let (bits, mut tape) = (random.u32(1..64), Tape::default());
        let operations = &ALL_FOUR[..random.usize(1..=4)];
        let leans_left = random.bool();
        let leaf = |tape: &mut Tape, random: &mut Rng| {
            let size =
                (random.choice([u64::MAX, random.clone().u64(..)]).unwrap() >> (64 - bits)).max(1) as f64;
            tape.push(Op::Double(if random.bool() { size } else { -size }))
        };
        let mut top = leaf(&mut tape, random);
        if random.bool() {
            // This is too long to stay exact, so the chain applies to an entry of the new tape.
            top = tape.push_exact(Dyadic::from_parts(IBig::from(3).pow(1500), -2300));
        }
        for _ in 0..150 {
            let (operation, operand) = (random.choice(operations).unwrap(), leaf(&mut tape, random));
            top = tape.push(if leans_left || random.bool() {
                operation(top, operand)
            } else {
                operation(operand, top)
            });
        }
        let (old, precision) = (values(&tape), random.choice([1024, 2000, 20_000]).unwrap());
        let mut is_nonzero = |index: Index| old[index as usize].as_ref().is_some_and(|x| !x.is_zero());
        assert_equivalent(&old, &[], &fold(&tape, &mut is_nonzero, &[], precision).rewritten);
    });
}

#[test]
fn the_sum_of_a_chain_keeps_its_value_and_holds_no_step_for_long() {
    for_seeds(4, |random| {
        let (mut tape, steps) = chain(700, &ALL_FOUR[..2]);
        let (mut sum, mut keep) = (tape.root(), Vec::new());
        for &step in steps.iter().chain(&steps[..3]) {
            let operation = random.choice(&ALL_FOUR[..2]).unwrap();
            sum = tape.push(if random.bool() { operation(sum, step) } else { operation(step, sum) });
            keep.extend((step == steps[350]).then_some(sum));
        }
        let gathered = gather::gather(tape.clone(), keep.iter().copied());
        assert_equivalent(&values(&tape), &keep, &gathered);
        let waits =
            (0..).zip(&gathered.tape.ops).filter(|&(index, op)| op.children().any(|c| index - c > 10));
        assert!(waits.count() < 10);
    });
}

fn long_products(tape: &Tape) -> usize {
    let is_long = |op: &&Op| matches!(**op, Op::Mul(a, b) if !tape.is_constant(a) && !tape.is_constant(b));
    tape.ops.iter().filter(is_long).count()
}

#[test]
fn a_polynomial_keeps_its_value_with_few_long_products() {
    const DEGREE: usize = 150;
    let mut undefined = 0;
    for_seeds(40, |random| {
        let mut tape = Tape::default();
        let small = |tape: &mut Tape, random: &mut Rng| tape.push(Op::Double(random.i8(-3..4).into()));
        let (top, bottom) = (small(&mut tape, random), small(&mut tape, random));
        let x = tape.push(Op::Div(top, bottom));
        let (mut sum, mut power, is_horner) = (small(&mut tape, random), x, random.bool());
        for _ in 0..DEGREE {
            let (top, bottom) = (small(&mut tape, random), tape.push(Op::Double(3.0)));
            let coefficient = match random.u8(..30) {
                0 => tape.push(Op::Abs(top)),
                1..6 => tape.push(Op::Div(top, bottom)),
                _ => top,
            };
            let (mut left, mut right) = if is_horner {
                (tape.push(Op::Mul(sum, x)), coefficient)
            } else {
                power = tape.push(Op::Mul(x, power));
                (sum, tape.push(Op::Mul(coefficient, power)))
            };
            if random.bool() {
                core::mem::swap(&mut left, &mut right);
            }
            sum = tape.push(random.choice(&ALL_FOUR[..2]).unwrap()(left, right));
        }
        let (old, split) = (values(&tape), powers::split(&tape, [].into_iter(), 10_000).unwrap());
        assert_eq!(values(&split.tape).last(), old.last());
        assert!(long_products(&split.tape) < DEGREE / 3, "{}", long_products(&split.tape));
        undefined += u32::from(old.last() == Some(&None));
    });
    assert!(undefined > 0);
}

#[test]
fn a_matrix_product_keeps_its_value_with_fewer_long_products() {
    const ORDER: usize = 12;
    for_seeds(6, |random| {
        let mut tape = Tape::default();
        let mut entry = |_| {
            let double = tape.push(Op::Double(random.i16(..).into()));
            tape.push(Op::Neg(double))
        };
        let [a, b]: [[[Index; ORDER]; ORDER]; 2] =
            [(); 2].map(|()| core::array::from_fn(|_| core::array::from_fn(&mut entry)));
        let signs: [_; ORDER] = core::array::from_fn(|k| ALL_FOUR[usize::from(k < 5)]);
        let (mut total, mut keep) = (tape.push(Op::Double(0.0)), Vec::new());
        for (row, column) in a.iter().flat_map(|row| b.iter().map(move |column| (row, column))) {
            let mut sum = tape.push(Op::Double(1.0));
            for k in 0..ORDER {
                let product = tape.push(Op::Mul(row[k], column[k]));
                sum = tape.push(signs[k](sum, product));
                keep.extend((random.u8(..) == 0).then_some(sum));
            }
            let size = tape.push(Op::Abs(sum));
            total = tape.push(Op::Add(total, size));
        }
        let paired = pair_products(&tape, &tape.enclosures(), keep.iter().copied(), 10_000).unwrap();
        assert_equivalent(&values(&tape), &keep, &paired);
        assert!(
            4 * long_products(&paired.tape) < 3 * long_products(&tape),
            "{}",
            long_products(&paired.tape)
        );
    });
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

const ALL_FOUR: [fn(Index, Index) -> Op; 4] = [Op::Add, Op::Sub, Op::Mul, Op::Div];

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
