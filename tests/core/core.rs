//! The suite's core tests without its heavy dependencies, for targets that need a build of their own.

#[path = "../suite"]
mod suite {
    pub mod graphs;
    pub mod rounding;
    #[allow(dead_code, reason = "the rest of the suite needs the rest")]
    pub mod support;
    pub mod threads;
}

use suite::support;
use truereal_checks::{intervals, kernels, proofs, random_bytes};

#[test]
fn intervals_kernels_and_proofs_are_sound() {
    for seed in 0..300 {
        let bytes = random_bytes(seed, 64);
        [intervals, kernels, proofs].iter().for_each(|check| check(&bytes));
    }
}
