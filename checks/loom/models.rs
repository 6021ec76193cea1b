//! Two threads on shared values, in every interleaving and with every stale read that the memory model allows, up to
//! a number of forced switches, which `LOOM_MAX_PREEMPTIONS` overrides. The library's own code runs, on the stand-ins
//! beside this file.
#![cfg(truereal_loom)]

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use truereal::{Evaluator, RBig, Real};

/// Each thread owns a copy of the values, and there is no other, so either may be the one that frees them.
fn explore<T: Clone + Send + 'static>(switches: usize, make: fn() -> T, threads: [fn(T); 2]) {
    fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> loom::thread::JoinHandle<T> {
        loom::thread::Builder::new().stack_size(1 << 16).spawn(work).unwrap()
    }
    let (mut model, runs) = (loom::model::Builder::new(), Arc::new(AtomicUsize::new(0)));
    (model.max_branches, model.preemption_bound) = (100_000, model.preemption_bound.or(Some(switches)));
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
    explore(5, make, [|x| assert!(x > 3), |x| assert!(&x + &x < 7)]);
}

#[test]
fn a_published_interval_holds_the_value() {
    // No double shows that the divisor is positive, so the value starts without an interval.
    let make = || Real::ratio(3, 7) / (Real::from(2).powi(-80) + 1_i32 - 1_i32);
    const VALUE: f64 = 3.0 * (1_u128 << 80) as f64 / 7.0;
    static SEEN: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];
    let read = |x: Real| {
        let estimate = (&x + &x).estimate();
        assert!(estimate.is_none_or(|twice| (twice / (2.0 * VALUE) - 1.0).abs() < 1e-9));
        SEEN[usize::from(estimate.is_some())].fetch_add(1, Relaxed);
    };
    explore(2, make, [read, |x| assert!(x > 0)]);
    assert!(SEEN.iter().all(|count| count.load(Relaxed) > 0), "it must be read both before and after");
}

#[test]
fn published_balls_hold_the_value() {
    fn check<const PLACES: usize>(root: Real) {
        let digits = Evaluator::new().to_fixed(&root, PLACES).unwrap();
        assert!("1.41421356237309504880168872420969807856967187537694807317667973799".starts_with(&digits));
    }
    explore(2, || Real::from(2).sqrt(), [check::<20>, check::<51>]);
}

#[test]
fn a_published_fraction_is_the_value() {
    fn check(x: Real) {
        assert_eq!(x.to_rational(), Some(exactly(0.1) / exactly(0.7)));
    }
    explore(2, || double(0.1) / double(0.7), [check, |x| check(x.clone())]);
}

#[test]
fn a_published_tie_is_one() {
    let make = || [2, 2].map(|radicand| Real::from(radicand).sqrt());
    explore(1, make, [|[a, b]| assert!(a == b), |[a, b]| assert!(a + b > 2.8)]);
}
