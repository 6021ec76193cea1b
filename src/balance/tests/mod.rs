//! Balancing, judged in exact arithmetic and by the paper's figures.

mod condition;
mod figures;

use alloc::vec::Vec;

use super::constants::Constants;
use crate::trusted::interval::Log;

/// Operation constants that are simply given. Every error is capped at `2^cap`, and a guard's at half of that.
struct Given {
    constants: Vec<[Log; 2]>,
    cap: i64,
}

impl Given {
    const NO_CAP: i64 = 1000;
}

impl Constants for Given {
    fn of(&self, index: usize) -> [Log; 2] {
        self.constants[index]
    }

    fn cap(&self, _: usize) -> Log {
        Log::whole(self.cap)
    }

    fn guard_cap(&self, _: usize) -> Log {
        Log::whole(self.cap - 1)
    }
}
