//! When work on a polynomial has to stop.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use crate::error::{Error, Limit};

/// Guard bits and doubled precisions need room: intermediate results get this multiple of the precision limit.
const HEADROOM: u64 = 4;

/// The bits that intermediate results get under any limit.
const MIN_ROOM: u64 = 1 << 12;

/// Euclid's algorithm ends within this many steps if the ratio of two numbers is a fraction of 64-bit integers.
const EUCLID_STEPS: usize = 96;

/// The caller's say in whether work goes on.
#[derive(Clone, Copy)]
pub(crate) struct Watch<'a> {
    pub(crate) keep_going: &'a dyn Fn() -> bool,
    pub(crate) max_precision: u64,
}

impl Watch<'_> {
    pub(crate) const UNSTOPPABLE: Self = Watch { keep_going: &|| true, max_precision: u64::MAX };

    pub(super) fn check(self) -> Result<(), Error> {
        if (self.keep_going)() { Ok(()) } else { Err(Error::Cancelled) }
    }

    /// Fails if an intermediate number, or all coefficients of a polynomial, may not have this many bits.
    pub(super) fn allow_bits(self, bits: u64) -> Result<(), Error> {
        let room = self.max_precision.saturating_mul(HEADROOM).max(MIN_ROOM);
        if bits > room { Err(self.exceeded()) } else { Ok(()) }
    }

    /// Fails if the gcd of two numbers, which is quadratic and cannot be interrupted, would take too long.
    /// The length allowed is that of `to_rational`. Longer numbers pass if a few divisions shorten them.
    pub(crate) fn allow_gcd(self, a: &IBig, b: &IBig) -> Result<(), Error> {
        let is_short = |bits: usize| (bits as u64 / 64).saturating_pow(2) / 32 <= self.max_precision;
        if is_short(a.bit_len().min(b.bit_len())) {
            return Ok(());
        }
        let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
        for _ in 0..EUCLID_STEPS {
            self.check()?;
            let rest = a % &b;
            if is_short(rest.bit_len()) {
                return Ok(());
            }
            (a, b) = (b, rest);
        }
        Err(self.exceeded())
    }

    fn exceeded(self) -> Error {
        Limit::Precision(self.max_precision).into()
    }
}
