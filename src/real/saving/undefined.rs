//! The causes of undefined values that no operation gives, by their names in the saved form.

use crate::error::Error;

const NOT_FINITE: &str = "not_finite";
const ENDLESS_ITERATION: &str = "endless_iteration";

/// An error holds the name of a function for ever, so only known names can be given back.
const FUNCTIONS: &str = "sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp exp_m1 ln ln_1p log \
                         log2 log10 powf argument pi two_pi frac_pi_2 frac_pi_3 frac_pi_4 frac_pi_6 frac_pi_8 \
                         frac_1_pi frac_2_pi frac_2_sqrt_pi e log2_e log10_e ln_2 ln_10";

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
        _ => Error::NotAlgebraic(
            FUNCTIONS.split(' ').find(|&known| known == name).unwrap_or("a saved function"),
        ),
    }
}
