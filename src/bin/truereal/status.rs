//! Errors on their way out, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};

use truereal::script::{ErrorKind, ScriptError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    /// An undefined value, a limit, or an answer that could not be written.
    NoAnswer = 1,
    Usage = 2,
    Disagreement = 3,
}

/// Writes an error message. If standard error is closed too, there is nobody left to tell.
pub fn complain(message: impl Display) {
    let _ = io::stderr().write_all(format!("error: {message}\n").as_bytes());
}

/// Writes an error of the script `text`, and returns the status that goes with it.
pub fn report(error: &ScriptError, text: &str) -> Status {
    complain(error.report(text));
    match error.kind {
        ErrorKind::Syntax => Status::Usage,
        ErrorKind::Disagreement => Status::Disagreement,
        _ => Status::NoAnswer,
    }
}
