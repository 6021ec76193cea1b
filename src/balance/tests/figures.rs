//! The costs in the paper's figures, and its Theorem 1. All constants are 1 in the figures, and `q` is 0.

use alloc::vec;
use alloc::vec::Vec;

use super::Given;
use crate::balance::distinct_count::distinct_operators;
use crate::balance::{Balancing, Plan};
use crate::test_support::{for_seeds, random_tape};
use crate::trusted::interval::Log;
use crate::trusted::tape::{Index, Op, Tape};

/// One exact leaf, and sums of earlier entries.
fn sums(operands: impl IntoIterator<Item = (Index, Index)>) -> Tape {
    let mut tape = Tape::default();
    tape.push(Op::Double(1.0));
    for (a, b) in operands {
        tape.push(Op::Add(a, b));
    }
    tape
}

/// The precisions from the root down, the total cost and the critical path's.
fn figure(tape: &Tape, balancing: Balancing) -> (Vec<f64>, f64, f64) {
    let ones = Given { constants: vec![[Log::ZERO; 2]; tape.len()], cap: Given::NO_CAP };
    let plan = Plan::with_constants(tape, &ones, balancing, Log::ZERO);
    let (total, critical) = plan.costs(tape);
    (plan.tolerances[1..].iter().rev().map(|log| -log.to_f64()).collect(), total, critical)
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 2e-4);
    assert!(close && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

#[test]
fn three_self_additions() {
    for (balancing, shares, cost) in [
        (Balancing::Optimal, [3.0, 6.0, 12.0], 7.7549),
        (Balancing::DistinctCount, [5.0, 7.5, 7.5], 8.1357),
        (Balancing::FullCount, [7.0, 7.0, 7.0], 8.4221),
        // The paper notes that the depth rule is optimal here.
        (Balancing::Depth, [3.0, 6.0, 12.0], 7.7549),
        (Balancing::Even, [2.0, 8.0, 16.0], 8.0),
    ] {
        let (precisions, total, _) = figure(&sums([(0, 0), (1, 1), (2, 2)]), balancing);
        assert_close(&precisions, &shares.map(f64::log2));
        assert_close(&[total], &[cost]);
    }
}

/// `(a + b + c) + (d + e)`, and its mirror image. The single addition is listed second.
#[test]
fn the_critical_path_of_a_lopsided_sum() {
    for (balancing, expected, cost) in [
        (Balancing::CriticalPath, [1.4755, 3.6650, 1.8325, 1.8325], 5.1405),
        (Balancing::Optimal, [2.0; 4], 6.0),
        (Balancing::Depth, [6.0, 6.0, 3.0, 3.0].map(f64::log2), 5.7549),
    ] {
        for root in [(2, 3), (3, 2)] {
            let (precisions, _, critical) = figure(&sums([(0, 0), (1, 0), (0, 0), root]), balancing);
            assert_close(&precisions, &expected);
            assert_close(&[critical], &[cost]);
        }
    }
}

#[test]
fn a_chain_costs_n_squared_when_even_and_n_log_n_when_balanced() {
    for length in [100, 3000] {
        let (chain, n) = (sums((0..length).map(|below| (below, 0))), f64::from(length));
        assert_eq!(figure(&chain, Balancing::Even).1, n * (n + 1.0) / 2.0 - 1.0);
        for balancing in super::condition::RULES.into_iter().filter(|&rule| rule != Balancing::Even) {
            assert!((figure(&chain, balancing).1 / (n * n.log2()) - 1.0).abs() < 0.005, "{balancing:?}");
        }
    }
}

/// Calls `visit` once for every path from `top`, with its end and the logarithm of its constants' product.
fn every_path(tape: &Tape, constants: &[[Log; 2]], top: Index, mut visit: impl FnMut(usize, f64)) {
    let mut paths = vec![(top as usize, 0.0)];
    while let Some((end, log)) = paths.pop() {
        visit(end, log);
        let edges = tape.ops[end].children().zip(constants[end]);
        paths.extend(edges.map(|(child, constant)| (child as usize, log + constant.to_f64())));
    }
}

#[test]
fn theorem_one_matches_path_enumeration_and_beats_every_rule() {
    for_seeds(150, |random| {
        let tape = random_tape(random, 10, |_| 3.0);
        let given = Given { constants: super::condition::constants(&tape, random), cap: Given::NO_CAP };
        let mut path_sums = vec![0.0; tape.len()];
        every_path(&tape, &given.constants, tape.root(), |end, log| path_sums[end] += log.exp2());

        let operations: Vec<usize> = (0..tape.len()).filter(|&index| tape.rounds(tape.ops[index])).collect();
        let precisions = |balancing| -> Vec<f64> {
            let plan = Plan::with_constants(&tape, &given, balancing, Log::whole(-500));
            operations.iter().map(|&index| -plan.tolerances[index].to_f64()).collect()
        };
        let theorem =
            operations.iter().map(|&index| (operations.len() as f64 * path_sums[index]).log2() + 500.0);
        assert_close(&precisions(Balancing::Optimal), &theorem.clone().collect::<Vec<_>>());
        for balancing in super::condition::RULES {
            assert!(precisions(balancing).iter().sum::<f64>() > theorem.clone().sum::<f64>() - 1e-9);
        }
    });
}

#[test]
fn distinct_operators_are_counted_once() {
    for_seeds(8, |random| {
        // Enough for several blocks of 64 shared entries.
        let tape = random_tape(random, 500, |_| 1.0);
        for (index, count) in distinct_operators(&tape).into_iter().enumerate().step_by(7) {
            let (below, _) = tape.below(index as Index);
            assert_eq!(count as usize, below.ops.iter().filter(|&&op| below.rounds(op)).count());
        }
    });
}
