//! Finds the operation that makes a value undefined.
//!
//! Building decides nothing, so the error surfaces at a question, perhaps far from its cause, and the graph
//! keeps no positions. So the statements that the question depends on are built again, keeping the results
//! of the operations that can fail. The first undefined one has defined operands: it is the cause.

use alloc::vec::Vec;
use std::time::Duration;

use super::patience::with_deadline;
use super::runner::RunEnd;
use crate::decide::Evaluator;
use crate::real::Real;
use crate::script::builder::Builder;
use crate::script::code::{Instruction, Opcode, statements};
use crate::script::error::{ErrorKind, ScriptError};
use crate::script::jury::Jury;

/// After this long, the position of the statement will do.
const PATIENCE: Duration = Duration::from_millis(500);

struct Suspect {
    value: Real,
    offset: u32,
}

/// The error of `halt`, pointing at the guilty operation if that is quick to find.
///
/// `values` are those that the names had before `code` ran.
pub fn explain(
    halt: RunEnd,
    text: &str,
    code: &[Instruction],
    evaluator: &Evaluator,
    values: Vec<Option<Real>>,
) -> ScriptError {
    if halt.error.kind != ErrorKind::Undefined {
        return halt.error;
    }
    let (evaluator, in_time) = with_deadline(evaluator, PATIENCE);
    let builder = Builder::new(text, Jury { evaluator: &evaluator, reference: None }, values);
    suspects(builder, &code[..=halt.index], in_time)
        .and_then(|suspects| first_undefined(&evaluator, &suspects, in_time))
        .unwrap_or(halt.error)
}

/// The statements that the last one depends on, in order and ending with it.
fn dependencies(code: &[Instruction], slots: usize) -> Vec<&[Instruction]> {
    let mut needed = alloc::vec![false; slots];
    let mut chosen = Vec::new();
    for statement in statements(code).rev() {
        let wanted = match statement[statement.len() - 1].op {
            Opcode::Store(slot) => core::mem::take(&mut needed[slot as usize]),
            _ => false,
        };
        if wanted || chosen.is_empty() {
            for step in statement {
                if let Opcode::Load(slot) | Opcode::Take(slot) = step.op {
                    needed[slot as usize] = true;
                }
            }
            chosen.push(statement);
        }
    }
    chosen.reverse();
    chosen
}

/// Builds the operands of the last instruction of `code`, and lists what may be undefined in them.
fn suspects(mut builder: Builder, code: &[Instruction], in_time: impl Fn() -> bool) -> Option<Vec<Suspect>> {
    // A value from an earlier piece of input was built by text that is gone, so its name takes the blame.
    let mut inherited: Vec<bool> = builder.values.iter().map(Option::is_some).collect();
    let mut suspects = Vec::new();
    let mut steps = dependencies(code, inherited.len()).into_iter().flatten();
    steps.next_back();
    for &step in steps {
        builder.build(step).ok()?;
        let can_fail = match step.op {
            Opcode::Div
            | Opcode::Remainder
            | Opcode::Circular(_)
            | Opcode::Power
            | Opcode::Root
            | Opcode::Radical(_) => true,
            Opcode::Load(slot) => core::mem::take(&mut inherited[slot as usize]),
            _ => false,
        };
        if can_fail {
            suspects.push(Suspect { value: builder.latest().filter(|_| in_time())?, offset: step.offset });
        }
    }
    Some(suspects)
}

/// Bisects, with one question for each half: a product with zero is undefined exactly if a factor is.
fn first_undefined(
    evaluator: &Evaluator,
    mut suspects: &[Suspect],
    in_time: impl Fn() -> bool,
) -> Option<ScriptError> {
    while !suspects.is_empty() && in_time() {
        let (first, second) = suspects.split_at(suspects.len().div_ceil(2));
        let sum = first.iter().fold(Real::from(0), |sum, suspect| sum + &suspect.value);
        suspects = match (evaluator.sign(&(sum * Real::from(0) + 1)).map_err(ScriptError::from), first) {
            (Ok(_), _) => second,
            (Err(error), _) if error.kind != ErrorKind::Undefined => return None,
            (Err(error), [guilty]) => return Some(error.at(guilty.offset as usize)),
            (Err(_), _) => first,
        };
    }
    None
}
