//! Puts what provers found into a tape and onto nodes. Findings are in the order of the tape.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::dag::Node;
use crate::trusted::number::Meter;
use crate::trusted::prove::{Claim, Finding};
use crate::trusted::tape::{Index, NOWHERE, Op, Tape};

fn claim_at(findings: &[Finding], index: Index) -> Option<&Claim> {
    findings.binary_search_by_key(&index, |finding| finding.index).ok().map(|place| &findings[place].claim)
}

/// The tape with what was found in place of the entries, and where each entry went.
pub(super) fn apply(findings: &[Finding], old: &Tape) -> (Tape, Vec<Index>) {
    let (mut tape, mut moved) = (Tape::default(), vec![NOWHERE; old.len()]);
    if let Some(Claim::Number(value)) = claim_at(findings, old.root()) {
        let root = tape.push_number(value);
        tape.end_with(root);
        moved[old.root() as usize] = tape.root();
        return (tape, moved);
    }
    for (index, &op) in (0..).zip(&old.ops) {
        moved[index as usize] = match claim_at(findings, index) {
            Some(Claim::Number(value)) => tape.push_number(value),
            Some(&Claim::Twin { of, is_opposite: true }) => tape.push(Op::Neg(moved[of as usize])),
            Some(&Claim::Twin { of, is_opposite: false }) => moved[of as usize],
            None => tape.push_from(old, op, |child| moved[child as usize]),
        };
    }
    let (tape, pruned) = tape.below(tape.root());
    moved.iter_mut().for_each(|place| *place = pruned[*place as usize]);
    (tape, moved)
}

pub(super) fn store<'a>(findings: &[Finding], nodes: impl Iterator<Item = &'a (Index, &'a Node)>) {
    for &(index, node) in nodes {
        if let Some(Claim::Number(value)) = claim_at(findings, index) {
            let mut meter = Meter::new(&|| true);
            meter.allow(1_000_000);
            node.remember_number(value.clone(), &mut meter);
        }
    }
}
