//! The limits on work with minimal polynomials and norms, and which of them to name.

use alloc::vec::Vec;

use crate::decide::{Evaluator, Progress};
use crate::error::{Error, Limit};
use crate::trusted::answer::Solver;
use crate::trusted::answer::roots::degree_limit;
use crate::trusted::dag::Handle;
use crate::trusted::number::field::{Element, MAX_DEGREE, Monic};
use crate::trusted::number::{Failure, Meter, Metered, Number, Rational};
use crate::trusted::polynomial::Watch;
use crate::trusted::prove::merge;
use crate::trusted::tape::{Leaf, Op, Reuse, Tape, record};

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
}

impl Solver for Evaluator {
    fn within_limit<T>(&self, work: impl FnOnce(&mut Meter) -> Metered<T>) -> Result<T, Error> {
        self.report(&Progress::default())?;
        self.metered(self.last_budget(), work)?.ok_or(self.too_costly())
    }

    fn watched<T>(&self, work: impl FnOnce(Watch) -> T) -> T {
        let keep_going = &|| self.report(&Progress::default()).is_ok();
        work(Watch { keep_going, max_precision: self.precision_limit() })
    }

    fn allow_degree(&self, degree: usize) -> Result<(), Error> {
        self.allow_root_degree(degree as u64)
    }

    fn in_one_field(&self, f: &[Handle]) -> Result<Monic, Error> {
        let element = |a: &Handle| -> Result<Element, Error> {
            let number = match self.exact_number(a, self.last_budget())? {
                Some(number) => number,
                None => match self.rational(a) {
                    Ok(Some(fraction)) => Number::Rational(Rational::from(&fraction)),
                    Err(Error::Cancelled) => return Err(Error::Cancelled),
                    _ => return Err(self.why_not_placed(&record(a.operand(), Reuse::Nothing).tape)),
                },
            };
            Ok(number.to_element().into_owned())
        };
        let elements = f.iter().map(element).collect::<Result<Vec<_>, _>>()?;
        match self.within_limit(|meter| Ok(Monic::new(&elements, meter)))? {
            Ok(f) => f.ok_or(Error::ZeroPolynomial),
            Err(Failure::Undecided) => Err(degree_limit(MAX_DEGREE)),
            Err(Failure::TooCostly) => Err(self.too_costly()),
        }
    }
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
