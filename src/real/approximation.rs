//! The ball that a question about accuracy returns.

use dashu_float::FBig;
use dashu_int::IBig;

use crate::trusted::bigfloat::{Ball, Dyadic};

/// A ball that contains a value: that is within [`radius`](Self::radius) of [`midpoint`](Self::midpoint).
/// See [`Evaluator::approximate`](crate::Evaluator::approximate).
#[derive(Clone, Debug)]
pub struct Approximation {
    midpoint: FBig,
    radius: FBig,
}

impl Approximation {
    /// `None` if an exponent does not fit an `isize`.
    pub(super) fn new(ball: &Ball<Dyadic>) -> Option<Self> {
        let float = |(significand, exponent): (IBig, i64)| {
            Some(FBig::from_parts(significand, exponent.try_into().ok()?))
        };
        Some(Self {
            midpoint: float(ball.midpoint.to_parts())?,
            radius: float(ball.radius.to_dyadic().to_parts())?,
        })
    }

    /// The centre of the ball.
    #[must_use]
    pub fn midpoint(&self) -> &FBig {
        &self.midpoint
    }

    /// An upper bound on the midpoint's error. If it is zero, the midpoint is the exact value.
    #[must_use]
    pub fn radius(&self) -> &FBig {
        &self.radius
    }
}
