//! The calls that are open, and what a name that is not bound means in them.

use alloc::{format, string::String};

use super::hints;
use crate::script::code::Opcode;
use crate::script::error::{ScriptError, quote, refuse};
use crate::script::function::{Function, Takes, named_angle};
use crate::script::names::Names;

pub struct Call<'a> {
    pub function: &'static Function,
    /// Where the function's name is.
    pub offset: usize,
    pub arguments: u32,
    /// Its first comma that stands between two digits.
    pub decimal_comma: Option<usize>,
    /// The name of its symbol, and where that first stands.
    pub symbol: Option<(&'a str, usize)>,
    /// The first bound name that may have been meant as its symbol.
    pub shadow: Option<(&'a str, usize)>,
    pub is_equation: bool,
}

impl<'a> Call<'a> {
    pub fn new(function: &'static Function, offset: usize) -> Self {
        Self {
            function,
            offset,
            arguments: 1,
            decimal_comma: None,
            symbol: None,
            shadow: None,
            is_equation: false,
        }
    }

    /// Whether the current argument may be a whole polynomial.
    pub fn is_at_polynomial(&self) -> bool {
        self.function.takes == Takes::Polynomial(self.arguments - 1)
    }

    /// Takes a name that is not bound for the symbol, if it can be that.
    pub fn symbol(&mut self, name: &'a str, offset: usize) -> Option<Opcode> {
        let op = if self.function.takes == Takes::Angle {
            named_angle(name)?
        } else {
            let is_free = !hints::is_reserved(name) && self.symbol.is_none_or(|(first, _)| first == name);
            (self.is_at_polynomial() && is_free).then_some(Opcode::Symbol { times: 1, over: 1 })?
        };
        self.symbol.get_or_insert((name, offset));
        Some(op)
    }

    pub fn note_bound(&mut self, name: &'a str, offset: usize) {
        if self.is_at_polynomial() || (self.function.takes == Takes::Angle && named_angle(name).is_some()) {
            self.shadow.get_or_insert((name, offset));
        }
    }

    /// Ends the current argument.
    pub fn next_argument(&mut self, names: &Names) -> Result<(), ScriptError> {
        match self.symbol.filter(|_| self.is_at_polynomial()) {
            Some((name, offset)) => refuse(offset, hints::unknown_in_list(name, names)),
            None if self.is_equation => refuse(self.offset, "an equation must be the last argument"),
            None => {
                self.arguments += 1;
                Ok(())
            }
        }
    }

    /// The instruction for the complete call.
    pub fn finish(&self) -> Result<Opcode, ScriptError> {
        match (self.function.call)(self.arguments) {
            Some(op) => Ok(op),
            None => refuse(
                self.decimal_comma.unwrap_or(self.offset),
                hints::wrong_arguments(self.function, self.decimal_comma),
            ),
        }
    }

    /// Where and why the complete call is likely not what was meant.
    pub fn doubt(&self) -> Option<(usize, String)> {
        let (name, offset) = self.shadow.filter(|_| self.symbol.is_none())?;
        let consequence = match self.function.takes {
            Takes::Angle => "it is no angle; write π or degrees",
            _ if self.is_at_polynomial() => "this polynomial is a constant; give its unknown another name",
            _ => return None,
        };
        Some((offset, format!("{} is bound to a value, so {consequence}", quote(name))))
    }
}
