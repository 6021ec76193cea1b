//! The questions that statements ask, and their answers as text.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt::Debug;

use super::Settings;
use super::code::Relation;
use super::error::{ErrorKind, ScriptError};
use crate::decide::Evaluator;
use crate::error::Error;
use crate::real::Real;
use crate::trusted::bigfloat::to_decimal;

/// What is printed for a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// This many significant digits.
    Significant(usize),
    /// This many places after the point.
    Fixed(usize),
    /// `-1`, `0` or `1`.
    Sign,
    /// The greatest integer that is not above it.
    Floor,
    /// The nearest double, in its shortest form.
    F64,
    /// Its graph, for Graphviz.
    Graph,
    /// The plan that approximates it to within 2 to this power, for Graphviz.
    Plan(i64),
}

impl Default for Format {
    fn default() -> Self {
        Self::Significant(30)
    }
}

impl Format {
    fn is_drawing(self) -> bool {
        matches!(self, Self::Graph | Self::Plan(_))
    }

    pub(super) fn value(self, evaluator: &Evaluator, x: &Real) -> Result<String, Error> {
        Ok(match self {
            Self::Significant(digits) => evaluator.to_significant(x, digits)?,
            Self::Fixed(places) => evaluator.to_fixed(x, places)?,
            Self::Sign => (evaluator.sign(x)? as i8).to_string(),
            Self::Floor => {
                let (sign, size) = evaluator.floor(x)?.into_parts();
                String::from(if sign == dashu_int::Sign::Negative { "-" } else { "" }) + &to_decimal(&size)
            }
            Self::F64 => format!("{:?}", evaluator.to_f64(x)?),
            Self::Graph => x.to_dot().trim_end().into(),
            Self::Plan(accuracy) => evaluator.plan_to_dot(x, accuracy)?.trim_end().into(),
        })
    }

    pub(super) fn comparison(
        self,
        evaluator: &Evaluator,
        a: &Real,
        relation: Relation,
        b: &Real,
    ) -> Result<String, Error> {
        if self.is_drawing() {
            return self.value(evaluator, &(a - b));
        }
        Ok(relation.holds(evaluator.compare(a, b)?).to_string())
    }

    /// All real roots of a polynomial whose coefficients begin with the constant term.
    pub(super) fn roots(self, evaluator: &Evaluator, coefficients: &[Real]) -> Result<String, Error> {
        let mut items = Vec::new();
        for (root, multiplicity) in evaluator.polynomial_roots(coefficients)? {
            let value = self.value(evaluator, &root)?;
            let bare = multiplicity == 1 || self.is_drawing();
            items.push(if bare { value } else { format!("{value} (multiplicity {multiplicity})") });
        }
        Ok(match items[..] {
            _ if self.is_drawing() => items.join("\n"),
            [] => "no real roots".into(),
            _ => items.join(", "),
        })
    }
}

impl Settings {
    /// Asks the evaluator, and the reference too if there is one.
    pub(super) fn ask<T: PartialEq + Debug>(
        &self,
        question: impl Fn(&Evaluator) -> Result<T, Error>,
    ) -> Result<T, ScriptError> {
        self.verify(question(&self.evaluator), question)
    }

    /// Passes on `answer` unless the reference has another one for `question`.
    pub(super) fn verify<T: PartialEq + Debug>(
        &self,
        answer: Result<T, Error>,
        question: impl Fn(&Evaluator) -> Result<T, Error>,
    ) -> Result<T, ScriptError> {
        let gave_up = |answer: &Result<T, Error>| matches!(answer, Err(Error::Limit(_) | Error::Cancelled));
        let Some(reference) = self.reference.as_ref().filter(|_| !gave_up(&answer)) else {
            return Ok(answer?);
        };
        let second = question(reference);
        match (&answer, &second) {
            _ if gave_up(&second) => second
                .map_err(ScriptError::from)
                .map_err(|error| ScriptError { message: format!("while verifying: {error}"), ..error }),
            (Ok(a), Ok(b)) if a == b => Ok(answer?),
            // A value may be undefined for two reasons, and strategies may meet them in either order.
            (Err(_), Err(_)) => Ok(answer?),
            _ => Err(ScriptError::new(
                ErrorKind::Disagreement,
                format!(
                    "verification failed: the answer is {answer:?}, the reference's {second:?}; please report this"
                ),
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Limit;

    fn verdict(first: Result<u8, Error>, second: Result<u8, Error>) -> Result<u8, ErrorKind> {
        let settings = Settings { reference: Some(Evaluator::new()), ..Settings::default() };
        settings.verify(first, |_| second).map_err(|error| error.kind)
    }

    #[test]
    fn an_answer_passes_only_if_the_reference_confirms_it() {
        assert_eq!(verdict(Ok(1), Ok(1)), Ok(1));
        assert_eq!(verdict(Ok(1), Ok(2)), Err(ErrorKind::Disagreement));
        assert_eq!(verdict(Ok(1), Err(Error::DivisionByZero)), Err(ErrorKind::Disagreement));
        assert_eq!(verdict(Err(Error::NegativeRoot), Ok(1)), Err(ErrorKind::Disagreement));
        assert_eq!(verdict(Err(Error::NegativeRoot), Err(Error::DivisionByZero)), Err(ErrorKind::Undefined));
        assert_eq!(verdict(Ok(1), Err(Error::Limit(Limit::Precision(64)))), Err(ErrorKind::Limit));
        assert_eq!(verdict(Err(Error::Cancelled), Ok(1)), Err(ErrorKind::Cancelled));
    }
}
