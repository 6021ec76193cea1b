//! Tokens to postfix code, by the shunting-yard method: what is still open waits on a stack in the heap.

use alloc::{format, string::String, vec::Vec};

use super::code::{Instruction, Op, Relation};
use super::error::{ErrorKind, ScriptError};
use super::function::Function;
use super::hints;
use super::lexer::{Lexer, Token, TokenKind};
use super::names::Names;

/// Compiles the statements before the first error, and returns that error beside them.
///
/// `text` must be shorter than 2^32 bytes.
pub fn parse(text: &str, names: &mut Names, max_nesting: u32) -> (Vec<Instruction>, Result<(), ScriptError>) {
    let mut lexer = Lexer::new(text);
    let next = lexer.token();
    let (code, operators, brackets) = Default::default();
    let mut parser =
        Parser { text, lexer, next, previous: next, names, max_nesting, code, operators, brackets };
    while parser.next.kind != TokenKind::End {
        let complete = parser.code.len();
        if let Err(error) = parser.statement() {
            parser.code.truncate(complete);
            return (parser.code, Err(error));
        }
    }
    (parser.code, Ok(()))
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Prefix,
    Power,
}

struct Bracket {
    offset: u32,
    /// How many operators were waiting when it opened.
    outer_operators: u32,
    /// The function that it belongs to, and where its name is.
    call: Option<(Function, u32)>,
    arguments: u32,
    /// Its first comma that stands between two digits.
    decimal_comma: Option<u32>,
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    previous: Token,
    next: Token,
    names: &'a mut Names,
    max_nesting: u32,
    code: Vec<Instruction>,
    operators: Vec<(Binding, Instruction)>,
    brackets: Vec<Bracket>,
}

type Parsed<T = ()> = Result<T, ScriptError>;

fn refuse<T>(offset: usize, message: impl Into<String>) -> Parsed<T> {
    Err(ScriptError::new(ErrorKind::Syntax, message).at(offset))
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Parsed {
        let first = self.next;
        if matches!(first.kind, TokenKind::LineBreak | TokenKind::Semicolon) {
            self.advance();
            return Ok(());
        }
        let mut ahead = self.lexer;
        let second = ahead.token().kind;
        let op = match (first.kind, second) {
            (TokenKind::Name, TokenKind::Assign) => {
                self.advance();
                self.advance();
                self.expression()?;
                self.end()?;
                Op::Store(self.names.bind(self.spelling(first)))
            }
            (TokenKind::Name, TokenKind::Open)
                if Function::named(self.spelling(first)) == Some(Function::Roots) =>
            {
                self.advance();
                self.open(Some((Function::Roots, first.start as u32)))?;
                self.expression()?;
                return self.end().or_else(|_| refuse(first.start, hints::ROOTS_AS_VALUE));
            }
            _ => {
                self.expression()?;
                let op = self.comparison()?.map_or(Op::Print, Op::Compare);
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
                TokenKind::Minus => self.postpone(Binding::Prefix, Op::Neg)?,
                TokenKind::Radical(degree) => self.postpone(Binding::Prefix, Op::Radical(degree))?,
                TokenKind::Open => self.open(None)?,
                TokenKind::Number => {
                    self.literal();
                    return Ok(());
                }
                TokenKind::Name => {
                    self.advance();
                    let name = self.spelling(token);
                    if self.next.kind != TokenKind::Open {
                        return self.load(name, token.start);
                    }
                    match Function::named(name) {
                        Some(Function::Roots) => return refuse(token.start, hints::ROOTS_AS_VALUE),
                        Some(function) => self.open(Some((function, token.start as u32)))?,
                        None => return refuse(token.start, hints::unknown_function(name, self.names)),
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
                TokenKind::Plus => self.infix(Binding::Sum, Op::Add)?,
                TokenKind::Minus => self.infix(Binding::Sum, Op::Sub)?,
                TokenKind::Times => self.infix(Binding::Product, Op::Mul)?,
                TokenKind::Divide => self.infix(Binding::Product, Op::Div)?,
                // Nothing binds tighter and it groups to the right, so it finishes no operator.
                TokenKind::Power => self.postpone(Binding::Power, Op::Power)?,
                TokenKind::Superscript if self.previous.kind != TokenKind::Superscript => {
                    self.literal();
                    self.emit(Op::Power, token.start);
                    continue;
                }
                _ if self.brackets.is_empty() => {
                    self.finish_operators(Binding::Sum);
                    return Ok(false);
                }
                TokenKind::Close => match self.close()? {
                    Some(Op::PrintRoots) => return Ok(false),
                    _ => continue,
                },
                TokenKind::Comma if self.in_call() => self.comma(),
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
        self.emit(Op::Literal((self.next.end - self.next.start) as u32), self.next.start);
        self.advance();
    }

    fn load(&mut self, name: &str, offset: usize) -> Parsed {
        let Some(slot) = self.names.find(name) else {
            return refuse(offset, hints::unknown_name(name, self.names));
        };
        self.emit(Op::Load(slot), offset);
        Ok(())
    }

    fn infix(&mut self, binding: Binding, op: Op) -> Parsed {
        self.finish_operators(binding);
        self.postpone(binding, op)
    }

    /// Makes the next token, an operator, wait for its last operand.
    fn postpone(&mut self, binding: Binding, op: Op) -> Parsed {
        self.check_nesting()?;
        self.operators.push((binding, Instruction { op, offset: self.next.start as u32 }));
        self.advance();
        Ok(())
    }

    /// Emits the operators inside the innermost bracket that bind at least this tightly.
    fn finish_operators(&mut self, loosest: Binding) {
        let outer = self.brackets.last().map_or(0, |open| open.outer_operators as usize);
        while self.operators.len() > outer
            && let Some((_, instruction)) = self.operators.pop_if(|(binding, _)| *binding >= loosest)
        {
            self.code.push(instruction);
        }
    }

    fn open(&mut self, call: Option<(Function, u32)>) -> Parsed {
        self.check_nesting()?;
        let (offset, outer_operators) = (self.next.start as u32, self.operators.len() as u32);
        self.brackets.push(Bracket { offset, outer_operators, call, arguments: 1, decimal_comma: None });
        self.advance();
        Ok(())
    }

    fn comma(&mut self) {
        self.finish_operators(Binding::Sum);
        if let Some(open) = self.brackets.last_mut() {
            open.arguments += 1;
            if hints::is_between_digits(self.text, self.next) {
                open.decimal_comma.get_or_insert(self.next.start as u32);
            }
        }
        self.advance();
    }

    /// Closes the innermost bracket, and returns the call that this completes.
    fn close(&mut self) -> Parsed<Option<Op>> {
        self.finish_operators(Binding::Sum);
        self.advance();
        let Some(Bracket { call: Some((function, name)), arguments, decimal_comma, .. }) =
            self.brackets.pop()
        else {
            return Ok(None);
        };
        let Some(op) = function.call(arguments) else {
            let message = hints::wrong_arguments(function, decimal_comma.is_some());
            return refuse(decimal_comma.unwrap_or(name) as usize, message);
        };
        self.emit(op, name as usize);
        Ok(Some(op))
    }

    fn in_call(&self) -> bool {
        self.brackets.last().is_some_and(|open| open.call.is_some())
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

    fn emit(&mut self, op: Op, offset: usize) {
        self.code.push(Instruction { op, offset: offset as u32 });
    }

    fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }
}
