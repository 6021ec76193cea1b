//! Every backend against exact integer arithmetic.

mod balls;
mod contract;
mod dyadic;
mod edges;
mod fixed;
mod magnitudes;
pub(super) mod operands;
