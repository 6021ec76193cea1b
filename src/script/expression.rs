//! One value from text, for programs.

use alloc::string::String;
use alloc::vec;
use core::fmt;

use super::builder::Builder;
use super::code::{Opcode, release_after_last_use};
use super::error::{ErrorKind, LIMIT_NAMES, ScriptError};
use super::jury::Jury;
use super::names::Names;
use super::parser::parse;
use crate::decide::Evaluator;
use crate::real::{DEFAULT, Real};

/// The text is not an expression that a [`Real`] can be made from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseExpressionError {
    message: String,
    offset: usize,
    is_limit: bool,
}

impl ParseExpressionError {
    /// The byte of the text at which it went wrong.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Whether the text is well formed, but asks for more than a limit allows.
    #[must_use]
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    fn new(error: ScriptError) -> Self {
        let rename = |message: String, (option, method): &(&str, &str)| message.replace(option, method);
        Self {
            message: LIMIT_NAMES.iter().fold(error.message, rename),
            offset: error.offset.unwrap_or(0),
            is_limit: error.kind == ErrorKind::Limit,
        }
    }
}

impl fmt::Display for ParseExpressionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: {}", self.offset, self.message)
    }
}

impl core::error::Error for ParseExpressionError {}

impl Real {
    /// Reads an expression in the language of the `truereal` program, of any depth. Statements that bind names
    /// may come before it. As with the operators, `1/0` gives an undefined value and no error.
    ///
    /// ```
    /// use truereal::Real;
    ///
    /// assert_eq!(Real::parse_expression("(1 + sqrt(5))/4")?, Real::parse_expression("cos(36°)")?);
    /// assert_eq!(Real::parse_expression("r = rootof(1, x^3 - 2); r^3")?, 2);
    /// assert_eq!(Real::parse_expression("2*pi").unwrap_err().offset(), 2);
    /// # Ok::<(), truereal::ParseExpressionError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Evaluator::parse_expression`], with the default limits.
    pub fn parse_expression(text: &str) -> Result<Self, ParseExpressionError> {
        DEFAULT.parse_expression(text)
    }
}

impl Evaluator {
    /// [`Real::parse_expression`] under this evaluator's limits. They bound the parts that are evaluated while
    /// reading: exponents, angles, `rootof`, rounding, remainders, `min` and `max`.
    ///
    /// # Errors
    /// If the text is malformed, is not one value, or names a number that is not algebraic; or if an exponent,
    /// an angle or a `rootof` is undefined, a limit is exceeded, or the work is cancelled.
    pub fn parse_expression(&self, text: &str) -> Result<Real, ParseExpressionError> {
        value_of(text, self).map_err(ParseExpressionError::new)
    }
}

fn value_of(text: &str, evaluator: &Evaluator) -> Result<Real, ScriptError> {
    const NOT_ONE_VALUE: &str = "the text must be one value, with only bindings such as `a = 2;` before it";
    if u32::try_from(text.len()).is_err() {
        return Err(ScriptError::new(ErrorKind::Limit, "an expression must be shorter than 2^32 bytes"));
    }
    let mut names = Names::default();
    let mut compiled = parse(text, &mut names, u32::MAX);
    compiled.syntax?;
    release_after_last_use(&mut compiled.code, names.len());
    let refusal = |offset: u32| ScriptError::new(ErrorKind::Syntax, NOT_ONE_VALUE).at(offset as usize);
    let Some((last, steps)) = compiled.code.split_last() else { return Err(refusal(0)) };
    if let Some(stray) =
        steps.iter().find(|step| step.op.prints()).or((last.op != Opcode::Print).then_some(last))
    {
        return Err(refusal(stray.offset));
    }
    let mut builder = Builder::new(text, Jury { evaluator, reference: None }, vec![None; names.len()]);
    for &step in steps {
        builder.build(step).map_err(|error| error.at(step.offset as usize))?;
    }
    builder.pop_number()
}
