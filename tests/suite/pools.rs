//! Where the threads of a question come from, and how they stop.

use std::ops::ControlFlow::Continue;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use dashu_ratio::RBig;
use truereal::Evaluator;

use crate::support::oracle::Question;
use crate::support::{on_four_threads, telescope};

/// Runs `test` in a process of its own, with these variables set, since pools last as long as a process.
fn alone(name: &str, variables: &[(&str, &str)], test: fn()) {
    const MARK: &str = "TRUEREAL_TEST_ALONE";
    if std::env::var_os(MARK).is_some() {
        return test();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args([name, "--test-threads=1"]).env(MARK, "1").envs(variables.iter().copied());
    let output = command.output().unwrap();
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && text.contains(" 1 passed"), "{text}");
}

fn tasks_of_a_large_question() -> usize {
    let ask = |e: &Evaluator| Question::Ball(-6000).check(e, &telescope(25), &RBig::from(24), "alone");
    Evaluator::new().measure(ask).1.parallel_tasks
}

#[test]
fn the_global_pool_is_left_to_the_program() {
    alone("the_global_pool_is_left_to_the_program", &[("RAYON_NUM_THREADS", "2")], || {
        assert!(tasks_of_a_large_question() > 0);
        rayon::ThreadPoolBuilder::new().num_threads(3).build_global().unwrap();
    });
}

/// No address space has room for such a stack. The test harness then runs the test on its main thread.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
#[test]
fn a_question_is_answered_where_no_thread_starts() {
    let variables = [("RAYON_NUM_THREADS", "2"), ("RUST_MIN_STACK", "1000000000000000000")];
    alone("a_question_is_answered_where_no_thread_starts", &variables, || {
        assert_eq!(tasks_of_a_large_question(), 0);
    });
}

#[test]
fn a_panic_in_the_callback_stops_the_other_workers() {
    let reports = |panic_at: usize| {
        let count = Arc::new(AtomicUsize::new(0));
        let counter = count.clone();
        let evaluator = Evaluator::new().on_progress(move |progress| {
            let seen = if progress.done > 0 { counter.fetch_add(1, SeqCst) } else { 0 };
            if seen == panic_at {
                resume_unwind(Box::new("from the callback"));
            } else if seen > panic_at {
                // Gives the panic time to unwind.
                std::thread::sleep(Duration::from_millis(20));
            }
            Continue(())
        });
        let ask = || catch_unwind(AssertUnwindSafe(|| evaluator.approximate(&telescope(40), -12_000)));
        (on_four_threads(ask).is_ok(), count.load(SeqCst))
    };
    let ((finished, all), (survived, some)) = (reports(usize::MAX), reports(4));
    assert!(finished && !survived && 3 * some < all, "{some} of {all}");
}
