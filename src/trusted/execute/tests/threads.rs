//! Work that is shared between threads is all done, once, before its caller goes on.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::panic::AssertUnwindSafe;
use core::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use core::time::Duration;
use std::panic::{catch_unwind, resume_unwind};
use std::sync::Barrier;
use std::thread::sleep;

use dashu_base::Abs;
use rayon::ThreadPoolBuilder;

use crate::test_support::{for_seeds, of_dyadic, random_tape, values};
use crate::trusted::bigfloat::{Bounds, Tuned};
use crate::trusted::execute::partition::{Partition, partition};
use crate::trusted::execute::pool::Pool;
use crate::trusted::execute::{Job, Precision, Run, crew, parallel, pipeline, serial};

fn on_threads(count: usize, work: impl FnOnce() + Send) {
    ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work);
}

#[test]
fn a_caller_without_helpers_makes_every_call_itself() {
    on_threads(1, || {
        for wanted in 0..4 {
            let calls = AtomicUsize::new(0);
            let work = |_: crew::Crew<'_>| assert!(calls.fetch_add(1, SeqCst) < wanted);
            crew::run(&work, |crew| (0..wanted).for_each(|_| crew.recruit(Pool::Surrounding)));
            assert_eq!(calls.load(SeqCst), wanted);
            // The pool comes to its jobs only now, and finds nothing to do.
            while rayon::yield_now() == Some(rayon::Yield::Executed) {}
        }
    });
}

#[test]
fn a_caller_waits_for_its_helper_and_takes_over_its_panic() {
    on_threads(2, || {
        let begun = Barrier::new(2);
        let work = |_: crew::Crew<'_>| {
            begun.wait();
            sleep(Duration::from_millis(20));
            resume_unwind(Box::new("late"))
        };
        let lead = |crew: crew::Crew<'_>| {
            crew.recruit(Pool::Surrounding);
            begun.wait();
        };
        let payload = catch_unwind(AssertUnwindSafe(|| crew::run(&work, lead))).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&"late"));
    });
}

#[test]
fn a_pipeline_keeps_the_order_and_lets_few_items_wait() {
    for (pool, threads) in [(1, 1), (1, 4), (3, 2), (3, 8)] {
        on_threads(pool, || {
            let done = AtomicUsize::new(0);
            let work = |item: usize| {
                sleep(Duration::from_micros(50));
                done.fetch_add(1, SeqCst);
                item
            };
            let ((), results) = pipeline(threads, &work, |submit| {
                for item in 0..60 {
                    submit(item);
                    assert!(item <= done.load(SeqCst) + 4 * pool.min(threads));
                }
            });
            assert!(results.into_iter().eq(0..60));
        });
    }
}

#[test]
fn tasks_give_the_balls_of_a_serial_run_however_little_may_wait() {
    let mut cut = 0;
    on_threads(3, || {
        for_seeds(60, |random| {
            let tape = &random_tape(random, 120, |random| random.f64() + 0.5);
            let (known, keep) = (&tape.enclosures(), &(0..tape.root()).step_by(3).collect::<Vec<_>>());
            let job = |bits| Job {
                tape,
                known,
                precision: Precision::Uniform(bits),
                longest: 1000,
                bounds: Bounds::WIDEST,
                threads: 3,
                keep,
                enclose: true,
                watch: &|_| Ok(()),
            };
            // It is cut as for long numbers, and run on short ones.
            let Some(tasks) = partition(&job(50_000)) else { return };
            let level = |task: &u32| tasks.tasks[*task as usize].level;
            assert!(
                tasks.tasks.iter().all(|task| task.successors.iter().all(|next| level(next) > task.level))
            );
            let tasks = Partition { affordable_values: random.usize(..4).pow(3), ..tasks };
            let summary = |mut run: Run| {
                run.kept.sort_by_key(|kept| kept.0);
                run.enclosures.sort_by_key(|enclosure| enclosure.0);
                let computed = run.enclosures.iter().map(|enclosure| enclosure.0);
                assert!(run.kept.iter().map(|kept| kept.0).eq(computed.filter(|index| keep.contains(index))));
                let balls = run.kept.into_iter().chain(run.root.map(|ball| (tape.root(), ball)));
                let balls: Vec<_> =
                    balls.map(|(at, ball)| (at, ball.midpoint, ball.radius.to_dyadic())).collect();
                (balls, run.enclosures.len(), run.largest_precision)
            };
            let together = summary(parallel::run(&Tuned::new(), &job(200), &tasks).unwrap());
            assert!(together == summary(serial::run(&Tuned::new(), &job(200)).unwrap()));
            let exact = values(tape);
            for (index, midpoint, radius) in &together.0 {
                assert!(
                    (of_dyadic(midpoint) - exact[*index as usize].as_ref().unwrap()).abs()
                        <= of_dyadic(radius)
                );
            }
            cut += 1;
        });
    });
    assert!(cut >= 10, "{cut}");
}
