//! Lines that begin with a sign, and may be meant to continue the line before.

use crate::script::characters::{is_blank, is_line_break};
use crate::script::lexer::{Token, TokenKind};

pub const NEW_STATEMENT: &str = "this line is a statement of its own and does not continue the one before; \
                                 to continue a statement, put brackets around it";

/// Whether a statement begins like `- 3`.
pub fn begins_with_spaced_sign(text: &str, first: Token) -> bool {
    is_sign(first) && text[first.end..].starts_with(is_blank)
}

/// Whether the statement that begins a line with `first` looks like the rest of the one at `before`.
pub fn looks_continued(text: &str, before: usize, first: Token) -> bool {
    begins_with_spaced_sign(text, first)
        || (is_sign(first) && indentation(text, first.start) > indentation(text, before))
}

fn is_sign(token: Token) -> bool {
    matches!(token.kind, TokenKind::Plus | TokenKind::Minus)
}

/// The blanks at the start of the line that holds this byte.
fn indentation(text: &str, offset: usize) -> usize {
    let line = text[..offset].rsplit(is_line_break).next().unwrap_or("");
    line.chars().take_while(|&c| is_blank(c)).count()
}
