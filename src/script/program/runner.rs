//! Runs compiled code, and asks the questions of the statements that print.

use alloc::{string::String, vec, vec::Vec};
use core::fmt::Debug;
use core::ops::ControlFlow;

use super::settings::Settings;
use crate::decide::{Evaluator, Statistics};
use crate::error::Error;
use crate::real::Real;
use crate::script::builder::Builder;
use crate::script::code::{NameIndex, Opcode, statements};
use crate::script::error::ScriptError;
use crate::script::parser::Compiled;

/// Receives what a script prints.
pub trait Output {
    /// Takes one answer, without a final line break. `Break` ends the script, with no error.
    fn answer(&mut self, text: &str) -> ControlFlow<()>;

    /// Whether a value that its digits do not give exactly is to be marked.
    fn marks_rounding(&self) -> bool {
        false
    }

    /// Whether statistics are worth the time that it takes to gather them.
    fn wants_statistics(&self) -> bool {
        true
    }

    /// Takes the statistics of one printing statement, whether it has an answer or not.
    fn statistics(&mut self, _statistics: &Statistics) {}

    /// Takes the report on a statement that is about to run, but may not say what was meant.
    fn warning(&mut self, _report: &str) {}

    /// Learns that the statement at this byte of the text is about to run.
    fn begin(&mut self, _offset: usize) {}
}

impl Output for Vec<String> {
    fn answer(&mut self, text: &str) -> ControlFlow<()> {
        self.push(text.into());
        ControlFlow::Continue(())
    }
}

/// An error, and the index of the instruction that met it.
pub struct RunEnd {
    pub error: ScriptError,
    pub index: usize,
}

pub struct Runner<'a> {
    text: &'a str,
    settings: &'a Settings,
    pub builder: Builder<'a>,
    /// The name, if any, that keeps the last value printed.
    pub last_answer: Option<NameIndex>,
}

impl<'a> Runner<'a> {
    pub fn new(text: &'a str, settings: &'a Settings, values: Vec<Option<Real>>) -> Self {
        Self { text, settings, builder: Builder::new(text, settings.jury(), values), last_answer: None }
    }

    /// Runs until the code ends, something fails or `output` has had enough.
    pub fn run(&mut self, compiled: &Compiled, output: &mut dyn Output) -> Result<ControlFlow<()>, RunEnd> {
        let (mut index, mut warnings) = (0, compiled.warnings.iter().peekable());
        for statement in statements(&compiled.code) {
            output.begin(statement[statement.len() - 1].offset as usize);
            while let Some((_, warning)) = warnings.next_if(|(at, _)| *at < index + statement.len()) {
                output.warning(&warning.report(self.text));
            }
            for &step in statement {
                let flow = if step.op.prints() {
                    self.answer(step.op, output).map(|text| output.answer(&text))
                } else {
                    self.builder.build(step).map(ControlFlow::Continue)
                };
                match flow {
                    Ok(ControlFlow::Continue(())) => index += 1,
                    Ok(stop) => return Ok(stop),
                    Err(error) => return Err(RunEnd { error: error.at(step.offset as usize), index }),
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn answer(&mut self, op: Opcode, output: &mut dyn Output) -> Result<String, ScriptError> {
        let notation = self.settings.format;
        let mut values = match op {
            Opcode::Compare(relation) => {
                let (b, a) = (self.builder.pop_number()?, self.builder.pop_number()?);
                return self.ask(output, |evaluator| notation.comparison(evaluator, &a, relation, &b));
            }
            Opcode::PrintRoots(arguments) => {
                let coefficients = self.builder.pop_coefficients(arguments)?;
                self.ask(output, |evaluator| notation.roots(evaluator, &coefficients))?
            }
            _ => {
                let x = self.builder.pop_number()?;
                let written = self.ask(output, |evaluator| notation.write(evaluator, &x))?;
                if let Some(name) = self.last_answer {
                    self.builder.values[name as usize] = Some(x);
                }
                vec![written]
            }
        };
        if output.marks_rounding() {
            notation.mark_rounded(&self.settings.evaluator, &mut values);
        }
        Ok(notation.join(values))
    }

    fn ask<T: PartialEq + Debug>(
        &self,
        output: &mut dyn Output,
        question: impl Fn(&Evaluator) -> Result<T, Error>,
    ) -> Result<T, ScriptError> {
        if !output.wants_statistics() {
            return self.settings.jury().ask(question);
        }
        let (answer, statistics) = self.settings.evaluator.measure(&question);
        output.statistics(&statistics);
        self.settings.jury().verify(answer, question)
    }
}
