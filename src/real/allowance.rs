//! The limits on work with minimal polynomials and norms, and which of them to name.

use crate::decide::{Evaluator, Progress};
use crate::error::{Error, Limit};
use crate::trusted::number::field::MAX_DEGREE;
use crate::trusted::number::{Meter, Metered};
use crate::trusted::prove::merge;
use crate::trusted::tape::{Leaf, Op, Tape};

/// The highest degree of a polynomial that is made from a value. Finding its real roots then takes seconds.
pub(super) const MAX_POLYNOMIAL_DEGREE: usize = 1024;

/// A guess is checked with this share of the precision limit, or with this many bits if that is more.
const GUESS_SHARE: (u64, u64) = (32, 1 << 20);

impl Evaluator {
    /// Checks a guess; `None` if that needs too many bits. A false one can agree with the value far beyond
    /// the limit, and the refusal should not wait for all those digits.
    pub(super) fn check_guess<T>(
        &self,
        check: impl FnOnce(&Self) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let limit = self.precision_limit();
        match check(&self.clone().max_precision(limit.min(GUESS_SHARE.1.max(limit / GUESS_SHARE.0)))) {
            Err(Error::Limit(Limit::Precision(_))) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    pub(super) fn too_costly(&self) -> Error {
        Limit::Precision(self.precision_limit()).into()
    }

    /// The limit that kept a value out of a number field.
    pub(super) fn why_not_placed(&self, tape: &Tape) -> Error {
        if degree_bound(&merge(tape).0) > MAX_DEGREE as u128 {
            degree_limit(MAX_DEGREE)
        } else {
            self.too_costly()
        }
    }

    /// The result of work that must succeed within the limit.
    pub(super) fn within_limit<T>(&self, work: impl FnOnce(&mut Meter) -> Metered<T>) -> Result<T, Error> {
        self.report(&Progress::default())?;
        self.metered(self.last_budget(), work)?.ok_or(self.too_costly())
    }
}

pub(super) fn degree_limit(degree: usize) -> Error {
    Limit::AlgebraicDegree(degree as u64).into()
}

/// The product of the degrees of all roots on a tape.
pub(super) fn degree_bound(tape: &Tape) -> u128 {
    let degree = |op: &Op| match *op {
        Op::Root(_, degree) | Op::InverseRoot(_, degree) => degree.into(),
        Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
            Leaf::Algebraic(root) => root.degree(),
            _ => 1,
        },
        _ => 1,
    };
    tape.ops.iter().map(degree).fold(1, u128::saturating_mul)
}
