//! Watches long work from a second thread: the progress bar, the timeout and Ctrl-C.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use indicatif::{ProgressBar, ProgressStyle};
use truereal::script::{ErrorKind, ScriptError};
use truereal::{Evaluator, Progress};

use crate::status::report;

/// How often the watcher looks.
const TICK: Duration = Duration::from_millis(50);
/// Work that ends sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
/// The status with which shells report a process ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

pub struct Monitor {
    timeout: Option<Duration>,
    interactive: bool,
    shows_bar: bool,
    /// Whether the work should stop, and whether Ctrl-C is the reason.
    cancelled: AtomicBool,
    interrupted: AtomicBool,
    /// Where the running statement begins.
    statement: AtomicUsize,
    /// The latest report, with the statement that it belongs to.
    progress: Mutex<Option<(usize, Progress)>>,
    /// Also held while writing, so that the watcher neither draws over an answer nor cuts it short.
    job: Mutex<Option<Activity>>,
}

/// A script, or one entry in the calculator.
struct Activity {
    text: Arc<String>,
    started: Instant,
    bar: Option<ProgressBar>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Monitor {
    pub fn start(timeout: Option<Duration>, interactive: bool) -> Arc<Self> {
        let monitor = Arc::new(Self {
            timeout,
            interactive,
            shows_bar: io::stderr().is_terminal(),
            cancelled: AtomicBool::new(false),
            interrupted: AtomicBool::new(false),
            statement: AtomicUsize::new(0),
            progress: Mutex::new(None),
            job: Mutex::new(None),
        });
        if monitor.shows_bar || timeout.is_some() {
            let watcher = Arc::clone(&monitor);
            thread::spawn(move || {
                loop {
                    thread::sleep(TICK);
                    watcher.look();
                }
            });
        }
        monitor
    }

    /// Makes `evaluator` report its progress here, and stop when it is told to.
    pub fn attach(self: &Arc<Self>, evaluator: Evaluator) -> Evaluator {
        if !(self.shows_bar || self.interactive || self.timeout.is_some()) {
            return evaluator;
        }
        let monitor = Arc::clone(self);
        evaluator.on_progress(move |progress| {
            *lock(&monitor.progress) = Some((monitor.statement.load(Relaxed), *progress));
            if monitor.cancelled.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }

    pub fn begin_job(&self, text: &Arc<String>) {
        self.cancelled.store(false, Relaxed);
        self.interrupted.store(false, Relaxed);
        self.begin_statement(0);
        *lock(&self.progress) = None;
        *lock(&self.job) = Some(Activity { text: Arc::clone(text), started: Instant::now(), bar: None });
    }

    pub fn begin_statement(&self, offset: usize) {
        self.statement.store(offset, Relaxed);
    }

    pub fn end_job(&self) {
        if let Some(mut job) = lock(&self.job).take() {
            job.clear_bar();
        }
    }

    /// Does some writing on a clean line.
    pub fn without_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        let mut job = lock(&self.job);
        job.iter_mut().for_each(Activity::clear_bar);
        write()
    }

    /// Handles Ctrl-C: the first asks the work to stop, the second does not wait for that.
    pub fn interrupt(&self) {
        if self.interrupted.swap(true, Relaxed) {
            self.without_bar(|| process::exit(INTERRUPTED));
        }
        self.cancelled.store(true, Relaxed);
    }

    /// Why the work was stopped.
    pub fn cancellation(&self) -> ScriptError {
        let message = match self.timeout.filter(|_| !self.interrupted.load(Relaxed)) {
            Some(timeout) => {
                format!("the time limit of {} s is exceeded; raise it with --timeout", timeout.as_secs_f64())
            }
            None => "interrupted".into(),
        };
        ScriptError::new(ErrorKind::Cancelled, message)
    }

    fn look(&self) {
        let mut job = lock(&self.job);
        let Some(job) = job.as_mut() else { return };
        let elapsed = job.started.elapsed();
        if self.timeout.is_some_and(|timeout| elapsed >= timeout) {
            self.cancelled.store(true, Relaxed);
            // The evaluator cannot stop inside one long operation. Only the calculator has reason to wait.
            if !self.interactive {
                job.clear_bar();
                let error = self.cancellation().at(self.statement.load(Relaxed));
                process::exit(report(&error, &job.text) as i32);
            }
        }
        if self.shows_bar && elapsed >= BAR_DELAY {
            self.draw(job.bar.get_or_insert_with(new_bar), job.text.len(), elapsed);
        }
    }

    /// Shows the progress of the current round if there is one, and else that through the script.
    fn draw(&self, bar: &ProgressBar, script_length: usize, elapsed: Duration) {
        let statement = self.statement.load(Relaxed);
        let round = lock(&self.progress).filter(|&(owner, _)| owner == statement);
        let (done, total, activity) = match round {
            _ if self.cancelled.load(Relaxed) => (0, 1, "stopping; Ctrl-C quits".into()),
            Some((_, now)) => (now.done, now.total, format!("round {}, {} bits", now.round, now.precision)),
            None => (statement, script_length, "working".into()),
        };
        bar.set_message(format!("{:.1} s, {activity}", elapsed.as_secs_f64()));
        bar.update(|state| {
            state.set_len(total.max(1) as u64);
            state.set_pos(done as u64);
        });
    }
}

impl Activity {
    fn clear_bar(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:24}] {wide_msg}").expect("the template is well formed");
    ProgressBar::new(1).with_style(style.progress_chars("=> "))
}
