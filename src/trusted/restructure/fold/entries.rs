//! What is known of each entry of the old tape, and the ways to get at its value.

use alloc::vec;
use alloc::vec::Vec;

use super::Folder;
use super::ratio::Ratio;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::Fraction;
use crate::trusted::tape::{Index, NOWHERE, Op, Tape};

#[derive(Clone, Copy)]
pub(super) enum State {
    /// A double, read from the old tape when needed.
    Double,
    /// A quotient of two doubles, likewise.
    Quotient,
    Fraction(u32),
    Chain(u32),
    /// The square root of a positive fraction, with one user.
    ShortRoot(u32),
    RootRun(u32),
    /// A root that is only ever divided by, and the place of its inverse.
    Divisor(Index),
    /// On the new tape only.
    Long,
}

#[derive(Clone, Copy)]
pub(super) struct Tally {
    pub(super) state: State,
    /// The edges to it that have yet to be followed.
    pub(super) uses: u32,
    /// How many divisions have it as their divisor.
    pub(super) divisions: u32,
}

pub(super) fn count_edges(tape: &Tape) -> Vec<Tally> {
    let mut entries = vec![Tally { state: State::Double, uses: 0, divisions: 0 }; tape.len()];
    for &op in &tape.ops {
        let [left, right] = op.operands();
        let mut count = |child: Index, divides: bool| {
            let entry = &mut entries[child as usize];
            // This leaves room for the uses that keep an entry.
            entry.uses = (entry.uses + 1).min(1 << 31);
            entry.divisions += u32::from(divides);
        };
        if let Some(left) = left {
            count(left, false);
        }
        if let Some(right) = right {
            count(right, matches!(op, Op::Div(..)));
        }
    }
    entries
}

