//! One pass of the algebra over a tape. It pauses when its budget is spent, and goes on at the next attempt.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::form::Form;
use super::monomial::Generator;
use super::operation::apply;
use super::pile::Pile;
use super::quotient::Quotient;
use super::{Algebra, Tables};
use crate::guess::needs::{Interest, needs};
use crate::guess::order::thrifty_order;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, MAX_WORDS, Meter, Metered, Number, Rational};
use crate::trusted::prove::facts::Facts;
use crate::trusted::prove::proof::Proof;
use crate::trusted::prove::prover::{Prover, Standing};
use crate::trusted::tape::{Index, Leaf, Op, both};

/// What an entry costs beside its arithmetic.
const ENTRY_COST: u64 = 100;
/// What an entry may cost however many have failed before it.
const LEAST_ALLOWANCE: u64 = 5_000;
/// An inner entry is reported if it comes to a number of at most this many words.
const SMALL_NUMBER: u64 = 8;
/// What a held value takes beside its terms.
const VALUE_WORDS: u64 = 32;

/// The value of an entry that is still to be used.
#[derive(Clone)]
struct Pending {
    pile: Pile,
    enclosure: Enclosure,
    /// The strongest method that went into it.
    proof: Proof,
    /// Whether replacing it by a number would remove a root from the tape.
    hides_roots: bool,
}

pub(crate) struct Sweep {
    tables: Tables,
    /// The entries that are still to come.
    order: vec::IntoIter<Index>,
    is_needed: Vec<bool>,
    uses_left: Vec<u32>,
    values: Vec<Option<Box<Pending>>>,
    words_held: u64,
    ran_short: bool,
    lacked_signs: bool,
}

impl Prover for Sweep {
    fn new(facts: &Facts) -> Self {
        let (ops, (is_needed, uses_left)) = (facts.ops(), needs(facts, Interest::ZerosAndSigns));
        Self {
            tables: Tables::default(),
            order: thrifty_order(ops).into_iter(),
            is_needed,
            uses_left,
            values: vec![None; ops.len()],
            words_held: 0,
            ran_short: false,
            lacked_signs: facts.enclosure(facts.tape.root()).is_unknown(),
        }
    }

    fn run(&mut self, facts: &mut Facts, budget: u64, keep_going: &dyn Fn() -> bool) -> Standing {
        self.advance(facts, budget, keep_going).0
    }
}

impl Sweep {
    fn is_finished(&self) -> bool {
        self.order.len() == 0
    }

