//! The five experiments of Geppert and Wilhelm (2019), under every preset, on one thread and on all.
//!
//! `cargo bench --bench experiments` prints a table for each and draws its plot in `target/tmp/experiments`.
//! After `--`, names choose experiments, `--runs N` sets the graphs per point, and `--plots DIR` the folder.

#[path = "../common/mod.rs"]
mod common;
mod graphs;
mod plot;

use std::error::Error;
use std::path::PathBuf;
use std::time::Instant;

use dashu_base::Abs;
use graphs::{EXPERIMENTS, Experiment};
use truereal::{Approximation, Evaluator, Strategy};

const Q: i64 = -10_000;
const SIZES: [usize; 6] = [1000, 2000, 5000, 10_000, 20_000, 50_000];
const LARGEST: usize = SIZES[SIZES.len() - 1];

/// One strategy's mean seconds at each size, on one thread and on all.
struct Series {
    strategy: Strategy,
    seconds: [[f64; SIZES.len()]; 2],
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut runs, mut chosen) = (3, Vec::new());
    let mut plots = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("experiments");
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--runs" => runs = arguments.next().ok_or("--runs needs a number")?.parse::<u64>()?.max(1),
            "--plots" => plots = arguments.next().ok_or("--plots needs a folder")?.into(),
            name => chosen.push(EXPERIMENTS.iter().find(|known| known.name == name).ok_or_else(|| {
                format!("{name} is none of {}", EXPERIMENTS.map(|experiment| experiment.name).join(", "))
            })?),
        }
    }
    if chosen.is_empty() {
        chosen.extend(&EXPERIMENTS);
    }
    std::fs::create_dir_all(&plots)?;
    let threads = std::thread::available_parallelism()?.get();
    for experiment in chosen {
        let series = time(experiment, runs, threads)?;
        print_table(experiment, &series, threads)?;
        let path = plots.join(experiment.name).with_extension("svg");
        plot::draw(&path, experiment.title, &series, threads)?;
        println!("\nDrew {}\n", path.display());
    }
    Ok(())
}

/// All strategies get the same graphs, each built afresh outside the timing, and must agree on their values.
fn time(experiment: &Experiment, runs: u64, threads: usize) -> Result<[Series; 8], Box<dyn Error>> {
    let mut all = Strategy::PRESETS.map(|strategy| Series { strategy, seconds: Default::default() });
    for (point, size) in SIZES.into_iter().enumerate() {
        for seed in 0..runs {
            let mut first = None;
            for Series { strategy, seconds } in &mut all {
                for (seconds, threads) in seconds.iter_mut().zip([1, threads]) {
                    let evaluator = Evaluator::new().strategy(*strategy).threads(threads);
                    let (root, _held) = experiment.graph(size, seed).build();
                    let start = Instant::now();
                    let ball = evaluator.approximate(&root, Q)?;
                    seconds[point] += start.elapsed().as_secs_f64() / runs as f64;
                    if !overlap(first.get_or_insert_with(|| ball.clone()), &ball) {
                        return Err(format!("{strategy} disagrees at size {size} with seed {seed}").into());
                    }
                }
            }
        }
    }
    Ok(all)
}

fn overlap(a: &Approximation, b: &Approximation) -> bool {
    let exact = |x: &dashu_float::FBig| x.clone().with_precision(0).value();
    (exact(a.midpoint()) - exact(b.midpoint())).abs() <= exact(a.radius()) + exact(b.radius())
}

/// The times at the largest size, with gains over `def` on one thread, and the counts for its first graph.
fn print_table(experiment: &Experiment, all: &[Series], threads: usize) -> Result<(), truereal::Error> {
    println!("{}, {LARGEST} operators\n", experiment.title);
    println!(
        "| strategy | ms | gain | ms on {threads} threads | gain | operators | depth | longest mantissa |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let at_largest = |series: &Series| series.seconds.map(|seconds| seconds[SIZES.len() - 1]);
    let [baseline, _] = at_largest(&all[0]);
    for series in all {
        let times = at_largest(series).map(|time| format!("{:.1} | {:.2}", 1e3 * time, baseline / time));
        let (root, _held) = experiment.graph(LARGEST, 0).build();
        let (ball, counts) = Evaluator::new().strategy(series.strategy).measure(|e| e.approximate(&root, Q));
        ball?;
        let shape = format!("{} | {}", counts.operators_after, counts.depth_after);
        println!(
            "| `{}` | {} | {shape} | {} |",
            series.strategy,
            times.join(" | "),
            counts.largest_precision
        );
    }
    Ok(())
}
