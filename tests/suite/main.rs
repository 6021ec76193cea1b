//! Tests through the public interface, in one binary.

mod cases;
mod ecosystem;
mod geometry;
mod input;
mod linear;
mod polynomials;
mod program;
mod saving;
