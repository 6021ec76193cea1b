//! Tokens to postfix code, by the shunting-yard method: what is still open waits on a stack in the heap.

mod calls;
mod hints;
mod juxtaposition;
mod lines;

use alloc::{format, string::String, vec::Vec};

use super::code::{Instruction, Opcode, Relation};
use super::error::{ErrorKind, ScriptError, refuse};
use super::function::{DEGREE, Function, Takes};
use super::lexer::{Lexer, Token, TokenKind};
use super::names::Names;
use calls::Call;
#[cfg(feature = "cli")]
pub use lines::{NEW_STATEMENT, begins_with_spaced_sign};

/// More warnings would bury the answers.
const MAX_WARNINGS: usize = 10;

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

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Equation,
    Sum,
    Product,
    Prefix,
    Power,
}

struct OpenBracket {
    offset: u32,
    /// How many operators were waiting when it opened.
    outer_operators: u32,
    is_call: bool,
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    previous: Token,
    next: Token,
    names: &'a mut Names,
    max_nesting: u32,
    code: Vec<Instruction>,
    warnings: Vec<(usize, ScriptError)>,
    operators: Vec<(Binding, Instruction)>,
    brackets: Vec<OpenBracket>,
    calls: Vec<Call<'a>>,
}

type Parsed<T = ()> = Result<T, ScriptError>;

impl<'a> Parser<'a> {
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

    /// Reads up to the first token outside all brackets that cannot continue the expression.
    fn expression(&mut self) -> Parsed {
        loop {
            self.operand()?;
            if !self.operator()? {
                return Ok(());
            }
        }
    }

    /// Reads prefixes and opening brackets, and then a number or a name.
    fn operand(&mut self) -> Parsed {
        loop {
            self.skip_line_breaks_in_brackets();
            let token = self.next;
            match token.kind {
                TokenKind::Plus => self.advance(),
                TokenKind::Minus => self.postpone(Binding::Prefix, Opcode::Neg)?,
                TokenKind::Radical(degree) => self.postpone(Binding::Prefix, Opcode::Radical(degree))?,
                TokenKind::Open => self.open(None)?,
                TokenKind::Number => {
                    self.literal();
                    return Ok(());
                }
                TokenKind::Name => {
                    if self.name()? {
                        return Ok(());
                    }
                }
                TokenKind::End if !self.brackets.is_empty() => return self.never_closed(),
                _ => return refuse(token.start, hints::instead_of_value(self.text, self.previous, token)),
            }
        }
    }

    /// Reads superscripts and closing brackets, and then an operator or a comma. False if there is none.
    fn operator(&mut self) -> Parsed<bool> {
        loop {
            let on_new_line = self.skip_line_breaks_in_brackets();
            let token = self.next;
            match token.kind {
                TokenKind::Plus => self.infix(Binding::Sum, Opcode::Add)?,
                TokenKind::Minus => self.infix(Binding::Sum, Opcode::Sub)?,
                TokenKind::Times => self.infix(Binding::Product, Opcode::Mul)?,
                TokenKind::Divide => self.infix(Binding::Product, Opcode::Div)?,
                TokenKind::Percent
                    if hints::looks_like_percentage(self.text, self.previous, token, self.lexer) =>
                {
                    return refuse(token.start, hints::PERCENTAGE);
                }
                TokenKind::Percent => self.infix(Binding::Product, Opcode::Remainder)?,
                TokenKind::Name if self.spelling(token).eq_ignore_ascii_case("mod") => {
                    self.infix(Binding::Product, Opcode::Remainder)?;
                }
                TokenKind::Degree => {
                    self.degrees()?;
                    continue;
                }
                // Nothing binds tighter and it groups to the right, so it finishes no operator.
                TokenKind::Power => self.postpone(Binding::Power, Opcode::Power)?,
                TokenKind::Superscript if self.previous.kind != TokenKind::Superscript => {
                    self.literal();
                    self.emit(Opcode::Power, token.start);
                    continue;
                }
                _ if !on_new_line && juxtaposition::begins_factor(self.text, self.previous, token) => {
                    self.implied_product()?;
                }
                _ if self.brackets.is_empty() => {
                    self.finish_operators(Binding::Sum);
                    return Ok(false);
                }
                TokenKind::Close => match self.close()? {
                    Some(Opcode::PrintRoots(_)) => return Ok(false),
                    _ => continue,
                },
                TokenKind::Comma if self.in_call() => self.comma()?,
                TokenKind::Assign | TokenKind::Compare(Relation::Equal) if self.begins_equation() => {
                    self.infix(Binding::Equation, Opcode::Sub)?;
                }
                TokenKind::Semicolon if self.in_call() => {
                    return refuse(token.start, hints::SEMICOLON_IN_CALL);
                }
                TokenKind::Semicolon | TokenKind::End => return self.never_closed(),
                TokenKind::Number | TokenKind::Name | TokenKind::Open if on_new_line => {
                    return self.never_closed();
                }
                _ => return refuse(token.start, hints::after_value(self.text, self.previous, token)),
            }
            return Ok(true);
        }
    }

    fn literal(&mut self) {
        self.emit(Opcode::Literal((self.next.end - self.next.start) as u32), self.next.start);
        self.advance();
    }

