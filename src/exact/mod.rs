//! Proofs that an entry of a tape is exactly zero, or exactly some other rational number.

mod facts;
mod merge;
mod proof;
mod separation;

use alloc::vec::Vec;

use dashu_ratio::RBig;

use crate::interval::Enclosure;
use crate::tape::{Index, Tape};
use facts::Facts;

pub(crate) use merge::merge;
pub use proof::Proof;

/// An entry is defined, and has exactly this value.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) index: Index,
    pub(crate) value: RBig,
    pub(crate) proof: Proof,
}

/// The work on one tape, kept from one attempt to the next.
#[derive(Default)]
pub(crate) struct Prover {}

impl Prover {
    /// Tries to show that the entries whose enclosures contain zero are zero, in about `budget` nanoseconds.
    pub(crate) fn attempt(
        &mut self,
        tape: &Tape,
        known: &[Enclosure],
        _budget: u64,
        _keep_going: &dyn Fn() -> bool,
    ) -> Vec<Finding> {
        let mut facts = Facts::new(tape, known);
        separation::prove(&mut facts, |index| tape.op(index));
        facts.findings
    }
}

/// The value of a defined root, if it can be shown to be rational in about `budget` nanoseconds.
pub(crate) fn rational_value(
    tape: &Tape,
    known: &[Enclosure],
    budget: u64,
    keep_going: &dyn Fn() -> bool,
) -> Option<(RBig, Proof)> {
    let last = Prover::default().attempt(tape, known, budget, keep_going).pop()?;
    (last.index == tape.root()).then_some((last.value, last.proof))
}

/// A finite double as `significand * 2^exponent` with an odd significand, or `(0, 0)`.
#[inline]
fn odd_parts(x: f64) -> (i64, i32) {
    if x == 0.0 {
        return (0, 0);
    }
    let biased = (x.to_bits() >> 52 & 0x7ff) as i32;
    let significand = (x.to_bits() & ((1 << 52) - 1) | u64::from(biased != 0) << 52) as i64;
    let zeros = significand.trailing_zeros();
    let odd = significand >> zeros;
    (if x < 0.0 { -odd } else { odd }, biased.max(1) - 1075 + zeros as i32)
}
