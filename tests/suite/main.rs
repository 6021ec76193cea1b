//! Tests through the public interface, in one binary.

mod algebraic;
mod angles;
mod backends;
mod cases;
mod deep;
mod ecosystem;
mod edges;
mod ergonomics;
mod exact;
mod fractions;
mod geometry;
mod graphs;
mod growth;
mod hashing;
mod input;
mod interruptions;
mod language;
mod limits;
mod linear;
mod modes;
mod polynomials;
#[cfg(feature = "rayon")]
mod pools;
mod program;
mod promises;
mod regressions;
mod rounding;
mod saving;
mod scale;
mod segments;
mod sequences;
mod statistics;
mod support;
mod sweeps;
#[cfg(unix)]
mod terminal;
mod threads;
mod towers;
mod zeros;
