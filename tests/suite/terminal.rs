//! The calculator and the progress bar, on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

struct Terminal {
    program: Child,
    keyboard: File,
    screen: Receiver<u8>,
}

impl Terminal {
    fn open(arguments: &[&str]) -> Self {
        let pty = nix::pty::openpty(None, None).unwrap();
        let end = || pty.slave.try_clone().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_truereal"));
        command.args(arguments).env("TERM", "xterm").stdin(end()).stdout(end()).stderr(end());
        // Its own session keeps the program away from the terminal that the tests run in.
        // SAFETY: `setsid` is one system call, which may be made between `fork` and `exec`.
        unsafe { command.pre_exec(|| Ok(nix::unistd::setsid().map(drop)?)) };
        let (keyboard, (sender, screen)) = (File::from(pty.master), channel());
        let output = std::io::BufReader::new(keyboard.try_clone().unwrap());
        std::thread::spawn(move || {
            output.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
        });
        Self { program: command.spawn().unwrap(), keyboard, screen }
    }

    /// Types the keys, and reads the screen up to the expected text.
    #[track_caller]
    fn enter(&mut self, keys: &str, expected: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        let mut seen = Vec::new();
        while !seen.ends_with(expected.as_bytes()) {
            let byte = self.screen.recv_timeout(Duration::from_secs(100));
            seen.push(
                byte.unwrap_or_else(|_| panic!("no {expected:?} in {:?}", String::from_utf8_lossy(&seen))),
            );
        }
    }

    /// The same, and then waits for the next prompt.
    #[track_caller]
    fn ask(&mut self, keys: &str, expected: &str) {
        self.enter(keys, expected);
        self.enter("", "> ");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.program.kill().and_then(|()| self.program.wait());
    }
}

#[test]
fn the_calculator_edits_lines_and_outlives_errors() {
    let mut terminal = Terminal::open(&[]);
    terminal.ask("", "quit to leave");
    terminal.ask("x = √7; 1/0\r", "division by zero");
    terminal.ask("x⁴\r", "49");
    // Up recalls the line, and Ctrl-A goes to its start.
    terminal.ask("\x1b[A\x012*\r", "98");
    terminal.ask("1\t2\r", "between two numbers");
    // Lines that arrive together all count, and an open bracket continues in the next.
    terminal.ask("a = 111\rb = (ans -\r91)\ra*b\r", "777");
    terminal.ask("digits 4\r2/3\r", "≈ 0.6667");
    terminal.ask("- 3\r", "a statement of its own");
    terminal.enter("\x04", "");
    assert!(terminal.program.wait().unwrap().success());
}

#[test]
fn long_work_shows_a_bar() {
    // Minutes of work, which dropping the terminal ends.
    let roots: String = (2..5000).map(|k| format!("+ root({k}, 7)")).collect();
    Terminal::open(&["--threads", "1", "--digits", "1e6", &roots]).enter("", " s, round ");
}
