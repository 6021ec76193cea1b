//! The parser's place in the text, and the operators, brackets and calls that are still open.

use alloc::{format, string::String, vec::Vec};

use super::calls::Call;
use super::hints;
use crate::script::code::{Instruction, Opcode};
use crate::script::error::{ErrorKind, ScriptError, refuse};
use crate::script::lexer::{Lexer, Token, TokenKind};
use crate::script::names::Names;

/// More warnings would bury the answers.
const MAX_WARNINGS: usize = 10;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Equation,
    Sum,
    Product,
    Prefix,
    Power,
}

pub struct OpenBracket {
    offset: u32,
    /// How many operators were waiting when it opened.
    outer_operators: u32,
    is_call: bool,
}

pub struct Parser<'a> {
    pub text: &'a str,
    pub lexer: Lexer<'a>,
    pub previous: Token,
    pub next: Token,
    pub names: &'a mut Names,
    pub max_nesting: u32,
    pub code: Vec<Instruction>,
    pub warnings: Vec<(usize, ScriptError)>,
    pub operators: Vec<(Binding, Instruction)>,
    pub brackets: Vec<OpenBracket>,
    pub calls: Vec<Call<'a>>,
}

pub type Parsed<T = ()> = Result<T, ScriptError>;

impl<'a> Parser<'a> {
    pub fn infix(&mut self, binding: Binding, op: Opcode) -> Parsed {
        self.finish_operators(binding);
        self.postpone(binding, op)
    }

    /// Makes the next token, an operator, wait for its last operand.
    pub fn postpone(&mut self, binding: Binding, op: Opcode) -> Parsed {
        self.check_nesting()?;
        self.operators.push((binding, Instruction { op, offset: self.next.start as u32 }));
        self.advance();
        Ok(())
    }

    /// Emits the operators inside the innermost bracket that bind at least this tightly.
    pub fn finish_operators(&mut self, loosest: Binding) {
        let outer = self.outer_operators();
        while self.operators.len() > outer
            && let Some((_, instruction)) = self.operators.pop_if(|(binding, _)| *binding >= loosest)
        {
            self.code.push(instruction);
        }
    }

    pub fn outer_operators(&self) -> usize {
        self.brackets.last().map_or(0, |open| open.outer_operators as usize)
    }

    pub fn open(&mut self, call: Option<Call<'a>>) -> Parsed {
        self.check_nesting()?;
        let (offset, outer_operators) = (self.next.start as u32, self.operators.len() as u32);
        self.brackets.push(OpenBracket { offset, outer_operators, is_call: call.is_some() });
        self.calls.extend(call);
        self.advance();
        Ok(())
    }

    pub fn comma(&mut self) -> Parsed {
        self.finish_operators(Binding::Equation);
        if let Some(call) = self.calls.last_mut() {
            call.next_argument(self.names)?;
            if hints::is_between_digits(self.text, self.next) {
                call.decimal_comma.get_or_insert(self.next.start);
            }
        }
        self.advance();
        Ok(())
    }

    /// Closes the innermost bracket, and returns the call that this completes.
    pub fn close(&mut self) -> Parsed<Option<Opcode>> {
        self.finish_operators(Binding::Equation);
        self.advance();
        let is_call = self.brackets.pop().is_some_and(|open| open.is_call);
        let Some(call) = self.calls.pop_if(|_| is_call) else { return Ok(None) };
        let op = call.finish()?;
        if let Some((offset, message)) = call.doubt() {
            self.warn(offset, message);
        }
        self.emit(op, call.offset);
        Ok(Some(op))
    }

    pub fn in_call(&self) -> bool {
        self.brackets.last().is_some_and(|open| open.is_call)
    }

    pub fn warn(&mut self, offset: usize, message: String) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push((self.code.len(), ScriptError::new(ErrorKind::Syntax, message).at(offset)));
        }
    }

    pub fn never_closed<T>(&self) -> Parsed<T> {
        let offset = self.brackets.last().map_or(0, |open| open.offset);
        refuse(offset as usize, "this bracket is never closed, or an operator is missing in it")
    }

    pub fn check_nesting(&self) -> Parsed {
        if self.operators.len() + self.brackets.len() < self.max_nesting as usize {
            return Ok(());
        }
        let limit = self.max_nesting;
        let message = format!("the nesting limit of {limit} levels is exceeded; raise it with --max-nesting");
        Err(ScriptError::new(ErrorKind::Limit, message).at(self.next.start))
    }

    pub fn skip_line_breaks_in_brackets(&mut self) -> bool {
        let skips = self.next.kind == TokenKind::LineBreak && !self.brackets.is_empty();
        while skips && self.next.kind == TokenKind::LineBreak {
            self.next = self.lexer.token();
        }
        skips
    }

    pub fn advance(&mut self) {
        self.previous = core::mem::replace(&mut self.next, self.lexer.token());
    }

    pub fn emit(&mut self, op: Opcode, offset: usize) {
        self.code.push(Instruction { op, offset: offset as u32 });
    }

    pub fn spelling(&self, token: Token) -> &'a str {
        token.spelling(self.text)
    }
}
