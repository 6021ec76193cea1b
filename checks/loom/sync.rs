//! Stands in for `src/trusted/dag/sync.rs` in the models: loom's atomics, and the cells and lock rebuilt on them.
//!
//! To show that the models can fail, `BREAK=Release` or `BREAK=Acquire` relaxes the library's operations of that order.

extern crate std;

use alloc::boxed::Box;
use core::sync::atomic::Ordering::{self, AcqRel, Acquire, Relaxed};
use std::sync::{LazyLock, OnceLock};

use loom::sync::atomic::AtomicBool;

use super::pool::note_use;

fn unless_broken(order: Ordering) -> Ordering {
    static BROKEN: LazyLock<Option<Ordering>> = LazyLock::new(|| {
        let name = std::env::var("BREAK").ok()?;
        [Acquire, Ordering::Release].into_iter().find(|order| std::format!("{order:?}") == name)
    });
    if *BROKEN == Some(order) { Relaxed } else { order }
}

pub(super) fn fence(order: Ordering) {
    if unless_broken(order) != Relaxed {
        loom::sync::atomic::fence(order);
    }
}

macro_rules! atomics {
    ($($Atomic:ident($word:ty) $($method:ident($($value:ident)?) -> $result:ty),*;)*) => {$(
        pub(super) struct $Atomic(loom::sync::atomic::$Atomic);

        impl $Atomic {
            pub(super) fn new(value: $word) -> Self {
                Self(value.into())
            }

            $(pub(super) fn $method(&self, $($value: $word,)? order: Ordering) -> $result {
                // Other threads get their turn inside the operation. Giving up a reference is the last use.
                note_use(self);
                let result = self.0.$method($($value,)? unless_broken(order));
                if stringify!($method) != "fetch_sub" {
                    note_use(self);
                }
                result
            })*
        }
    )*};
}

atomics! {
    AtomicU8(u8) load() -> u8, store(value) -> ();
    AtomicU32(u32) load() -> u32, store(value) -> (), fetch_add(value) -> u32, fetch_sub(value) -> u32;
    AtomicU64(u64) load() -> u64, store(value) -> ();
}

/// The value is set in the same step as the flag, since threads change only within loom's operations.
pub(super) struct Once<T> {
    is_set: AtomicBool,
    value: OnceLock<T>,
}

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self { is_set: false.into(), value: OnceLock::new() }
    }
}

impl<T> Once<T> {
    pub(super) fn initialized(value: T) -> Self {
        Self { is_set: true.into(), value: value.into() }
    }

    pub(super) fn get(&self) -> Option<&T> {
        self.is_set.load(Acquire).then(|| self.value.get().expect("it is set"))
    }

    pub(super) fn call_once(&self, make: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| {
            let value = make();
            let _ = self.is_set.compare_exchange(false, true, AcqRel, Acquire);
            self.value.get_or_init(|| value)
        })
    }
}

pub(super) struct OnceBox<T>(Once<Box<T>>);

impl<T> OnceBox<T> {
    pub(super) fn new() -> Self {
        Self(Once::default())
    }

    pub(super) fn get(&self) -> Option<&T> {
        note_use(self);
        self.0.get().map(|value| &**value)
    }

    pub(super) fn get_or_init(&self, make: impl FnOnce() -> Box<T>) -> &T {
        note_use(self);
        self.0.call_once(make)
    }
}

#[derive(Default)]
pub(super) struct SpinMutex<T>(loom::sync::Mutex<T>);

impl<T> SpinMutex<T> {
    pub(super) fn lock(&self) -> loom::sync::MutexGuard<'_, T> {
        self.0.lock().expect("no thread has panicked")
    }
}
