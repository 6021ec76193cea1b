//! The evaluator that answers a script's questions, and the one that checks it.

use alloc::format;
use core::fmt::Debug;

use super::error::{ErrorKind, ScriptError};
use crate::decide::Evaluator;
use crate::error::Error;

#[derive(Clone, Copy)]
pub struct Jury<'a> {
    pub evaluator: &'a Evaluator,
    /// If present, answers every question again and must agree.
    pub reference: Option<&'a Evaluator>,
}

impl Jury<'_> {
    /// Asks the evaluator, and the reference too if there is one.
    pub fn ask<T: PartialEq + Debug>(
        &self,
        question: impl Fn(&Evaluator) -> Result<T, Error>,
    ) -> Result<T, ScriptError> {
        self.verify(question(self.evaluator), question)
    }

    /// Passes on `answer` unless the reference has another one for `question`.
    pub fn verify<T: PartialEq + Debug>(
        &self,
        answer: Result<T, Error>,
        question: impl Fn(&Evaluator) -> Result<T, Error>,
    ) -> Result<T, ScriptError> {
        let gave_up = |answer: &Result<T, Error>| matches!(answer, Err(Error::Limit(_) | Error::Cancelled));
        let Some(reference) = self.reference.filter(|_| !gave_up(&answer)) else {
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
        let evaluator = Evaluator::new();
        let jury = Jury { evaluator: &evaluator, reference: Some(&evaluator) };
        jury.verify(first, |_| second).map_err(|error| error.kind)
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
