//! What the tests of the number type share: configurations, random graphs and exact answers.

mod erring;
pub mod graph;
pub mod oracle;
pub mod sequence;

use std::fmt::Debug;

use dashu_int::IBig;
use dashu_ratio::RBig;
use erring::Erring;
use truereal::{Balancing, Dashu, Evaluator, Real, Restructuring, Strategy};

/// `cases`, times the environment's `TRUEREAL_EFFORT` for a longer run.
pub fn effort(cases: u64) -> u64 {
    cases * std::env::var("TRUEREAL_EFFORT").map_or(1, |effort| effort.parse().expect("a whole number"))
}

/// Every restructuring with every balancing.
pub fn strategies() -> impl Iterator<Item = Strategy> {
    use Balancing::{CriticalPath, DistinctCount, Even, FullCount, Optimal};
    use Restructuring::{Count, Unit};
    [Restructuring::Auto, Restructuring::None, Unit, Restructuring::Depth, Count].into_iter().flat_map(
        |outer| {
            [Balancing::Auto, Even, FullCount, DistinctCount, Balancing::Depth, Optimal, CriticalPath]
                .map(|inner| Strategy::new(outer, inner))
        },
    )
}

/// Every strategy on both backends, and the presets on one that errs, each with a name for messages.
pub fn evaluators() -> Vec<(String, Evaluator)> {
    let on_both = |strategy| {
        let tuned = Evaluator::new().strategy(strategy);
        [(format!("{strategy}"), tuned.clone()), (format!("{strategy} on dashu"), tuned.backend(Dashu))]
    };
    let erring = |strategy| {
        let evaluator = Evaluator::new().strategy(strategy);
        [-1, 1].map(|sign| (format!("{strategy} erring by {sign}"), evaluator.clone().backend(Erring(sign))))
    };
    strategies().flat_map(on_both).chain(Strategy::PRESETS.into_iter().flat_map(erring)).collect()
}

pub fn presets() -> [Evaluator; 8] {
    Strategy::PRESETS.map(|strategy| Evaluator::new().strategy(strategy))
}

/// Asks questions, and fails if a plan misses its accuracy.
#[track_caller]
pub fn without_retries<T>(
    evaluator: &Evaluator,
    context: impl Debug,
    ask: impl FnOnce(&Evaluator) -> T,
) -> T {
    let (answer, statistics) = evaluator.measure(ask);
    assert_eq!(statistics.retries, 0, "{context:?}");
    answer
}

/// Runs `work` where four threads are at hand, however many cores there are.
pub fn on_four_threads<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    #[cfg(feature = "rayon")]
    return rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap().install(work);
    #[cfg(not(feature = "rayon"))]
    work()
}

pub fn double(x: f64) -> Real {
    Real::try_from(x).unwrap()
}

pub fn fraction(top: i64, bottom: i64) -> RBig {
    RBig::from_parts_signed(top.into(), bottom.into())
}

pub fn power_of_two(exponent: i64) -> RBig {
    let size = RBig::from(IBig::ONE << exponent.unsigned_abs() as usize);
    if exponent < 0 { RBig::ONE / size } else { size }
}

/// Exactly zero, which no bounds can show.
pub fn hidden_zero() -> Real {
    let root = |n: i32| Real::from(n).sqrt();
    root(2) + root(3) - (root(6) * 2 + 5).sqrt()
}

/// The same value, behind radicals.
pub fn disguised(value: &RBig) -> Real {
    let root = Real::from(2).sqrt();
    (Real::from(value.clone()) * &root + &root) * &root / 2 - 1
}

/// The sum of `sqrt(k + 1) - sqrt(k)` for `k` from 1 to `side^2 - 1`, which is `side - 1`.
pub fn telescope(side: u32) -> Real {
    (1..side * side)
        .fold(Real::from(0), |sum, k| sum + (Real::from(k + 1).sqrt() + Real::from(k).sqrt()).recip())
}
