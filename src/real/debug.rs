//! `Debug`, which a failed assertion shows: enough to tell values apart, for a bounded amount of work.

use alloc::string::String;
use core::fmt;
use core::ops::ControlFlow;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use dashu_base::{BitTest, UnsignedAbs};
use dashu_ratio::RBig;

use super::Real;
use crate::decide::Evaluator;
use crate::error::Error;
use crate::trusted::dag::Operand;

/// The significant digits shown when no precision is given.
const DIGITS: usize = 30;
/// A fraction is written out if neither part has more bits.
const FRACTION_BITS: usize = 1 << 10;
/// A double is written as a fraction if neither part has more bits than these.
const DOUBLE_BITS: (usize, usize) = (64, 20);
/// The tag is this many leading bits of the value, modulo the greatest prime of six hexadecimal digits.
const TAG_BITS: u64 = 1 << 11;
const TAG_MODULUS: u32 = 0xff_fffd;
/// What each question may spend. Reports come some tens of microseconds apart.
const MAX_PRECISION: u64 = 1 << 14;
const MAX_REPORTS: u32 = 2000;

/// It never panics, and gives up on a value that takes long.
///
/// | value | shown as |
/// |---|---|
/// | an integer or a fraction | `Real(-22/7)` |
/// | a double that is no short fraction | `Real(0.1)`, while one tenth is `Real(1/10)` |
/// | any other | `Real(~1.41421356237309504880168872421 #…)`, or as many digits as the precision says |
/// | undefined | `Real(undefined: division by zero)` |
/// | too hard | the bounds that are known, as `Real(-1e-9..=1e-9)`, or `Real(?)` |
///
/// The tag after `#` sums up the first 600 digits, so values that differ only past the shown ones look different.
impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(DIGITS);
        match (self.description(digits), self.0.interval()) {
            (Ok(description), _) => write!(f, "Real({description})"),
            (Err(error), _) if error.is_undefined() => write!(f, "Real(undefined: {error})"),
            (Err(_), bounds) if bounds.is_unknown() => f.write_str("Real(?)"),
            (Err(_), bounds) => write!(f, "Real({:?}..={:?})", bounds.lo, bounds.hi),
        }
    }
}

impl Real {
    fn description(&self, digits: usize) -> Result<String, Error> {
        let fits =
            |x: &RBig, (top, bottom)| x.numerator().bit_len() <= top && x.denominator().bit_len() <= bottom;
        let fraction = match impatient().to_rational(self) {
            Err(error) if error.is_undefined() => return Err(error),
            answer => answer.ok().flatten(),
        };
        let Some(fraction) = fraction.filter(|x| fits(x, (FRACTION_BITS, FRACTION_BITS))) else {
            return self.as_double().map_or_else(|| self.digits_and_tag(digits), Ok);
        };
        let double = self.as_double().filter(|_| !fits(&fraction, DOUBLE_BITS));
        Ok(double.unwrap_or_else(|| alloc::format!("{fraction}")))
    }

    fn as_double(&self) -> Option<String> {
        if let Operand::Double(x) = self.0.operand() { Some(alloc::format!("{x:?}")) } else { None }
    }

    fn digits_and_tag(&self, digits: usize) -> Result<String, Error> {
        let digits = impatient().to_significant(self, digits)?;
        let Ok((significand, _)) = impatient().round_to_bits(&self.0, TAG_BITS) else {
            return Ok(alloc::format!("~{digits}"));
        };
        let odd = &significand >> significand.trailing_zeros().unwrap_or(0);
        let tag = odd.unsigned_abs() % TAG_MODULUS;
        Ok(alloc::format!("~{digits} #{tag:06x}"))
    }
}

fn impatient() -> Evaluator {
    let reports = AtomicU32::new(0);
    Evaluator::new().threads(1).max_precision(MAX_PRECISION).on_progress(move |_| {
        if reports.fetch_add(1, Relaxed) < MAX_REPORTS {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })
}
