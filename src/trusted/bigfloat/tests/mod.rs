//! Every backend against exact integer arithmetic.

mod balls;
mod contract;
mod dyadic;
mod magnitudes;
pub(super) mod operands;
