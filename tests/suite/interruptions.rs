//! Progress reports, and what is left after a cancellation, an error or a panic: right answers.

use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::{Error, Evaluator, Progress, Real, Sign};

use crate::support::graph::Graph;
use crate::support::oracle::Question;
use crate::support::{effort, hidden_zero, on_four_threads, presets, telescope};

fn cancel() -> ControlFlow<()> {
    Break(())
}

/// Unwinds without printing a message.
fn panic() -> ControlFlow<()> {
    resume_unwind(Box::new("from the callback"))
}

/// Calls `stop` on one report only, after letting this many pass.
fn stopping(
    evaluator: &Evaluator,
    after: usize,
    stop: fn() -> ControlFlow<()>,
) -> (Evaluator, Arc<AtomicUsize>) {
    let reports = Arc::new(AtomicUsize::new(0));
    let counter = reports.clone();
    let callback =
        move |_: &Progress| if counter.fetch_add(1, Relaxed) == after { stop() } else { Continue(()) };
    (evaluator.clone().on_progress(callback), reports)
}

fn all_are_right(reals: &[Real], values: &[RBig], random: &mut Rng, context: &str) {
    for (x, value) in reals.iter().zip(values).rev().step_by(5) {
        Question::random(random).check(&Evaluator::new(), x, value, context);
    }
}

#[test]
fn a_question_may_be_stopped_at_any_report() {
    let mut stopped = 0;
    for seed in 0..effort(16) {
        let (random, stop) = (&mut Rng::with_seed(seed), [cancel, panic][seed as usize / 8 % 2]);
        let graph = Graph::random(random, 40, 1);
        for after in (0..).map(|turn| turn + turn * turn / 4) {
            let (evaluator, reports) = stopping(&presets()[seed as usize % 8], after, stop);
            let reals = graph.build_all();
            let zero = reals.last().unwrap() - Real::from(graph.value().clone()) + hidden_zero();
            let outcome = catch_unwind(AssertUnwindSafe(|| evaluator.sign(&zero)));
            let context = format!("seed {seed}, stopped after {after} reports");
            all_are_right(&reals, &graph.values, random, &context);
            assert_eq!(zero.sign(), Sign::Zero, "{context}");
            if reports.load(Relaxed) <= after {
                assert_eq!(outcome.ok(), Some(Ok(Sign::Zero)), "{context}");
                break;
            }
            stopped += 1;
            assert_eq!(outcome.ok(), (seed / 8 % 2 == 0).then_some(Err(Error::Cancelled)), "{context}");
        }
    }
    assert!(stopped >= effort(16));
}

#[test]
fn parallel_work_may_be_stopped() {
    on_four_threads(|| {
        for (after, stop) in [(1, cancel as fn() -> _), (1, panic), (12, cancel), (12, panic)] {
            let (x, (evaluator, _)) = (telescope(25), stopping(&Evaluator::new(), after, stop));
            match catch_unwind(AssertUnwindSafe(|| evaluator.approximate(&x, -6000))) {
                Ok(outcome) => assert_eq!(outcome.err(), Some(Error::Cancelled)),
                Err(payload) => assert_eq!(payload.downcast_ref(), Some(&"from the callback")),
            }
            Question::Ball(-6000).check(&evaluator, &x, &RBig::from(24), "the second attempt");
        }
    });
}

#[test]
fn an_error_spoils_no_other_value() {
    let mut refused = 0;
    for seed in 0..effort(24) {
        let (random, evaluator) = (&mut Rng::with_seed(seed), &presets()[seed as usize % 8]);
        let graph = Graph::random(random, 60, 1);
        let reals = graph.build_all();
        let x = reals.last().unwrap();
        refused += u64::from(evaluator.clone().max_precision(150).approximate(x, -140).is_err());
        refused += u64::from(evaluator.clone().max_exponent(8).approximate(x, -200).is_err());
        assert_eq!(
            evaluator.sign(&(x / (x - Real::from(graph.value().clone())))),
            Err(Error::DivisionByZero)
        );
        assert_eq!(evaluator.sign(&(-x.abs() - 1).sqrt()), Err(Error::NegativeRoot));
        all_are_right(&reals, &graph.values, random, &format!("seed {seed}"));
    }
    assert!(refused >= effort(12));
}

#[test]
fn a_callback_may_ask_about_the_same_graph() {
    let x = telescope(12);
    let inner = x.clone();
    let evaluator = Evaluator::new().on_progress(move |_| {
        assert_eq!(inner.to_f64(), 11.0);
        Continue(())
    });
    Question::Ball(-3000).check(&evaluator, &x, &RBig::from(11), "with a busy callback");
}

#[test]
fn progress_advances_through_each_round() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let log = reports.clone();
    let evaluator = Evaluator::new().threads(1).on_progress(move |&progress| {
        log.lock().unwrap().push(progress);
        Continue(())
    });
    let (_, statistics) = evaluator.measure(|e| e.approximate(&telescope(25), -4000).unwrap());
    let reports: Vec<Progress> = reports.lock().unwrap().clone();
    assert!(reports.is_sorted_by_key(|report| (report.round, report.done)));
    assert!(reports.len() > 10 && reports.iter().all(|report| report.done <= report.total));
    let last = reports.last().unwrap();
    assert!(last.round == statistics.rounds && last.precision >= 4000 && 10 * last.done > 9 * last.total);
}
