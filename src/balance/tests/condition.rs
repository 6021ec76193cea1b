//! Condition (1), and the accuracy that it promises, in exact arithmetic.

use alloc::vec::Vec;

use dashu_ratio::RBig;
use fastrand::Rng;

use super::Given;
use crate::balance::constants::{Constants, Enclosed};
use crate::balance::shares::Rule;
use crate::balance::{Balancing, Plan};
use crate::test_support::{for_seeds, power_lower, power_upper, random_tape, scaled};
use crate::trusted::interval::{Enclosure, Interval, Log};
use crate::trusted::tape::{Op, Tape};

pub(super) const RULES: [Balancing; 6] = [
    Balancing::Even,
    Balancing::FullCount,
    Balancing::DistinctCount,
    Balancing::Depth,
    Balancing::Optimal,
    Balancing::CriticalPath,
];

/// Random constants, except that negations and absolute values magnify nothing.
pub(super) fn constants(tape: &Tape, random: &mut Rng) -> Vec<[Log; 2]> {
    let mut log = |op| Log::from_units(if tape.rounds(op) { random.i128(-1 << 35..1 << 35) } else { 0 });
    tape.ops.iter().map(|&op| [log(op), log(op)]).collect()
}

#[test]
fn the_shares_at_every_node_sum_to_one_at_most() {
    for_seeds(12, |random| {
        let tape = random_tape(random, 100, |_| 1.0);
        let given = Given { constants: constants(&tape, random), cap: Given::NO_CAP };
        for rule in RULES.into_iter().filter_map(|balancing| Rule::new(balancing, &tape, &given)) {
            for (index, &op) in tape.ops.iter().enumerate().filter(|&(_, &op)| tape.rounds(op)) {
                let shares = rule.shares(index, op);
                let operands = shares.operands.into_iter().flatten();
                let sum = operands.fold(power_upper(shares.operation), |sum, share| sum + power_upper(share));
                assert!(sum <= RBig::ONE && sum > RBig::ONE - scaled(1, -14), "{shares:?}");
            }
        }
    });
}

#[test]
fn errors_stay_within_the_request_and_the_caps() {
    for_seeds(50, |random| {
        let tape = random_tape(random, 16, |_| 1.0);
        let cap = random.choice([Given::NO_CAP, -20, -30]).unwrap();
        let (given, q) = (Given { constants: constants(&tape, random), cap }, -25);
        for balancing in RULES {
            let plan = Plan::with_constants(&tape, &given, balancing, Log::whole(q));
            let mut errors: Vec<RBig> = Vec::new();
            for (index, &op) in tape.ops.iter().enumerate() {
                let own = if tape.rounds(op) { power_upper(plan.tolerances[index]) } else { RBig::ZERO };
                assert!(!tape.rounds(op) || scaled(1, plan.tolerance(index)) <= own);
                let edges = op.children().zip(given.of(index));
                let error = edges.fold(own, |sum, (child, c)| sum + power_upper(c) * &errors[child as usize]);
                // Where the bound is met exactly, our own upper bounds on the powers must not count.
                let error = &error - &error * scaled(1, -80);
                assert!(error <= scaled(1, cap), "{balancing:?}");
                assert!(op.guarded().is_none_or(|guard| errors[guard as usize] <= scaled(1, cap - 1)));
                errors.push(error);
            }
            assert!(errors[tape.root() as usize] <= scaled(1, q), "{balancing:?}");
        }
    });
}

/// For `x` in [16, 256] and `y` in [-2^-4, -2^-6], where every bound is a power of two.
#[test]
fn the_constants_are_the_steepest_slopes() {
    let operands =
        [(16.0, 256.0), (-0.0625, -0.015_625)].map(|(lo, hi)| Enclosure::new(Interval { lo, hi }, 0));
    for (op, slopes) in [
        (Op::Sub(0, 1), [0, 0].as_slice()),
        (Op::Mul(0, 1), &[-4, 8]),
        (Op::Div(0, 1), &[6, 20]),
        // These pair the largest result with the least radicand, which for the root is generous.
        (Op::Root(0, 2), &[-1]),
        (Op::InverseRoot(0, 2), &[-7]),
    ] {
        let mut tape = Tape::default();
        tape.ops.extend([Op::Double(0.0), Op::Double(0.0), op]);
        let known = [operands[0], operands[1], tape.enclose(op, &operands)];
        let constants = Enclosed { tape: &tape, known: &known };
        for (&slope, log) in slopes.iter().zip(constants.of(2)) {
            // The caps leave terms of second order, which need some slack.
            let ratio = power_lower(log) / scaled(1, slope);
            assert!(ratio > RBig::ONE + scaled(1, -28) && ratio < RBig::ONE + scaled(1, -15), "{op:?}");
        }
        assert!(constants.cap(0) <= Log::whole(8 - 32) && constants.guard_cap(1) <= Log::whole(-6 - 32));
    }
}

#[test]
fn the_slope_of_a_root_at_one_is_not_underestimated() {
    for degree in (3..4000).step_by(37) {
        let mut tape = Tape::default();
        tape.ops.extend([Op::Double(1.0), Op::Root(0, degree)]);
        let [slope, _] = Enclosed { tape: &tape, known: &[Enclosure::point(1.0); 2] }.of(1);
        assert!(power_lower(slope) * RBig::from(degree) > RBig::ONE, "{degree}");
    }
}
