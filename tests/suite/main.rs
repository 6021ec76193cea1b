//! Tests through the public interface, in one binary.

mod cases;
mod input;
mod polynomials;
mod program;
mod saving;
