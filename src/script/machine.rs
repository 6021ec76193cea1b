//! The stack machine that runs compiled code.

use alloc::{borrow::Cow, format, string::String, vec::Vec};
use core::ops::ControlFlow;

use super::characters::{lowered, plain};
use super::code::{Instruction, Op, Slot, statements};
use super::error::{ErrorKind, ScriptError, quote};
use super::{Output, Settings, power};
use crate::decide::Evaluator;
use crate::error::Error;
use crate::real::{ParseRealError, Real};

/// A literal of up to this many bytes is read at once, whatever the limits.
const SHORT_LITERAL: usize = 1000;

/// An error, and the index of the instruction that met it.
pub struct Failure {
    pub error: ScriptError,
    pub index: usize,
}

pub struct Machine<'a> {
    text: &'a str,
    settings: &'a Settings,
    stack: Vec<Real>,
    /// The value of each name.
    pub values: Vec<Option<Real>>,
    /// The name, if any, that keeps the last value printed.
    pub last_answer: Option<Slot>,
}

impl<'a> Machine<'a> {
    pub fn new(text: &'a str, settings: &'a Settings, values: Vec<Option<Real>>) -> Self {
        Self { text, settings, stack: Vec::new(), values, last_answer: None }
    }

    /// Runs until the code ends, something fails or `output` has had enough.
    pub fn run(&mut self, code: &[Instruction], output: &mut dyn Output) -> Result<ControlFlow<()>, Failure> {
        let mut index = 0;
        for statement in statements(code) {
            output.begin(statement[statement.len() - 1].offset as usize);
            for &step in statement {
                let flow = match step.op {
                    Op::Print | Op::Compare(_) | Op::PrintRoots => self.print(step.op, output),
                    _ => self.build(step).map(ControlFlow::Continue),
                };
                match flow {
                    Ok(ControlFlow::Continue(())) => index += 1,
                    Ok(stop) => return Ok(stop),
                    Err(error) => return Err(Failure { error: error.at(step.offset as usize), index }),
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Carries out an instruction that prints nothing.
    pub fn build(&mut self, Instruction { op, offset }: Instruction) -> Result<(), ScriptError> {
        const BOUND: &str = "the parser refuses names that are not bound";
        let settings = self.settings;
        let value = match op {
            Op::Literal(length) => literal(settings, &self.text[offset as usize..][..length as usize])?,
            Op::Load(slot) => self.values[slot as usize].clone().expect(BOUND),
            Op::Take(slot) => self.values[slot as usize].take().expect(BOUND),
            Op::Neg => -self.pop(),
            Op::Abs => self.pop().abs(),
            Op::Radical(degree) => self.pop().root(degree),
            Op::Add => self.binary(|a, b| a + b),
            Op::Sub => self.binary(|a, b| a - b),
            Op::Mul => self.binary(|a, b| a * b),
            Op::Div => self.binary(|a, b| a / b),
            Op::Power => self.binary(|x, exponent| power::power(settings, &x, &exponent))?,
            Op::Root => self.binary(|x, degree| power::root(settings, &x, &degree))?,
            Op::RootOf(arguments) => {
                let coefficients = self.pop_coefficients(arguments as usize - 1);
                power::root_of(settings, &self.pop(), &coefficients)?
            }
            Op::Store(slot) => {
                self.values[slot as usize] = self.stack.pop();
                return Ok(());
            }
            Op::Discard | Op::Print | Op::Compare(_) | Op::PrintRoots => {
                self.stack.clear();
                return Ok(());
            }
        };
        self.stack.push(value);
        Ok(())
    }

    /// The result of the last instruction.
    pub fn top(&self) -> Option<&Real> {
        self.stack.last()
    }

    fn print(&mut self, op: Op, output: &mut dyn Output) -> Result<ControlFlow<()>, ScriptError> {
        let format = self.settings.format;
        match op {
            Op::Compare(relation) => {
                let (a, b) = self.binary(|a, b| (a, b));
                self.answer(output, |evaluator| format.comparison(evaluator, &a, relation, &b))
            }
            Op::PrintRoots => {
                let coefficients = self.pop_coefficients(self.stack.len());
                self.answer(output, |evaluator| format.roots(evaluator, &coefficients))
            }
            _ => {
                let x = self.pop();
                let flow = self.answer(output, |evaluator| format.value(evaluator, &x))?;
                if let Some(slot) = self.last_answer {
                    self.values[slot as usize] = Some(x);
                }
                Ok(flow)
            }
        }
    }

    fn answer(
        &self,
        output: &mut dyn Output,
        question: impl Fn(&Evaluator) -> Result<String, Error>,
    ) -> Result<ControlFlow<()>, ScriptError> {
        let (answer, statistics) = self.settings.evaluator.measure(&question);
        output.statistics(&statistics);
        Ok(output.answer(&self.settings.verify(answer, question)?))
    }

    fn pop(&mut self) -> Real {
        self.stack.pop().expect("the parser emits operands before their operator")
    }

    fn binary<T>(&mut self, operation: impl FnOnce(Real, Real) -> T) -> T {
        let right = self.pop();
        operation(self.pop(), right)
    }

    /// Scripts begin with the leading coefficient, so popping begins with the constant term.
    fn pop_coefficients(&mut self, count: usize) -> Vec<Real> {
        (0..count).map(|_| self.pop()).collect()
    }
}

fn literal(settings: &Settings, spelling: &str) -> Result<Real, ScriptError> {
    let ascii: Cow<str> = if spelling.is_ascii() {
        spelling.into()
    } else {
        spelling.chars().map(|c| lowered(c).unwrap_or(plain(c))).collect()
    };
    // Converting the digits cannot be interrupted, so too many are refused first. Each has over three bits.
    if ascii.len() > SHORT_LITERAL {
        let digits = ascii.trim_matches(['0', '.']).bytes().filter(u8::is_ascii_hexdigit).count();
        settings.evaluator.allow_precision(3 * digits as u64)?;
    }
    ascii.parse().map_err(|cause: ParseRealError| {
        let number = quote(spelling);
        if cause.is_limit() {
            let message = format!("the exponent of {number} is beyond any limit that --max-exponent can set");
            ScriptError::new(ErrorKind::Limit, message)
        } else {
            ScriptError::new(ErrorKind::Syntax, format!("{number} is not a number: {cause}"))
        }
    })
}