impl Folder<'_> {
    #[inline]
    pub(super) fn state(&self, index: Index) -> State {
        self.entries[index as usize].state
    }

    #[inline]
    pub(super) fn uses(&self, index: Index) -> u32 {
        self.entries[index as usize].uses
    }

    /// Whether an entry is used once, or only to be doubled at once.
    #[inline]
    pub(super) fn has_one_user(&self, index: Index) -> bool {
        match self.uses(index) {
            2 => self.tape.ops.get(index as usize + 1) == Some(&Op::Add(index, index)),
            uses => uses < 2,
        }
    }

    /// The numerator and denominator of a double or a quotient.
    #[inline]
    fn doubles(&self, index: Index) -> [f64; 2] {
        let double = |index: Index| match self.tape.op(index) {
            Op::Double(x) => x,
            _ => unreachable!("the entry is a double or a quotient of two"),
        };
        match self.tape.op(index) {
            Op::Div(a, b) => [double(a), double(b)],
            _ => [double(index), 1.0],
        }
    }

    /// The value of an entry whose numerator and denominator have at most a word each.
    #[inline]
    pub(super) fn ratio(&self, index: Index) -> Option<Ratio> {
        match self.state(index) {
            State::Double | State::Quotient => Some(Ratio::of_doubles(self.doubles(index))),
            State::Fraction(slot) => Ratio::of_fraction(&self.fractions[slot].0),
            _ => None,
        }
    }

    /// The span of an entry that is a plain fraction.
    #[inline]
    pub(super) fn size(&self, index: Index) -> Option<u64> {
        match self.state(index) {
            State::Double | State::Quotient => Some(Ratio::of_doubles(self.doubles(index)).span()),
            State::Fraction(slot) => Some(self.fractions[slot].1),
            _ => None,
        }
    }

    /// How many bits an entry's exact value has, and `u64::MAX` if that is not at hand.
    #[inline]
    pub(super) fn weight(&self, index: Index) -> u64 {
        match self.state(index) {
            State::Chain(slot) if self.chains[slot].1 == NOWHERE => self.chains[slot].0.size(),
            _ => self.size(index).unwrap_or(u64::MAX),
        }
    }

    /// Whether an entry is a plain fraction, and zero.
    #[inline]
    pub(super) fn is_zero(&self, index: Index) -> bool {
        match self.state(index) {
            State::Double | State::Quotient => self.doubles(index)[0] == 0.0,
            State::Fraction(slot) => self.fractions[slot].0.top.is_zero(),
            _ => false,
        }
    }

    pub(super) fn is_positive(&self, index: Index) -> bool {
        match self.state(index) {
            State::Double | State::Quotient => {
                let [top, bottom] = self.doubles(index);
                top != 0.0 && (top < 0.0) == (bottom < 0.0)
            }
            State::Fraction(slot) => self.fractions[slot].0.sign().is_gt(),
            _ => false,
        }
    }

    #[inline]
    pub(super) fn store(&mut self, value: Fraction) -> u32 {
        let (size, slot) = (value.span(), self.fractions.vacant());
        self.fractions[slot] = (value, size);
        slot
    }

    #[inline]
    pub(super) fn unstore(&mut self, slot: u32) -> Fraction {
        self.fractions.vacate(slot);
        core::mem::take(&mut self.fractions[slot].0)
    }

    #[inline]
    pub(super) fn short(&mut self, value: Fraction) -> State {
        State::Fraction(self.store(value))
    }

    /// Ends what an entry has put off, so that it is a plain fraction or has a place.
    #[inline]
    pub(super) fn settle(&mut self, index: Index) {
        if matches!(self.state(index), State::Chain(_) | State::ShortRoot(_) | State::RootRun(_)) {
            self.entries[index as usize].state = self.catch_up(index);
        }
    }

    fn catch_up(&mut self, index: Index) -> State {
        self.moved[index as usize] = match self.state(index) {
            State::Chain(slot) => {
                self.chains.vacate(slot);
                if self.chains[slot].1 == NOWHERE {
                    let value = self.chains[slot].0.take_fraction();
                    return self.short(value);
                }
                self.write_chain(slot)
            }
            State::ShortRoot(slot) => {
                let radicand = self.unstore(slot);
                self.out.push_square_root(radicand)
            }
            State::RootRun(slot) => {
                self.root_runs.vacate(slot);
                self.root_runs[slot].write(&mut self.out)
            }
            state => return state,
        };
        State::Long
    }

    /// The value of a plain fraction. That of a double or a quotient is made in `room`.
    #[inline]
    pub(super) fn fraction<'v>(&'v self, index: Index, room: &'v mut Option<Fraction>) -> &'v Fraction {
        match self.state(index) {
            State::Fraction(slot) => &self.fractions[slot].0,
            State::Double => room.insert(Fraction::whole(Dyadic::from_f64(self.doubles(index)[0]))),
            _ => room.insert(Ratio::of_doubles(self.doubles(index)).to_fraction()),
        }
    }

    /// Follows an edge to a plain fraction, and returns its value.
    #[inline]
    pub(super) fn take(&mut self, index: Index) -> Fraction {
        let value = match self.state(index) {
            State::Fraction(slot) if self.uses(index) <= 1 => core::mem::take(&mut self.fractions[slot].0),
            _ => self.fraction(index, &mut None).clone(),
        };
        self.release(index);
        value
    }

    /// Follows an edge to an entry, and returns its place on the new tape.
    #[inline]
    pub(super) fn follow(&mut self, index: Index) -> Index {
        let place = self.place(index);
        self.release(index);
        place
    }

    #[inline]
    pub(super) fn release(&mut self, index: Index) {
        let entry = &mut self.entries[index as usize];
        entry.uses = entry.uses.saturating_sub(1);
        if let (0, State::Fraction(slot)) = (entry.uses, entry.state) {
            self.fractions.vacate(slot);
        }
    }

    #[inline]
    pub(super) fn place(&mut self, index: Index) -> Index {
        self.settle(index);
        if self.moved[index as usize] == NOWHERE {
            self.moved[index as usize] = self.write(index);
        }
        self.moved[index as usize]
    }

    fn write(&mut self, index: Index) -> Index {
        match self.state(index) {
            State::Fraction(slot) => self.out.push_fraction(self.fractions[slot].0.clone()),
            State::Divisor(inverse) => self.out.push(Op::InverseRoot(inverse, 1)),
            State::Quotient => {
                let [top, bottom] = self.doubles(index).map(|x| self.out.push(Op::Double(x)));
                self.out.push(Op::Div(top, bottom))
            }
            _ => self.out.push(self.tape.op(index)),
        }
    }
}
