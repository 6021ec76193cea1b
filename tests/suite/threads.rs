//! Many threads asking about, cloning and dropping overlapping graphs.

use std::cell::RefCell;
use std::sync::{Barrier, Mutex, mpsc};
use std::thread;

use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::Real;

use crate::support::graph::Graph;
use crate::support::oracle::Question;
use crate::support::{effort, fraction, presets, without_retries};

const THREADS: u64 = 6;

#[test]
fn values_and_evaluators_can_be_shared() {
    fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<(Real, truereal::Evaluator, truereal::Approximation, truereal::Error)>();
}

/// Threads take values from common slots, ask about them, and put others that are built on them back.
#[test]
fn overlapping_graphs_change_hands() {
    for seed in 0..effort(6) {
        let graph = Graph::random(&mut Rng::with_seed(seed), 80, 1);
        let slots: Vec<_> =
            graph.build_all().into_iter().zip(graph.values).step_by(6).map(Mutex::new).collect();
        let start = Barrier::new(THREADS as usize);
        let work = |thread: u64| {
            let (random, context) = (&mut Rng::with_seed(seed * THREADS + thread), format!("seed {seed}"));
            start.wait();
            for _ in 0..30 {
                let (x, value) = random.choice(&slots).unwrap().lock().unwrap().clone();
                let evaluator = &presets()[random.usize(..16).min(7)];
                without_retries(evaluator, &context, |e| {
                    Question::random(random).check(e, &x, &value, &context)
                });
                let step = fraction(random.i64(1..9), 7);
                *random.choice(&slots).unwrap().lock().unwrap() =
                    (Real::from(step.clone()) - x, step - value);
            }
        };
        thread::scope(|scope| (0..THREADS).for_each(|thread| drop(scope.spawn(move || work(thread)))));
    }
}

/// Each thread walks the same chain and gives up its handles behind it, so caches and drops race.
#[test]
fn threads_race_along_one_chain() {
    for seed in 0..effort(3) {
        // The fixed point of the logistic map repels, so every step loses a bit.
        let chain: Vec<Real> =
            std::iter::successors(Some(Real::from(11) / 15), |x| Some(x * (1 - x) * 15 / 4))
                .take(300)
                .collect();
        let start = &Barrier::new(THREADS as usize);
        thread::scope(|scope| {
            for (thread, handles) in (0..).zip(std::iter::repeat_n(chain, THREADS as usize)) {
                scope.spawn(move || {
                    let random = &mut Rng::with_seed(seed * THREADS + thread);
                    start.wait();
                    for x in handles.into_iter().step_by(random.usize(3..20)) {
                        let question = [Question::Double, Question::Below(-40), Question::Ball(-300)];
                        random.choice(question).unwrap().check(
                            &presets()[7],
                            &x,
                            &fraction(11, 15),
                            "the chain",
                        );
                    }
                });
            }
        });
    }
}

#[test]
fn values_die_on_other_threads_than_they_were_made_on() {
    thread_local!(static KEPT: RefCell<Vec<Real>> = const { RefCell::new(Vec::new()) });
    let (sender, receiver) = mpsc::sync_channel::<(Real, i64)>(8);
    let third = Real::from(1) / 3;
    thread::scope(|scope| {
        for (sender, third) in std::iter::repeat_n((sender, third), 3) {
            scope.spawn(move || {
                // These are dropped while the thread ends, after its spare nodes are gone.
                KEPT.with_borrow_mut(|kept| kept.push(&third + 1));
                for length in 0..effort(100) as i64 {
                    let sum = (0..length % 50).fold(third.clone(), |sum, _| sum + &third);
                    sender.send((sum, length % 50 + 1)).unwrap();
                }
            });
        }
        for (sum, thirds) in receiver {
            assert_eq!(sum.to_rational(), Some(RBig::from(thirds) / RBig::from(3)));
        }
    });
}

#[cfg(feature = "rayon")]
#[test]
fn parallel_questions_nest_inside_a_pool() {
    use rayon::prelude::*;

    for threads in [1, 2, 4] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let shared = crate::support::telescope(18);
        let ask = |k: i64| {
            let (x, q) = (&shared * k, -4000 - 100 * k);
            let check = |e: &_| Question::Ball(q).check(e, &x, &RBig::from(17 * k), "in a pool");
            presets()[k as usize % 8].clone().caching(k % 2 == 0).measure(check).1.parallel_tasks
        };
        let tasks: usize = pool.install(|| (1..9).into_par_iter().map(ask).sum());
        assert_eq!(tasks > 0, threads > 1);
    }
}

/// A thread that took on another of the pool's jobs while it waits for its helper could meet its own lock.
#[cfg(feature = "rayon")]
#[test]
fn a_question_may_be_asked_under_a_lock_inside_a_pool() {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
    use std::time::Duration;

    static LOCK: Mutex<()> = Mutex::new(());
    static HELPED: AtomicBool = AtomicBool::new(false);
    static INTRUDED: AtomicBool = AtomicBool::new(false);
    rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(|| {
        let asker = thread::current().id();
        let intrude = move || {
            INTRUDED.fetch_or(thread::current().id() == asker && LOCK.try_lock().is_err(), SeqCst);
        };
        // The helper offers a job, and then stalls until the asker has nothing else to do.
        let evaluator = presets()[6].clone().on_progress(move |progress| {
            if thread::current().id() != asker && !HELPED.swap(true, SeqCst) {
                rayon::spawn(intrude);
                thread::sleep(Duration::from_millis(300));
            }
            for _ in (0..1000).take_while(|_| progress.done > 0 && !HELPED.load(SeqCst)) {
                thread::sleep(Duration::from_millis(1));
            }
            std::ops::ControlFlow::Continue(())
        });
        let _held = LOCK.lock().unwrap();
        Question::Ball(-16_000).check(&evaluator, &crate::support::telescope(12), &RBig::from(11), "locked");
    });
    assert!(HELPED.load(SeqCst) && !INTRUDED.load(SeqCst));
}
