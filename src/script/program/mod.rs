//! Runs scripts and prints their answers.

mod blame;
mod decode;
mod patience;
mod report;
mod runner;
mod settings;
mod style;

use alloc::{vec, vec::Vec};
use core::ops::ControlFlow;

use super::code::{Instruction, Opcode, release_after_last_use};
use super::error::{ErrorKind, ScriptError};
use super::lexer::Lexer;
use super::names::Names;
use super::parser::{NEW_STATEMENT, begins_with_spaced_sign, parse};
use crate::real::Real;
use runner::Runner;

pub use decode::decode;
pub use runner::Output;
pub use settings::Settings;
pub use style::AnswerStyle;

/// Runs a whole script.
///
/// # Errors
/// The first error in the script, after `output` has had every answer before it.
pub fn run(text: &str, settings: &Settings, output: &mut dyn Output) -> Result<(), ScriptError> {
    settings.check_size(text.len())?;
    let mut names = Names::default();
    let mut compiled = parse(text, &mut names, settings.max_nesting);
    let count = names.len();
    drop(names);
    release_after_last_use(&mut compiled.code, count);
    let outcome = Runner::new(text, settings, vec![None; count]).run(&compiled, output);
    match outcome {
        Ok(ControlFlow::Continue(())) => compiled.syntax,
        Ok(ControlFlow::Break(())) => Ok(()),
        Err(halt) => Err(blame::explain(halt, text, &compiled.code, &settings.evaluator, vec![None; count])),
    }
}

/// Runs a script that arrives piece by piece. Names outlive their piece, and errors too.
pub struct Calculator {
    settings: Settings,
    names: Names,
    values: Vec<Option<Real>>,
}

impl Calculator {
    /// The name of the last value printed.
    const LAST_ANSWER: &str = "ans";

    /// A calculator that knows no names yet.
    pub fn new(settings: Settings) -> Self {
        Self { settings, names: Names::default(), values: Vec::new() }
    }

    /// Changes how the values of later pieces are printed.
    pub fn set_style(&mut self, style: AnswerStyle) {
        self.settings.format = style;
    }

    /// Runs the next piece.
    ///
    /// # Errors
    /// The first error in it. The statements before that one have taken effect.
    pub fn run(&mut self, text: &str, output: &mut dyn Output) -> Result<(), ScriptError> {
        self.settings.check_size(text.len())?;
        let first = Lexer::new(text).token();
        if !self.values.is_empty() && begins_with_spaced_sign(text, first) {
            output.warning(&ScriptError::new(ErrorKind::Syntax, NEW_STATEMENT).at(first.start).report(text));
        }
        let compiled = parse(text, &mut self.names, self.settings.max_nesting);
        let last_answer = self.names.bind(Self::LAST_ANSWER);
        self.values.resize(self.names.len(), None);
        let mut runner = Runner::new(text, &self.settings, self.values.clone());
        runner.last_answer = Some(last_answer);
        let outcome = runner.run(&compiled, output);
        let before = core::mem::replace(&mut self.values, runner.builder.values);
        self.names.retain(|name| self.values[name as usize].is_some());
        let reads_answer = |step: &Instruction| step.op == Opcode::Load(last_answer);
        match outcome {
            Ok(ControlFlow::Continue(())) => compiled.syntax,
            Ok(ControlFlow::Break(())) => Ok(()),
            // A replay prints nothing, so it would see another `ans`.
            Err(halt) if compiled.code.iter().any(reads_answer) => Err(halt.error),
            Err(halt) => Err(blame::explain(halt, text, &compiled.code, &self.settings.evaluator, before)),
        }
    }
}
