//! Part of the instrumented copy only. `MUTANT` names the active mutant, and `MUTANT_TRACE` a file for those reached.

use std::fs::File;
use std::io::Write;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

const UNSEEN: u8 = 0;
const OFF: u8 = 1;
const ON: u8 = 2;

static STATES: [AtomicU8; 1 << 20] = [const { AtomicU8::new(UNSEEN) }; _];

#[inline(always)]
pub fn on(mutant: usize) -> bool {
    let state = STATES[mutant].load(Relaxed);
    state != OFF && (state == ON || first_visit(mutant))
}

#[inline(always)]
pub fn either(mutant: usize, mutated: bool, original: bool) -> bool {
    if mutated != original && on(mutant) { mutated } else { original }
}

/// Only the first call allocates, for a test counts allocations.
#[cold]
fn first_visit(mutant: usize) -> bool {
    static CHOICES: LazyLock<(Option<usize>, Option<File>)> = LazyLock::new(|| {
        let open = |path| File::options().append(true).open(path).expect("the runner made it");
        let chosen = std::env::var("MUTANT").ok().and_then(|chosen| chosen.parse().ok());
        (chosen, std::env::var_os("MUTANT_TRACE").map(open))
    });
    if let Some(mut trace) = CHOICES.1.as_ref() {
        // One write keeps the lines of threads apart.
        let mut line = [0; 8];
        std::writeln!(&mut line[..], "{mutant:7}").expect("it has at most seven digits");
        trace.write_all(&line).expect("it can be written");
    }
    let is_on = CHOICES.0 == Some(mutant);
    STATES[mutant].store(if is_on { ON } else { OFF }, Relaxed);
    is_on
}
