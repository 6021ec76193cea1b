//! Does exactly whatever is short, and leaves a tape of the few operations that need long floats.
//!
//! Going up the tape, every entry is in one of three states. It is an exact fraction; or a run of steps with
//! short operands, waiting to be applied to a fraction or to an entry of the new tape; or itself on the new
//! tape. Fractions and runs are written out when they grow past `limit` bits, about where one rounded
//! operation becomes cheaper than exact ones. So each region of a graph gets the treatment that suits it.

mod block;
mod chain;
mod entries;
mod map;
mod output;
mod ratio;
mod roots;
mod slab;
mod steps;

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::gather::{LONG_WAIT, gather};
use super::{Rewritten, powers};
use crate::trusted::number::Fraction;
use crate::trusted::tape::{Index, Leaf, NOWHERE, Op, Tape};
use chain::Chain;
use entries::{State, Tally};
use roots::RootRun;
use slab::Slab;

/// A shared fraction longer than this is divided out once; a shorter one is cheaper as two linear passes.
const LONGEST_SHARED_STEP: u64 = 640;
/// Exact numbers this long cost less than one ball operation, whatever the precision.
const LEAST_LIMIT: u64 = 1024;
const LEAST_SHARED_LIMIT: u64 = 256;

/// Where the limit has stopped fewer than one in so many entries, folding again would not repay its pass.
const ENTRIES_FOR_A_LIMITED: usize = 256;

pub(crate) struct Folded {
    pub(crate) rewritten: Rewritten,
    /// The limit that was used, if a higher one would fold much more.
    pub(crate) limit: Option<u64>,
    /// About how many products of two long values it wrote.
    pub(crate) long_products: usize,
}

/// Folds `tape` for an evaluation at about `precision` bits. `is_nonzero` may say that an entry is certainly not
/// zero. Those in `keep`, which is in increasing order, get a place.
pub(crate) fn fold(
    tape: &Tape,
    is_nonzero: &mut dyn FnMut(Index) -> bool,
    keep: &[Index],
    precision: u64,
) -> Folded {
    let (mut folded, long_waits) = fold_parts(tape, is_nonzero, keep, precision);
    let rewritten = &mut folded.rewritten;
    rewritten.tape.end_with(rewritten.moved[tape.root() as usize]);
    if folded.long_products >= powers::LEAST_TERMS
        && let Some(split) = powers::split(&rewritten.tape, rewritten.places(keep), precision)
    {
        rewritten.then(split);
    } else if long_waits >= LONG_WAIT {
        let gathered = gather(core::mem::take(&mut rewritten.tape), rewritten.places(keep));
        rewritten.then(gathered);
    }
    folded
}

/// The same for a tape that need not have one root. Its last entry gets a place too, but maybe not the last.
/// It also counts the long terms that wait long for their sums.
pub(super) fn fold_parts(
    tape: &Tape,
    is_nonzero: &mut dyn FnMut(Index) -> bool,
    keep: &[Index],
    precision: u64,
) -> (Folded, u32) {
    let mut folder = Folder {
        tape,
        is_nonzero,
        precision,
        limit: precision.max(LEAST_LIMIT),
        limited: 0,
        long_products: 0,
        long_waits: 0,
        out: Tape::default(),
        moved: vec![NOWHERE; tape.len()],
        entries: entries::count_edges(tape),
        inverses: HashMap::new(),
        fractions: Slab::default(),
        chains: Slab::default(),
        root_runs: Slab::default(),
    };
    // One more use keeps a run from passing through the entry.
    keep.iter().for_each(|&index| folder.entries[index as usize].uses += 1);
    let mut unvisited = 0;
    for &last in keep.iter().chain([&tape.root()]) {
        (unvisited..last + 1).for_each(|index| folder.visit(index));
        unvisited = last + 1;
        folder.place(last);
    }
    let Folder { out, moved, limit, limited, long_products, long_waits, .. } = folder;
    let limit = (limited > out.len() / ENTRIES_FOR_A_LIMITED).then_some(limit);
    (Folded { rewritten: Rewritten { tape: out, moved }, limit, long_products }, long_waits)
}

struct Folder<'a> {
    tape: &'a Tape,
    is_nonzero: &'a mut dyn FnMut(Index) -> bool,
    precision: u64,
    limit: u64,
    /// How often the precision has decided against folding something.
    limited: usize,
    long_products: usize,
    long_waits: u32,
    out: Tape,
    moved: Vec<Index>,
    entries: Vec<Tally>,
    /// The places of the inverses of shared divisors.
    inverses: HashMap<Index, Index>,
    /// With their spans.
    fractions: Slab<(Fraction, u64)>,
    /// With the new entry that they apply to, or `NOWHERE` if they begin with a constant.
    chains: Slab<(Chain, Index)>,
    root_runs: Slab<RootRun>,
}

