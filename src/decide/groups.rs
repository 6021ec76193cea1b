//! The sums in which groups of terms that cancel are looked for.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::number::{Failure, Meter};
use crate::trusted::prove::{Facts, Prover, Standing, prove_by_groups};
use crate::trusted::tape::{Index, Op};

pub(crate) struct Groups;

impl Prover for Groups {
    fn new(_: &Facts) -> Self {
        Self
    }

    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
        let mut meter = Meter::new(keep_going);
        meter.allow(budget);
        let mut standing = Standing::default();
        for index in tops_of_sums(facts) {
            match prove_by_groups(facts, index, &mut meter, budget, keep_going) {
                Ok(()) => {}
                Err(Failure::Undecided) => standing.lacked_signs = true,
                Err(Failure::TooCostly) => return Standing { ran_short: true, ..standing },
            }
        }
        standing
    }
}

fn is_sum(op: Op) -> bool {
    matches!(op, Op::Add(..) | Op::Sub(..) | Op::Neg(_))
}

/// The sums that are more than a step towards a longer one.
fn tops_of_sums(facts: &Facts) -> Vec<Index> {
    let (ops, uses) = (facts.ops(), facts.uses());
    let mut is_top = vec![false; ops.len()];
    is_top[ops.len() - 1] = true;
    for (&op, _) in ops.iter().zip(uses).filter(|&(&op, uses)| uses > 0 && !is_sum(op)) {
        op.children().for_each(|child| is_top[child as usize] = true);
    }
    (0..).zip(is_top).filter(|&(index, is_top)| is_top && is_sum(facts.op(index))).map(|top| top.0).collect()
}
