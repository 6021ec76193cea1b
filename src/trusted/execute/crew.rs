//! Borrows threads from a rayon pool, without lending the calling thread to it.
//!
//! A rayon scope runs other jobs while it waits. A question can be as inconspicuous as `a < b` under a lock, and
//! one of those jobs may want that lock. So the caller waits here on its own, and only for work that has begun.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::panic::AssertUnwindSafe;
use std::panic::{catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::pool::Pool;
use crate::trusted::interval::mode::with_default_mode;

type Chore<'a> = dyn Fn(Crew<'_>) + Sync + 'a;

/// Lets a running call of the work ask for more calls.
pub(super) struct Crew<'a>(&'a Arc<Roster>);

struct Roster {
    /// Valid while a call is wanted or running.
    work: *const Chore<'static>,
    state: Mutex<Headcount>,
    changed: Condvar,
}

struct Headcount {
    wanted: usize,
    running: usize,
    /// Kept until all calls have ended, since dropping a payload may itself panic.
    panics: Vec<Box<dyn Any + Send>>,
}

// SAFETY: the pointer stands for a shared reference to something `Sync`, and the other fields are `Send`.
unsafe impl Send for Roster {}
// SAFETY: likewise.
unsafe impl Sync for Roster {}

/// Calls `lead` here, and `work` once for each [`Crew::recruit`]. A panic in any call continues from here.
pub(super) fn run<T>(work: &Chore<'_>, lead: impl FnOnce(Crew<'_>) -> T) -> T {
    // SAFETY: only the lifetime changes. This function is left only when no call is wanted or running, since
    // panics are caught, and after that none can be asked for.
    let work = unsafe { core::mem::transmute::<*const Chore<'_>, *const Chore<'static>>(work) };
    let state = Mutex::new(Headcount { wanted: 0, running: 0, panics: Vec::new() });
    let roster = Arc::new(Roster { work, state, changed: Condvar::new() });
    let result = catch_unwind(AssertUnwindSafe(|| lead(Crew(&roster))));
    let mut state = roster.lock();
    while state.wanted > 0 || state.running > 0 {
        state = if state.wanted > 0 {
            roster.serve(state)
        } else {
            roster.changed.wait(state).unwrap_or_else(PoisonError::into_inner)
        };
    }
    let panics = core::mem::take(&mut state.panics);
    drop(state);
    match (result, panics.into_iter().next()) {
        (Err(first), _) | (Ok(_), Some(first)) => resume_unwind(first),
        (Ok(result), None) => result,
    }
}

impl Crew<'_> {
    /// Asks for one more call, which a thread of the pool or the waiting caller makes, whichever comes first.
    pub(super) fn recruit(&self, pool: Pool) {
        let roster = self.0.clone();
        roster.lock().wanted += 1;
        roster.changed.notify_one();
        pool.spawn(move || {
            // A pool's threads have the floating-point mode of whichever thread started them. One that cannot
            // change it leaves the call to the caller.
            with_default_mode(|| {
                let state = roster.lock();
                if state.wanted > 0 {
                    drop(roster.serve(state));
                    roster.changed.notify_one();
                }
            });
        });
    }
}

impl Roster {
    fn lock(&self) -> MutexGuard<'_, Headcount> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes one of the wanted calls, with the lock released meanwhile.
    fn serve<'a>(self: &'a Arc<Self>, mut state: MutexGuard<'a, Headcount>) -> MutexGuard<'a, Headcount> {
        (state.wanted, state.running) = (state.wanted - 1, state.running + 1);
        drop(state);
        // SAFETY: this call counts as running, so `run` still borrows the work.
        let panic = catch_unwind(AssertUnwindSafe(|| unsafe { (*self.work)(Crew(self)) })).err();
        let mut state = self.lock();
        state.running -= 1;
        state.panics.extend(panic);
        state
    }
}
