//! Writes exact numbers to a tape, as the operations that give them.

use super::{Index, Op, Tape};
use crate::trusted::number::{Number, Rational};

impl Tape {
    pub(crate) fn push_number(&mut self, value: &Number) -> Index {
        let Number::Rational(value) = value;
        self.push_quotient(value)
    }

    fn push_quotient(&mut self, value: &Rational) -> Index {
        let top = self.push_exact(value.top().clone());
        if value.bottom().is_one() {
            return top;
        }
        let bottom = self.push_exact(value.bottom().clone());
        self.push(Op::Div(top, bottom))
    }
}
