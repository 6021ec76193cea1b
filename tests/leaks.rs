//! Memory, counted by the allocator. There is one test, so that nothing else allocates meanwhile.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use truereal::{Dashu, Error, Evaluator, Real, Sign, Strategy};

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);
static BYTES: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(1, Relaxed);
        PEAK.fetch_max(BYTES.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises hold for this call too.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        BYTES.fetch_sub(layout.size(), Relaxed);
        // SAFETY: likewise.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn memory() {
    // This goes first, since it also gives the test harness time to fall asleep.
    everything_is_given_back();
    exact_doubles_allocate_nothing();
    a_node_takes_at_most_100_bytes();
    an_evaluation_holds_few_long_numbers();
    the_gaps_between_living_nodes_are_used_again();
}

fn the_gaps_between_living_nodes_are_used_again() {
    const NODES: usize = 100_000;
    let roots = || (0..NODES).map(|k| Real::try_from(k as f64 + 0.1).unwrap().sqrt());
    let before = BYTES.load(Relaxed);
    let mut survivors = Vec::new();
    for _ in 0..10 {
        // Another thread makes them, and all but a few die here.
        let all: Vec<Real> = thread::spawn(move || roots().collect()).join().unwrap();
        survivors.extend(all.into_iter().step_by(500));
    }
    assert!(BYTES.load(Relaxed) - before <= 100 * NODES);
    // This thread's spare nodes hold on to a few slabs.
    thread::spawn(move || drop(survivors)).join().unwrap();
    assert!(BYTES.load(Relaxed) <= before + 5 * NODES);
}

fn exact_doubles_allocate_nothing() {
    let before = ALLOCATIONS.load(Relaxed);
    let (a, b) = (Real::from(black_box(12)), Real::try_from(black_box(0.25)).unwrap());
    let x = ((&a * &a + 25).sqrt() - (-&b).abs() / 8).powi(2) + Real::from(27).cbrt() + b.recip();
    assert!(x > a && x.sign() == Sign::Positive && x.to_f64() == 12.968_75 * 12.968_75 + 7.0);
    assert_eq!(ALLOCATIONS.load(Relaxed), before);
}

fn a_node_takes_at_most_100_bytes() {
    const NODES: usize = 100_000;
    let before = BYTES.load(Relaxed);
    let x = (0..NODES).fold(Real::from(1) / 3, |x, k| x + k);
    assert!(BYTES.load(Relaxed) - before <= 100 * NODES);
    assert_eq!(format!("{x:.30}"), format!("4999950000.{}", "3".repeat(30)));
    assert!(BYTES.load(Relaxed) - before <= 100 * NODES, "after a question");
}

fn an_evaluation_holds_few_long_numbers() {
    const TERMS: usize = 2000;
    const BITS: usize = 40_000;
    for strategy in Strategy::PRESETS {
        let x = (0..TERMS).fold(Real::from(2).sqrt(), |x, k| Real::from(k) / 7 - x);
        let before = BYTES.load(Relaxed);
        PEAK.store(before, Relaxed);
        Evaluator::new().strategy(strategy).threads(1).approximate(&x, -(BITS as i64)).unwrap();
        let peak = PEAK.load(Relaxed) - before;
        assert!(peak < TERMS * BITS / 8 / 4, "{strategy} took {peak} bytes");
    }
}

/// Questions that end in every way, on a graph that several threads share and the last of them drops.
fn ask_on_threads(workers: usize) {
    let root = |n: u32| Real::from(n).sqrt();
    let sums: Vec<Real> = (1..256)
        .scan(Real::from(0), |sum, k| {
            *sum += (root(k + 1) + root(k)).recip();
            Some(sum.clone())
        })
        .collect();
    let threads = Strategy::PRESETS.map(|strategy| {
        let (sums, evaluator) = (sums.clone(), Evaluator::new().strategy(strategy).threads(workers));
        thread::spawn(move || {
            let stopping = |stop: fn() -> ControlFlow<()>| {
                let callback = move |progress: &truereal::Progress| {
                    if progress.done > 0 { stop() } else { ControlFlow::Continue(()) }
                };
                evaluator.clone().caching(false).on_progress(callback).approximate(&sums[254], -8000).err()
            };
            assert_eq!(stopping(|| ControlFlow::Break(())), Some(Error::Cancelled));
            assert!(catch_unwind(AssertUnwindSafe(|| stopping(|| resume_unwind(Box::new(()))))).is_err());
            assert!(evaluator.to_fixed(&sums[254], 1200).unwrap().starts_with("15.000"));
            assert_eq!(evaluator.sign(&(&sums[2] - 1).recip()), Err(Error::DivisionByZero));
            assert!(evaluator.compare(&sums[0], &(root(2) - 1)).unwrap().is_eq());
            assert_eq!(evaluator.clone().backend(Dashu).to_f64(&sums[7]), Ok(2.0));
            let roots = Real::polynomial_roots(&[-2, 0, 0, 1].map(Real::from)).unwrap();
            assert_eq!(evaluator.to_f64(&roots[0].0.powi(3)), Ok(2.0));
        })
    });
    drop(sums);
    threads.into_iter().for_each(|thread| thread.join().unwrap());
}

fn everything_is_given_back() {
    let left_by = |runs, workers| {
        let before = BYTES.load(Relaxed);
        (0..runs).for_each(|_| thread::spawn(move || ask_on_threads(workers)).join().unwrap());
        BYTES.load(Relaxed).wrapping_sub(before) as isize
    };
    // A long product and the first runs set up what lives as long as the process.
    black_box(format!("{:.10000}", Real::from(3).cbrt()));
    left_by(1, 1);
    // The list of recent fields keeps the shells of the last few, and threads may race to make one.
    assert!(left_by(4, 1) < 1500);
    // rayon's threads live on with their queues and buffers, but those do not grow with the work.
    left_by(1, 2);
    assert!(left_by(4, 2) < 32 << 10);
}
