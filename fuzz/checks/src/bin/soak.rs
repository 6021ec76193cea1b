//! Asks random questions until a count of answers is confirmed: `soak COUNT [FIRST_SEED]`.

use std::process::ExitCode;
use std::time::Instant;

use truereal_checks::{Summary, soak};

/// A library that refused everything would give no wrong answer either.
const ANSWERS_PER_REFUSAL: u64 = 1000;

fn main() -> ExitCode {
    let numbers: Result<Vec<u64>, _> = std::env::args().skip(1).map(|word| word.parse()).collect();
    let (count, first_seed) = match numbers.as_deref() {
        Ok(&[count]) => (count, 0),
        Ok(&[count, seed]) => (count, seed),
        _ => {
            eprintln!("usage: soak COUNT [FIRST_SEED]");
            return ExitCode::from(2);
        }
    };
    let (start, mut summary, mut seed) = (Instant::now(), Summary::default(), first_seed);
    while summary.right < count && summary.refused <= count / ANSWERS_PER_REFUSAL {
        let Ok(episode) = std::panic::catch_unwind(|| soak(seed)) else {
            eprintln!("to repeat the failure: soak 1 {seed}");
            return ExitCode::FAILURE;
        };
        (summary, seed) = (summary + episode, seed.wrapping_add(1));
    }
    println!("{summary}\nseeds {first_seed}..{seed} took {:.1?}", start.elapsed());
    if summary.right < count {
        eprintln!("too many questions were refused");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
