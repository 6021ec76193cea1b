//! The rules that split a node's error between its operation and its operands.

use alloc::vec::Vec;

use super::constants::Constants;
use super::{Balancing, critical_path, distinct_count};
use crate::trusted::interval::Log;
use crate::trusted::tape::{Op, Tape, both};

/// Folds over the entries that round: `combine` gets the results of the inexact operands. Exact entries get `None`.
pub(super) fn over_inexact<T: Copy>(
    tape: &Tape,
    mut combine: impl FnMut(usize, [Option<T>; 2]) -> T,
) -> Vec<Option<T>> {
    tape.bottom_up(|index, operands: [Option<Option<T>>; 2]| {
        let operands = both(operands, Option::flatten);
        if tape.rounds(tape.ops[index]) { Some(combine(index, operands)) } else { operands[0] }
    })
}

/// The logarithms of the three terms of condition (1). An exact operand has no share.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shares {
    pub(super) operation: Log,
    pub(super) operands: [Option<Log>; 2],
}

impl Shares {
    /// Half for the operation and half for its inexact operands, if it has any.
    #[inline]
    fn even(inexact: [Option<()>; 2]) -> Self {
        let count = i64::from(inexact[0].is_some()) + i64::from(inexact[1].is_some());
        Self {
            operation: Log::whole(-count.min(1)),
            operands: both(inexact, |x| x.map(|()| Log::whole(-count))),
        }
    }

    /// From the logarithms of the operands' weights, where the operation weighs 1.
    #[inline]
    pub(super) fn from_weights(weights: [Option<Log>; 2]) -> Self {
        let total = total_weight(weights);
        Self { operation: -total, operands: both(weights, |weight| Some(weight? - total)) }
    }
}

/// At least `log(1 + w_l + w_r)`, from exactly the stored weights.
#[inline]
fn total_weight(weights: [Option<Log>; 2]) -> Log {
    match weights {
        [Some(left), Some(right)] => left.sum(right).sum(Log::ZERO),
        [Some(only), None] | [None, Some(only)] => only.sum(Log::ZERO),
        [None, None] => Log::ZERO,
    }
}

/// What a rule found out about each entry on its way up the tape.
pub(super) enum Rule {
    Even(Vec<Option<()>>),
    Count(Vec<Option<Log>>),
    Depth(Vec<Option<u32>>),
    CriticalPath(Vec<Option<critical_path::Path>>),
}

impl Rule {
    /// `None` for the optimum, which needs no shares.
    pub(super) fn new(balancing: Balancing, tape: &Tape, constants: &impl Constants) -> Option<Self> {
        Some(match balancing {
            Balancing::Even => Self::Even(over_inexact(tape, |_, _| ())),
            Balancing::FullCount => Self::Count(over_inexact(tape, |_, weights| total_weight(weights))),
            Balancing::DistinctCount => {
                let counts = distinct_count::distinct_operators(tape);
                Self::Count(over_inexact(tape, |index, _| Log::of(counts[index].into())))
            }
            Balancing::Depth => Self::Depth(over_inexact(tape, |_, [l, r]| l.max(r).unwrap_or(0) + 1)),
            Balancing::CriticalPath => Self::CriticalPath(over_inexact(tape, |index, operands| {
                critical_path::solve(operands, constants.of(index))
            })),
            Balancing::Optimal | Balancing::Auto => return None,
        })
    }

    /// The shares at an entry that rounds.
    #[inline]
    pub(super) fn shares(&self, index: usize, op: Op) -> Shares {
        fn of<T: Copy>(op: Op, found: &[Option<T>]) -> [Option<T>; 2] {
            both(op.operands(), |child| found[child? as usize])
        }
        Shares::from_weights(match self {
            Self::Even(inexact) => return Shares::even(of(op, inexact)),
            Self::Count(counts) => of(op, counts),
            Self::Depth(depths) => depth_weights(of(op, depths)),
            Self::CriticalPath(paths) => paths[index]
                .map_or([None; 2], |path| path.weights.map(|weight| weight.map(Log::from_estimate))),
        })
    }
}

/// The deeper operand gets `d/(d + 1)`, and two equally deep ones half of that each.
fn depth_weights(depths: [Option<u32>; 2]) -> [Option<Log>; 2] {
    let log = |depth: u32| Log::of(depth.into());
    match depths {
        [Some(left), Some(right)] if left == right => [Some(log(left) - Log::whole(1)); 2],
        [Some(left), Some(right)] if left > right => [Some(log(left) + Log::whole(1)), Some(Log::ZERO)],
        [Some(_), Some(right)] => [Some(Log::ZERO), Some(log(right) + Log::whole(1))],
        _ => depths.map(|depth| depth.map(log)),
    }
}
