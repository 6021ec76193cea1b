//! Long binary floats: the [`Backend`] trait, its two implementations, and balls on top of them.

mod backend;
mod dashu;
mod dyadic;
mod tuned;

pub use backend::{Backend, Leading, Rounded};
pub use dashu::Dashu;
pub use dyadic::Dyadic;
pub use tuned::Tuned;
pub(crate) use tuned::to_decimal;
