//! The sizes of a polynomial's terms, and the few that matter on an interval.

use core::ops::RangeInclusive;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::Watch;
use super::fixed::{Fixed, HornerStep};
use crate::error::Error;
use crate::trusted::bigfloat::Dyadic;

/// The binary logarithm of the magnitude of a number.
#[derive(Clone, Copy)]
pub(super) struct Logarithm {
    whole: i64,
    fraction: f64,
}

impl Logarithm {
    pub(super) fn of(x: &Dyadic) -> Self {
        let leading = x.leading().expect("no interval reaches zero");
        Self { whole: leading.exponent + 63, fraction: (libm::log2(leading.bits as f64) - 63.0).max(0.0) }
    }

    /// The `h` with `2^(h - 1/2) < |x|^i < 2^(h + 3/2)`. The floats err by under `2^-45 * i`, far less than 1/2.
    pub(super) fn times(self, i: usize) -> i64 {
        self.whole * i as i64 + (self.fraction * i as f64) as i64
    }

    /// A size `s` for the term `a x^i`, which is below `2^(s + 3/2)` in magnitude. Zero has none.
    fn term(self, i: usize, a: &IBig) -> Option<i64> {
        (!a.is_zero()).then(|| a.bit_len() as i64 + self.times(i))
    }

    /// The size of the largest term of `f(x)`.
    pub(super) fn largest_term(self, f: &[IBig]) -> i64 {
        f.iter().enumerate().filter_map(|(i, a)| self.term(i, a)).max().expect("the polynomial is not zero")
    }
}

/// Which terms of `f` are visible on an interval, when the values of `f` at its upper end count in `2^unit`.
///
/// With `j` the lowest of them, `f(x) / x^j` has the same positive roots as `f` and may be of far lower degree.
pub(super) struct Window {
    pub(super) terms: RangeInclusive<usize>,
    high: Logarithm,
    unit: i64,
}

impl Window {
    /// `unit` is at least 8 below the size of the largest term at `high`.
    pub(super) fn new(f: &[IBig], low: Logarithm, high: Logarithm, unit: i64) -> Self {
        let mut window = Self { terms: 0..=0, high, unit };
        let last =
            (0..f.len()).rfind(|&i| high.term(i, &f[i]) > Some(unit)).expect("the largest term is visible");
        // For i < j and x >= low, |a_i| x^(i - j) < 2^(low.term(i) + 3/2) / 2^(low.times(j) - 1/2).
        let mut largest = None;
        let hides_all_below = |&j: &usize| {
            largest = largest.max(low.term(j - 1, &f[j - 1]));
            largest <= Some(window.unit_of(j) + low.times(j) - 2)
        };
        window.terms = (1..=last).take_while(hides_all_below).last().unwrap_or(0)..=last;
        window
    }

    /// The exponent of the unit in which the coefficient of `x^i` counts.
    pub(super) fn unit_of(&self, i: usize) -> i64 {
        self.unit - self.high.times(i)
    }

    /// `f(x) / x^j` in units of `2^unit_of(j)`, for `x = 2^exponent * (index + t)` on the interval. `index >= 1`.
    pub(super) fn localize(
        &self,
        f: &[IBig],
        index: &IBig,
        exponent: i64,
        watch: Watch,
    ) -> Result<Fixed, Error> {
        let steps = self.terms.clone().rev().map(|i| {
            let unit = self.unit_of(i);
            let addend = if unit >= 0 { &f[i] >> unit as usize } else { &f[i] << -unit as usize };
            // This is at least the whole part of log(index + 1).
            let shift = (unit - self.unit_of(i + 1) - exponent) as usize;
            HornerStep { addend, start_shift: shift, slope_shift: shift }
        });
        let mut local = Fixed::horner(steps, index, watch)?;
        // Every term is rounded or left out at a cost of at most one unit. An error of one unit at i >= j is then
        // multiplied by x^(i - j), which makes it less than 2^(3/2 + 1/2) units of the result. As the interval is
        // no wider than its lower end, the slope of x^(i - j) in t is at most n times its greatest value.
        local.error = 4 * (local.error + f.len() as u64);
        Ok(local)
    }
}
