//! The shared, immutable graph: nodes, handles to them, and what questions leave behind in them.

mod build;
mod cached;
mod evaluation;
mod node;
mod notes;
mod numbering;
mod operation;
#[cfg_attr(truereal_loom, path = "../../../checks/loom/pool.rs")]
mod pool;
#[cfg_attr(truereal_loom, path = "../../../checks/loom/sync.rs")]
mod sync;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use build::RIPE_DEPTH;
pub(crate) use cached::CachedBall;
pub(crate) use evaluation::{Evaluation, Fate, Roots};
pub(crate) use node::{Constant, Handle, Kind, Node, Operand, Outlook};
pub(crate) use operation::{Halt, Terms};
pub(crate) use walk::{Place, Visitor, Walked, walk};
