//! Answers, statistics and errors on their way out, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use truereal::Statistics;
use truereal::script::{ErrorKind, Output, ScriptError};

use crate::monitor::Monitor;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    /// An undefined value, a limit, or an answer that could not be written.
    NoAnswer = 1,
    Usage = 2,
    Disagreement = 3,
}

/// Writes an error message. If standard error is closed too, there is nobody left to tell.
pub fn complain(message: impl Display) {
    let _ = io::stderr().write_all(format!("error: {message}\n").as_bytes());
}

/// Writes an error of the script `text`, and returns the status that goes with it.
pub fn report(error: &ScriptError, text: &str) -> Status {
    complain(error.report(text));
    match error.kind {
        ErrorKind::Syntax => Status::Usage,
        ErrorKind::Disagreement => Status::Disagreement,
        _ => Status::NoAnswer,
    }
}

pub struct Console {
    pub monitor: Arc<Monitor>,
    shows_statistics: bool,
    /// Why standard output takes no more.
    write_error: Option<io::Error>,
}

impl Console {
    pub fn new(monitor: Arc<Monitor>, shows_statistics: bool) -> Self {
        Self { monitor, shows_statistics, write_error: None }
    }

    pub fn is_closed(&self) -> bool {
        self.write_error.is_some()
    }

    /// Does the `work` of running `text` under the monitor's eye, and reports how it ended.
    pub fn supervise(
        &mut self,
        text: &Arc<String>,
        work: impl FnOnce(&mut Self) -> Result<(), ScriptError>,
    ) -> Status {
        self.monitor.begin_job(text);
        let outcome = work(self);
        self.monitor.end_job();
        match (outcome, &self.write_error) {
            (Err(error), _) if error.kind == ErrorKind::Cancelled => {
                report(&ScriptError { offset: error.offset, ..self.monitor.cancellation() }, text)
            }
            (Err(error), _) => report(&error, text),
            // A reader that has seen enough, such as `head`, is no failure.
            (Ok(()), Some(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
                complain(format_args!("cannot write the answer: {error}"));
                Status::NoAnswer
            }
            (Ok(()), _) => Status::Success,
        }
    }
}

impl Output for Console {
    fn answer(&mut self, text: &str) -> ControlFlow<()> {
        self.write_error = self.monitor.without_bar(|| writeln!(io::stdout(), "{text}")).err();
        if self.is_closed() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn statistics(&mut self, statistics: &Statistics) {
        if self.shows_statistics {
            let line = serde_json::to_string(statistics).expect("statistics are numbers and names") + "\n";
            let _ = self.monitor.without_bar(|| io::stderr().write_all(line.as_bytes()));
        }
    }

    fn begin(&mut self, offset: usize) {
        self.monitor.begin_statement(offset);
    }
}