impl Folder<'_> {
    #[inline]
    fn visit(&mut self, index: Index) {
        let op = self.tape.op(index);
        let state = match op {
            Op::Double(_) => return,
            Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) | Op::Div(a, b) if a != b => {
                match (self.state(a), self.state(b)) {
                    (State::Double, State::Double) if matches!(op, Op::Div(..)) && !self.is_zero(b) => {
                        State::Quotient
                    }
                    (State::Double | State::Quotient, State::Double | State::Quotient) => {
                        self.on_words(op, a, b).unwrap_or_else(|| self.binary(index, op, a, b))
                    }
                    _ => self.word_step(op, a, b).unwrap_or_else(|| self.binary(index, op, a, b)),
                }
            }
            _ => self.with_one_operand(index, op),
        };
        self.entries[index as usize].state = state;
        if matches!(state, State::Chain(_) | State::RootRun(_)) && !self.has_one_user(index) {
            self.settle(index);
        }
    }

    fn with_one_operand(&mut self, index: Index, op: Op) -> State {
        match op {
            Op::Leaf(leaf) => match &self.tape.leaves[leaf as usize] {
                Leaf::Exact(value) => self.short(Fraction::whole(value.clone())),
                _ => self.long(index, op),
            },
            Op::Neg(a) if self.is_chained(index, a) => self.scale(a, -1),
            Op::Add(a, _) if self.is_chained(index, a) => {
                self.entries[a as usize].uses -= 1;
                self.scale(a, 2)
            }
            Op::Neg(a) | Op::Abs(a) if self.size(a).is_some() => {
                let value = self.take(a);
                self.short(if matches!(op, Op::Neg(_)) { value.negated() } else { value.abs() })
            }
            Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) | Op::Div(a, b) => self.exactly(index, op, a, b),
            Op::Root(a, degree) => self.root(index, a, degree),
            _ => self.long(index, op),
        }
    }

    /// The leaves of a tree: an operation on two doubles or quotients, if its parts fit two words each.
    #[inline]
    fn on_words(&mut self, op: Op, a: Index, b: Index) -> Option<State> {
        let value = self.ratio(a)?.combined(op, self.ratio(b)?)?;
        self.release(a);
        self.release(b);
        Some(self.short(value))
    }

    /// An operation on two different entries.
    fn binary(&mut self, index: Index, op: Op, a: Index, b: Index) -> State {
        if let Some(state) = self.root_step(op, a, b) {
            return state;
        }
        // The lighter operand is the one that a step would take, so it has to be a plain fraction.
        let weights = [self.weight(a), self.weight(b)];
        let inverts = matches!(op, Op::Div(..)) && weights[1] == u64::MAX && self.is_worth_inverting(b);
        if inverts || weights == [u64::MAX; 2] {
            return self.long(index, op);
        }
        let (heavy, weight) = if weights[0] >= weights[1] { (a, weights[0]) } else { (b, weights[1]) };
        self.step(index, op, heavy, weight).unwrap_or_else(|| self.exactly(index, op, a, b))
    }

    /// A binary operation on fractions, if its operands and its result are short.
    fn exactly(&mut self, index: Index, op: Op, a: Index, b: Index) -> State {
        self.settle(a);
        self.settle(b);
        let Some(total) = self.size(a).and_then(|size| Some(size + self.size(b)?)) else {
            return self.long(index, op);
        };
        // Each user of a shared fraction would pay for its length.
        let limit = if self.uses(index) > 1 { self.precision.max(LEAST_SHARED_LIMIT) } else { self.limit };
        self.limited += usize::from(total > limit);
        if total > limit || (matches!(op, Op::Div(..)) && self.is_zero(b)) {
            return self.long(index, op);
        }
        let (mut left, mut right) = (None, None);
        let (x, y) = (self.fraction(a, &mut left), self.fraction(b, &mut right));
        let value = match op {
            Op::Add(..) => x.sum(y),
            Op::Sub(..) => x.difference(y),
            Op::Mul(..) => x.product(y),
            _ => x.quotient(y),
        };
        self.release(a);
        self.release(b);
        self.short(value)
    }

    /// Writes an operation to the new tape, as a product with an inverse where that is cheaper.
    fn long(&mut self, index: Index, op: Op) -> State {
        let op = match op {
            Op::Div(a, b) if self.is_worth_inverting(b) => Op::Mul(self.follow(a), self.inverse(b)),
            _ => op.map_children(|child| self.follow(child)),
        };
        let is_long = |place: Index| !self.out.is_constant(place);
        match op {
            Op::Mul(a, b) => self.long_products += usize::from(is_long(a) && is_long(b)),
            Op::Add(a, b) | Op::Sub(a, b) => {
                self.long_waits += u32::from(self.out.root() - a.min(b) > LONG_WAIT && is_long(a.min(b)));
            }
            _ => {}
        }
        self.moved[index as usize] = self.out.push_from(self.tape, op, |child| child);
        State::Long
    }

    fn is_worth_inverting(&self, divisor: Index) -> bool {
        matches!(self.state(divisor), State::Divisor(_))
            || (self.entries[divisor as usize].divisions > 1 && self.weight(divisor) > LONGEST_SHARED_STEP)
    }

    fn inverse(&mut self, index: Index) -> Index {
        let known = match self.state(index) {
            State::Divisor(inverse) => Some(inverse),
            _ => self.inverses.get(&index).copied(),
        };
        if let Some(inverse) = known {
            self.release(index);
            return inverse;
        }
        let divisor = self.follow(index);
        *self.inverses.entry(index).or_insert(self.out.push(Op::InverseRoot(divisor, 1)))
    }
}
