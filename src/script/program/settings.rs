//! How scripts are run.

use alloc::format;

use super::style::AnswerStyle;
use crate::decide::Evaluator;
use crate::script::error::{ErrorKind, ScriptError};
use crate::script::jury::Jury;

/// How scripts are run.
#[derive(Clone)]
pub struct Settings {
    /// Answers the questions.
    pub evaluator: Evaluator,
    /// If present, answers every question again and must agree.
    pub reference: Option<Evaluator>,
    /// How values are printed.
    pub format: AnswerStyle,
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
            _ => {
                let limit = self.max_script_size;
                let message = format!(
                    "the script size limit of {limit} bytes is exceeded; raise it with --max-script-size"
                );
                Err(ScriptError::new(ErrorKind::Limit, message))
            }
        }
    }

    pub(super) fn jury(&self) -> Jury<'_> {
        Jury { evaluator: &self.evaluator, reference: self.reference.as_ref() }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            evaluator: Evaluator::new(),
            reference: None,
            format: AnswerStyle::default(),
            max_script_size: Self::MAX_SCRIPT_SIZE,
            max_nesting: Self::MAX_NESTING,
        }
    }
}
