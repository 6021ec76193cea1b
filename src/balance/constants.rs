//! How much an operation magnifies the errors of its operands.
//!
//! | operation | `c_l` | `c_r` |
//! |---|---|---|
//! | `x ± y` | 1 | 1 |
//! | `x y` | `y_high` | `x_high` |
//! | `x / y` | `1 / y_low` | `x_high / y_low²` |
//! | `f = x^(±1/d)` | `f_high / (d x_low)` | |
//!
//! These are first-order bounds; the paper's table lacks the `x_high` of the quotient. The plan *caps* the
//! error of every value at `2^-CAP_BITS` of its bound, and [`SLACK`] then covers the higher orders.

use crate::trusted::interval::{Enclosure, Log};
use crate::trusted::tape::{Index, Op, Tape, both};

const CAP_BITS: i64 = 32;
/// A factor of `1 + 2^-22.5` on every edge. The caps, and the bits that balls keep below their radius, cost a
/// few factors of `1 + 2^-31` each, so this is generous; ten million edges pay 2.4 bits for it.
const SLACK: Log = Log::from_units(1 << (Log::FRACTION_BITS - 22));

/// What a plan must know of the values on a tape.
pub(super) trait Constants {
    /// At least `log c_l` and `log c_r`.
    fn of(&self, index: usize) -> [Log; 2];

    /// The most error that an entry may have, whatever its parents ask.
    fn cap(&self, index: usize) -> Log;

    /// The most error that a divisor or radicand may have.
    fn guard_cap(&self, index: usize) -> Log;
}

/// Constants from enclosures that are all known, with no operation enclosed by zero alone, and with zero
/// outside those of divisors and radicands.
pub(super) struct Enclosed<'a> {
    pub(super) tape: &'a Tape,
    pub(super) known: &'a [Enclosure],
}

impl Constants for Enclosed<'_> {
    #[inline(always)]
    fn of(&self, index: usize) -> [Log; 2] {
        let high = |index: Index| Log::of_magnitude(self.known[index as usize]);
        let low = |index: Index| Log::of_magnitude_lower(self.known[index as usize]);
        let logs = match self.tape.ops[index] {
            Op::Mul(x, y) => [high(y), high(x)],
            Op::Div(x, y) => {
                let y_low = low(y);
                [-y_low, high(x) - y_low - y_low]
            }
            Op::Root(x, degree) | Op::InverseRoot(x, degree) => {
                [high(index as Index) - Log::of_lower(degree.into()) - low(x), Log::ZERO]
            }
            _ => [Log::ZERO; 2],
        };
        both(logs, |log| log + SLACK)
    }

    #[inline]
    fn cap(&self, index: usize) -> Log {
        Log::whole(self.known[index].exponent().unwrap_or(0) - 1 - CAP_BITS)
    }

    #[inline]
    fn guard_cap(&self, index: usize) -> Log {
        let (size, exponent) = self.known[index].magnitude_lower();
        Log::whole(crate::trusted::interval::split(size).1 + exponent - CAP_BITS)
    }
}
