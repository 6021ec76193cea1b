//! Operands and operators, in turn.

use super::calls::Call;
use super::state::{Binding, Parsed, Parser};
use super::{hints, juxtaposition};
use crate::script::code::{Instruction, Opcode, Relation};
use crate::script::error::refuse;
use crate::script::function::{DEGREE, Function, Takes};
use crate::script::lexer::TokenKind;

impl Parser<'_> {
    /// Reads up to the first token outside all brackets that cannot continue the expression.
    pub fn expression(&mut self) -> Parsed {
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
}