    /// Reads a name, and the bracket after it if it is a function's. True if that completes an operand.
    fn name(&mut self) -> Parsed<bool> {
        let (token, after_name) = (self.next, self.lexer);
        let (name, offset) = (self.spelling(token), token.start);
        self.advance();
        let is_call = self.next.kind == TokenKind::Open;
        if is_call && let Some(function) = Function::named(name) {
            if function.prints() {
                return refuse(offset, hints::ROOTS_AS_VALUE);
            }
            return self.open(Some(Call::new(function, offset))).map(|()| false);
        }
        let op = match (self.names.find(name), self.calls.last_mut()) {
            (Some(index), call) if !is_call => {
                call.into_iter().for_each(|call| call.note_bound(name, offset));
                Some(Opcode::Load(index))
            }
            (None, _) if matches!(self.next.kind, TokenKind::Unknown(_)) => {
                if let Some(advice) = hints::qualified_name(self.text, token, after_name) {
                    return refuse(offset, advice);
                }
                None
            }
            // A longer name before a bracket is more likely a function that the language lacks.
            (None, Some(call))
                if !is_call || name.chars().count() == 1 || call.function.takes == Takes::Angle =>
            {
                call.symbol(name, offset)
            }
            _ => None,
        };
        let Some(op) = op else {
            let advice = match self.calls.iter().any(Call::is_at_polynomial) {
                _ if is_call => hints::unknown_function,
                true => hints::unknown_in_polynomial,
                false => hints::unknown_name,
            };
            return refuse(offset, advice(name, self.names));
        };
        self.emit(op, offset);
        Ok(true)
    }

    /// Reads `°`. It applies to the whole product before it, since `360/7°` has no other meaning.
    fn degrees(&mut self) -> Parsed {
        let offset = self.next.start;
        let Some(call) = self.calls.last_mut().filter(|call| call.function.takes == Takes::Angle) else {
            return refuse(offset, hints::DEGREE_OUTSIDE_ANGLE);
        };
        call.symbol.get_or_insert(("°", offset));
        self.finish_operators(Binding::Product);
        self.emit(DEGREE, offset);
        self.emit(Opcode::Mul, offset);
        self.advance();
        Ok(())
    }

    /// Multiplies by the factor that begins with the next token, unless that has two readings.
    fn implied_product(&mut self) -> Parsed {
        let (previous, token) = (self.previous, self.next);
        let waiting = self.operators[self.outer_operators()..].iter().rev();
        let mut waiting = waiting.take_while(|(binding, _)| *binding >= Binding::Product);
        let objection = juxtaposition::repeating_decimal(self.text, previous, token, self.lexer)
            .or_else(|| waiting.find_map(|(_, step)| juxtaposition::ambiguity(step.op, previous, token)));
        if let Some(message) = objection {
            return refuse(token.start, message);
        }
        self.finish_operators(Binding::Product);
        self.check_nesting()?;
        self.operators.push((Binding::Product, Instruction { op: Opcode::Mul, offset: token.start as u32 }));
        Ok(())
    }

    /// Whether an equals sign may stand here, which it may once in a polynomial.
    fn begins_equation(&mut self) -> bool {
        let is_call = self.in_call();
        let call = self.calls.last_mut().filter(|call| is_call && call.is_at_polynomial());
        call.is_some_and(|call| !core::mem::replace(&mut call.is_equation, true))
    }

    fn infix(&mut self, binding: Binding, op: Opcode) -> Parsed {
        self.finish_operators(binding);
        self.postpone(binding, op)
    }

    /// Makes the next token, an operator, wait for its last operand.
    fn postpone(&mut self, binding: Binding, op: Opcode) -> Parsed {
        self.check_nesting()?;
        self.operators.push((binding, Instruction { op, offset: self.next.start as u32 }));
        self.advance();
        Ok(())
    }

    /// Emits the operators inside the innermost bracket that bind at least this tightly.
    fn finish_operators(&mut self, loosest: Binding) {
        let outer = self.outer_operators();
        while self.operators.len() > outer
            && let Some((_, instruction)) = self.operators.pop_if(|(binding, _)| *binding >= loosest)
        {
            self.code.push(instruction);
        }
    }

    fn outer_operators(&self) -> usize {
        self.brackets.last().map_or(0, |open| open.outer_operators as usize)
    }

    fn open(&mut self, call: Option<Call<'a>>) -> Parsed {
        self.check_nesting()?;
        let (offset, outer_operators) = (self.next.start as u32, self.operators.len() as u32);
        self.brackets.push(OpenBracket { offset, outer_operators, is_call: call.is_some() });
        self.calls.extend(call);
        self.advance();
        Ok(())
    }

    fn comma(&mut self) -> Parsed {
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
    fn close(&mut self) -> Parsed<Option<Opcode>> {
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

    fn in_call(&self) -> bool {
        self.brackets.last().is_some_and(|open| open.is_call)
    }

    fn warn(&mut self, offset: usize, message: String) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push((self.code.len(), ScriptError::new(ErrorKind::Syntax, message).at(offset)));
        }
    }

    fn never_closed<T>(&self) -> Parsed<T> {
        let offset = self.brackets.last().map_or(0, |open| open.offset);
        refuse(offset as usize, "this bracket is never closed, or an operator is missing in it")
    }

    fn check_nesting(&self) -> Parsed {
        if self.operators.len() + self.brackets.len() < self.max_nesting as usize {
            return Ok(());
        }
        let limit = self.max_nesting;
        let message = format!("the nesting limit of {limit} levels is exceeded; raise it with --max-nesting");
        Err(ScriptError::new(ErrorKind::Limit, message).at(self.next.start))
    }

    fn skip_line_breaks_in_brackets(&mut self) -> bool {
        let skips = self.next.kind == TokenKind::LineBreak && !self.brackets.is_empty();
        while skips && self.next.kind == TokenKind::LineBreak {
            self.next = self.lexer.token();
        }
        skips
    }

    fn advance(&mut self) {
        self.previous = core::mem::replace(&mut self.next, self.lexer.token());
    }

    fn emit(&mut self, op: Opcode, offset: usize) {
        self.code.push(Instruction { op, offset: offset as u32 });
    }

    fn spelling(&self, token: Token) -> &'a str {
        token.spelling(self.text)
    }
}
