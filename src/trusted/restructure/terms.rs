//! The ring of Brent's forms: its arithmetic writes operations to a tape, and drops factors of 0 and ±1.

use super::mobius::EntryRing;
use crate::trusted::tape::{Index, Op, Tape};

#[derive(Clone, Copy, Debug)]
pub(super) enum Term {
    Zero,
    /// An entry of the new tape, or 1, with a sign that costs no operation.
    Signed {
        negative: bool,
        of: Option<Index>,
    },
}

#[derive(Default)]
pub(super) struct Writer {
    pub(super) tape: Tape,
}

impl Writer {
    fn unsigned(&mut self, entry: Option<Index>) -> Index {
        entry.unwrap_or_else(|| self.tape.push(Op::Double(1.0)))
    }

    /// Writes `f/g`, for a `g` that is not zero.
    pub(super) fn quotient(&mut self, f: Term, g: Term) -> Index {
        let (Term::Signed { negative, of: f }, Term::Signed { negative: flipped, of: g }) = (f, g) else {
            return self.tape.push(Op::Double(0.0));
        };
        let f = self.unsigned(f);
        let size = g.map_or(f, |g| self.tape.push(Op::Div(f, g)));
        if negative == flipped { size } else { self.tape.push(Op::Neg(size)) }
    }

    /// Sums of fractions have `A = D`, so a composition often asks for one product twice.
    fn product(&mut self, a: Index, b: Index) -> Index {
        let is_same = |op: &Op| matches!(*op, Op::Mul(x, y) if (x, y) == (a.min(b), a.max(b)));
        match self.tape.ops.iter().rev().take(8).position(is_same) {
            Some(age) => self.tape.root() - age as Index,
            None => self.tape.push(Op::Mul(a.min(b), a.max(b))),
        }
    }
}

impl EntryRing for Writer {
    type Entry = Term;

    fn zero() -> Term {
        Term::Zero
    }

    fn one() -> Term {
        Term::Signed { negative: false, of: None }
    }

    fn is_zero(x: &Term) -> bool {
        matches!(x, Term::Zero)
    }

    fn neg(x: Term) -> Term {
        match x {
            Term::Zero => x,
            Term::Signed { negative, of } => Term::Signed { negative: !negative, of },
        }
    }

    fn add(&mut self, x: &Term, y: &Term) -> Term {
        match (*x, *y) {
            (Term::Zero, other) | (other, Term::Zero) => other,
            (Term::Signed { negative, of: a }, Term::Signed { negative: other, of: b }) => {
                let (a, b) = (self.unsigned(a), self.unsigned(b));
                let sum = if negative == other { Op::Add(a, b) } else { Op::Sub(a, b) };
                Term::Signed { negative, of: Some(self.tape.push(sum)) }
            }
        }
    }

    fn mul(&mut self, x: &Term, y: &Term) -> Term {
        match (*x, *y) {
            (Term::Signed { negative, of: a }, Term::Signed { negative: other, of: b }) => {
                let of = a.zip(b).map(|(a, b)| self.product(a, b)).or(a).or(b);
                Term::Signed { negative: negative != other, of }
            }
            _ => Term::Zero,
        }
    }
}
