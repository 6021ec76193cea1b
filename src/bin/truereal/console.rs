//! Answers, statistics and warnings on their way out.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use truereal::Statistics;
use truereal::script::{ErrorKind, Output, ScriptError};

use crate::monitor::Monitor;
use crate::status::{Status, complain, report};

pub struct Console {
    pub monitor: Arc<Monitor>,
    shows_statistics: bool,
    is_terminal: bool,
    /// Why standard output takes no more.
    write_error: Option<io::Error>,
}

impl Console {
    pub fn new(monitor: Arc<Monitor>, shows_statistics: bool) -> Self {
        Self { monitor, shows_statistics, is_terminal: io::stdout().is_terminal(), write_error: None }
    }

    pub fn is_closed(&self) -> bool {
        self.write_error.is_some()
    }

    /// Writes a line on standard error.
    fn remark(&self, line: String) {
        let _ = self.monitor.without_bar(|| io::stderr().write_all((line + "\n").as_bytes()));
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

    fn marks_rounding(&self) -> bool {
        self.is_terminal
    }

    fn wants_statistics(&self) -> bool {
        self.shows_statistics
    }

    fn statistics(&mut self, statistics: &Statistics) {
        self.remark(serde_json::to_string(statistics).expect("statistics are numbers and names"));
    }

    fn warning(&mut self, report: &str) {
        self.remark(format!("warning: {report}"));
    }

    fn begin(&mut self, offset: usize) {
        self.monitor.begin_statement(offset);
    }
}
