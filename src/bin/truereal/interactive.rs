//! The calculator on a terminal.

use std::io::{self, Write};
use std::sync::Arc;

use rustyline::config::{Behavior, CompletionType, Config};
use rustyline::{Context, completion::Completer, error::ReadlineError, history::DefaultHistory};
use truereal::script::{Calculator, Settings, is_unfinished};

use crate::arguments::LANGUAGE;
use crate::command::{COMMANDS, Command};
use crate::console::Console;
use crate::status::{Status, complain};

const GREETING: &str =
    concat!("truereal ", env!("CARGO_PKG_VERSION"), ". Type help for the syntax, quit to leave.");

type Editor = rustyline::Editor<TabAsSpace, DefaultHistory>;

/// Left alone, the editor drops a tab, which joins the numbers on either side of it.
struct TabAsSpace;

impl Completer for TabAsSpace {
    type Candidate = &'static str;

    fn complete(&self, _: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<&'static str>)> {
        Ok((cursor, vec![" "]))
    }
}

impl rustyline::hint::Hinter for TabAsSpace {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for TabAsSpace {}
impl rustyline::validate::Validator for TabAsSpace {}
impl rustyline::Helper for TabAsSpace {}

pub fn run(settings: Settings, console: Console) -> Status {
    match converse(Calculator::new(settings), console) {
        Ok(status) => status,
        Err(ReadlineError::Eof) => Status::Success,
        Err(error) => {
            complain(format_args!("cannot read from the terminal: {error}"));
            Status::Usage
        }
    }
}

fn converse(mut calculator: Calculator, mut console: Console) -> rustyline::Result<Status> {
    // Prompts go to the terminal even if the answers are redirected.
    let config = Config::builder().behavior(Behavior::PreferTerm).auto_add_history(true);
    let mut editor = Editor::with_config(config.completion_type(CompletionType::List).build())?;
    editor.set_helper(Some(TabAsSpace));
    // The editor installs a handler of its own, so ours comes second. If that fails, only Ctrl-C is lost.
    let monitor = Arc::clone(&console.monitor);
    let _ = ctrlc::set_handler(move || monitor.interrupt());
    writeln!(io::stderr(), "{GREETING}")?;
    loop {
        let entry = match read_entry(&mut editor) {
            Err(ReadlineError::Interrupted) => continue,
            entry => Arc::new(entry?),
        };
        match Command::read(&entry) {
            Some(Ok(Command::Quit)) => return Ok(Status::Success),
            Some(Ok(Command::Help)) => writeln!(io::stderr(), "{LANGUAGE}\n{COMMANDS}")?,
            Some(Ok(Command::Print(style))) => calculator.set_style(style),
            Some(Err(message)) => complain(message),
            None => {
                let status = console.supervise(&entry, |console| calculator.run(&entry, console));
                if entry
                    .split_once('=')
                    .is_some_and(|(name, rest)| name.trim() == "digits" && !rest.starts_with('='))
                {
                    writeln!(io::stderr(), "note: this binds a name; to change the output, type digits 50")?;
                }
                if console.is_closed() {
                    return Ok(status);
                }
            }
        }
    }
}

/// Reads lines until no bracket is open.
fn read_entry(editor: &mut Editor) -> rustyline::Result<String> {
    let mut entry = editor.readline("> ")?;
    while is_unfinished(&entry) {
        entry.push('\n');
        entry += &editor.readline(". ")?;
    }
    Ok(entry)
}
