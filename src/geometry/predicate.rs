//! One formula, evaluated in stages until its sign is certain.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::estimate::Estimate;
use super::recorded::Recorded;
use super::scalar::{Scalar, Staged};
use crate::decide::Evaluator;
use crate::error::Error;
use crate::real::{DEFAULT, Real, Sign, or_panic};
use crate::trusted::dag::Operand;
use crate::trusted::interval::mode;

/// A formula in `N` numbers, whose exact sign is wanted often.
///
/// Write the formula once, for any [`Scalar`]. It runs on doubles with an error bound, then on intervals, and
/// builds a graph only if neither shows the sign. So it is called up to three times, and must compute the same
/// expression each time. The first stage applies if all inputs are doubles and it has no `/` or `sqrt`.
///
/// ```
/// use truereal::geometry::{Predicate, Scalar};
/// use truereal::{Real, Sign};
///
/// /// Positive if p is closer to a than to b.
/// struct Closer;
///
/// impl Predicate<6> for Closer {
///     fn formula<T: Scalar>(&self, [px, py, ax, ay, bx, by]: [T; 6]) -> T {
///         let squared_distance = |x: T, y: T| (x - px) * (x - px) + (y - py) * (y - py);
///         squared_distance(bx, by) - squared_distance(ax, ay)
///     }
/// }
///
/// let (zero, one, diagonal) = (Real::from(0), Real::from(1), Real::from(2).sqrt());
/// assert_eq!(Closer.sign([&zero, &zero, &one, &zero, &one, &one]), Sign::Positive);
/// assert_eq!(Closer.sign([&zero, &zero, &diagonal, &zero, &one, &one]), Sign::Zero);
/// ```
pub trait Predicate<const N: usize> {
    /// The expression whose sign is the answer.
    fn formula<T: Scalar>(&self, inputs: [T; N]) -> T;

    /// The exact sign of the formula. [`Evaluator::predicate`] is the same without the panic.
    ///
    /// # Panics
    /// If its value is undefined, or a default limit is exceeded.
    #[inline]
    #[must_use]
    #[track_caller]
    fn sign(&self, inputs: [&Real; N]) -> Sign {
        on_doubles(self, inputs).unwrap_or_else(|| or_panic(past_doubles(&DEFAULT, self, inputs)))
    }
}

impl Evaluator {
    /// The exact sign of a predicate's formula.
    ///
    /// # Errors
    /// If its value is undefined, a limit is exceeded, or the question is cancelled.
    #[inline]
    pub fn predicate<const N: usize>(
        &self,
        predicate: &(impl Predicate<N> + ?Sized),
        inputs: [&Real; N],
    ) -> Result<Sign, Error> {
        match on_doubles(predicate, inputs) {
            Some(sign) if self.uses_filter() => Ok(sign),
            _ => past_doubles(self, predicate, inputs),
        }
    }
}

#[inline(always)]
fn on_doubles<const N: usize>(predicate: &(impl Predicate<N> + ?Sized), inputs: [&Real; N]) -> Option<Sign> {
    if !mode::is_default() {
        return None;
    }
    let mut numbers = [Staged(Estimate::exact(0.0)); N];
    for (number, input) in numbers.iter_mut().zip(inputs) {
        let Operand::Double(x) = input.0.operand() else { return None };
        number.0 = Estimate::exact(x);
    }
    predicate.formula(numbers).0.sign().map(Sign::from)
}

#[inline(never)]
fn past_doubles<const N: usize>(
    evaluator: &Evaluator,
    predicate: &(impl Predicate<N> + ?Sized),
    inputs: [&Real; N],
) -> Result<Sign, Error> {
    match mode::with_default_mode(|| predicate.formula(inputs.map(|x| Staged(x.0.interval()))).0.sign())
        .flatten()
    {
        Some(sign) if evaluator.uses_filter() => Ok(sign.into()),
        _ => evaluator.sign(&graph(predicate, inputs)),
    }
}

/// The list of parts is gone before the question is asked: a part with a handle would be cached for nothing.
fn graph<const N: usize>(predicate: &(impl Predicate<N> + ?Sized), inputs: [&Real; N]) -> Real {
    let values = RefCell::new(Vec::with_capacity(8 * N));
    predicate.formula(inputs.map(|x| Staged(Recorded::new(&values, x.clone())))).0.value()
}
