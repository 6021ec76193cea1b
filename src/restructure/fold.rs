//! Does exactly whatever is short, and leaves a tape of the few operations that need long floats.
//!
//! Going up the tape, every entry is in one of three states. It is an exact fraction; or a chain of steps with
//! short operands, waiting to be applied to a fraction or to an entry of the new tape; or itself on the new
//! tape. Fractions and chains are written out when they grow past `limit` bits, about where one rounded
//! operation becomes cheaper than exact ones. So each region of a graph gets the treatment that suits it.

use alloc::vec;
use alloc::vec::Vec;

use super::Rewritten;
use super::chain::{Chain, Map};
use super::fraction::Fraction;
use super::mobius::Step;
use super::slab::Slab;
use crate::bigfloat::Dyadic;
use crate::interval::Enclosure;
use crate::tape::{Index, Leaf, NOWHERE, Op, Tape};

/// A fraction this long starts a chain when it meets a much shorter one, so that its growth is not quadratic.
const LEAST_CHAIN_START: u64 = 256;
/// A shared fraction longer than this is divided out once; a shorter one is cheaper as two linear passes.
const LONGEST_SHARED_STEP: u64 = 640;
/// From here on a root of a short number is enough cheaper than that of a long one to pay for a product.
const LEAST_LIMIT_FOR_SHORT_ROOTS: u64 = 1500;

pub(crate) struct Folded {
    pub(crate) rewritten: Rewritten,
    /// Whether a higher limit would fold more.
    pub(crate) limited: bool,
}

/// Folds `tape`. `is_nonzero` may say that an entry is certainly not zero; those in `keep` get a place.
pub(crate) fn fold(
    tape: &Tape,
    is_nonzero: &mut dyn FnMut(Index) -> bool,
    keep: &[Index],
    limit: u64,
) -> Folded {
    let mut folder = Folder::new(tape, is_nonzero, limit);
    // One more use keeps a chain from running through the entry.
    keep.iter().for_each(|&index| folder.uses[index as usize] += 1);
    let mut keep = keep.iter().peekable();
    for index in 0..=tape.root() {
        folder.visit(index);
        while keep.next_if_eq(&&index).is_some() {
            folder.place(index);
        }
    }
    let root = folder.place(tape.root());
    folder.out.end_with(root);
    Folded { limited: folder.limited, rewritten: Rewritten { tape: folder.out, moved: folder.moved } }
}

/// The numerator and denominator of a defined tape, unless it has roots or needs more than `max_bits`.
pub(crate) fn fold_exactly(tape: &Tape, _known: &[Enclosure], max_bits: u64) -> Option<(Dyadic, Dyadic)> {
    let mut defined = |_| true;
    let mut folder = Folder::new(tape, &mut defined, max_bits);
    for index in 0..=tape.root() {
        folder.visit(index);
        if folder.out.len() > 0 {
            return None;
        }
    }
    folder.settle(tape.root());
    folder.size(tape.root())?;
    let Fraction { top, bottom } = folder.take(tape.root());
    Some((top, bottom))
}

#[derive(Clone, Copy)]
enum State {
    /// A double, read from the old tape when needed.
    Double,
    Fraction(u32),
    Chain(u32),
    /// A root that is only ever divided by, so that only its inverse is computed.
    Divisor,
    /// On the new tape only.
    Long,
}

struct Folder<'a> {
    tape: &'a Tape,
    is_nonzero: &'a mut dyn FnMut(Index) -> bool,
    limit: u64,
    limited: bool,
    out: Tape,
    moved: Vec<Index>,
    states: Vec<State>,
    /// The edges to each entry that have yet to be followed.
    uses: Vec<u32>,
    /// How many divisions have each entry as their divisor, at most 255.
    divisions: Vec<u8>,
    inverses: hashbrown::HashMap<Index, Index>,
    /// With their spans.
    fractions: Slab<(Fraction, u64)>,
    /// With the new entry that they apply to, or `NOWHERE` if they begin with a constant.
    chains: Slab<(Chain, Index)>,
}

