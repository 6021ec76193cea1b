//! Writes sums of signed terms to a tape, with no negation but at the end.

use crate::trusted::tape::{Index, Op, Tape};

/// An entry, and whether it is to be negated.
pub(super) type Signed = (Index, bool);

pub(super) fn add(out: &mut Tape, (a, minus_a): Signed, (b, minus_b): Signed) -> Signed {
    if minus_a == minus_b {
        (out.push(Op::Add(a, b)), minus_a)
    } else {
        (out.push(if minus_a { Op::Sub(b, a) } else { Op::Sub(a, b) }), false)
    }
}

#[derive(Default)]
pub(super) struct SignedSum(Option<Signed>);

impl SignedSum {
    pub(super) fn add(&mut self, out: &mut Tape, term: Signed) {
        self.0 = Some(self.0.map_or(term, |sum| add(out, sum, term)));
    }

    /// Applies a linear map to the sum so far.
    pub(super) fn map(&mut self, map: impl FnOnce(Index) -> Index) {
        self.0 = self.0.map(|(sum, minus)| (map(sum), minus));
    }

    /// `None` for a sum of nothing.
    pub(super) fn into_term(self) -> Option<Signed> {
        self.0
    }

    pub(super) fn finish(self, out: &mut Tape) -> Index {
        match self.0 {
            None => out.push(Op::Double(0.0)),
            Some((sum, true)) => out.push(Op::Neg(sum)),
            Some((sum, false)) => sum,
        }
    }
}
