//! The optional features for other crates.

mod algebra;
mod conversions;
