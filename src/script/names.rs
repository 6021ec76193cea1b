//! The names that a script has bound.

use alloc::{string::String, vec::Vec};
use core::hash::BuildHasher;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::code::NameIndex;

/// Numbers names in order of appearance. Generated scripts have millions, so they share one string.
#[derive(Default)]
pub struct Names {
    /// Slots, with their hashes so that growing the table reads no names.
    table: HashTable<(u32, NameIndex)>,
    hasher: DefaultHashBuilder,
    letters: String,
    /// Where each slot's name ends in `letters`.
    ends: Vec<usize>,
}

/// The table takes its buckets from the low bits of a hash and its tags from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Names {
    /// The number of slots given out.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn find(&self, name: &str) -> Option<NameIndex> {
        let hash = self.hash(name);
        let found = self.table.find(widen(hash), |&(other, slot)| other == hash && self.name(slot) == name);
        found.map(|&(_, slot)| slot)
    }

    /// The slot of `name`, which is new if the name is.
    pub fn bind(&mut self, name: &str) -> NameIndex {
        self.find(name).unwrap_or_else(|| {
            let (hash, slot) = (self.hash(name), self.len() as NameIndex);
            self.letters.push_str(name);
            self.ends.push(self.letters.len());
            self.table.insert_unique(widen(hash), (hash, slot), |&(hash, _)| widen(hash));
            slot
        })
    }

    /// Forgets the names of the other slots.
    pub fn retain(&mut self, keep: impl Fn(NameIndex) -> bool) {
        self.table.retain(|&mut (_, slot)| keep(slot));
    }

    /// All names, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.table.iter().map(|&(_, slot)| self.name(slot))
    }

    fn hash(&self, name: &str) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    fn name(&self, slot: NameIndex) -> &str {
        let start = slot.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.letters[start..self.ends[slot as usize]]
    }
}
