//! Evaluates two values in exact arithmetic, straight from the graph and down to what is known.
//!
//! It works in turns, each for as long as its credit lasts. A result is held until as many operations have used it
//! as its node has references, so those that are left at the end are the ones that the program can still reach.
//! Every operand is evaluated, even a factor of zero, so a value that comes out is defined.

use core::cmp::Ordering;

use smallvec::SmallVec;

use super::node::{Kind, Node, Operand, Outlook};
use super::numbering::Numbering;
use super::operation::{Halt, Terms, apply, is_within};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::odd_parts;
use crate::trusted::number::{MAX_WORDS, Meter, Number, ShortFraction};

/// A result that is used only once is tidied after this many operations.
const MAX_AGE: u8 = 6;

/// What becomes of a result at the end.
pub(crate) enum Fate {
    Keep,
    Drop,
    /// It is dropped, and not to be computed so readily again.
    TooLong,
}

/// The most general roots that it has met, for statistics.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Roots {
    None,
    Radicals,
    OfPolynomials,
}

/// Where an operand's value is.
#[derive(Clone, Copy)]
enum Location<'a> {
    Double(f64),
    Short(ShortFraction),
    Leaf(&'a Number),
    Register(u32),
}

impl<'a> Location<'a> {
    /// That of a word is made in `room`.
    #[inline(always)]
    fn value<'v>(self, register: impl FnOnce(usize) -> &'v Number, room: &'v mut Option<Number>) -> &'v Number
    where
        'a: 'v,
    {
        match self {
            Self::Leaf(value) => value,
            Self::Register(place) => register(place as usize),
            Self::Double(x) => room.insert(Number::Rational(Dyadic::from_f64(x).into())),
            Self::Short(x) => room.insert(Number::Rational(x.into())),
        }
    }
}

/// A node whose operands are being evaluated, and for each of them its register, [`NOT_YET`] or [`UNDER_WAY`].
type Waiting<'a> = (&'a Node, u32, u32);

const NOT_YET: u32 = u32::MAX;
const UNDER_WAY: u32 = u32::MAX - 1;

struct Register<'a> {
    node: &'a Node,
    value: Number,
    words: u32,
    /// Zero if the register is vacant.
    uses_left: u32,
    age: u8,
}

