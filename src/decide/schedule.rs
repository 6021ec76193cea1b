//! The precisions at which a question is tried while no plan can be made or no target is known.

/// The precision of the enclosures, which come before any round.
const ENCLOSURE_BITS: u64 = 53;
/// Two words less the bits that a backend may add for its own rounding errors.
pub(super) const FIRST_BITS: u64 = 120;
/// Up to here a round costs hardly more than its bookkeeping, so the precision grows faster.
const CHEAP_BITS: u64 = 1024;
/// A forecast further ahead than this factor is checked by a cheaper round first.
const LONGEST_LEAP: f64 = 8.0;

pub(super) struct Schedule {
    precision: u64,
    /// An earlier precision, and the part of the tape that it got through.
    reached: Option<(u64, f64)>,
}

impl Schedule {
    pub(super) const fn new() -> Self {
        Self { precision: ENCLOSURE_BITS, reached: None }
    }

    /// The precision that the enclosures now reflect.
    pub(super) fn precision(&self) -> u64 {
        self.precision
    }

    pub(super) fn set(&mut self, precision: u64) {
        self.precision = precision;
    }

    /// The next precision to try, where the last got through the part `reached` of the tape.
    ///
    /// A loop that loses bits at a steady rate gets further in proportion to the precision, so two rounds tell
    /// how much the whole needs. `wanted` more bits should then be left at the end.
    pub(super) fn next(&mut self, reached: Option<f64>, wanted: u64) -> u64 {
        let precision = self.precision;
        let plain = match precision {
            ..FIRST_BITS => FIRST_BITS,
            FIRST_BITS..CHEAP_BITS => 4 * precision,
            _ => 2 * precision,
        };
        let earlier = core::mem::replace(&mut self.reached, reached.map(|part| (precision, part)));
        let Some(((bits, before), now)) =
            earlier.zip(reached).filter(|&((bits, a), b)| a < b && bits < precision)
        else {
            return plain;
        };
        let missing = (1.0 - now) * (precision - bits) as f64 / (now - before);
        let needed = precision as f64 + 1.03 * missing + 64.0;
        if needed <= LONGEST_LEAP * precision as f64 {
            (needed as u64 + wanted).max(precision + precision / 4)
        } else {
            plain.max((needed / 6.0).min(LONGEST_LEAP * precision as f64) as u64)
        }
    }
}
