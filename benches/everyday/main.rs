//! Ordinary programs, each written once and run on `Real` and on `RBig`. Their results must agree.
//!
//! `cargo bench --bench everyday -- NAME FACTOR` runs only those whose name contains `NAME`, at `FACTOR` times the size.

#[path = "../common/mod.rs"]
mod common;
mod programs;

use std::time::Instant;

use truereal::{RBig, Real};

fn main() {
    let mut arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let name_part = arguments.next().unwrap_or_default();
    let factor: usize = arguments.next().map_or(1, |factor| factor.parse().expect("a whole number"));
    println!("{:<16}{:>10}{:>10}{:>10}{:>12}", "", "size", "Real s", "RBig s", "RBig / Real");
    let pairs = programs::on_fractions::<Real>().into_iter().zip(programs::on_fractions::<RBig>());
    for (ours, theirs) in pairs.filter(|(ours, _)| ours.name.contains(&name_part)) {
        let (name, size) = (ours.name, ours.size * factor);
        let [(ours, our_time), (theirs, their_time)] = [ours, theirs].map(|program| {
            let job = program.job(size);
            let start = Instant::now();
            (job(), start.elapsed().as_secs_f64())
        });
        assert_eq!(ours, theirs, "the results of {name} differ");
        println!("{name:<16}{size:>10}{our_time:>10.3}{their_time:>10.3}{:>12.1}", their_time / our_time);
    }
}
