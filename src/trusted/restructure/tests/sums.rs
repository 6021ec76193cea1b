//! Long sums, polynomials and inner products.

use alloc::vec::Vec;

use dashu_int::IBig;
use fastrand::Rng;

use super::{ALL_FOUR, assert_equivalent, chain};
use crate::test_support::{for_seeds, random_inner_products, values};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::restructure::{fold, gather, pair_products, powers};
use crate::trusted::tape::{Index, Leaf, Op, Tape};

#[test]
fn the_sum_of_a_chain_keeps_its_value_and_holds_no_step_for_long() {
    for_seeds(4, |random| {
        let (mut tape, steps) = chain(700, &ALL_FOUR[..2]);
        let (mut sum, mut keep) = (tape.root(), Vec::new());
        for &step in steps.iter().chain(&steps[..3]) {
            let operation = random.choice(&ALL_FOUR[..2]).unwrap();
            // No sum needs this, so it comes after the last addition.
            tape.push(Op::Double(1.0));
            sum = tape.push(if random.bool() { operation(sum, step) } else { operation(step, sum) });
            keep.extend((step == steps[350]).then_some(sum));
        }
        // No step on so long a number is folded.
        tape.leaves.push(Leaf::Exact(Dyadic::from_parts(IBig::from(3).pow(1500), 0)));
        tape.ops[0] = Op::Leaf(0);
        let folded = fold(&tape, &mut |_| false, &keep, 1024).rewritten;
        for new in [gather::gather(tape.clone(), keep.iter().copied()), folded] {
            assert_equivalent(&values(&tape), &keep, &new);
            let waits = (0..).zip(&new.tape.ops).filter(|&(index, op)| op.children().any(|c| index - c > 10));
            assert!(waits.count() < 10);
        }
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

/// Powers of `x` by products of earlier ones, powers of another value, negations and nested factors.
#[test]
fn a_polynomial_of_any_shape_keeps_its_value() {
    let mut split = 0;
    for_seeds(300, |random| {
        let mut tape = Tape::default();
        let mut powers = [-2.0, 3.0].map(|x| {
            let double = tape.push(Op::Double(x));
            Vec::from([tape.push(Op::Neg(double))])
        });
        for (powers, degree) in powers.iter_mut().zip([24, 12]) {
            for next in 1..degree {
                let first = random.usize(..next);
                powers.push(tape.push(Op::Mul(powers[first], powers[next - 1 - first])));
            }
        }
        let (mut sum, mut keep) = (powers[0][random.usize(..24)], Vec::new());
        for _ in 0..50 {
            let base = usize::from(random.u8(..20) == 0);
            let power = *random.choice(&powers[base]).unwrap();
            let coefficient = tape.push(Op::Double(random.i8(1..).into()));
            let term = if random.bool() { power } else { tape.push(Op::Mul(coefficient, power)) };
            sum = tape.push(match random.u8(..12) {
                0 => Op::Neg(sum),
                1 => Op::Mul(powers[0][random.usize(..4)], sum),
                2..6 => Op::Sub(term, sum),
                _ => Op::Add(sum, term),
            });
            keep.extend((random.u8(..60) == 0 && matches!(tape.op(sum), Op::Add(..))).then_some(sum));
        }
        if let Some(new) = powers::split(&tape, keep.iter().copied(), 10_000) {
            assert_equivalent(&values(&tape), &keep, &new);
            split += 1;
        }
    });
    assert!(split > 100, "{split}");
}

/// Horner's rule at -1. `start` writes the leading coefficient and the factor, given the variable.
fn horner(steps: usize, start: impl FnOnce(&mut Tape, Index) -> [Index; 2]) -> Tape {
    let mut tape = Tape::default();
    let one = tape.push(Op::Double(1.0));
    let x = tape.push(Op::Neg(one));
    let [leading, factor] = start(&mut tape, x);
    (0..steps).fold(leading, |sum, _| {
        let product = tape.push(Op::Mul(sum, factor));
        tape.push(Op::Add(product, one))
    });
    tape
}

/// Written out, each of these has `2^100` terms or that degree.
#[test]
fn shared_parts_are_not_written_out() {
    let steps: [fn(Index, Index) -> Op; 4] =
        [|sum, _| Op::Neg(sum), Op::Mul, Op::Sub, |sum, _| Op::Mul(sum, sum)];
    for (step, doubles) in steps.into_iter().zip([true, true, true, false]) {
        let tape = horner(40, |tape, x| {
            let shared = (0..100).fold(x, |sum, _| {
                let part = tape.push(step(sum, x));
                if doubles { tape.push(Op::Add(part, part)) } else { part }
            });
            [shared, x]
        });
        assert_equivalent(&values(&tape), &[], &powers::split(&tape, [].into_iter(), 10_000).unwrap());
        assert!(pair_products(&tape, &tape.enclosures(), [].into_iter(), 10_000).is_none());
    }
}

/// The first would take minutes if each partial sum were looked at, and the second is nearly all gaps.
#[test]
fn splitting_takes_linear_work() {
    let dense = horner(100_000, |_, x| [x, x]);
    assert!(powers::split(&dense, [].into_iter(), 10_000).unwrap().tape.len() < 2 * dense.len());
    let sparse = horner(40, |tape, x| [x, (0..16).fold(x, |power, _| tape.push(Op::Mul(power, power)))]);
    assert!(powers::split(&sparse, [].into_iter(), 10_000).is_none());
}

#[test]
fn irregular_inner_products_keep_their_values() {
    for_seeds(12, |random| {
        let tape = random_inner_products(random);
        let keep: Vec<Index> = (0..tape.root()).filter(|_| random.u8(..20) == 0).collect();
        let paired = pair_products(&tape, &tape.enclosures(), keep.iter().copied(), 400).unwrap();
        assert_equivalent(&values(&tape), &keep, &paired);
    });
}
