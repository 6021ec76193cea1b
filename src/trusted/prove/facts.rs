//! What has been established about a tape. Every prover reads and adds to it.

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;

use super::proof::Proof;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::Number;
use crate::trusted::tape::{Index, Op, Tape};

/// An entry is defined, and its value is known exactly.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) index: Index,
    pub(crate) claim: Claim,
    pub(crate) proof: Proof,
}

#[derive(Clone, Debug)]
pub(crate) enum Claim {
    Number(Number),
    /// The value of an earlier entry, or its negative. The root is never one.
    Twin {
        of: Index,
        is_opposite: bool,
    },
}

/// The facts that outlast an attempt.
#[derive(Default)]
pub(super) struct Lasting {
    /// Simpler operations for the tape's, if there are any. Every entry keeps its place and its value.
    rewired: Option<Vec<Op>>,
    findings: Vec<Finding>,
    has_zero: bool,
    has_root: bool,
}

impl Lasting {
    pub(super) fn into_findings(self) -> Vec<Finding> {
        let mut findings = self.findings;
        findings.sort_by_key(|finding| (finding.index, matches!(finding.claim, Claim::Twin { .. })));
        findings.dedup_by_key(|finding| finding.index);
        findings
    }
}

/// An entry is defined exactly as far as its enclosure says: an enclosure is only ever computed from known
/// enclosures of the operands, by an operation that checks its divisor or radicand. No method looks at an
/// entry before that, so none can give a value to an undefined one.
pub(crate) struct Facts<'a> {
    pub(crate) tape: &'a Tape,
    enclosures: Cow<'a, [Enclosure]>,
    notes: Lasting,
    /// Whether the root's value is asked for even if it is not near zero.
    pub(crate) wants_root: bool,
    pub(super) is_rewired: bool,
}

impl<'a> Facts<'a> {
    pub(super) fn new(tape: &'a Tape, known: &'a [Enclosure]) -> Self {
        Self::resume(tape, known, Lasting::default())
    }

    pub(super) fn resume(tape: &'a Tape, known: &'a [Enclosure], notes: Lasting) -> Self {
        debug_assert_eq!(tape.len(), known.len());
        Self { tape, enclosures: Cow::Borrowed(known), notes, wants_root: false, is_rewired: false }
    }

    pub(super) fn into_notes(self) -> Lasting {
        self.notes
    }

    /// The simplest operations known to give the entries' values. The root may no longer need them all.
    #[inline]
    pub(crate) fn ops(&self) -> &[Op] {
        self.notes.rewired.as_ref().unwrap_or(&self.tape.ops)
    }

    #[inline]
    pub(crate) fn op(&self, index: Index) -> Op {
        self.ops()[index as usize]
    }

    /// How often the root needs each entry, going by [`Self::ops`]. The root itself counts once.
    pub(crate) fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0u32; self.tape.len()];
        uses[self.tape.root() as usize] = 1;
        for (index, op) in self.ops().iter().enumerate().rev() {
            if uses[index] > 0 {
                op.children().for_each(|child| uses[child as usize] = uses[child as usize].saturating_add(1));
            }
        }
        uses
    }

    pub(super) fn rewire(&mut self, ops: Vec<Op>) {
        if ops != self.ops() {
            (self.notes.rewired, self.is_rewired) = (Some(ops), true);
        }
    }

    pub(crate) fn findings(&self) -> &[Finding] {
        &self.notes.findings
    }

    pub(crate) fn has_zero(&self) -> bool {
        self.notes.has_zero
    }

    pub(crate) fn has_root(&self) -> bool {
        self.notes.has_root
    }

    pub(crate) fn enclosures(&self) -> &[Enclosure] {
        &self.enclosures
    }

    #[inline]
    pub(crate) fn enclosure(&self, index: Index) -> Enclosure {
        self.enclosures[index as usize]
    }

    /// The enclosure of an entry, in the light of what was found below it. Call it children first.
    #[inline]
    pub(in crate::trusted) fn update(&mut self, index: Index, op: Op) -> Enclosure {
        let old = self.enclosure(index);
        // Even with nothing found yet, an equal operand may have a better enclosure than the tape's own.
        if old.excludes_zero() || (matches!(self.enclosures, Cow::Borrowed(_)) && !old.is_unknown()) {
            return old;
        }
        if op.children().any(|child| self.enclosure(child).is_unknown()) {
            return old;
        }
        let new = self.tape.enclose(op, &self.enclosures);
        if new.is_unknown() { old } else { self.narrow(index, new) }
    }

    /// Adds another enclosure of an entry that is defined, unless that enclosure is unknown.
    pub(in crate::trusted) fn narrow(&mut self, index: Index, enclosure: Enclosure) -> Enclosure {
        let slot = &mut self.enclosures.to_mut()[index as usize];
        *slot = slot.intersect(enclosure);
        *slot
    }

    /// Adds the enclosure of a defined entry's exact value, if that tells its sign for the first time.
    #[inline]
    pub(super) fn found_sign(&mut self, index: Index, enclosure: Enclosure) {
        if enclosure.excludes_zero() && !self.enclosure(index).excludes_zero() {
            self.narrow(index, enclosure);
        }
    }

    /// Records that a defined entry is zero.
    pub(in crate::trusted) fn found_zero(&mut self, index: Index, proof: Proof) {
        if self.tape.op(index).is_operator() || !self.enclosure(index).is_zero() {
            self.narrow(index, Enclosure::ZERO);
            self.found_number(index, Number::Rational(Dyadic::zero().into()), proof);
            self.notes.has_zero = true;
        }
    }

    /// Records the value of a defined entry. It takes the entry's place, and is stored on its node.
    pub(in crate::trusted) fn found_number(&mut self, index: Index, value: Number, proof: Proof) {
        self.notes.has_root |= index == self.tape.root();
        self.notes.findings.push(Finding { index, claim: Claim::Number(value), proof });
    }

    /// Records that a defined entry equals an earlier one, or the negative of that.
    pub(super) fn found_twin(&mut self, index: Index, claim: Claim, proof: Proof) {
        debug_assert!(matches!(claim, Claim::Twin { of, .. } if of < index && index < self.tape.root()));
        self.notes.findings.push(Finding { index, claim, proof });
    }
}
