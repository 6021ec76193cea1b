//! Answers questions: the [`Evaluator`], and the pipeline from a graph to a ball that settles the matter.

mod cache;
mod chains;
mod exactly;
mod folding;
mod groups;
mod irrational;
mod local;
mod order;
mod proofs;
mod provers;
mod question;
mod race;
mod rational;
mod rounded;
mod schedule;
mod session;
mod simplest;
mod statistics;
mod strategy;
mod sweeps;
#[cfg(test)]
mod tests;

use alloc::sync::Arc;
use core::fmt;
use core::ops::ControlFlow;

use spin::mutex::SpinMutex;

use crate::error::Error;
use crate::trusted::bigfloat::{Backend, Bounds};
use crate::trusted::execute::Engine;
use crate::trusted::interval::mode;

pub(crate) use question::in_default_mode;
pub use statistics::Statistics;
pub use strategy::{ParseStrategyError, Strategy};
#[cfg(test)]
pub(crate) use {
    groups::Groups, irrational::by_residues, irrational::by_signs, local::LocalPass, provers::rational_value,
};

type Callback = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// Asks questions about [`Real`](crate::Real)s with chosen settings, and returns errors where `Real`'s own
/// methods panic.
///
/// No setting changes an answer. Limits and cancellation can only turn one into an error, after which every
/// value is as usable as before.
///
/// ```
/// use truereal::{Error, Evaluator, Real, Sign, Strategy};
///
/// let evaluator = Evaluator::new().strategy(Strategy::CMB).threads(2);
/// let root = Real::from(2).sqrt();
/// let zero = &root * &root - 2;
/// assert_eq!(evaluator.sign(&zero), Ok(Sign::Zero));
/// assert_eq!(evaluator.sign(&zero.recip()), Err(Error::DivisionByZero));
/// ```
#[derive(Clone)]
pub struct Evaluator {
    strategy: Strategy,
    threads: usize,
    /// `None` is the tuned backend, so that making an evaluator allocates nothing.
    engine: Option<Arc<dyn Engine>>,
    bounds: Bounds,
    max_root_degree: u32,
    caching: bool,
    on_progress: Option<Arc<Callback>>,
    statistics: Option<Arc<SpinMutex<Statistics>>>,
}

/// How far a question has come. See [`Evaluator::on_progress`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// How many passes over the expression have begun. How many are needed is not known in advance.
    pub round: u32,
    /// The most bits that a number has in this pass.
    pub precision: u64,
    /// The operations of this pass that are done.
    pub done: usize,
    /// All operations of this pass.
    pub total: usize,
}

impl Evaluator {
    /// The settings that `Real`'s own methods use: [`Strategy::AUTO`], all cores, the tuned backend.
    #[must_use]
    pub const fn new() -> Self {
        let exponent = if Bounds::WIDEST.exponent < 1 << 40 { Bounds::WIDEST.exponent } else { 1 << 40 };
        Self {
            strategy: Strategy::AUTO,
            threads: usize::MAX,
            engine: None,
            bounds: Bounds { precision: 1 << 26, exponent },
            max_root_degree: 1 << 20,
            caching: true,
            on_progress: None,
            statistics: None,
        }
    }

    /// Sets how evaluations are restructured and balanced.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Lets at most this many threads work on a question; 0, the default, sets no bound.
    ///
    /// A question that is asked inside a rayon pool uses that pool. Any other uses one of this crate's own, with
    /// a thread for each core or as many as `RAYON_NUM_THREADS` says; rayon's global pool is never started.
    /// Without the `rayon` feature, or where no threads can be made, the calling thread does everything.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: if threads == 0 { usize::MAX } else { threads }, ..self }
    }

    /// Sets the arithmetic that computes the midpoints of balls.
    #[must_use]
    pub fn backend(self, backend: impl Backend) -> Self {
        Self { engine: Some(Arc::new(backend)), ..self }
    }

    /// Sets the most bits that one number may have. The default is 2^26, or 20 million digits.
    /// Values above 2^40 (2^27 on 32-bit targets) count as that.
    #[must_use]
    pub fn max_precision(self, bits: u64) -> Self {
        Self { bounds: Bounds { precision: bits.min(Bounds::WIDEST.precision), ..self.bounds }, ..self }
    }

    /// Keeps every intermediate value within `2^±exponent`. The default is 2^40, and larger values than 2^59
    /// count as that. On 32-bit targets both are 2^28.
    #[must_use]
    pub fn max_exponent(self, exponent: u64) -> Self {
        let exponent = exponent.min(Bounds::WIDEST.exponent as u64) as i64;
        Self { bounds: Bounds { exponent, ..self.bounds }, ..self }
    }

    /// Sets the largest degree of a root. The default is 2^20.
    #[must_use]
    pub fn max_root_degree(self, degree: u32) -> Self {
        Self { max_root_degree: degree, ..self }
    }

    /// With `false`, questions neither use nor store what other questions found, and skip the filter.
    /// That makes a second opinion independent of the first, and a benchmark repeatable.
    #[must_use]
    pub fn caching(self, caching: bool) -> Self {
        Self { caching, ..self }
    }

    /// Calls `callback` at the start of each pass and between operations, from any of the working threads.
    /// If it breaks, the question fails with [`Error::Cancelled`].
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use std::time::{Duration, Instant};
    /// use truereal::{Evaluator, Real};
    ///
    /// let deadline = Instant::now() + Duration::from_secs(60);
    /// let evaluator = Evaluator::new().on_progress(move |_| {
    ///     if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    /// });
    /// assert_eq!(evaluator.to_fixed(&Real::from(2).sqrt(), 20)?, "1.41421356237309504880");
    /// # Ok::<(), truereal::Error>(())
    /// ```
    #[must_use]
    pub fn on_progress(
        self,
        callback: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { on_progress: Some(Arc::new(callback)), ..self }
    }

    #[inline]
    pub(crate) fn uses_filter(&self) -> bool {
        self.caching
    }

    pub(crate) fn report(&self, progress: &Progress) -> Result<(), Error> {
        let Some(callback) = &self.on_progress else { return Ok(()) };
        let was_default = mode::is_default();
        match callback(progress) {
            _ if was_default && !mode::return_to_default() => Err(Error::FloatingPointMode),
            ControlFlow::Break(()) => Err(Error::Cancelled),
            ControlFlow::Continue(()) => Ok(()),
        }
    }

    /// Fails if a root of this degree is not allowed.
    pub(crate) fn allow_root_degree(&self, degree: u64) -> Result<(), Error> {
        let limit = self.max_root_degree.into();
        if degree > limit { Err(crate::error::Limit::RootDegree(limit).into()) } else { Ok(()) }
    }

    pub(crate) fn precision_limit(&self) -> u64 {
        self.bounds.precision
    }

    /// Fails if a number of this many bits is not allowed.
    pub(crate) fn allow_precision(&self, bits: u64) -> Result<(), Error> {
        if bits > self.bounds.precision { Err(self.bounds.precision_exceeded().into()) } else { Ok(()) }
    }
}

impl Default for Evaluator {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Evaluator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evaluator")
            .field("strategy", &self.strategy)
            .field("threads", &self.threads)
            .field("max_precision", &self.bounds.precision)
            .field("max_exponent", &self.bounds.exponent)
            .field("max_root_degree", &self.max_root_degree)
            .field("caching", &self.caching)
            .finish_non_exhaustive()
    }
}