pub(crate) struct Evaluation<'a> {
    asked: [Operand<'a>; 2],
    answers: [Option<Location<'a>>; 2],
    uses_known: bool,
    roots: Roots,
    path: SmallVec<[Waiting<'a>; 32]>,
    registers: SmallVec<[Register<'a>; 12]>,
    vacant: SmallVec<[u32; 12]>,
    shared: Numbering<'a, u32>,
    operations: u64,
    words_held: u64,
    /// Of the longest leaf so far.
    leaf_words: u64,
    leaf_bits: u64,
    wage: u64,
}

impl<'a> Evaluation<'a> {
    /// One that starts from the values that earlier questions found.
    #[inline]
    pub(crate) fn new(asked: [Operand<'a>; 2]) -> Self {
        Self {
            asked,
            answers: [None; 2],
            uses_known: true,
            roots: Roots::None,
            path: SmallVec::new(),
            registers: SmallVec::new(),
            vacant: SmallVec::new(),
            shared: Numbering::new(),
            operations: 0,
            words_held: 0,
            leaf_words: 0,
            leaf_bits: 0,
            wage: 0,
        }
    }

    pub(crate) fn ignore_known_values(&mut self) {
        self.uses_known = false;
    }

    /// The length of the longest number that it started from, or zero if all were doubles or short.
    pub(crate) fn leaf_bits(&self) -> u64 {
        self.leaf_bits
    }

    /// Goes on until it has both values, and returns their order.
    pub(crate) fn run(&mut self, terms: &Terms<'_>, meter: &mut Meter) -> Result<Ordering, Halt> {
        meter.allow(terms.credit);
        self.wage = (terms.wage)(self.leaf_words);
        let order = self.both(terms, meter);
        if order.is_err() {
            self.shared.release_marks();
        }
        order
    }

    fn both(&mut self, terms: &Terms<'_>, meter: &mut Meter) -> Result<Ordering, Halt> {
        // One handle may be asked about twice. No count of references allows for evaluating it again.
        let second = usize::from(!self.asked[0].is_same_node(self.asked[1]));
        let sources = [self.answer(0, terms, meter)?, self.answer(second, terms, meter)?];
        meter.extend(self.wage);
        if let [Location::Register(place), Location::Double(0.0)] = sources {
            return Ok(self.registers[place as usize].value.sign(meter)?);
        }
        let (mut left, mut right) = (None, None);
        Ok(self.value(sources[0], &mut left).compare(self.value(sources[1], &mut right), meter)?)
    }

    fn answer(&mut self, which: usize, terms: &Terms<'_>, meter: &mut Meter) -> Result<Location<'a>, Halt> {
        if let Some(source) = self.answers[which] {
            return Ok(source);
        }
        let (mut node, mut left, mut right) = match self.path.pop() {
            Some(frame) => frame,
            None => match self.find(self.asked[which], terms, meter) {
                Ok(source) => return Ok(*self.answers[which].insert(source)),
                Err(node) => (node, NOT_YET, NOT_YET),
            },
        };
        let halt = loop {
            if (terms.heeds_hints && node.has_outlook(Outlook::Dear)) || self.path.len() > terms.deepest {
                break Halt::Paused;
            } else if matches!(node.kind(), Kind::Root | Kind::Constant) && !terms.takes_roots {
                break Halt::AtRoot;
            }
            let x = if left == NOT_YET {
                self.find(node.operand(0), terms, meter)
            } else {
                Ok(Location::Register(left))
            };
            let y = if right == NOT_YET {
                self.find(node.operand(1), terms, meter)
            } else {
                Ok(Location::Register(right))
            };
            let (waiting, operand) = match (x, y) {
                (Ok(x), Ok(y)) => {
                    let place = match self.operate(node, [x, y], terms, meter) {
                        Ok(place) => place,
                        Err(halt) => break halt,
                    };
                    let Some(parent) = self.path.pop() else {
                        return Ok(*self.answers[which].insert(Location::Register(place)));
                    };
                    let or_done = |register| if register == UNDER_WAY { place } else { register };
                    (node, left, right) = (parent.0, or_done(parent.1), or_done(parent.2));
                    continue;
                }
                // Deeper operands go first, so that few results wait for their use.
                (Err(x), Err(y)) if y.depth() > x.depth() => {
                    x.prefetch_operands();
                    ((node, left, UNDER_WAY), y)
                }
                (Err(x), Err(y)) => {
                    y.prefetch_operands();
                    ((node, UNDER_WAY, right), x)
                }
                (Err(x), Ok(_)) => ((node, UNDER_WAY, right), x),
                (Ok(_), Err(y)) => ((node, left, UNDER_WAY), y),
            };
            operand.prefetch_operands();
            self.path.push(waiting);
            (node, left, right) = (operand, NOT_YET, NOT_YET);
        };
        self.path.push((node, left, right));
        Err(halt)
    }

    /// Where an operand's value is, or else its node.
    #[inline(always)]
    fn find(
        &mut self,
        operand: Operand<'a>,
        terms: &Terms<'_>,
        meter: &mut Meter,
    ) -> Result<Location<'a>, &'a Node> {
        let node = match if self.uses_known { operand.resolved() } else { operand } {
            Operand::Node(node) => node,
            Operand::Double(x) => return Ok(Location::Double(x)),
            Operand::Short(x) => return Ok(Location::Short(x)),
        };
        if let Some(value) = node.number() {
            self.note_leaf(value, terms, meter);
            return Ok(Location::Leaf(value));
        }
        if (node.references() > 1 || node.kind() == Kind::Constant)
            && let Some(number) = self.shared.find(node)
        {
            let place = self.shared.entries[number as usize].1;
            let register = &self.registers[place as usize];
            if register.uses_left > 0 && core::ptr::eq(register.node, node) {
                return Ok(Location::Register(place));
            }
        }
        Err(node)
    }

    #[inline(always)]
    fn note_leaf(&mut self, value: &Number, terms: &Terms<'_>, meter: &mut Meter) {
        let words = value.words();
        if value.as_rational().is_none() {
            self.roots = self.roots.max(Roots::Radicals);
        }
        if words > self.leaf_words {
            (self.leaf_words, self.leaf_bits) = (words, self.leaf_bits.max(value.bits()));
            let old = core::mem::replace(&mut self.wage, (terms.wage)(words));
            meter.extend(4 * self.wage.saturating_sub(old));
        }
    }

    fn value<'v>(&'v self, source: Location<'a>, room: &'v mut Option<Number>) -> &'v Number {
        source.value(|place| &self.registers[place].value, room)
    }

    /// Nothing changes if it fails, so it can be tried again.
    #[inline(always)]
    fn operate(
        &mut self,
        node: &'a Node,
        sources: [Location<'a>; 2],
        terms: &Terms<'_>,
        meter: &mut Meter,
    ) -> Result<u32, Halt> {
        let place = match self.vacant.last() {
            Some(&place) => place,
            None => self.add_register(node),
        };
        let (below, rest) = self.registers.split_at_mut(place as usize);
        let (out, above) = rest.split_first_mut().expect("the register exists");
        let register = |place: usize| below.get(place).unwrap_or_else(|| &above[place - below.len() - 1]);
        if let (Kind::Mul, [Location::Double(x), Location::Double(y)]) = (node.kind(), sources) {
            // Half of a predicate's operations are these.
            let ((x, up), (y, more)) = (odd_parts(x), odd_parts(y));
            let product = Dyadic::from_double_word(i128::from(x) * i128::from(y), (up + more).into());
            out.value = Number::Rational(product.into());
        } else {
            let (mut left, mut right) = (None, None);
            let x = sources[0].value(|place| &register(place).value, &mut left);
            let y = sources[1].value(|place| &register(place).value, &mut right);
            apply(&mut out.value, node, [x, y], terms, meter)?;
        }

        let age_of =
            |source| if let Location::Register(place) = source { register(place as usize).age } else { 0 };
        out.age = age_of(sources[0]).max(age_of(sources[1])) + 1;
        // Many nodes may stand for one constant, which its count of references does not show.
        let uses_left = if node.kind() == Kind::Constant { u32::MAX } else { node.references() };
        if uses_left > 1 || out.age >= MAX_AGE {
            out.value.tidy(meter)?;
            out.age = 0;
        }
        match node.kind() {
            Kind::Root => self.roots = self.roots.max(Roots::Radicals),
            Kind::Constant => self.roots = Roots::OfPolynomials,
            _ => {}
        }
        let words = out.value.words();
        if !is_within(&out.value, words, terms.bounds) || self.words_held + words > 2 * MAX_WORDS {
            return Err(Halt::Refused);
        }
        (out.node, out.words, out.uses_left) = (node, words as u32, uses_left);
        meter.extend(self.wage);
        self.words_held += words;
        self.vacant.pop();
        self.release(sources[0]);
        self.release(sources[1]);
        if uses_left > 1 {
            self.shared.add(node, place);
        }
        self.operations += 1;
        Ok(place)
    }

    #[inline(never)]
    fn add_register(&mut self, node: &'a Node) -> u32 {
        let (place, value) = (self.registers.len() as u32, Number::Rational(Dyadic::zero().into()));
        self.registers.push(Register { node, value, words: 0, uses_left: 0, age: 0 });
        self.vacant.push(place);
        place
    }

    #[inline(always)]
    fn release(&mut self, source: Location<'a>) {
        if let Location::Register(place) = source {
            let register = &mut self.registers[place as usize];
            register.uses_left = register.uses_left.checked_sub(1).expect("each use is a reference");
            if register.uses_left == 0 {
                self.words_held -= u64::from(register.words);
                self.vacant.push(place);
            }
        }
    }

    /// The first of the two values, once a turn has found their order.
    pub(crate) fn first_value(&self) -> Option<Number> {
        Some(self.value(self.answers[0]?, &mut None).clone())
    }

    pub(crate) fn operations(&self) -> u64 {
        self.operations
    }

    pub(crate) fn roots(&self) -> Roots {
        self.roots
    }

    /// Leaves a hint on the nodes that it has begun but not finished.
    #[inline]
    pub(crate) fn mark_the_rest_as_dear(&self) {
        self.path.iter().for_each(|frame| frame.0.set_outlook(Outlook::Dear));
    }

    /// Leaves on their nodes those results that the program can still reach, as `verdict` says.
    /// No turn may follow.
    pub(crate) fn finish(&mut self, meter: &mut Meter, verdict: impl Fn(&Node, &Number) -> Fate) {
        for Register { node, value, uses_left, age, .. } in &mut self.registers {
            match if *uses_left > 0 { verdict(node, value) } else { Fate::Drop } {
                Fate::Drop => {}
                Fate::TooLong => node.set_outlook(Outlook::Dear),
                Fate::Keep => {
                    meter.extend(self.wage);
                    if *age > 0 {
                        let _only_longer_if_refused = value.tidy(meter);
                    }
                    node.remember_number(
                        core::mem::replace(value, Number::Rational(Dyadic::zero().into())),
                        meter,
                    );
                }
            }
        }
    }
}
