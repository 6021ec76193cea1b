//! Checks that turn any bytes into an experiment on `truereal`, and panic if it goes wrong.
//!
//! The fuzzer feeds them its inputs. The MPFR and WebAssembly tests feed them [`random_bytes`].

mod algebraic;
mod binary;
mod contract;
mod fields;
mod fractions;
mod graph;
#[allow(dead_code, unused_imports, reason = "the library's private module, compiled again")]
#[path = "../../../src/trusted/interval/mod.rs"]
mod interval;
mod intervals;
#[cfg(feature = "text")]
mod parsers;
#[cfg(feature = "text")]
mod saved;
#[path = "../../../tests/suite/support/sequence.rs"]
mod sequence;
mod soak;
mod source;

use truereal::{Dashu, Error, Evaluator, Strategy, Tuned};

pub use algebraic::algebraic;
pub use contract::keeps_contract;
pub use fields::fields;
pub use fractions::fractions;
pub use graph::{Answer, Graph, Menu, Outcome};
pub use intervals::intervals;
#[cfg(feature = "text")]
pub use parsers::parsers;
#[cfg(feature = "text")]
pub use saved::saved;
pub use soak::{Summary, soak};
use source::Source;

/// The same bytes on every platform.
pub fn random_bytes(seed: u64, length: usize) -> Vec<u8> {
    let mut generator = fastrand::Rng::with_seed(seed);
    (0..length).map(|_| generator.u8(..)).collect()
}

/// For a question about a value that is defined.
#[track_caller]
fn unless_refused<T>(answer: Result<T, Error>) -> Option<T> {
    (!matches!(answer, Err(Error::Limit(_)))).then(|| answer.expect("the value is defined"))
}

/// Every restructuring with every balancing.
pub fn all_strategies() -> Vec<Strategy> {
    let balancings = ["auto", "even", "full-count", "distinct-count", "depth", "optimal", "critical-path"];
    let names = ["auto", "none", "unit", "depth", "count"].map(|r| balancings.map(|b| format!("{r}+{b}")));
    names.as_flattened().iter().map(|name| name.parse().expect("a documented name")).collect()
}

/// Any settings. The first choices are the defaults.
fn any_evaluator(source: &mut Source) -> Evaluator {
    let strategy = if source.one_in(3) { Strategy::AUTO } else { source.pick(&all_strategies()) };
    let evaluator = Evaluator::new().strategy(strategy).threads(source.pick(&[1, 2]));
    let evaluator = evaluator.caching(source.below(4) < 3);
    match source.below(4) {
        2 => evaluator.backend(Tuned::portable()),
        3 => evaluator.backend(Dashu),
        _ => evaluator,
    }
}

/// The graph for a seed, of each kind in turn.
pub fn random_graph(seed: u64) -> Graph {
    let menu = [Menu::MIXED, Menu::RATIONAL, Menu::IDENTITIES][(seed % 3) as usize];
    Graph::generate(&random_bytes(seed, 100), menu)
}

fn against_model(data: &[u8], menu: Menu) {
    let mut source = Source::new(data);
    let evaluator = any_evaluator(&mut source);
    Graph::generate(source.rest(), menu).run(&evaluator);
}

/// Graphs without roots, against exact rationals.
pub fn rationals(data: &[u8]) {
    against_model(data, Menu::RATIONAL);
}

/// Operations and questions in turn under changing evaluators, with many ties, against exact rationals.
pub fn sequences(data: &[u8]) {
    let mut source = Source::new(data);
    sequence::run_sequence(data.len() / 4, &mut |bound| source.below(bound));
}

/// Identities between roots must be proved, and near misses must not.
pub fn proofs(data: &[u8]) {
    against_model(data, Menu::IDENTITIES);
}

/// One graph under three evaluators, which must agree with the model and with each other. So must exact arithmetic
/// and plain balls.
pub fn strategies(data: &[u8]) {
    let mut source = Source::new(data);
    let evaluators = [(); 3].map(|()| any_evaluator(&mut source));
    let graph = Graph::generate(source.rest(), Menu::MIXED);
    graph.compare(&evaluators);
    graph.compare_exact_arithmetic_with_balls();
}

/// One operation of one backend, against the bounds that the `Backend` trait demands.
pub fn kernels(data: &[u8]) {
    let mut source = Source::new(data);
    match source.below(8) {
        0 => keeps_contract(&Dashu, source.rest()),
        1 | 2 => keeps_contract(&Tuned::portable(), source.rest()),
        #[cfg(fuzzing)]
        3 | 4 => keeps_contract(&Tuned::narrow(), source.rest()),
        _ => keeps_contract(&Tuned::new(), source.rest()),
    }
}
