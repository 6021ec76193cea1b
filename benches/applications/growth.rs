//! Loops that ask a question after every step, against the last of those questions alone.

use std::hint::black_box;
use std::time::Instant;

use truereal::Real;

use crate::best_time;

const STEPS: usize = 8000;

/// Takes the variables one step further. The first one is asked about.
type Step = fn(&[Real; 2]) -> [Real; 2];

const LOOPS: [(&str, Step); 3] = [
    ("logistic map", |[x, y]| [Real::from(15) / 4 * x * (1 - x), y.clone()]),
    ("tent map, with `abs`", |[x, y]| [1 - (x * 2 - 1).abs() * 15 / 16, y.clone()]),
    ("Hénon map, two variables", |[x, y]| [1 - x * x * 7 / 5 + y, x * 3 / 10]),
];

fn time(step: Step, ask_always: bool) -> f64 {
    best_time(|| {
        let start = Instant::now();
        let half = Real::from(1) / 2;
        let mut variables = [Real::from(1) / 3, Real::from(1) / 7];
        for done in 1..=STEPS {
            variables = step(&variables);
            if ask_always || done == STEPS {
                black_box(variables[0] < half);
            }
        }
        start.elapsed()
    })
}

pub fn table() {
    println!("Milliseconds for {STEPS} steps.\n");
    println!("| loop | a question after every step | only the last question | ratio |\n|---|--:|--:|--:|");
    for (name, step) in LOOPS {
        let (every, last) = (time(step, true), time(step, false));
        println!("| {name} | {every:.1} | {last:.1} | {:.1} |", every / last);
    }
}
