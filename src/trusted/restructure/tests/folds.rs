//! Exact arithmetic on short operands.

use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;
use fastrand::Rng;

use super::{ALL_FOUR, assert_equivalent, chain, tape_and_kept};
use crate::test_support::{for_seeds, values};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::power_of_two;
use crate::trusted::restructure::fold;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

#[track_caller]
fn assert_folds(tape: &Tape, keep: &[Index], precision: u64) {
    let old = values(tape);
    let mut is_nonzero = |index: Index| old[index as usize].as_ref().is_some_and(|x| !x.is_zero());
    assert_equivalent(&old, keep, &fold(tape, &mut is_nonzero, keep, precision).rewritten);
}

#[test]
fn folding_keeps_values_and_undefined_parts() {
    for_seeds(400, |random| {
        let (tape, keep) = tape_and_kept(random);
        assert_folds(&tape, &keep, random.choice([64, 1024, 2000, 8000, 100_000]).unwrap());
    });
}

/// Long runs of short steps fill every level of the product tree, from single words up.
#[test]
fn folding_keeps_the_value_of_a_long_chain() {
    for_seeds(200, |random| {
        let (bits, mut tape) = (random.u32(1..64), Tape::default());
        let operations = &ALL_FOUR[..random.usize(1..=4)];
        let leans_left = random.bool();
        let leaf = |tape: &mut Tape, random: &mut Rng| {
            let size = (random.choice([u64::MAX, 1 << 63, random.clone().u64(..)]).unwrap() >> (64 - bits))
                .max(1) as f64;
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
        assert_folds(&tape, &[], random.choice([1024, 2000, 20_000]).unwrap());
    });
}

/// A power of a number whose length is at the edge of a short form. It is seldom zero, or of the other sign.
fn edge_power(tape: &mut Tape, random: &mut Rng, degree: u32, is_negative: bool) -> Index {
    let bits = random.choice([1, 1, 1, 2, 2, 8, 17, 26, 53, 53, 61, 62, 63, 64, 65, 128]).unwrap();
    let odd = random.choice([u128::MAX, random.clone().u128(..)]).unwrap() >> (128 - bits) | 1;
    let factor = random.i32(-1..150).signum() * if is_negative { -1 } else { 1 };
    let power = IBig::from(odd).pow(degree as usize) * IBig::from(factor);
    let shift = random.choice([0, 0, 0, 0, 0, 1, -1, 9, 20, -21, 23, -53, 70]).unwrap() * i64::from(degree);
    if power.bit_len() <= 53 && random.u8(..8) > 0 {
        tape.push(Op::Double(power.to_f64().value() * power_of_two(shift)))
    } else {
        tape.push_exact(Dyadic::from_parts(power, shift))
    }
}

/// Such a number or a quotient of two, under a root if the degree is above 1.
fn edge_operand(tape: &mut Tape, random: &mut Rng, degree: u32) -> Index {
    let is_quotient = random.bool();
    let is_negative = (is_quotient || degree != 2) && random.bool();
    let mut value = edge_power(tape, random, degree, is_negative);
    if is_quotient {
        let is_negative = if degree == 2 { is_negative } else { random.bool() };
        let bottom = edge_power(tape, random, degree, is_negative);
        value = tape.push(Op::Div(value, bottom));
    }
    if degree > 1 { tape.push(Op::Root(value, degree)) } else { value }
}

#[test]
fn folding_keeps_roots_and_operands_at_the_edges_of_words() {
    for_seeds(900, |random| {
        let degrees = random.choice([[1, 1, 1, 1], [2, 2, 2, 2], [1, 2, 2, 3]]).unwrap();
        let (mut tape, mut operands) = (Tape::default(), Vec::new());
        let mut top = edge_operand(&mut tape, random, degrees[0]);
        for _ in 0..random.usize(1..14) {
            let mut operand = |tape: &mut Tape, random: &mut Rng| {
                let degree = random.choice(degrees).unwrap();
                let earlier = random.choice(&operands).copied().filter(|_| random.u8(..6) == 0);
                operands.push(earlier.unwrap_or_else(|| edge_operand(tape, random, degree)));
                operands[operands.len() - 1]
            };
            let mut other = operand(&mut tape, random);
            if random.u8(..4) == 0 {
                let second = operand(&mut tape, random);
                other = tape.push(random.choice(ALL_FOUR).unwrap()(other, second));
            }
            let (left, right) = if random.bool() { (top, other) } else { (other, top) };
            top = tape.push(random.choice(ALL_FOUR).unwrap()(left, right));
        }
        assert_folds(&tape, &[], random.choice([1024, 2000, 30_000]).unwrap());
    });
}

/// Zeros as factors and divisors of short and long steps, and steps that come to nothing.
#[test]
fn folding_keeps_runs_with_zeros_and_ones() {
    let long = Dyadic::from_parts(IBig::from(3).pow(50), 0);
    for_seeds(1500, |random| {
        let mut tape = Tape::default();
        let zero = tape.push(Op::Double(0.0));
        // A quotient by zero stays on the tape, and so does a root of zero.
        let mut top = tape.push(if random.u8(..4) == 0 { Op::Div(zero, zero) } else { Op::Root(zero, 2) });
        let mut keep = Vec::new();
        for _ in 0..random.usize(4..7) {
            let operand = match random.i8(-2..3) {
                -2 => tape.push_exact(long.clone()),
                small => tape.push(Op::Double(small.into())),
            };
            keep.extend((random.u8(..4) == 0).then_some(operand));
            let (left, right) = if random.bool() { (top, operand) } else { (operand, top) };
            top = tape.push(random.choice(ALL_FOUR).unwrap()(left, right));
        }
        assert_folds(&tape, &keep, 2000);
    });
}

#[test]
fn folded_numbers_are_about_as_long_as_the_precision() {
    const PRECISION: u64 = 2000;
    let (steps, _) = chain(20_000, &ALL_FOUR[..3]);
    let squares = [1, 1500].map(|exponent| {
        let mut tape = Tape::default();
        let base = tape.push_exact(Dyadic::from_parts(IBig::from(3).pow(exponent), 0));
        (0..14).fold(base, |x, _| tape.push(Op::Mul(x, x)));
        tape
    });
    for tape in squares.into_iter().chain([steps]) {
        let new = fold(&tape, &mut |_| true, &[], PRECISION).rewritten.tape;
        assert!(
            new.leaves.iter().all(|leaf| matches!(leaf, Leaf::Exact(x) if x.bit_length() <= 2 * PRECISION))
        );
        assert!(new.operators() < 100, "{}", new.operators());
    }
}

#[test]
fn a_power_of_two_that_cancels_does_not_pile_up() {
    let mut tape = Tape::default();
    let [four, large] = [4.0, power_of_two(60)].map(|x| tape.push(Op::Double(x)));
    (0..5001).fold(tape.push(Op::Root(four, 2)), |x, step| tape.push([Op::Mul, Op::Div][step % 2](x, large)));
    assert_folds(&tape, &[], 1024);
}

/// Under one sign, two negative radicands would make a positive one, and a zero could leave a divisor.
#[test]
fn only_positive_radicands_are_combined() {
    let parts = [-4.0, -0.25, 0.0, 0.25, 4.0];
    // A double, a quotient of two, or the size of that.
    let push_root = |tape: &mut Tape, choice: usize| {
        let mut radicand = tape.push(Op::Double(parts[choice % 5]));
        if let Some(&bottom) = parts.get(choice / 5 % 6) {
            let bottom = tape.push(Op::Double(bottom));
            radicand = tape.push(Op::Div(radicand, bottom));
        }
        if choice >= 30 {
            radicand = tape.push(Op::Abs(radicand));
        }
        tape.push(Op::Root(radicand, 2))
    };
    for first in 0..35 {
        let mut alone = Tape::default();
        let a = push_root(&mut alone, first);
        assert_folds(&alone, &[], 2000);
        for second in 0..35 {
            for operation in [Op::Mul, Op::Div] {
                let mut tape = alone.clone();
                let b = push_root(&mut tape, second);
                tape.push(operation(a, b));
                assert_folds(&tape, &[], 2000);
            }
        }
    }
}
