//! The script language of the program; docs/program.md describes it. Not a stable interface.
//!
//! Bytes become text (`decode`), tokens (`lexer`) and postfix code (`parser`), which a stack machine runs
//! (`machine`). No step recurses. The whole script is compiled before it runs, so that each name can let go
//! of its value at its last use: a value with an outside handle is cached and blocks restructuring.

mod blame;
mod characters;
mod code;
mod decode;
mod error;
mod function;
mod hints;
mod lexer;
mod machine;
mod names;
mod parser;
mod power;
mod question;

use alloc::{string::String, vec::Vec};
use core::ops::ControlFlow;

use crate::decide::{Evaluator, Statistics};
use crate::real::Real;
use code::{Instruction, Op};
use machine::Machine;
use names::Names;

pub use decode::decode;
pub use error::{ErrorKind, ScriptError};
pub use lexer::is_unfinished;
pub use question::Format;

/// How scripts are run.
#[derive(Clone)]
pub struct Settings {
    /// Answers the questions.
    pub evaluator: Evaluator,
    /// If present, answers every question again and must agree.
    pub reference: Option<Evaluator>,
    /// How values are printed.
    pub format: Format,
    /// The most bytes in a script.
    pub max_script_size: u32,
    /// The most brackets and operators that may be waiting for an operand at once.
    pub max_nesting: u32,
}

impl Settings {
    /// The default of `max_script_size`: about eight million lines of one operation each.
    pub const MAX_SCRIPT_SIZE: u32 = 1 << 28;
    /// The default of `max_nesting`.
    pub const MAX_NESTING: u32 = 1 << 22;

    /// Refuses a script of `bytes` bytes if it is too long.
    ///
    /// # Errors
    /// If `bytes` exceeds `max_script_size`.
    pub fn check_size(&self, bytes: usize) -> Result<(), ScriptError> {
        match u32::try_from(bytes) {
            Ok(bytes) if bytes <= self.max_script_size => Ok(()),
            _ => Err(ScriptError::too_long(self.max_script_size)),
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            evaluator: Evaluator::new(),
            reference: None,
            format: Format::default(),
            max_script_size: Self::MAX_SCRIPT_SIZE,
            max_nesting: Self::MAX_NESTING,
        }
    }
}

/// Receives what a script prints.
pub trait Output {
    /// Takes one answer, without a final line break. `Break` ends the script, with no error.
    fn answer(&mut self, text: &str) -> ControlFlow<()>;

    /// Takes the statistics of one printing statement, whether it has an answer or not.
    fn statistics(&mut self, _statistics: &Statistics) {}

    /// Learns that the statement at this byte of the text is about to run.
    fn begin(&mut self, _offset: usize) {}
}

impl Output for Vec<String> {
    fn answer(&mut self, text: &str) -> ControlFlow<()> {
        self.push(text.into());
        ControlFlow::Continue(())
    }
}

/// Runs a whole script.
///
/// # Errors
/// The first error in the script, after `output` has had every answer before it.
pub fn run(text: &str, settings: &Settings, output: &mut dyn Output) -> Result<(), ScriptError> {
    settings.check_size(text.len())?;
    let mut names = Names::default();
    let (mut code, syntax) = parser::parse(text, &mut names, settings.max_nesting);
    let slots = names.len();
    drop(names);
    code::release_after_last_use(&mut code, slots);
    let mut machine = Machine::new(text, settings, alloc::vec![None; slots]);
    let outcome = machine.run(&code, output);
    drop(machine);
    match outcome {
        Ok(ControlFlow::Continue(())) => syntax,
        Ok(ControlFlow::Break(())) => Ok(()),
        Err(failure) => Err(blame::explain(failure, text, &code, settings, alloc::vec![None; slots])),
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

    /// Runs the next piece.
    ///
    /// # Errors
    /// The first error in it. The statements before that one have taken effect.
    pub fn run(&mut self, text: &str, output: &mut dyn Output) -> Result<(), ScriptError> {
        self.settings.check_size(text.len())?;
        let (code, syntax) = parser::parse(text, &mut self.names, self.settings.max_nesting);
        let last_answer = self.names.bind(Self::LAST_ANSWER);
        self.values.resize(self.names.len(), None);
        let mut machine = Machine::new(text, &self.settings, self.values.clone());
        machine.last_answer = Some(last_answer);
        let outcome = machine.run(&code, output);
        let before = core::mem::replace(&mut self.values, machine.values);
        self.names.retain(|slot| self.values[slot as usize].is_some());
        let reads_answer = |step: &Instruction| step.op == Op::Load(last_answer);
        match outcome {
            Ok(ControlFlow::Continue(())) => syntax,
            Ok(ControlFlow::Break(())) => Ok(()),
            // A replay prints nothing, so it would see another `ans`.
            Err(failure) if code.iter().any(reads_answer) => Err(failure.error),
            Err(failure) => Err(blame::explain(failure, text, &code, &self.settings, before)),
        }
    }
}
