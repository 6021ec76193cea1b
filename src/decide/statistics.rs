//! What happened while questions were answered.

use alloc::sync::Arc;

use spin::mutex::SpinMutex;

use super::{Evaluator, Strategy};
use crate::trusted::prove::Proof;

/// What [`Evaluator::measure`] saw.
///
/// Counts and times add up over all passes. Shapes and costs are those of the largest expression that was
/// evaluated, in its last pass. All is zero if the filter or a cached result gave the answer. Times are zero
/// where there is no clock: without `std`, and on WebAssembly.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Statistics {
    /// The strategy used.
    pub strategy: Strategy,
    /// The operators in the expression, down to cached results.
    pub operators_before: usize,
    /// The operators after restructuring.
    pub operators_after: usize,
    /// The most operators on one path.
    pub depth_before: usize,
    /// The same after restructuring.
    pub depth_after: usize,
    /// The paper's cost: the sum over all operations of the absolute precision `|p_v|`.
    /// A pass at one precision throughout counts that for each.
    pub cost: f64,
    /// The largest such sum along one path.
    pub critical_path_cost: f64,
    /// The longest mantissa that an operation was allowed, in bits.
    pub largest_precision: u64,
    /// The passes with long floats, those that only found bounds included.
    pub rounds: u32,
    /// The planned passes that missed the accuracy that they were planned for. Sound plans never do.
    pub retries: u32,
    /// The operators of all passes together.
    pub operations: u64,
    /// The tasks that passes were cut into for several threads.
    pub parallel_tasks: usize,
    /// The exact method that settled the question, or else the last one that helped.
    pub proof: Option<Proof>,
    /// The time spent flattening the graph.
    pub record_seconds: f64,
    /// The time spent on bounds at the precision of a double.
    pub bounds_seconds: f64,
    /// The time spent restructuring, with the exact arithmetic that it does.
    pub restructure_seconds: f64,
    /// The time spent planning precisions.
    pub balance_seconds: f64,
    /// The time spent in passes with long floats.
    pub execute_seconds: f64,
    /// The time spent on exact proofs.
    pub prove_seconds: f64,
}

impl Statistics {
    /// Takes a pass's operators and depths, and its costs, unless a larger expression was evaluated.
    pub(super) fn note_shapes(&mut self, before: (usize, usize), after: (usize, usize), costs: (f64, f64)) {
        if before.0 >= self.operators_before {
            (self.operators_before, self.depth_before) = before;
            (self.operators_after, self.depth_after) = after;
            (self.cost, self.critical_path_cost) = costs;
        }
    }
}

impl Evaluator {
    /// Asks questions with a copy of this evaluator, and says what they took.
    ///
    /// ```
    /// use truereal::{Evaluator, Real, Strategy};
    ///
    /// let sum: Real = (2..1002).map(|k| Real::from(k).sqrt()).fold(Real::from(0), |sum, root| sum + root);
    /// let (ball, statistics) = Evaluator::new().strategy(Strategy::BRU).measure(|e| e.approximate(&sum, -200));
    /// assert!(ball.is_ok() && statistics.depth_before > 900 && statistics.depth_after < 30);
    /// ```
    pub fn measure<T>(&self, questions: impl FnOnce(&Self) -> T) -> (T, Statistics) {
        let statistics =
            Arc::new(SpinMutex::new(Statistics { strategy: self.strategy, ..Statistics::default() }));
        let answers = questions(&Self { statistics: Some(statistics.clone()), ..self.clone() });
        let statistics = statistics.lock().clone();
        (answers, statistics)
    }

    pub(super) fn is_measuring(&self) -> bool {
        self.statistics.is_some()
    }

    #[inline]
    pub(super) fn note(&self, change: impl FnOnce(&mut Statistics)) {
        if let Some(statistics) = &self.statistics {
            change(&mut statistics.lock());
        }
    }

    /// Runs `work`, and adds its time to a phase.
    #[inline]
    pub(super) fn timed<T>(&self, phase: fn(&mut Statistics) -> &mut f64, work: impl FnOnce() -> T) -> T {
        let stopwatch = self.is_measuring().then(start_stopwatch);
        let result = work();
        if let Some(seconds) = stopwatch {
            self.note(|statistics| *phase(statistics) += seconds());
        }
        result
    }
}

#[cfg(all(feature = "std", not(target_family = "wasm")))]
fn start_stopwatch() -> impl FnOnce() -> f64 {
    let start = std::time::Instant::now();
    move || start.elapsed().as_secs_f64()
}

#[cfg(not(all(feature = "std", not(target_family = "wasm"))))]
fn start_stopwatch() -> impl FnOnce() -> f64 {
    || 0.0
}
