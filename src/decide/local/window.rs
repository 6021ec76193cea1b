//! The top few operations of a difference: as many as it takes for them to look like an identity in their operands.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec::Vec;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::prove::{Conjecture, Facts, Prefix, Verdict};
use crate::trusted::tape::{Index, Op, Tape};

/// A subexpression of up to this many entries counts as a constant, and is always taken in whole.
const CONSTANT_SIZE: u8 = 16;
/// What a look at a window costs, in rough nanoseconds: in all, and for each entry.
const COST: (u64, u64) = (500, 100);

struct Seen {
    op: Op,
    height: u32,
    /// The entries of its expression written as a tree, as far as a byte counts.
    size: u8,
}

/// The entries that a pass has seen.
#[derive(Default)]
pub(super) struct Graph {
    entries: Vec<Seen>,
}

impl Graph {
    pub(super) fn push(&mut self, op: Op) {
        let children = || op.children().map(|child| &self.entries[child as usize]);
        let height = children().map(|child| child.height + 1).max().unwrap_or(0);
        let size = children().fold(1u8, |size, child| size.saturating_add(child.size));
        self.entries.push(Seen { op, height, size });
    }

    pub(super) fn replace_last(&mut self, op: Op) {
        self.entries.pop();
        self.push(op);
    }

    /// A fraction is simple enough. And a constant in place of, say, a squared length would hide from later
    /// windows what that length has to do with the coordinates.
    pub(super) fn is_worth_replacing(&self, index: Index, by: Index) -> bool {
        let [own, other] = [index, by].map(|index| self.entries[index as usize].size);
        let is_fraction = own <= 3 && !matches!(self.entries[index as usize].op, Op::Root(..));
        !is_fraction && (other > CONSTANT_SIZE || own <= 2 * CONSTANT_SIZE)
    }

    /// Tries ever larger windows on a conjecture about the last entry. Says whether one proved it, and what that cost.
    pub(super) fn prove(
        &self,
        prefix: &mut Prefix,
        facts: &mut Facts,
        conjecture: Conjecture,
        allowance: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> (bool, u64) {
        let last = self.entries.len() as Index - 1;
        let top = match conjecture {
            Conjecture::Opposite(of) => Op::Add(last, of),
            Conjecture::Equal(of) => Op::Sub(last, of),
            Conjecture::Zero => self.entries[last as usize].op,
        };
        let (members, unknowns) = (BTreeMap::new(), BinaryHeap::new());
        let mut window = Cutout { graph: self, top, members, unknowns, steps: 0, spent: 0 };
        top.children().for_each(|child| window.take_in(child));
        let (mut too_few, mut is_first) = (0, true);
        while window.spent < allowance {
            let mut enough = window.grow();
            if window.could_be_identity(facts, enough) {
                // One step too many can make the algebra a hundred times as costly.
                while is_first && too_few + 1 < enough {
                    let middle = too_few.midpoint(enough);
                    *(if window.could_be_identity(facts, middle) { &mut enough } else { &mut too_few }) =
                        middle;
                }
                is_first = false;
                let is_open =
                    |index| window.members.get(&index).is_none_or(|member| member.open_since <= enough);
                let (verdict, cost) = prefix.test(facts, conjecture, is_open, (allowance, keep_going));
                window.spent += cost + window.cost_of_a_look();
                if !matches!(verdict, Verdict::Open) {
                    return (matches!(verdict, Verdict::Zero(_)), window.spent);
                }
            }
            if window.unknowns.is_empty() && enough == window.steps {
                break;
            }
            too_few = enough;
        }
        (false, window.spent)
    }
}

/// When an entry came into the window, and when its operation did.
struct Member {
    since: u32,
    open_since: u32,
}

/// It grows by one operation a step, and can be seen as it was after any number of steps.
struct Cutout<'a> {
    graph: &'a Graph,
    top: Op,
    members: BTreeMap<Index, Member>,
    /// By height, so that an entry is opened before those that it is made of.
    unknowns: BinaryHeap<(u32, Index)>,
    steps: u32,
    spent: u64,
}

impl Cutout<'_> {
    /// Going by height alone would leave the coefficients of a long recurrence unknown to the last.
    fn is_constant(&self, entry: &Seen) -> bool {
        let is_far_below = |index: Index| entry.height <= self.graph.entries[index as usize].height / 3;
        entry.size <= CONSTANT_SIZE || (entry.size < u8::MAX && self.top.children().any(is_far_below))
    }

    /// It recurses only into a constant, which is small.
    fn take_in(&mut self, index: Index) {
        if self.members.contains_key(&index) {
            return;
        }
        let entry = &self.graph.entries[index as usize];
        self.members.insert(index, Member { since: self.steps, open_since: u32::MAX });
        if self.is_constant(entry) {
            self.open(index);
        } else {
            self.unknowns.push((entry.height, index));
        }
    }

    fn open(&mut self, index: Index) {
        self.members.entry(index).and_modify(|member| member.open_since = self.steps);
        self.graph.entries[index as usize].op.children().for_each(|child| self.take_in(child));
    }

    /// Takes half as many steps again, and returns their number.
    fn grow(&mut self) -> u32 {
        for _ in 0..4 + self.steps / 2 {
            let Some((_, index)) = self.unknowns.pop() else { break };
            self.steps += 1;
            self.open(index);
        }
        self.steps
    }

    fn cost_of_a_look(&self) -> u64 {
        COST.0 + COST.1 * self.members.len() as u64
    }

    /// Whether, as it was after some steps, it could still be zero with each unknown moved a little.
    fn could_be_identity(&mut self, facts: &Facts, steps: u32) -> bool {
        self.spent += self.cost_of_a_look();
        let members = || self.members.iter().filter(|(_, member)| member.since <= steps);
        let sources: Vec<Index> = members().map(|(&index, _)| index).collect();
        let place = |index: Index| sources.partition_point(|&source| source < index) as Index;
        let mut tape = Tape::default();
        for (&index, member) in members() {
            if member.open_since <= steps {
                tape.push_from(facts.tape, self.graph.entries[index as usize].op, place);
            } else {
                let (interval, exponent) = facts.enclosure(index).parts();
                let factor = 1.0 + f64::from(index.wrapping_mul(0x9e37_79b9) >> 8) / (1u64 << 36) as f64;
                let moved = if interval.hi.is_finite() { interval.hi * factor } else { 0.0 };
                tape.push_exact(Dyadic::from_f64(moved).scaled(exponent));
            }
        }
        tape.push(self.top.map_children(place));
        !tape.enclosures()[tape.root() as usize].excludes_zero()
    }
}
