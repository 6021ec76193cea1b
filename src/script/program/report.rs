//! An error with its place, for a terminal.

use alloc::{format, string::String};

use unicode_width::UnicodeWidthStr;

use crate::script::characters::is_line_break;
use crate::script::error::{ScriptError, excerpt};

impl ScriptError {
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
