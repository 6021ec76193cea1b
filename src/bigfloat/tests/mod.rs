//! Every backend against exact integer arithmetic.

mod contract;
mod dyadic;
pub(super) mod operands;
