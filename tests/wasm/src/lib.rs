//! A transcript of answers that must be the same in WebAssembly as on the host.

use truereal::{Dashu, Evaluator, Real};
use truereal_checks::{Answer, Outcome, all_strategies, intervals, kernels, random_bytes, random_graph};

/// Passes each line to `print`. On the way, answers are checked against their models.
pub fn transcript(print: impl Fn(&str)) {
    for seed in 0..1000 {
        kernels(&random_bytes(seed, 64));
        intervals(&random_bytes(seed, 100));
    }

    // The widest range that 32-bit targets have.
    let evaluator = Evaluator::new().max_exponent(1 << 28);
    for (seed, strategy) in (0..420).zip(all_strategies().into_iter().cycle()) {
        let evaluator = if seed % 2 == 0 { evaluator.clone() } else { evaluator.clone().strategy(strategy) };
        let evaluator = if seed % 11 == 0 { evaluator.backend(Dashu) } else { evaluator };
        for outcome in random_graph(seed).run(&evaluator) {
            print(&match outcome {
                Outcome::Answered(Answer::Rounded(x)) => format!("{seed}: {x}"),
                // Balls may differ with the kernels, and have been compared with the model.
                Outcome::Answered(Answer::Irrational) => format!("{seed}: irrational"),
                Outcome::Answered(Answer::Between(..) | Answer::Silent) => format!("{seed}: enclosed"),
                other => format!("{seed}: {other:?}"),
            });
        }
    }

    let nested = (2..12).fold(Real::from(1), |x, k| (x + k).root(2 + k % 2) / 7);
    for (x, places) in [(Real::from(2).sqrt(), 100_000), (nested, 20_000)] {
        print(&evaluator.to_fixed(&x, places).expect("it is defined"));
    }
    for exponent in [(1 << 28) - 9, 1 << 28, 1 << 31, 1 << 32, i64::MAX] {
        for x in [Real::from(2).powi(exponent) * 3, Real::from(2).powi(-exponent) / 3] {
            print(&format!("{:?}", evaluator.clone().caching(false).to_significant(&x, 40)));
        }
    }
}

#[cfg(target_family = "wasm")]
mod exported {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        safe fn print(text: *const u8, length: usize);
    }

    #[unsafe(no_mangle)]
    extern "C" fn transcript() {
        let print = |text: &str| print(text.as_ptr(), text.len());
        std::panic::set_hook(Box::new(move |panic| print(&panic.to_string())));
        super::transcript(print);
    }
}
