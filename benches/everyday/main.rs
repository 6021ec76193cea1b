//! Ordinary programs, each written once and run on `Real` and on `RBig`. Their results must agree.
//!
//! `cargo bench --bench everyday -- NAME FACTOR` runs only those whose name contains `NAME`, `FACTOR` times as long.

mod programs;

use std::time::Instant;

use fastrand::Rng;
use truereal::{RBig, Real};

type Program = fn(usize, &mut Rng) -> u64;

macro_rules! on_both {
    ($($name:ident $size:literal),*) => {
        [$((stringify!($name), $size, [programs::$name::<Real> as Program, programs::$name::<RBig>])),*]
    };
}

fn main() {
    let mut arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let name_part = arguments.next().unwrap_or_default();
    let factor: usize = arguments.next().map_or(1, |factor| factor.parse().expect("a whole number"));
    println!("{:<16}{:>10}{:>10}{:>10}{:>12}", "", "size", "Real s", "RBig s", "RBig / Real");
    let all =
        on_both!(apportionment 300_000, tank 1_000_000, interpolation 150, diagonals 20, random_walk 400);
    for (name, size, programs) in all.into_iter().filter(|row| row.0.contains(&name_part)) {
        let size = size * factor;
        let [(ours, our_time), (theirs, their_time)] = programs.map(|program| {
            let start = Instant::now();
            (program(size, &mut Rng::with_seed(1)), start.elapsed().as_secs_f64())
        });
        assert_eq!(ours, theirs, "the results of {name} differ");
        println!("{name:<16}{size:>10}{our_time:>10.3}{their_time:>10.3}{:>12.1}", their_time / our_time);
    }
}