impl<'a> Folder<'a> {
    fn new(tape: &'a Tape, is_nonzero: &'a mut dyn FnMut(Index) -> bool, limit: u64) -> Self {
        let mut divisions = vec![0u8; tape.len()];
        for op in &tape.ops {
            if let Op::Div(_, divisor) = *op {
                divisions[divisor as usize] = divisions[divisor as usize].saturating_add(1);
            }
        }
        Self {
            tape,
            is_nonzero,
            limit,
            limited: false,
            out: Tape::default(),
            moved: vec![NOWHERE; tape.len()],
            states: Vec::with_capacity(tape.len()),
            uses: tape.uses(),
            divisions,
            inverses: hashbrown::HashMap::new(),
            fractions: Slab::default(),
            chains: Slab::default(),
        }
    }

    fn visit(&mut self, index: Index) {
        let op = self.tape.op(index);
        let state = match op {
            Op::Double(_) => return self.states.push(State::Double),
            Op::Leaf(leaf) => match &self.tape.leaves[leaf as usize] {
                Leaf::Exact(value) => self.short(Fraction::whole(value.clone())),
                _ => self.long(index, op),
            },
            Op::Neg(a) => self.scale(a, -1.0),
            Op::Add(a, b) if a == b && self.size(a).is_none() => {
                self.uses[a as usize] -= 1;
                self.scale(a, 2.0)
            }
            Op::Abs(a) if self.size(a).is_some() => {
                let value = self.take(a).abs();
                self.short(value)
            }
            Op::Root(a, degree) => self.root(index, a, degree),
            Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) | Op::Div(a, b) => self.binary(index, op, a, b),
            Op::Abs(_) | Op::InverseRoot(..) => self.long(index, op),
        };
        self.states.push(state);
        if matches!(state, State::Chain(_)) && self.uses[index as usize] > 1 && !self.is_doubled_next(index) {
            self.settle(index);
        }
    }

    fn is_doubled_next(&self, index: Index) -> bool {
        self.uses[index as usize] == 2
            && self.tape.ops.get(index as usize + 1) == Some(&Op::Add(index, index))
    }

    fn binary(&mut self, index: Index, op: Op, a: Index, b: Index) -> State {
        // The lighter operand is the one that a step would take, so it has to be a plain fraction.
        let (heavy, light) = if self.weight(a) >= self.weight(b) { (a, b) } else { (b, a) };
        let Some((step, _)) = Step::of(op, heavy) else { unreachable!("the operation is binary") };
        let inverts = matches!(op, Op::Div(..)) && self.is_worth_inverting(b) && self.weight(b) == u64::MAX;
        if inverts || self.weight(light) == u64::MAX {
            return self.long(index, op);
        }
        self.settle(light);
        let Some(size) = self.size(light) else { return self.long(index, op) };
        // A step must be invertible, or it would drop an undefined operand or hide a division by zero.
        let is_step = heavy != light
            && (matches!(step, Step::Add | Step::Sub | Step::SubFrom) || !self.is_zero(light))
            && size <= if self.uses[light as usize] > 1 { LONGEST_SHARED_STEP } else { u64::MAX };
        let weight = self.weight(heavy);
        if is_step && weight >= LEAST_CHAIN_START.max(4 * size) && self.starts_chain(heavy) {
            if size > self.limit / 4 {
                self.limited = true;
            } else if step != Step::DivInto || (self.is_nonzero)(heavy) {
                let Fraction { top, bottom } = self.take(light);
                return self.extend(heavy, Map::step(step, top, bottom), size);
            }
        }

        self.settle(heavy);
        let Some(total) = self.size(heavy).map(|heavy| heavy + size) else { return self.long(index, op) };
        self.limited |= total > self.limit;
        if total > self.limit || (matches!(op, Op::Div(..)) && self.is_zero(b)) {
            return self.long(index, op);
        }
        let (x, y) = (self.take(a), self.take(b));
        self.short(match op {
            Op::Add(..) => x.sum(&y),
            Op::Sub(..) => x.difference(&y),
            Op::Mul(..) => x.product(&y),
            _ => x.quotient(&y),
        })
    }

    /// Whether a step on this entry should be put off. A fraction that is too long already gains nothing by it.
    fn starts_chain(&mut self, index: Index) -> bool {
        self.size(index).is_none_or(|size| size <= self.limit) || {
            self.limited = true;
            self.place(index);
            if let State::Fraction(slot) = core::mem::replace(&mut self.states[index as usize], State::Long) {
                self.fractions.vacate(slot);
            }
            true
        }
    }

    fn scale(&mut self, index: Index, factor: f64) -> State {
        if self.size(index).is_none() {
            return self.extend(index, Map::scaling(Dyadic::from_f64(factor)), 1);
        }
        let scaled = self.take(index).product(&Fraction::whole(Dyadic::from_f64(factor)));
        self.short(scaled)
    }

    /// Follows an edge to `index`, and adds a step to its chain or starts one.
    fn extend(&mut self, index: Index, step: Map, size: u64) -> State {
        let slot = match (self.states[index as usize], self.size(index)) {
            (State::Chain(slot), _) => slot,
            (_, Some(size)) => {
                let (Fraction { top, bottom }, slot) = (self.take(index), self.chains.vacant());
                self.chains[slot].0.push(Map::constant(top, bottom), size);
                self.chains[slot].1 = NOWHERE;
                slot
            }
            (_, None) => {
                let (base, slot) = (self.follow(index), self.chains.vacant());
                self.chains[slot].1 = base;
                slot
            }
        };
        if self.chains[slot].0.size() + size > self.limit {
            self.chains[slot].0.measure();
            if self.chains[slot].0.size() + size > self.limit / 2 {
                self.limited = true;
                self.chains[slot].1 = self.write_chain(slot);
            }
        }
        self.chains[slot].0.push(step, size);
        State::Chain(slot)
    }

    /// Empties a chain onto the new tape.
    fn write_chain(&mut self, slot: u32) -> Index {
        match &mut self.chains[slot] {
            (chain, NOWHERE) => self.out.push_fraction(chain.take_fraction()),
            (chain, base) => self.out.push_map(*base, chain.take()),
        }
    }

    fn root(&mut self, index: Index, radicand: Index, degree: u32) -> State {
        let divisions = u32::from(self.divisions[index as usize]);
        if divisions > 0 && divisions == self.uses[index as usize] {
            let radicand = self.follow(radicand);
            self.inverses.insert(index, self.out.push(Op::InverseRoot(radicand, degree)));
            return State::Divisor;
        }
        self.settle(radicand);
        if degree == 2
            && self.limit >= LEAST_LIMIT_FOR_SHORT_ROOTS
            && let State::Fraction(slot) = self.states[radicand as usize]
            && let (value, size) = &self.fractions[slot]
            && (!value.bottom.is_one() && value.sign().is_gt() && *size <= self.limit / 16)
        {
            // sqrt(a/b) = |a| / sqrt(ab)
            let Fraction { top, bottom } = self.take(radicand);
            let product = self.out.push_exact(top.product(&bottom));
            let inverse = self.out.push(Op::InverseRoot(product, 2));
            self.moved[index as usize] =
                self.out.push_map(inverse, Map::scaling(Fraction::whole(top).abs().top));
            return State::Long;
        }
        self.long(index, Op::Root(radicand, degree))
    }

    /// Writes an operation to the new tape, as a product with an inverse where that is cheaper.
    fn long(&mut self, index: Index, op: Op) -> State {
        let op = match op {
            Op::Div(a, b) if self.is_worth_inverting(b) => Op::Mul(self.follow(a), self.inverse(b)),
            _ => op.map_children(|child| self.follow(child)),
        };
        self.moved[index as usize] = self.out.push_from(self.tape, op, |child| child);
        State::Long
    }

    fn is_worth_inverting(&self, divisor: Index) -> bool {
        matches!(self.states[divisor as usize], State::Divisor)
            || (self.divisions[divisor as usize] > 1 && self.weight(divisor) > LONGEST_SHARED_STEP)
    }

    fn inverse(&mut self, index: Index) -> Index {
        if let Some(&inverse) = self.inverses.get(&index) {
            self.release(index);
            return inverse;
        }
        let divisor = self.follow(index);
        *self.inverses.entry(index).or_insert(self.out.push(Op::InverseRoot(divisor, 1)))
    }

    /// The span of an entry that is a plain fraction.
    #[inline]
    fn size(&self, index: Index) -> Option<u64> {
        match (self.states[index as usize], self.tape.op(index)) {
            (State::Double, Op::Double(x)) => Some(span_of_double(x)),
            (State::Fraction(slot), _) => Some(self.fractions[slot].1),
            _ => None,
        }
    }

    /// How many bits an entry's exact value has, and `u64::MAX` if that is not at hand.
    #[inline]
    fn weight(&self, index: Index) -> u64 {
        match self.states[index as usize] {
            State::Chain(slot) if self.chains[slot].1 == NOWHERE => self.chains[slot].0.size(),
            _ => self.size(index).unwrap_or(u64::MAX),
        }
    }

    fn is_zero(&self, index: Index) -> bool {
        match self.states[index as usize] {
            State::Fraction(slot) => self.fractions[slot].0.top.is_zero(),
            _ => self.tape.op(index) == Op::Double(0.0),
        }
    }

    #[inline]
    fn short(&mut self, value: Fraction) -> State {
        let (size, slot) = (value.span(), self.fractions.vacant());
        self.fractions[slot] = (value, size);
        State::Fraction(slot)
    }

    /// Ends an entry's chain, if it has one.
    #[inline]
    fn settle(&mut self, index: Index) {
        if let State::Chain(slot) = self.states[index as usize] {
            self.states[index as usize] = if self.chains[slot].1 == NOWHERE {
                let value = self.chains[slot].0.take_fraction();
                self.short(value)
            } else {
                self.moved[index as usize] = self.write_chain(slot);
                State::Long
            };
            self.chains.vacate(slot);
        }
    }

    /// Follows an edge to a plain fraction, and returns its value.
    #[inline]
    fn take(&mut self, index: Index) -> Fraction {
        let value = match (self.states[index as usize], self.tape.op(index)) {
            (State::Fraction(slot), _) if self.uses[index as usize] <= 1 => {
                core::mem::take(&mut self.fractions[slot].0)
            }
            (State::Fraction(slot), _) => self.fractions[slot].0.clone(),
            (_, Op::Double(x)) => return Fraction::whole(Dyadic::from_f64(x)),
            _ => unreachable!("the entry has a size"),
        };
        self.release(index);
        value
    }

    /// Follows an edge to an entry, and returns its place on the new tape.
    fn follow(&mut self, index: Index) -> Index {
        let place = self.place(index);
        self.release(index);
        place
    }

    #[inline]
    fn release(&mut self, index: Index) {
        let uses = &mut self.uses[index as usize];
        *uses = uses.saturating_sub(1);
        if let (0, State::Fraction(slot)) = (*uses, self.states[index as usize]) {
            self.fractions.vacate(slot);
        }
    }

    fn place(&mut self, index: Index) -> Index {
        self.settle(index);
        if self.moved[index as usize] == NOWHERE {
            self.moved[index as usize] = match self.states[index as usize] {
                State::Fraction(slot) => self.out.push_fraction(self.fractions[slot].0.clone()),
                State::Divisor => self.out.push(Op::InverseRoot(self.inverses[&index], 1)),
                _ => self.out.push(self.tape.op(index)),
            };
        }
        self.moved[index as usize]
    }
}

/// The span of the fraction `x/1`.
#[inline]
fn span_of_double(x: f64) -> u64 {
    if x == 0.0 {
        return 1;
    }
    let (mantissa, highest) = crate::interval::split(x);
    let lowest = highest - 52 + i64::from((mantissa.to_bits() | 1 << 52).trailing_zeros());
    (highest.max(0) - lowest.min(0) + 1) as u64
}
