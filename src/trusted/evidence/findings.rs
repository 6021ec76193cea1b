//! Puts what provers found into a tape and onto nodes. Findings are in the order of the tape.

use alloc::vec;
use alloc::vec::Vec;

use dashu_ratio::RBig;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::dag::{Memo, Node};
use crate::trusted::number::{Meter, Number};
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
            remember_number(node, value);
        }
    }
}

fn remember_number(node: &Node, value: &Number) {
    let mut meter = Meter::new(&|| true);
    meter.allow(1 << 28);
    if let Some(Ok(value)) = value.as_rational().map(|value| value.to_rbig(&mut meter)) {
        remember_rational(node, &value);
    }
}

pub(crate) fn remember_rational(node: &Node, value: &RBig) {
    let [top, bottom] =
        [value.numerator(), value.denominator().as_ibig()].map(|n| Dyadic::from_parts(n.clone(), 0));
    node.narrow((top.enclosure() / bottom.enclosure()).to_interval());
    node.remember(Memo::Rational(value.clone()));
}
