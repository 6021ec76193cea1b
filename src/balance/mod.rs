//! Internal balancing: how the error that the root may have is shared out among the operations.
//!
//! A node that may err by `2^q` gives its operation `2^(q + i_v)` and its operands `2^(q + i_l)` and
//! `2^(q + i_r)`. With the operation constants `c_l` and `c_r`, the paper's condition (1) asks that
//!
//! ```text
//! 2^i_v + c_l 2^i_l + c_r 2^i_r <= 1
//! ```
//!
//! The three terms are the *shares*. A rule only proposes weights for them; [`Shares::from_weights`] divides
//! by an upper bound on their sum, so (1) holds whatever the rule.

mod constants;
mod critical_path;
mod distinct_count;
mod plan;
mod shares;
#[cfg(test)]
mod tests;

pub(crate) use plan::Plan;

/// How an evaluation shares the permitted error among its operations (the paper's *internal* balancing).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Balancing {
    /// Half for each operation and the rest evenly for its operands. A chain gains two bits a step.
    Even,
    /// By the number of operators below each operand, counting shared ones every time they are reached.
    FullCount,
    /// By the number of distinct operators below each operand. Counting them takes quadratic time at worst.
    DistinctCount,
    /// By the depth of each operand, which shortens the critical path.
    Depth,
    /// The least total precision, by the paper's Theorem 1.
    Optimal,
    /// The least precision along the critical path, node by node.
    CriticalPath,
    /// [`Optimal`](Self::Optimal), or one precision throughout where planning would not pay.
    Auto,
}
