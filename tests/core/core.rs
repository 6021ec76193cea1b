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
use truereal_checks::{fields, fractions, intervals, kernels, proofs, random_bytes, soak, strategies};

#[test]
fn intervals_kernels_and_proofs_are_sound() {
    for seed in 0..300 {
        let bytes = random_bytes(seed, 64);
        [intervals, kernels, proofs].iter().for_each(|check| check(&bytes));
    }
}

#[test]
fn exact_numbers_agree_with_their_models_and_with_balls() {
    for seed in 0..40 {
        let bytes = random_bytes(seed, 150);
        [fractions, fields, strategies].iter().for_each(|check| check(&bytes));
    }
}

#[test]
fn a_short_soak_finds_nothing_wrong() {
    assert!((0..4).all(|seed| soak(seed).right > 1900));
}