    /// Also returns what it has spent.
    pub(in crate::trusted::prove) fn advance(
        &mut self,
        facts: &mut Facts,
        budget: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> (Standing, u64) {
        for (index, value) in (0..).zip(&self.values) {
            if let Some(value) = value.as_ref().filter(|_| !facts.enclosure(index).excludes_zero()) {
                facts.narrow(index, value.enclosure);
            }
        }
        let mut tables = core::mem::take(&mut self.tables);
        let mut algebra = Algebra { tables: &mut tables, meter: Meter::new(keep_going) };
        let mut allowance = budget;
        while !algebra.meter.has_spent(budget)
            && let Some(index) = self.order.next().map(|index| index as usize)
        {
            let op = facts.op(index as Index);
            let mut value = None;
            // A double is made when it is used, so that a tape that begins with all its leaves holds none.
            if let Op::Double(x) = op {
                facts.found_sign(index as Index, Enclosure::point(x));
            } else if self.is_needed[index] {
                algebra.meter.allow(allowance.max(LEAST_ALLOWANCE));
                let failure;
                (value, failure) = self.step(&mut algebra, facts, index as Index);
                match failure {
                    // Those above a failed entry tend to fail too, and must not use up the budget.
                    Some(Failure::TooCostly) => (self.ran_short, allowance) = (true, allowance / 4),
                    Some(Failure::Undecided) => self.lacked_signs = true,
                    None => {}
                }
            }
            let value = value.filter(|_| self.uses_left[index] > 0);
            self.words_held += value.as_ref().map_or(0, |value| VALUE_WORDS + value.pile.size());
            self.values[index] = value.map(Box::new);
        }
        let spent = algebra.meter.spent();
        if !self.is_finished() {
            self.tables = tables;
        }
        (
            Standing {
                is_midway: !self.is_finished(),
                ran_short: self.ran_short,
                lacked_signs: self.lacked_signs,
            },
            spent,
        )
    }

    fn step(
        &mut self,
        algebra: &mut Algebra,
        facts: &mut Facts,
        index: Index,
    ) -> (Option<Pending>, Option<Failure>) {
        let op = facts.op(index);
        let enclosure = facts.update(index, op);
        let [a, b] = both(op.operands(), |child| self.take(child?, facts.ops()));
        if enclosure.is_unknown() {
            return (None, Some(Failure::Undecided));
        }
        let operands = || a.iter().chain(&b);
        let is_irrational = match op {
            Op::Leaf(leaf) => !matches!(facts.tape.leaves[leaf as usize], Leaf::Exact(_)),
            _ => matches!(op, Op::Root(..)),
        };
        let hides_roots = is_irrational || operands().any(|value| value.hides_roots);
        let mut proof = operands().map(|value| value.proof).fold(Proof::Rational, Proof::stronger);
        let pile = if enclosure.is_zero() {
            Ok(Quotient::default().into())
        } else {
            let [a, b] = both([a, b], |value| value.map(|value| (value.pile, value.enclosure)));
            algebra.meter.charge(ENTRY_COST).and_then(|()| apply(algebra, facts.tape, op, a, b))
        };
        let mut failure = None;
        let pile = pile.and_then(|mut pile| {
            if self.uses_left[index as usize] != 1 || enclosure.contains_zero() {
                algebra.settle(&mut pile)?;
            }
            algebra.meter.hold(self.words_held / 2 + pile.size())?;
            Ok(pile)
        });
        let pile = match pile {
            Ok(pile) => pile,
            Err(cause) if self.words_held > 4 * MAX_WORDS => return (None, Some(cause)),
            Err(cause) => {
                algebra.meter.allow(LEAST_ALLOWANCE);
                let Ok(form) = algebra.opaque(enclosure) else { return (None, Some(cause)) };
                failure = Some(cause);
                Quotient::from(form).into()
            }
        };
        if is_irrational && let Some((value, _)) = pile.settled() {
            proof = algebra.generators(&value.numerator).map(method_for).fold(proof, Proof::stronger);
            proof = if matches!(op, Op::Root(..)) { proof.stronger(Proof::Radicals) } else { proof };
        }
        let mut value = Pending { pile, enclosure, proof, hides_roots };
        let failure = failure.or_else(|| self.examine(algebra, facts, index, &mut value).err());
        (Some(value), failure)
    }

    fn take(&mut self, index: Index, ops: &[Op]) -> Option<Pending> {
        if let Op::Double(x) = ops[index as usize] {
            let pile = Quotient::from(Form::number(Dyadic::from_f64(x).into())).into();
            return Some(Pending {
                pile,
                enclosure: Enclosure::point(x),
                proof: Proof::Rational,
                hides_roots: false,
            });
        }
        let (uses, slot) = (&mut self.uses_left[index as usize], &mut self.values[index as usize]);
        *uses = uses.saturating_sub(1);
        if *uses > 0 {
            return slot.as_deref().cloned();
        }
        let value = slot.take()?;
        self.words_held -= VALUE_WORDS + value.pile.size();
        Some(*value)
    }

    /// Records what a value shows about its entry.
    fn examine(
        &mut self,
        algebra: &mut Algebra,
        facts: &mut Facts,
        index: Index,
        value: &mut Pending,
    ) -> Metered<()> {
        let Some((quotient, is_negated)) = value.pile.settled() else { return Ok(()) };
        let (is_root, proof) = (index == facts.tape.root(), value.proof);
        if value.enclosure.contains_zero() {
            let own = algebra.quotient_enclosure(quotient)?;
            value.enclosure = facts.narrow(index, if is_negated { -own } else { own });
            if value.enclosure.contains_zero() && algebra.vanishes(&quotient.numerator)? {
                facts.found_zero(index, proof);
                (value.pile, value.enclosure) = (Quotient::default().into(), Enclosure::ZERO);
                value.hides_roots = false;
                return Ok(());
            }
            // The parts of a nested root may have had no sign yet.
            self.lacked_signs |= value.enclosure.contains_zero() && proof == proof.stronger(Proof::Tower);
        }
        let is_small = |number: &Rational| {
            number.size() + number.top().lowest_exponent().unsigned_abs() / 64 <= SMALL_NUMBER
        };
        let fraction = match quotient.as_number() {
            Some(number) if is_root || (value.hides_roots && is_small(number)) => {
                Some(if is_negated { number.clone().negated() } else { number.clone() })
            }
            None if is_root && facts.wants_root && quotient.as_form().is_some() => algebra
                .over_coprime_basis(quotient.numerator.clone())?
                .negated_if(is_negated)
                .as_number()
                .cloned(),
            _ => None,
        };
        if let Some(fraction) = fraction {
            facts.found_number(index, Number::Rational(fraction), proof);
            value.hides_roots = false;
        }
        Ok(())
    }
}

fn method_for(generator: Generator) -> Proof {
    match generator {
        Generator::Opaque(_) => Proof::Rational,
        Generator::Integer(_) => Proof::Radicals,
        Generator::Nested(_) => Proof::Tower,
        Generator::Algebraic(_) => Proof::Polynomial,
    }
}
