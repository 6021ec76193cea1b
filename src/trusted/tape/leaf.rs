//! The operands of a tape that are not doubles.

use alloc::sync::Arc;

use crate::trusted::bigfloat::{Ball, Dyadic};
use crate::trusted::interval::Enclosure;
use crate::trusted::polynomial::IsolatedRoot;

#[derive(Clone, Debug)]
pub(crate) enum Leaf {
    Exact(Dyadic),
    /// A root of a polynomial, which can be refined to any accuracy.
    Algebraic(Arc<IsolatedRoot>),
    /// What an earlier question found out about a part of the graph that the tape leaves out.
    /// The value is defined, and nothing more is known about it.
    Cached(Ball<Dyadic>),
}

impl Leaf {
    pub(crate) fn enclosure(&self) -> Enclosure {
        match self {
            Self::Exact(value) => value.enclosure(),
            Self::Algebraic(root) => {
                let (lo, hi) = root.bracket();
                lo.enclosure().hull(hi.enclosure())
            }
            Self::Cached(ball) => ball.coarse(),
        }
    }
}
