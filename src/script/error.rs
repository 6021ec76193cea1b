//! What went wrong in a script, and where.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt;
use unicode_width::UnicodeWidthStr;

use super::characters::{is_blank, is_line_break};
use crate::error::{Error, Limit};

/// The most characters quoted from a line on either side of the caret, and from a name.
const CONTEXT: usize = 36;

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

    pub(super) fn too_long(limit: u32) -> Self {
        let message =
            format!("the script size limit of {limit} bytes is exceeded; raise it with --max-script-size");
        Self::new(ErrorKind::Limit, message)
    }

    /// The line and column, the message, and the nearby part of the line above a caret.
    ///
    /// # Panics
    /// May panic if `text` is not the script that the error came from.
    pub fn report(&self, text: &str) -> String {
        let Some(offset) = self.offset else { return self.message.clone() };
        let (before, after) = text.split_at(offset);
        let line = 1 + before.matches(is_line_break).count() - before.matches("\r\n").count();
        let before = before.rsplit(is_line_break).next().unwrap_or(before);
        let after = after.split(is_line_break).next().unwrap_or(after);
        let column = 1 + before.chars().count();
        let left: String = excerpt(before.chars().rev()).into_iter().rev().collect();
        let right: String = excerpt(after.chars()).into_iter().collect();
        let indent = " ".repeat(left.width());
        format!("line {line}, column {column}: {self}\n    {left}{right}\n    {indent}^")
    }
}

/// The first few characters, made safe for a terminal, and dots if there are more.
fn excerpt(mut characters: impl Iterator<Item = char>) -> Vec<char> {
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
pub(super) fn quote(text: &str) -> String {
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
                };
                return Self::new(ErrorKind::Limit, format!("{limit}; raise it with {option}"));
            }
            Error::Cancelled => ErrorKind::Cancelled,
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
