//! The script language; docs/program.md describes it. Not a stable interface.
//!
//! Text becomes tokens (`lexer`) and postfix code (`parser`), from which a stack machine makes values
//! (`builder`). No step recurses. The whole script is compiled before it runs, so that each name can let go
//! of its value at its last use: a value with an outside handle is cached and blocks restructuring.
//!
//! That much is in every build, for `Real::parse_expression`. Printing is in `program`.
#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "the program uses the rest"))]

mod builder;
mod characters;
mod code;
mod error;
mod expression;
mod function;
mod jury;
mod lexer;
mod names;
mod operations;
mod parser;
#[cfg(feature = "cli")]
mod program;
mod symbolic;

pub use expression::ParseExpressionError;
#[cfg(feature = "cli")]
pub use {
    error::{ErrorKind, ScriptError},
    lexer::is_unfinished,
    program::{AnswerStyle, AnswerStyle as Format, Calculator, Output, Settings, decode, run},
};
