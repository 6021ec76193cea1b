//! Long binary floats: the [`Backend`] trait, its two implementations, and balls on top of them.

mod backend;
mod dyadic;

pub use backend::{Backend, Leading, Rounded};
pub use dyadic::Dyadic;
