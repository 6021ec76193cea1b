//! Tokens to postfix code, by the shunting-yard method: what is still open waits on a stack in the heap.

mod calls;
mod expression;
mod hints;
mod juxtaposition;
mod lines;
mod state;

use alloc::vec::Vec;

use super::code::{Instruction, Opcode, Relation};
use super::error::{ScriptError, refuse};
use super::function::Function;
use super::lexer::{Lexer, TokenKind};
use super::names::Names;
use calls::Call;
#[cfg(feature = "cli")]
pub use lines::{NEW_STATEMENT, begins_with_spaced_sign};
use state::{Parsed, Parser};

pub struct Compiled {
    /// The statements before the first error.
    pub code: Vec<Instruction>,
    /// What may not be meant as it is read, each with the index of an instruction in its statement.
    pub warnings: Vec<(usize, ScriptError)>,
    pub syntax: Result<(), ScriptError>,
}

/// `text` must be shorter than 2^32 bytes.
pub fn parse(text: &str, names: &mut Names, max_nesting: u32) -> Compiled {
    let mut lexer = Lexer::new(text);
    let next = lexer.token();
    let (code, warnings, operators, brackets, calls) = Default::default();
    let mut parser = Parser {
        text,
        lexer,
        next,
        previous: next,
        names,
        max_nesting,
        code,
        warnings,
        operators,
        brackets,
        calls,
    };
    let syntax = parser.script();
    Compiled { code: parser.code, warnings: parser.warnings, syntax }
}

impl Parser<'_> {
    fn script(&mut self) -> Parsed {
        // Where the last statement began, unless a semicolon has ended it.
        let mut open_ended = None;
        loop {
            let (first, complete) = (self.next, self.code.len());
            match first.kind {
                TokenKind::End => return Ok(()),
                TokenKind::LineBreak => self.advance(),
                TokenKind::Semicolon => {
                    open_ended = None;
                    self.advance();
                }
                _ => {
                    if open_ended.is_some_and(|before| lines::looks_continued(self.text, before, first)) {
                        self.warn(first.start, lines::NEW_STATEMENT.into());
                    }
                    open_ended = Some(first.start);
                    self.statement().inspect_err(|_| self.code.truncate(complete))?;
                }
            }
        }
    }

    fn statement(&mut self) -> Parsed {
        let first = self.next;
        let mut ahead = self.lexer;
        let second = ahead.token().kind;
        let op = match (first.kind, second) {
            (TokenKind::Name, TokenKind::Assign) => {
                self.advance();
                self.advance();
                self.expression()?;
                self.end()?;
                Opcode::Store(self.names.bind(self.spelling(first)))
            }
            (TokenKind::Name, TokenKind::Open)
                if Function::named(self.spelling(first)).is_some_and(Function::prints) =>
            {
                self.advance();
                self.open(
                    Function::named(self.spelling(first)).map(|function| Call::new(function, first.start)),
                )?;
                self.expression()?;
                return self.end().or_else(|_| refuse(first.start, hints::ROOTS_AS_VALUE));
            }
            _ => {
                self.expression()?;
                let op = self.comparison()?.map_or(Opcode::Print, Opcode::Compare);
                self.end()?;
                op
            }
        };
        self.emit(op, first.start);
        Ok(())
    }

    /// Reads the second half of a comparison, if there is one.
    fn comparison(&mut self) -> Parsed<Option<Relation>> {
        let TokenKind::Compare(relation) = self.next.kind else { return Ok(None) };
        self.advance();
        self.expression()?;
        Ok(Some(relation))
    }

    fn end(&self) -> Parsed {
        match self.next.kind {
            TokenKind::LineBreak | TokenKind::Semicolon | TokenKind::End => Ok(()),
            _ => refuse(self.next.start, hints::after_value(self.text, self.previous, self.next)),
        }
    }
}
