//! What went wrong in a script, and where.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt;

use super::characters::is_blank;
use crate::error::{Error, Limit};

/// The most characters quoted from a line on either side of the caret, and from a name.
const CONTEXT: usize = 36;

/// The option for each limit, and the method that a program calls in its place.
pub const LIMIT_NAMES: [(&str, &str); 3] = [
    ("--max-precision", "Evaluator::max_precision"),
    ("--max-exponent", "Evaluator::max_exponent"),
    ("--max-root-degree", "Evaluator::max_root_degree"),
];

/// The classes of errors, which the exit status tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The script is malformed, or asks for something that the language does not have.
    Syntax,
    /// A value does not exist.
    Undefined,
    /// A limit was exceeded.
    Limit,
    /// The progress callback stopped the work.
    Cancelled,
    /// The reference evaluator gave another answer.
    Disagreement,
}

/// An error, and its place in the script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptError {
    /// Its class.
    pub kind: ErrorKind,
    /// Its cause, and what to do about it.
    pub message: String,
    /// The byte of the text that it points at, unless it concerns the whole script.
    pub offset: Option<usize>,
}

impl ScriptError {
    /// An error that points nowhere yet.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), offset: None }
    }

    /// Points it at a byte of the text.
    #[must_use]
    pub fn at(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }
}

/// A syntax error at a byte of the text.
pub fn refuse<T>(offset: usize, message: impl Into<String>) -> Result<T, ScriptError> {
    Err(ScriptError::new(ErrorKind::Syntax, message).at(offset))
}

/// The first few characters, made safe for a terminal, and dots if there are more.
pub fn excerpt(mut characters: impl Iterator<Item = char>) -> Vec<char> {
    let printable = |c: char| match c {
        _ if is_blank(c) => ' ',
        // These would move the cursor or reverse the line.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    let mut shown: Vec<char> = characters.by_ref().take(CONTEXT).map(printable).collect();
    if characters.next().is_some() {
        shown.extend(['.'; 3]);
    }
    shown
}

/// A piece of a script for use in a message, shortened if it is long.
pub fn quote(text: &str) -> String {
    format!("`{}`", String::from_iter(excerpt(text.chars())))
}

impl From<Error> for ScriptError {
    fn from(error: Error) -> Self {
        let kind = match &error {
            Error::Limit(limit) => {
                let option = match limit {
                    Limit::Precision(_) => "--max-precision",
                    Limit::Exponent(_) => "--max-exponent",
                    Limit::RootDegree(_) => "--max-root-degree",
                    Limit::AlgebraicDegree(_) | Limit::FormLength(_) => {
                        return Self::new(ErrorKind::Limit, limit.to_string());
                    }
                };
                return Self::new(ErrorKind::Limit, format!("{limit}; raise it with {option}"));
            }
            Error::Cancelled => ErrorKind::Cancelled,
            Error::BackendsDisagree => ErrorKind::Disagreement,
            Error::IrrationalCoefficient => ErrorKind::Syntax,
            _ => ErrorKind::Undefined,
        };
        Self::new(kind, error.to_string())
    }
}

impl fmt::Display for ScriptError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for ScriptError {}
