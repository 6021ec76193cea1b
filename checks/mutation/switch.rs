//! Part of the instrumented copy only. `MUTANT` names the active mutant, and `MUTANT_TRACE` a file for those reached.

use std::io::Write;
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

#[cold]
fn first_visit(mutant: usize) -> bool {
    if let Some(path) = std::env::var_os("MUTANT_TRACE") {
        let mut trace = std::fs::File::options().append(true).open(path).expect("the runner made it");
        trace.write_all(std::format!("{mutant}\n").as_bytes()).expect("it can be written");
    }
    let is_on = std::env::var("MUTANT").is_ok_and(|chosen| chosen.parse() == Ok(mutant));
    STATES[mutant].store(if is_on { ON } else { OFF }, Relaxed);
    is_on
}
