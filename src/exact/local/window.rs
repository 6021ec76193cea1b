//! The top few operations of a difference, as a tape of their own whose operands are unknowns.
//!
//! The algebra knows nothing of an unknown but its enclosure, so a zero that it finds is a zero of the whole.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec::Vec;

use crate::bigfloat::Ball;
use crate::exact::Proof;
use crate::exact::algebra::Sweep;
use crate::exact::facts::Facts;
use crate::interval::Enclosure;
use crate::tape::{Index, Leaf, Op, Tape};

/// A subexpression of up to this many entries counts as a constant, and is always taken in whole.
const CONSTANT_SIZE: u8 = 16;
/// What a window costs beside its algebra, in rough nanoseconds: in all, and for each entry.
const COST: (u64, u64) = (3_000, 300);

struct Entry {
    op: Op,
    height: u32,
    /// The entries of its expression written as a tree, as far as a byte counts.
    size: u8,
}

/// The entries that a pass has seen.
#[derive(Default)]
pub(super) struct Graph {
    entries: Vec<Entry>,
}

impl Graph {
    pub(super) fn push(&mut self, op: Op) {
        let children = || op.children().map(|child| &self.entries[child as usize]);
        let height = children().map(|child| child.height + 1).max().unwrap_or(0);
        let size = children().fold(1u8, |size, child| size.saturating_add(child.size));
        self.entries.push(Entry { op, height, size });
    }

    pub(super) fn replace_last(&mut self, op: Op) {
        self.entries.pop();
        self.push(op);
    }

    pub(super) fn is_as_short_as_a_fraction(&self, index: Index) -> bool {
        self.entries[index as usize].size <= 3
    }

    /// Tries ever larger windows on a sum or difference of defined entries. Also says what that cost.
    pub(super) fn prove_zero(
        &self,
        facts: &Facts,
        top: Op,
        allowance: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> (Option<Proof>, u64) {
        let mut window = Window { graph: self, is_open: BTreeMap::new(), unknowns: BinaryHeap::new() };
        top.children().for_each(|child| window.take_in(child));
        let (mut spent, mut opened) = (0, 0);
        loop {
            // The cost can grow faster than exponentially with the size, so the steps are small.
            let more = 2 + opened / 3;
            window.open_highest(more);
            opened += more;
            let Some((tape, known)) = window.tape(facts, top) else { return (None, spent) };
            spent += COST.0 + COST.1 * tape.len() as u64;
            let mut facts = Facts::new(&tape, &known);
            let mut sweep = Sweep::new(&facts, &tape.ops, false);
            spent += sweep.run(&mut facts, &tape.ops, allowance.saturating_sub(spent), keep_going);
            let proof = facts.findings.last().map(|finding| finding.proof);
            let value = facts.enclosure(tape.root());
            if value.is_zero() {
                return (proof.or(Some(Proof::Cancellation)), spent);
            }
            if value.excludes_zero() || window.unknowns.is_empty() || sweep.ran_short() || spent >= allowance
            {
                return (None, spent);
            }
        }
    }
}

struct Window<'a> {
    graph: &'a Graph,
    /// The entries in the window, and whether their operations are too.
    is_open: BTreeMap<Index, bool>,
    /// The others by height, so that an entry is opened before those that it is made of.
    unknowns: BinaryHeap<(u32, Index)>,
}

impl Window<'_> {
    /// It recurses only into a constant, which is small.
    fn take_in(&mut self, index: Index) {
        if self.is_open.contains_key(&index) {
            return;
        }
        let entry = &self.graph.entries[index as usize];
        if entry.size <= CONSTANT_SIZE || matches!(entry.op, Op::Neg(a) if self.is_open.contains_key(&a)) {
            self.open(index);
        } else {
            self.is_open.insert(index, false);
            self.unknowns.push((entry.height, index));
        }
    }

    fn open(&mut self, index: Index) {
        self.is_open.insert(index, true);
        self.graph.entries[index as usize].op.children().for_each(|child| self.take_in(child));
    }

    fn open_highest(&mut self, count: usize) {
        for _ in 0..count {
            let Some((_, index)) = self.unknowns.pop() else { return };
            self.open(index);
        }
    }

    /// `None` if an unknown has no enclosure.
    fn tape(&self, facts: &Facts, top: Op) -> Option<(Tape, Vec<Enclosure>)> {
        let members: Vec<Index> = self.is_open.keys().copied().collect();
        let place = |index: Index| members.partition_point(|&member| member < index) as Index;
        let (mut tape, mut known) = (Tape::default(), Vec::with_capacity(members.len() + 1));
        for (&index, &is_open) in &self.is_open {
            let enclosure = facts.enclosure(index);
            if is_open {
                tape.push_from(facts.tape, self.graph.entries[index as usize].op, place);
            } else if enclosure.is_unknown() {
                return None;
            } else {
                tape.push_leaf(Leaf::Cached(Ball::around(enclosure)));
            }
            known.push(enclosure);
        }
        let top = top.map_children(place);
        known.push(tape.enclose(top, &known));
        tape.push(top);
        Some((tape, known))
    }
}
