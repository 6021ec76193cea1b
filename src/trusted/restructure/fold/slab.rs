//! Numbered slots that are used again with their contents, so that buffers are not allocated anew.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

#[derive(Default)]
pub(super) struct Slab<T> {
    slots: Vec<T>,
    vacant: Vec<u32>,
}

impl<T: Default> Slab<T> {
    /// A slot that nobody uses, holding the default or what was left in it.
    #[inline]
    pub(super) fn vacant(&mut self) -> u32 {
        self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(T::default());
            self.slots.len() as u32 - 1
        })
    }

    #[inline]
    pub(super) fn vacate(&mut self, slot: u32) {
        self.vacant.push(slot);
    }
}

impl<T> Index<u32> for Slab<T> {
    type Output = T;

    #[inline]
    fn index(&self, slot: u32) -> &T {
        &self.slots[slot as usize]
    }
}

impl<T> IndexMut<u32> for Slab<T> {
    #[inline]
    fn index_mut(&mut self, slot: u32) -> &mut T {
        &mut self.slots[slot as usize]
    }
}
