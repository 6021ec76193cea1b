//! Two threads on shared values, in every interleaving and with every stale read that the memory model allows, up to
//! `LOOM_MAX_PREEMPTIONS` forced switches. The library's own code runs, on the stand-ins beside this file.
#![cfg(truereal_loom)]

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use truereal::{Evaluator, RBig, Real};

/// Each thread owns a copy of the values, and there is no other, so either may be the one that frees them.
fn explore<T: Clone + Send + 'static>(make: fn() -> T, threads: [fn(T); 2]) {
    fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> loom::thread::JoinHandle<T> {
        loom::thread::Builder::new().stack_size(1 << 16).spawn(work).unwrap()
    }
    let (mut model, runs) = (loom::model::Builder::new(), Arc::new(AtomicUsize::new(0)));
    (model.max_branches, model.preemption_bound) = (100_000, model.preemption_bound.or(Some(2)));
    let counted = Arc::clone(&runs);
    model.check(move || {
        counted.fetch_add(1, Relaxed);
        // The model's first thread has too small a stack for a question.
        let first = spawn(move || {
            let values = make();
            let copy = values.clone();
            let second = spawn(move || threads[1](copy));
            threads[0](values);
            second.join().unwrap();
        });
        first.join().unwrap();
    });
    println!("{} executions", runs.load(Relaxed));
}

fn double(x: f64) -> Real {
    x.try_into().unwrap()
}

fn exactly(x: f64) -> RBig {
    x.try_into().unwrap()
}

#[test]
fn a_shared_graph_is_freed_once_and_after_its_last_use() {
    let make = || {
        let root = Real::from(2).sqrt();
        &root * &root + root
    };
    explore(make, [|x| assert!(x > 3), |x| assert!(&x + &x < 7)]);
}

#[test]
fn a_published_interval_holds_the_value() {
    // No double shows that the divisor is positive, so the value starts without an interval. It is 2^-20.
    let make = || Real::from(2).powi(-100) / (Real::from(2).powi(-80) + 1_i32 - 1_i32);
    let read = |x: Real| assert!((-x).estimate().is_none_or(|x| (x * 1_048_576.0 + 1.0).abs() < 1e-9));
    explore(make, [|x| assert!(x > 0), read]);
}

#[test]
fn published_balls_hold_the_value() {
    fn check<const PLACES: usize>(root: Real) {
        let digits = Evaluator::new().to_fixed(&root, PLACES).unwrap();
        assert!("1.41421356237309504880168872420969807856967187537694807317667973799".starts_with(&digits));
    }
    explore(|| Real::from(2).sqrt(), [check::<20>, check::<59>]);
}

#[test]
fn a_published_fraction_is_the_value() {
    fn check(x: Real) {
        assert_eq!(x.to_rational(), Some(exactly(0.1) / exactly(0.7)));
    }
    explore(|| double(0.1) / double(0.7), [check, |x| check(x.clone())]);
}

#[test]
fn a_published_tie_is_one() {
    let make = || [Real::from(8).sqrt(), Real::from(2).sqrt() * 2];
    explore(make, [|[a, b]| assert!(a == b), |[a, b]| assert!(b == a.clone())]);
}
