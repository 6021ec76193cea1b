//! Long binary floats: the [`Backend`] trait, its two implementations, and balls on top of them.

mod arithmetic;
mod backend;
mod ball;
mod dashu;
mod dyadic;
mod magnitude;
#[cfg(test)]
mod tests;
mod tuned;

pub(crate) use arithmetic::{Arithmetic, Bounds, Tolerance};
pub(crate) use backend::RootKind;
pub use backend::{Backend, Leading, Rounded};
pub(crate) use ball::Ball;
pub use dashu::Dashu;
pub use dyadic::Dyadic;
pub(crate) use magnitude::Magnitude;
pub use tuned::Tuned;
pub(crate) use tuned::{Common, FixedBall, Word, gcd_u64, to_decimal};
