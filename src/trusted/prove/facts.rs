//! What one attempt has established so far. Every method reads and adds to it.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use dashu_ratio::RBig;

use super::{Finding, Proof};
use crate::trusted::interval::Enclosure;
use crate::trusted::tape::{Index, Op, Tape};

/// An entry is defined exactly as far as its enclosure says: an enclosure is only ever computed from known
/// enclosures of the operands, by an operation that checks its divisor or radicand. No method looks at an
/// entry before that, so none can give a value to an undefined one.
pub(super) struct Facts<'a> {
    pub(super) tape: &'a Tape,
    enclosures: Cow<'a, [Enclosure]>,
    pub(super) findings: Vec<Finding>,
}

impl<'a> Facts<'a> {
    pub(super) fn new(tape: &'a Tape, known: &'a [Enclosure]) -> Self {
        debug_assert_eq!(tape.len(), known.len());
        Self { tape, enclosures: Cow::Borrowed(known), findings: Vec::new() }
    }

    #[inline]
    pub(super) fn enclosure(&self, index: Index) -> Enclosure {
        self.enclosures[index as usize]
    }

    /// The enclosure of an entry, in the light of what was found below it. Call it children first.
    #[inline]
    pub(super) fn update(&mut self, index: Index, op: Op) -> Enclosure {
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
    pub(super) fn narrow(&mut self, index: Index, enclosure: Enclosure) -> Enclosure {
        let slot = &mut self.enclosures.to_mut()[index as usize];
        *slot = slot.intersect(enclosure);
        *slot
    }

    /// Adds the enclosure of a defined entry's exact value, if that tells its sign for the first time.
    #[inline]
    pub(super) fn found_number(&mut self, index: Index, enclosure: Enclosure) {
        if enclosure.excludes_zero() && !self.enclosure(index).excludes_zero() {
            self.narrow(index, enclosure);
        }
    }

    /// Records that a defined entry is zero.
    pub(super) fn found_zero(&mut self, index: Index, proof: Proof) {
        if self.tape.op(index).children().next().is_some() || !self.enclosure(index).is_zero() {
            self.narrow(index, Enclosure::ZERO);
            self.findings.push(Finding::number(index, RBig::ZERO, proof));
        }
    }
}
