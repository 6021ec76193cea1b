//! Questions whose answer is a rounded value.

use alloc::string::{String, ToString};
use core::cmp::Ordering;

use dashu_int::{IBig, UBig};

use super::question::in_default_mode;
use super::race::Turn;
use super::{Evaluator, Strategy};
use crate::error::Error;
use crate::trusted::answer::{Format, Mode, Oracle, Significant};
use crate::trusted::bigfloat::{Ball, Bounds, Dyadic, Tuned, to_decimal};
use crate::trusted::dag::Handle;
use crate::trusted::execute::Engine;

impl Oracle for Evaluator {
    fn order(&self, a: &Handle, b: &Handle) -> Result<Ordering, Error> {
        self.decide_order(a, b)
    }

    fn absolute(&self, x: &Handle, q: i64) -> Result<Ball<Dyadic>, Error> {
        self.ball(x, q)
    }

    fn relative(&self, x: &Handle, bits: u64) -> Result<Ball<Dyadic>, Error> {
        self.relative_ball(x, bits)
    }

    fn times_power_of_ten(&self, ball: &Ball<Dyadic>, power: i64, bits: u64) -> Result<Ball<Dyadic>, Error> {
        let helper =
            Self { strategy: Strategy::AUTO, bounds: Bounds::WIDEST, statistics: None, ..self.clone() };
        let fives = helper.relative_ball(&Handle::double(5.0).power(power), bits)?;
        let tens = Ball { midpoint: fives.midpoint.scaled(power), radius: fives.radius.scaled(power) };
        let tuned = Tuned::new();
        let engine: &dyn Engine = self.engine.as_deref().unwrap_or(&tuned);
        engine.product(ball, &tens, bits)?.ok_or(self.bounds.exponent_exceeded().into())
    }

    /// A chosen backend may be meant as a second opinion, which the tuned kernels must have no part in.
    fn decimal(&self, n: &UBig) -> String {
        if self.engine.is_some() { n.to_string() } else { to_decimal(n) }
    }

    fn allow(&self, bits: u64) -> Result<(), Error> {
        self.allow_precision(bits)
    }
}

impl Evaluator {
    #[inline]
    pub(crate) fn oracle(&self) -> &dyn Oracle {
        self
    }

    pub(crate) fn round_to_integer(&self, x: &Handle, mode: Mode) -> Result<IBig, Error> {
        if self.caching {
            if let Some(rounded) = self.oracle().round_by_filter(x, mode) {
                return rounded;
            }
            self.try_exactly(x, Turn::FirstWithoutRoots)?;
            if let Some(rounded) = self.oracle().round_by_filter(x, mode) {
                return rounded;
            }
        }
        in_default_mode(|| self.oracle().round_by_ball(x, mode))
    }

    pub(crate) fn round_to_float(&self, x: &Handle, format: Format) -> Result<f64, Error> {
        in_default_mode(|| match format.nearest_at_once(x) {
            Some(nearest) if self.caching => Ok(nearest),
            _ => self.oracle().round_to_float(x, format),
        })
    }

    pub(crate) fn round_to_bits(&self, x: &Handle, bits: u64) -> Result<(IBig, i64), Error> {
        in_default_mode(|| self.oracle().round_to_bits(x, bits))
    }

    pub(crate) fn bracket_by_doubles(&self, x: &Handle) -> Result<(f64, f64), Error> {
        in_default_mode(|| self.oracle().bracket(x, self.round_to_float(x, Format::DOUBLE)?))
    }

    pub(crate) fn fixed(&self, x: &Handle, places: usize) -> Result<String, Error> {
        in_default_mode(|| self.oracle().fixed(x, places))
    }

    pub(crate) fn significant(&self, x: &Handle, count: usize) -> Result<Significant, Error> {
        in_default_mode(|| self.oracle().significant(x, count))
    }
}
