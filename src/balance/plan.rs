//! From the root's accuracy to a tolerance for every operation.

use alloc::vec;
use alloc::vec::Vec;

use super::Balancing;
use super::constants::{Constants, Enclosed};
use super::shares::Rule;
use crate::trusted::execute::Precision;
use crate::trusted::interval::{Enclosure, Log};
use crate::trusted::tape::{Op, Tape};

/// For each entry, the logarithm of the error that its operation may add: the paper's `-p_v`.
pub(crate) struct Plan {
    pub(super) tolerances: Vec<Log>,
}

/// Stands for "no parent has asked yet".
const ANY_ERROR: Log = Log::from_units(1 << 120);

impl Plan {
    /// A plan under which the root's radius is at most `2^q`. All enclosures are known, no operation's is
    /// zero alone, and those of divisors and radicands exclude zero.
    pub(crate) fn new(tape: &Tape, known: &[Enclosure], balancing: Balancing, q: i64) -> Self {
        Self::with_constants(
            tape,
            &Enclosed { tape, known },
            balancing,
            Log::whole(q) - Log::from_units(1 << 10),
        )
    }

    pub(super) fn with_constants(
        tape: &Tape,
        constants: &impl Constants,
        balancing: Balancing,
        q: Log,
    ) -> Self {
        let mut requests = vec![ANY_ERROR; tape.len()];
        requests[tape.root() as usize] = q;
        match Rule::new(balancing, tape, constants) {
            Some(rule) => by_shares(tape, constants, &rule, &mut requests),
            None => by_theorem_one(tape, constants, &mut requests),
        }
        Self { tolerances: requests }
    }

    /// The operation at `index` may err by 2 to this power.
    #[inline]
    pub(crate) fn tolerance(&self, index: usize) -> i64 {
        self.tolerances[index].floor()
    }

    /// The bits of mantissa that each operation needs, going by the enclosures.
    pub(crate) fn mantissas<'a>(
        &'a self,
        tape: &'a Tape,
        known: &'a [Enclosure],
    ) -> impl Iterator<Item = u64> + 'a {
        (0..tape.len()).map(|index| self.precision().mantissa(index, tape, known))
    }

    pub(crate) fn precision(&self) -> Precision<'_> {
        Precision::Planned(&self.tolerances)
    }

    /// The paper's cost, which sums `|p_v|` over all operations, and the largest such sum along a path.
    pub(crate) fn costs(&self, tape: &Tape) -> (f64, f64) {
        let mut total = 0.0;
        let paths = tape.bottom_up(|index, below: [Option<f64>; 2]| {
            let own = if tape.rounds(tape.ops[index]) { self.tolerances[index].to_f64().abs() } else { 0.0 };
            total += own;
            own + below.into_iter().flatten().fold(0.0, f64::max)
        });
        (total, paths[tape.root() as usize])
    }
}

/// The error that an entry may have, once all its parents have asked. Also caps its divisor or radicand.
#[inline(always)]
fn settle(index: usize, op: Op, constants: &impl Constants, requests: &mut [Log]) -> Log {
    if let Some(guard) = op.guarded().map(|guard| guard as usize) {
        requests[guard] = requests[guard].min(constants.guard_cap(guard));
    }
    requests[index].min(constants.cap(index))
}

/// Top down, a shared entry taking the least of its parents' requests. Requests turn into tolerances in place.
fn by_shares(tape: &Tape, constants: &impl Constants, rule: &Rule, requests: &mut [Log]) {
    for (index, &op) in tape.ops.iter().enumerate().rev() {
        match op {
            Op::Double(_) => {}
            Op::Neg(a) | Op::Abs(a) => {
                requests[a as usize] = requests[a as usize].min(settle(index, op, constants, requests));
            }
            _ => {
                let (q, shares) = (settle(index, op, constants, requests), rule.shares(index, op));
                requests[index] = q + shares.operation;
                if shares.operands != [None; 2] {
                    for ((child, share), constant) in
                        op.children().zip(shares.operands).zip(constants.of(index))
                    {
                        let request = &mut requests[child as usize];
                        *request = share.map_or(*request, |share| (q + share - constant).min(*request));
                    }
                }
            }
        }
    }
}

/// Theorem 1: `p_v = log n + log c_f(v) - q`, where `c_f(v)` sums the constants' products over all paths to `v`.
///
/// A request here is `q - log c_f(v)`. Caps only raise a `c_f`, so `c_f(u) >= c_f(v) · paths(v, u)` for every `u`
/// below `v`. The error at `v` is at most `Σ paths(v, u) · 2^q / (n c_f(u))`, and so at most `2^q / c_f(v)`.
fn by_theorem_one(tape: &Tape, constants: &impl Constants, requests: &mut [Log]) {
    let log_n = Log::of(tape.ops.iter().filter(|&&op| tape.rounds(op)).count().max(1) as f64);
    for (index, &op) in tape.ops.iter().enumerate().rev() {
        if matches!(op, Op::Double(_)) {
            continue;
        }
        let q = settle(index, op, constants, requests);
        requests[index] = q - log_n;
        if op.children().all(|child| matches!(tape.op(child), Op::Double(_))) {
            continue;
        }
        for (child, constant) in op.children().zip(constants.of(index)) {
            let request = &mut requests[child as usize];
            *request = if *request == ANY_ERROR { q - constant } else { -(constant - q).sum(-*request) };
        }
    }
}
