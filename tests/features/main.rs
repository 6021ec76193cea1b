//! The optional features for other crates.

mod conversions;
