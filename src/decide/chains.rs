//! The exact value of a long chain of fractions. Step by step it would take quadratic time, so it is folded first.

use core::ops::RangeInclusive;

use super::Evaluator;
use crate::trusted::interval::odd_parts;
use crate::trusted::restructure::fold;
use crate::trusted::tape::{Leaf, Op, Tape};

/// With fewer entries or shorter numbers, single steps are as fast.
const LEAST_ENTRIES: usize = 4096;
/// Folding cannot be interrupted, so it stops at about a second.
const BITS: RangeInclusive<u64> = 1 << 16..=1 << 24;

impl Evaluator {
    /// A short tape with the same value, for one without roots, if that pays.
    pub(super) fn folded_chain(&self, tape: &Tape) -> Option<Tape> {
        let bits = (tape.len() >= LEAST_ENTRIES).then(|| bits_as_a_tree(tape))?;
        (BITS.contains(&bits) && bits <= self.bounds.precision).then(|| {
            let (tape, _) = tape.below(tape.root());
            let known = tape.enclosures();
            let is_nonzero = &mut |index| known[index as usize].excludes_zero();
            fold(&tape, is_nonzero, &[], self.folding_precision(2 * bits)).rewritten.tape
        })
    }
}

/// About the length of the value if nothing cancels. A shared part counts at each use, which rules out recurrences.
fn bits_as_a_tree(tape: &Tape) -> u64 {
    let bits = |index: usize, [a, b]: [Option<u64>; 2]| match tape.ops[index] {
        Op::Double(0.0) => 0,
        Op::Double(x) => {
            let (odd, twos) = odd_parts(x);
            u64::from(odd.unsigned_abs().ilog2() + 1 + twos.unsigned_abs())
        }
        Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
            Leaf::Exact(x) => x.bit_length().saturating_add(x.lowest_exponent().unsigned_abs()),
            _ => u64::MAX,
        },
        _ => a.unwrap_or(0).saturating_add(b.unwrap_or(0)),
    };
    tape.bottom_up(bits)[tape.root() as usize]
}
