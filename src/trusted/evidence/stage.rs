//! A tape together with the best enclosures known for its entries.

use alloc::vec;
use alloc::vec::Vec;

use crate::error::Error;
use crate::trusted::bigfloat::Bounds;
use crate::trusted::interval::Enclosure;
use crate::trusted::tape::{Index, NOWHERE, Op, Tape};

#[derive(Default)]
pub(crate) struct Stage {
    pub(crate) tape: Tape,
    /// Empty until something is known.
    pub(crate) known: Vec<Enclosure>,
    /// The survey of `known`, unless that has been narrowed since.
    survey: Option<Survey>,
    /// Whether an operation has become the constant zero, so that the root may no longer need its operands.
    pub(super) has_loose_ends: bool,
}

/// What stands between the enclosures and a plan.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Survey {
    /// A divisor or radicand may be zero.
    pub(crate) doubtful_guard: bool,
    /// Two factors may both be zero. Their bounds' product can then be far above the truth, and so can a plan.
    pub(crate) doubtful_product: bool,
    /// An entry has no bounds.
    pub(crate) unbounded: bool,
    /// The first entry with one of these troubles.
    pub(crate) first_trouble: Option<usize>,
}

impl Stage {
    pub(crate) fn new(tape: Tape) -> Self {
        Self { tape, ..Self::default() }
    }

    pub(crate) fn root(&self) -> Enclosure {
        self.known.last().copied().unwrap_or(Enclosure::UNKNOWN)
    }

    pub(super) fn narrow(&mut self, enclosures: impl IntoIterator<Item = (Index, Enclosure)>) {
        if self.known.is_empty() {
            self.known = vec![Enclosure::UNKNOWN; self.tape.len()];
        }
        for (index, enclosure) in enclosures {
            let known = &mut self.known[index as usize];
            *known = known.intersect(enclosure);
        }
        self.survey = None;
    }

    /// A tape that was made from this one, with what is known about the entries that it still has.
    pub(super) fn rewritten(&self, tape: Tape, moved: &[Index]) -> Self {
        let mut new = Self::new(tape);
        if !self.known.is_empty() {
            new.narrow(
                moved.iter().copied().zip(self.known.iter().copied()).filter(|&(new, _)| new != NOWHERE),
            );
        }
        new
    }

    /// Takes over what is known about the entries of a tape that was made from this one.
    pub(super) fn learn_from(&mut self, new: &Self, moved: &[Index]) {
        let places = moved.iter().enumerate().filter(|&(_, &place)| place != NOWHERE);
        self.narrow(
            places.filter_map(|(index, &place)| Some((index as Index, *new.known.get(place as usize)?))),
        );
    }

    /// Carries the enclosures up the tape, and finds what they prove undefined or out of range.
    /// An operation that they show to be zero becomes that constant.
    pub(crate) fn survey(&mut self, bounds: Bounds) -> Result<Survey, Error> {
        if let Some(survey) = self.survey {
            return Ok(survey);
        }
        let (mut survey, fresh) = (Survey::default(), self.known.is_empty());
        let mut out_of_range = false;
        self.known.reserve(self.tape.len() - self.known.len());
        for index in 0..self.tape.len() {
            let op = self.tape.ops[index];
            let mut enclosure = self.tape.enclose(op, &self.known);
            if !fresh {
                enclosure = enclosure.intersect(self.known[index]);
            }
            if !enclosure.is_well_within(bounds.exponent) {
                let exponent = enclosure.exponent().unwrap_or(0);
                out_of_range |= exponent.abs() > bounds.exponent && enclosure.is_tight();
                if exponent > bounds.exponent {
                    enclosure = Enclosure::UNKNOWN;
                }
            }
            if enclosure.is_zero() {
                self.has_loose_ends |= op.children().any(|child| !self.tape.is_constant(child));
                self.tape.ops[index] = Op::Double(0.0);
            } else if self.inspect(op, enclosure, &mut survey)? {
                survey.first_trouble.get_or_insert(index);
            }
            if fresh {
                self.known.push(enclosure);
            } else {
                self.known[index] = enclosure;
            }
        }
        if out_of_range {
            self.known.clear();
            return Err(bounds.exponent_exceeded().into());
        }
        Ok(*self.survey.insert(survey))
    }

    /// Notes an entry's troubles, and says whether it has any.
    #[inline]
    fn inspect(&self, op: Op, enclosure: Enclosure, survey: &mut Survey) -> Result<bool, Error> {
        let of = |index: Index| self.known[index as usize];
        let product = matches!(op, Op::Mul(a, b) if of(a).contains_zero() && of(b).contains_zero());
        let mut doubtful = false;
        if let Some(guard) = op.guarded().map(of) {
            match (op, guard.sign()) {
                (Op::Div(..) | Op::InverseRoot(..), Some(sign)) if sign.is_eq() => {
                    return Err(Error::DivisionByZero);
                }
                (Op::Root(_, degree) | Op::InverseRoot(_, degree), Some(sign))
                    if sign.is_lt() && degree.is_multiple_of(2) =>
                {
                    return Err(Error::NegativeRoot);
                }
                _ => doubtful = guard.contains_zero(),
            }
        }
        survey.doubtful_product |= product;
        survey.doubtful_guard |= doubtful;
        survey.unbounded |= enclosure.is_unknown();
        Ok(product || doubtful || enclosure.is_unknown())
    }
}
