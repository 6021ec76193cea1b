//! Numbers the nodes that a walk meets, so that it knows them again.

use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use hashbrown::HashMap;

use super::Node;

/// So many nodes are searched one by one, which is quickest, and leaves the marks to large walks.
const FEW: usize = 16;

/// Whether a numbering is using the marks in the nodes. They are several times as fast as a hash table.
static MARKS_ARE_TAKEN: AtomicBool = AtomicBool::new(false);

enum Lookup {
    Search,
    /// A node's mark is its number if it has one, and else anything.
    Marks,
    Table(HashMap<*const Node, u32>),
}

/// Nodes in the order in which they were first met, each with a `T`.
pub(crate) struct Numbering<'a, T> {
    pub(crate) entries: Vec<(&'a Node, T)>,
    lookup: Lookup,
}

impl<'a, T> Numbering<'a, T> {
    pub(crate) fn new() -> Self {
        Self { entries: Vec::new(), lookup: Lookup::Search }
    }

    #[inline]
    pub(crate) fn find(&self, node: &Node) -> Option<u32> {
        let is_node = |entry: &(&Node, T)| core::ptr::eq(entry.0, node);
        match &self.lookup {
            Lookup::Search => self.entries.iter().position(is_node).map(|number| number as u32),
            Lookup::Marks => Some(node.mark.load(Relaxed))
                .filter(|&mark| self.entries.get(mark as usize).is_some_and(is_node)),
            Lookup::Table(table) => table.get(&core::ptr::from_ref(node)).copied(),
        }
    }

    /// Gives a new node the next number.
    #[inline]
    pub(crate) fn add(&mut self, node: &'a Node, value: T) {
        if self.entries.len() == FEW {
            self.stop_searching();
        }
        let number = self.entries.len() as u32;
        self.lookup.note(node, number);
        self.entries.push((node, value));
    }

    /// Lets another walk have the marks.
    pub(crate) fn release_marks(&mut self) {
        if matches!(self.lookup, Lookup::Marks) {
            self.look_up_by(Lookup::Table(HashMap::new()));
        }
    }

    #[cold]
    fn stop_searching(&mut self) {
        let taken = MARKS_ARE_TAKEN.swap(true, Acquire);
        self.look_up_by(if taken { Lookup::Table(HashMap::new()) } else { Lookup::Marks });
    }

    fn look_up_by(&mut self, lookup: Lookup) {
        self.lookup = lookup;
        for (&(node, _), number) in self.entries.iter().zip(0..) {
            self.lookup.note(node, number);
        }
    }
}

impl Lookup {
    #[inline]
    fn note(&mut self, node: &Node, number: u32) {
        match self {
            Self::Search => {}
            Self::Marks => node.mark.store(number, Relaxed),
            Self::Table(table) => drop(table.insert(core::ptr::from_ref(node), number)),
        }
    }
}

impl Drop for Lookup {
    fn drop(&mut self) {
        if matches!(self, Self::Marks) {
            MARKS_ARE_TAKEN.store(false, Release);
        }
    }
}
