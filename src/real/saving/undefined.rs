//! The causes of undefined values that no operation gives, by their names in the saved form.

use crate::error::Error;

const NOT_FINITE: &str = "not_finite";
const ENDLESS_ITERATION: &str = "endless_iteration";

/// An error holds the name of a function for ever, so only known names can be given back.
const FUNCTIONS: &[&str] = &[
    "acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cos", "cosh", "e", "exp", "exp2", "exp_m1",
    "ln", "ln_1p", "log", "log10", "log2", "pi", "powc", "powf", "sin", "sin_cos", "sinh", "tan", "tanh",
];

/// `None` if the error is no fault of a value.
pub(super) fn name_of(cause: Error) -> Option<&'static str> {
    match cause {
        Error::NotFinite => Some(NOT_FINITE),
        Error::EndlessIteration => Some(ENDLESS_ITERATION),
        Error::NotAlgebraic(function) => Some(function),
        _ => None,
    }
}

pub(super) fn cause_named(name: &str) -> Error {
    match name {
        NOT_FINITE => Error::NotFinite,
        ENDLESS_ITERATION => Error::EndlessIteration,
        _ => {
            Error::NotAlgebraic(FUNCTIONS.iter().find(|&&known| known == name).unwrap_or(&"a saved function"))
        }
    }
}
