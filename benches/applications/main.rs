//! Times the default strategy on work that programs really do, and prints Markdown tables.
//!
//! `cargo bench --bench applications [-- TABLE [WORKLOAD]]`, where a table is `strategies`, `growth` or `scale`.

#[path = "../common/mod.rs"]
mod common;
mod growth;
mod workloads;

use std::hint::black_box;
use std::time::{Duration, Instant};

use truereal::{Evaluator, Strategy};
use workloads::{WORKLOADS, Workload, record};

const NAMED: [Strategy; 4] = [Strategy::BRU, Strategy::EBC, Strategy::CMB, Strategy::OPT];

/// The least of several times, in milliseconds. `run` says how long its timed part took.
fn best_time(mut run: impl FnMut() -> Duration) -> f64 {
    let start = Instant::now();
    let mut best = run();
    for repeat in 1..200 {
        if start.elapsed() > Duration::from_millis(if repeat < 3 { 150 } else { 20 }) {
            break;
        }
        best = best.min(run());
    }
    best.as_secs_f64() * 1e3
}

/// The time to build an expression and approximate it to `2^-bits`, on one thread.
fn time(workload: Workload, size: usize, bits: i64, strategy: Strategy) -> f64 {
    let evaluator = Evaluator::new().strategy(strategy).threads(1);
    let recording = record(workload, size);
    best_time(|| {
        let start = Instant::now();
        let (value, _) = recording.build();
        black_box(evaluator.approximate(&value, -bits).expect("the workloads are defined"));
        start.elapsed()
    })
}

fn strategies(workloads: &[(&str, Workload)]) {
    const POINTS: [(usize, i64); 4] = [(100, 64), (100, 10_000), (20_000, 64), (20_000, 10_000)];
    println!("Milliseconds under `auto`, and how many times faster that is than the best named strategy.\n");
    let heads = POINTS.map(|(size, bits)| format!("{size} operators, {bits} bits"));
    println!("| workload | {} |\n|---|--:|--:|--:|--:|", heads.join(" | "));
    for &(name, workload) in workloads {
        let cells = POINTS.map(|(size, bits)| {
            let auto = time(workload, size, bits, Strategy::AUTO);
            let named =
                NAMED.map(|named| time(workload, size, bits, named)).into_iter().fold(f64::MAX, f64::min);
            format!("{auto:.*} ({:.1}×)", if auto < 1.0 { 3 } else { 1 }, named / auto)
        });
        println!("| {name} | {} |", cells.join(" | "));
    }
}

fn scale(workloads: &[(&str, Workload)]) {
    println!("Milliseconds to 10,000 bits.\n");
    println!("| workload | 50,000 operators | 500,000 operators | ratio |\n|---|--:|--:|--:|");
    for &(name, workload) in workloads.iter().filter(|(name, _)| ["list", "balanced"].contains(name)) {
        let [small, large] = [50_000, 500_000].map(|size| time(workload, size, 10_000, Strategy::AUTO));
        println!("| {name} | {small:.0} | {large:.0} | {:.1} |", large / small);
    }
}

fn main() {
    let filters: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let wanted = |position: usize, name: &str| filters.get(position).is_none_or(|filter| filter == name);
    let workloads: Vec<_> = WORKLOADS.into_iter().filter(|(name, _)| wanted(1, name)).collect();
    let tables: [(&str, &dyn Fn()); 3] = [
        ("strategies", &|| strategies(&workloads)),
        ("growth", &growth::table),
        ("scale", &|| scale(&workloads)),
    ];
    for (_, print) in tables.into_iter().filter(|(name, _)| wanted(0, name)) {
        print();
        println!();
    }
}
