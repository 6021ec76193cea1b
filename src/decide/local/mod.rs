//! Proofs that look only a few operations deep, for where the whole history is too much for the algebra.
//!
//! A point that was put on a line lies on it whatever went before, and two ways of computing one sequence
//! agree step by step. So this pass tries a [`window`] on each difference that may be zero, and on each pair
//! of entries whose enclosures agree. What it proves shortens the windows above.

mod window;

use alloc::vec::Vec;

use hashbrown::HashMap;

use crate::guess::likeness::leading_bits;
use crate::trusted::prove::{Conjecture, Facts, Prefix, Prover, Standing};
use crate::trusted::tape::{Index, Op};
use window::Graph;

/// What an entry costs if nothing is tried on it, in rough nanoseconds.
const ENTRY_COST: u64 = 50;
/// What a window may cost however many have failed before it.
const LEAST_ALLOWANCE: u64 = 100_000;
/// The terms of a converging sequence all look alike. After this many failures, their look is ignored.
const MAX_FAILURES_PER_LOOK: u8 = 2;

/// One pass over a tape. It pauses when its budget is spent, and goes on at the next attempt.
pub(crate) struct LocalPass {
    graph: Graph,
    is_reached: Vec<bool>,
    prefix: Prefix,
    /// By the leading bits of a magnitude: the last entry that had them, and how often they misled.
    looks: HashMap<(u64, i64), (Index, u8)>,
    failures: u64,
}

impl Prover for LocalPass {
    fn new(facts: &Facts) -> Self {
        let is_reached = facts.uses().into_iter().map(|uses| uses > 0).collect();
        let (graph, looks) = (Graph::default(), HashMap::new());
        Self { graph, is_reached, prefix: Prefix::default(), looks, failures: 0 }
    }

    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
        self.advance(facts, budget, keep_going);
        Standing { is_midway: !self.is_finished(), ran_short: false, lacked_signs: true }
    }
}

impl LocalPass {
    fn is_finished(&self) -> bool {
        self.prefix.ops().len() == self.is_reached.len()
    }

    fn advance(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) {
        let mut spent = 0u64;
        while !self.is_finished() && spent < budget {
            let index = self.prefix.extend(facts);
            let op = self.prefix.ops()[index as usize];
            self.graph.push(op);
            spent += ENTRY_COST;
            if let Some(conjecture) = self.conjecture(facts, index, op) {
                if !keep_going() {
                    return;
                }
                // These shares have a finite sum, so failures do not use up the budget.
                let allowance = (budget / (self.failures + 1).saturating_pow(2)).max(LEAST_ALLOWANCE);
                let (is_proved, cost) =
                    self.graph.prove(&mut self.prefix, facts, conjecture, allowance, keep_going);
                spent = spent.saturating_add(cost);
                if is_proved {
                    self.graph.replace_last(self.prefix.ops()[index as usize]);
                } else {
                    self.note_failure(facts, index);
                }
            }
            if facts.enclosure(index).is_zero() {
                self.graph.replace_last(Op::Double(0.0));
            }
        }
    }

    /// Zero, where operands that are not zero cancel; or an earlier entry that looks the same.
    fn conjecture(&mut self, facts: &Facts, index: Index, op: Op) -> Option<Conjecture> {
        if !self.is_reached[index as usize] {
            return None;
        }
        let enclosure = facts.enclosure(index);
        if enclosure.contains_zero() {
            let cancels = matches!(op, Op::Add(..) | Op::Sub(..))
                && op.children().all(|child| facts.enclosure(child).excludes_zero());
            return (cancels && !enclosure.is_zero()).then_some(Conjecture::Zero);
        }
        if matches!(op, Op::Neg(_) | Op::Abs(_)) || index == facts.tape.root() {
            return None;
        }
        let (earlier, failures) = *self.looks.entry(leading_bits(enclosure)?).or_insert((index, 0));
        let other = facts.enclosure(earlier);
        let is_plausible = earlier != index
            && failures < MAX_FAILURES_PER_LOOK
            && self.graph.is_worth_replacing(index, earlier)
            && (enclosure.abs() - other.abs()).contains_zero();
        let is_equal = enclosure.sign() == other.sign();
        is_plausible.then_some(if is_equal {
            Conjecture::Equal(earlier)
        } else {
            Conjecture::Opposite(earlier)
        })
    }

    fn note_failure(&mut self, facts: &Facts, index: Index) {
        self.failures += 1;
        if let Some(look) = leading_bits(facts.enclosure(index)).and_then(|bits| self.looks.get_mut(&bits)) {
            *look = (index, look.1 + 1);
        }
    }
}
