//! A short list of what was made lately. Whatever it forgets can be made again.

use alloc::vec::Vec;

use spin::Mutex;

#[derive(Debug)]
pub(super) struct Recent<T, const CAPACITY: usize>(Mutex<Vec<T>>);

impl<T, const CAPACITY: usize> Recent<T, CAPACITY> {
    pub(super) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The newest entry that `accept` takes. That runs under the lock, and must be brief.
    #[inline]
    pub(super) fn find<U>(&self, accept: impl FnMut(&T) -> Option<U>) -> Option<U> {
        self.0.lock().iter().rev().find_map(accept)
    }

    pub(super) fn all<U>(&self, accept: impl FnMut(&T) -> Option<U>) -> Vec<U> {
        self.0.lock().iter().filter_map(accept).collect()
    }

    pub(super) fn insert(&self, entry: T, is_alive: impl FnMut(&T) -> bool) {
        let mut entries = self.0.lock();
        entries.retain(is_alive);
        if entries.len() == CAPACITY {
            entries.remove(0);
        }
        entries.push(entry);
    }
}
