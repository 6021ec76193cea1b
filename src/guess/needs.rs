//! Which entries a prover works out. If it lacks one, it only fails to prove something.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::prove::Facts;
use crate::trusted::tape::Index;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Interest {
    /// The defined entries that could be zero.
    Zeros,
    /// Those, the root, and the divisors and radicands that keep an entry from being defined.
    ZerosAndSigns,
}

/// The entries of interest and all that they need, and how often each is used among them.
pub(crate) fn needs(facts: &Facts, interest: Interest) -> (Vec<bool>, Vec<u32>) {
    let (len, wants_signs) = (facts.tape.len(), interest == Interest::ZerosAndSigns);
    let (mut is_reached, mut is_needed, mut uses) = (vec![false; len], vec![false; len], vec![0_u32; len]);
    is_reached[len - 1] = true;
    is_needed[len - 1] =
        wants_signs && (facts.wants_root || !facts.enclosure(facts.tape.root()).is_unknown());
    for (index, op) in facts.ops().iter().enumerate().rev() {
        if !is_reached[index] {
            continue;
        }
        is_needed[index] |= facts.enclosure(index as Index).contains_zero();
        for child in op.children().map(|child| child as usize) {
            is_reached[child] = true;
            is_needed[child] |= is_needed[index];
            uses[child] = uses[child].saturating_add(is_needed[index].into());
        }
        if let Some(operand) = op.guarded().filter(|_| wants_signs) {
            is_needed[operand as usize] |= facts.enclosure(operand).is_unknown();
        }
    }
    (is_needed, uses)
}
