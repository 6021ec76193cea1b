//! The command-line program; docs/program.md is its manual.

mod arguments;
mod command;
mod console;
mod interactive;
mod monitor;
mod status;

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use truereal::script::{self, ErrorKind, Settings};

use arguments::Arguments;
use console::Console;
use monitor::Monitor;
use status::{Status, complain, report};

fn main() -> ExitCode {
    let arguments = Arguments::read();
    let interactive = arguments.script.is_none() && arguments.file.is_none() && io::stdin().is_terminal();
    let monitor = Monitor::start(arguments.timeout, interactive);
    let settings = arguments.settings(&monitor);
    let console = Console::new(monitor, arguments.stats);
    let status =
        if interactive { interactive::run(settings, console) } else { run(&arguments, &settings, console) };
    ExitCode::from(status as u8)
}

fn run(arguments: &Arguments, settings: &Settings, mut console: Console) -> Status {
    let file = arguments.file.as_deref().filter(|&path| path != Path::new("-"));
    let bytes = match (&arguments.script, file) {
        (Some(script), _) => Ok(script.clone().into_encoded_bytes()),
        (None, Some(path)) => File::open(path).and_then(|file| read(file, settings)),
        (None, None) => read(io::stdin().lock(), settings),
    };
    let bytes = match bytes {
        Ok(bytes) => bytes,
        Err(error) => {
            let source = file.map_or("standard input".into(), Path::to_string_lossy);
            complain(format_args!("cannot read {source}: {error}"));
            return Status::Usage;
        }
    };
    if let Err(error) = settings.check_size(bytes.len()) {
        return report(&error, "");
    }
    let text: Arc<String> = script::decode(bytes).into();
    console.supervise(&text, |console| {
        script::run(&text, settings, console).map_err(|mut error| {
            let names_a_file = arguments.script.as_ref().is_some_and(|script| Path::new(script).is_file());
            if error.kind == ErrorKind::Syntax && names_a_file {
                error.message = "this is the name of a file, not a script; run a file with -f".into();
            }
            error
        })
    })
}

/// Reads just enough to see whether the script is too long, since the source may never end.
fn read(source: impl Read, settings: &Settings) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(u64::from(settings.max_script_size) + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
