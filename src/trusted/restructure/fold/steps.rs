//! Which operations are put off as steps of a chain.

use super::block::WordMap;
use super::entries::State;
use super::map::Map;
use super::{Folder, LONGEST_SHARED_STEP};
use crate::trusted::number::Fraction;
use crate::trusted::restructure::mobius::Step;
use crate::trusted::tape::{Index, NOWHERE, Op};

/// A fraction this long starts a chain when it meets a much shorter one, so that its growth is not quadratic.
const LEAST_CHAIN_START: u64 = 200;
/// A chain is written as up to three operations, so fewer steps than this save none.
const LEAST_STEPS: usize = 4;
/// How far the tape is searched for those steps.
const LOOK_AHEAD: usize = 48;
/// From this precision on, two linear passes with a fraction's parts beat dividing it out and one long product.
const LEAST_PRECISION_FOR_PASSES: u64 = 768;

impl Folder<'_> {
    /// The common case of a long loop: a chain goes on, by a step whose operand fits two words.
    #[inline]
    pub(super) fn word_step(&mut self, op: Op, a: Index, b: Index) -> Option<State> {
        let (slot, heavy) = match (self.state(a), self.state(b)) {
            (State::Chain(slot), _) => (slot, a),
            (_, State::Chain(slot)) => (slot, b),
            _ => return None,
        };
        let (step, light) = Step::of(op, heavy)?;
        let map = self.word_map(step, light)?;
        (step != Step::DivInto || (self.is_nonzero)(heavy)).then(|| {
            self.release(light);
            self.extend_by_words(slot, map)
        })
    }

    /// The step as a word map, if its operand is short enough and not zero.
    #[inline]
    fn word_map(&self, step: Step, light: Index) -> Option<WordMap> {
        let (ratio, bits) = self.ratio(light).map(|ratio| (ratio, ratio.span()))?;
        let integers = (bits <= WordMap::MAX_BITS).then(|| ratio.integers())?;
        (integers.0 != 0).then(|| WordMap::step(step, integers, bits))
    }

    /// Puts off the operation at `index` as a step on `heavy`, if it is one and that pays.
    pub(super) fn step(&mut self, index: Index, op: Op, heavy: Index, weight: u64) -> Option<State> {
        if weight < LEAST_CHAIN_START && !matches!(self.state(heavy), State::Chain(_)) {
            return None;
        }
        let (step, light) = Step::of(op, heavy)?;
        self.settle(light);
        let size = self.size(light)?;
        // A step must be invertible, or it would drop an undefined operand or hide a division by zero.
        let is_additive = matches!(step, Step::Add | Step::Sub | Step::SubFrom);
        let is_too_long = weight < 3 * size || (self.uses(light) > 1 && size > LONGEST_SHARED_STEP);
        if is_too_long || (!is_additive && self.is_zero(light)) {
            return None;
        }
        let splits = weight > self.limit && !is_additive && self.has_denominator(light);
        let pays = (splits && self.precision >= LEAST_PRECISION_FOR_PASSES) || self.is_chained(index, heavy);
        if size > self.limit / 4 || !pays {
            self.limited += usize::from(pays || splits);
            return None;
        }
        if step == Step::DivInto && !(self.is_nonzero)(heavy) {
            return None;
        }

        let slot = self.chain_of(heavy);
        if let Some(map) = self.word_map(step, light) {
            self.release(light);
            return Some(self.extend_by_words(slot, map));
        }
        let Fraction { top, bottom } = self.take(light);
        self.make_room(slot, size);
        self.chains[slot].0.push(Map::step(step, top, bottom), size);
        Some(State::Chain(slot))
    }

    fn has_denominator(&self, index: Index) -> bool {
        match self.state(index) {
            State::Fraction(slot) => self.fractions[slot].0.bottom.bit_length() > 1,
            state => matches!(state, State::Quotient),
        }
    }

    /// Whether a step at `index` continues a chain on `heavy`, or begins one that is long enough.
    #[inline]
    pub(super) fn is_chained(&self, index: Index, heavy: Index) -> bool {
        matches!(self.state(heavy), State::Chain(_)) || self.begins_a_run(index)
    }

    /// Whether several more steps seem to follow. A step's operand lies on the tape just before it.
    fn begins_a_run(&self, first: Index) -> bool {
        let is_long = |child: Index| {
            child < first
                && !matches!(self.state(child), State::Double | State::Quotient | State::Fraction(_))
        };
        let (mut last, mut steps) = (first, 1);
        for (&op, index) in self.tape.ops[first as usize + 1..].iter().zip(first + 1..).take(LOOK_AHEAD) {
            if !self.has_one_user(last) || matches!(op, Op::Root(..)) || op.children().any(is_long) {
                return false;
            }
            if op.operands().contains(&Some(last)) {
                (last, steps) = (index, steps + 1);
                if steps == LEAST_STEPS || matches!(op, Op::Abs(_)) {
                    return !matches!(op, Op::Abs(_));
                }
            }
        }
        first as usize + LOOK_AHEAD < self.tape.len()
    }

    /// Follows an edge to `index`, and multiplies by a small integer in a chain.
    #[inline]
    pub(super) fn scale(&mut self, index: Index, factor: i64) -> State {
        let slot = self.chain_of(index);
        self.extend_by_words(slot, WordMap::step(Step::Mul, (factor, 1), 2))
    }

    #[inline]
    fn extend_by_words(&mut self, slot: u32, map: WordMap) -> State {
        self.make_room(slot, map.bits);
        self.chains[slot].0.push_words(map);
        State::Chain(slot)
    }

    /// Follows an edge to `index`, and returns its chain, which may be new.
    #[inline]
    fn chain_of(&mut self, index: Index) -> u32 {
        if let State::Chain(slot) = self.state(index) { slot } else { self.new_chain(index) }
    }

    fn new_chain(&mut self, index: Index) -> u32 {
        let size = self.size(index);
        // A fraction that is too long already gains nothing by staying exact.
        if let Some(size) = size.filter(|&size| size <= self.limit) {
            let (Fraction { top, bottom }, slot) = (self.take(index), self.chains.vacant());
            self.chains[slot].0.push(Map::constant(top, bottom), size);
            self.chains[slot].1 = NOWHERE;
            return slot;
        }
        self.limited += usize::from(size.is_some());
        let (base, slot) = (self.follow(index), self.chains.vacant());
        self.chains[slot].1 = base;
        slot
    }

    /// Writes a chain out, if a step of this size would make it too long.
    #[inline]
    fn make_room(&mut self, slot: u32, size: u64) {
        if self.chains[slot].0.size() + size > self.limit {
            self.shorten(slot, size);
        }
    }

    #[cold]
    fn shorten(&mut self, slot: u32, size: u64) {
        self.chains[slot].0.measure();
        if self.chains[slot].0.size() + size > self.limit / 2 {
            self.limited += 1;
            self.chains[slot].1 = self.write_chain(slot);
        }
    }

    /// Empties a chain onto the new tape.
    pub(super) fn write_chain(&mut self, slot: u32) -> Index {
        match &mut self.chains[slot] {
            (chain, NOWHERE) => self.out.push_fraction(chain.take_fraction()),
            (chain, base) => self.out.push_map(*base, chain.take()),
        }
    }
}
