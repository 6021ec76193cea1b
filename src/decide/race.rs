//! Exact arithmetic's side of the race with balls: how much it may spend, and which of its results are kept.
//!
//! It is paid by the operation. Numbers that stay about as long as those that it starts from are then always
//! finished, while numbers that keep doubling use up the credit within a few steps, however large the graph.

use core::cmp::Ordering;

use super::{Evaluator, Progress};
use crate::error::Error;
use crate::trusted::bigfloat::Bounds;
use crate::trusted::dag::{Evaluation, Fate, Halt, Handle, Node, Operand, Outlook, Roots, Terms};
use crate::trusted::number::{Meter, Number, Rational};
use crate::trusted::prove::Proof;

/// The credit of the first turn, in rough nanoseconds: what a few rounds on a small graph cost.
const FIRST_CREDIT: u64 = 30_000;
/// What an operation earns on short numbers.
const LEAST_WAGE: u64 = 600;
/// What it costs to set up a round in balls.
const CREDIT_FOR_DIGITS: u64 = 3_000;
/// The first turn keeps results that are this much longer than its leaves, and an eighth, and a word for each operation.
/// Since its wage goes by the leaves, more would let numbers that double at every question grow for ever.
const GROWTH_BITS: u64 = 4096;
/// Where the filter answers, a number that keeps growing is followed only this far, or the loop would be quadratic.
const BITS_FOR_MEMORY: u64 = 1 << 13;
/// A polynomial in doubles that is no deeper than this is quicker to evaluate again than to keep.
const SHALLOW: u32 = 8;

/// Exact arithmetic on numbers of this length takes no time worth limiting.
const ALWAYS_ALLOWED_BITS: u64 = 8192 + 128;

const SMALL_DEPTH: u32 = 24;

fn is_small(x: &Operand) -> bool {
    !matches!(x, Operand::Node(node) if node.depth() > SMALL_DEPTH || node.has_outlook(Outlook::Open))
}

impl Evaluator {
    /// The limits on the exact numbers of a small expression in fractions.
    #[inline]
    pub(super) fn small_bounds(&self) -> Bounds {
        let Bounds { precision, exponent } = self.bounds;
        Bounds {
            precision: precision.max(ALWAYS_ALLOWED_BITS),
            exponent: exponent.max(ALWAYS_ALLOWED_BITS as i64),
        }
    }
}

/// When exact arithmetic gets a turn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turn {
    /// Before any ball, where a tie is likely.
    First,
    /// The same, where roots would be a waste.
    FirstWithoutRoots,
    /// After the filter has answered, so that a long history can be freed.
    ForMemory,
    /// Before any ball, where only digits are wanted. Those of roots are cheaper from balls.
    ForDigits,
    /// Before a history is evaluated again in balls of this many bits.
    BeforeRestart(u64),
    /// Between rounds that leave a zero possible, with this credit.
    BetweenRounds(u64),
}

impl Turn {
    /// A deeper graph is left to balls at first, since merely finding its bottom would cost more than the credit.
    fn deepest(self) -> usize {
        match self {
            Self::ForDigits => 1 << 8,
            Self::First | Self::FirstWithoutRoots => 1 << 12,
            Self::ForMemory | Self::BeforeRestart(_) | Self::BetweenRounds(_) => usize::MAX,
        }
    }

    /// Whether its credit was measured against what balls would spend.
    fn is_contested(self) -> bool {
        matches!(self, Self::BeforeRestart(_) | Self::BetweenRounds(_))
    }
}

pub(super) struct Race<'a, 'e> {
    evaluator: &'a Evaluator,
    /// Borrowed, since it is too large to move.
    evaluation: &'e mut Evaluation<'a>,
    asked: [Operand<'a>; 2],
    is_given_up: bool,
    is_stopped_by_roots: bool,
    last_turn: Option<Turn>,
    order: Option<Ordering>,
}

impl<'a> Race<'a, '_> {
    /// Lets `question` give exact arithmetic its turns at comparing two values, and keeps what they paid for.
    #[inline(always)]
    pub(super) fn run<T>(
        evaluator: &'a Evaluator,
        asked: [&'a Handle; 2],
        question: impl FnOnce(&mut Race<'a, '_>) -> T,
    ) -> T {
        let asked = [asked[0].operand(), asked[1].operand()];
        let evaluation = &mut Evaluation::new(asked);
        if !evaluator.caching {
            evaluation.ignore_known_values();
        }
        let mut race = Race {
            evaluator,
            evaluation,
            asked,
            is_given_up: false,
            is_stopped_by_roots: false,
            last_turn: None,
            order: None,
        };
        let answer = question(&mut race);
        if evaluator.caching {
            race.finish();
        }
        answer
    }

    /// Exact arithmetic takes no more turns.
    pub(super) fn forfeit(&mut self) -> &mut Self {
        self.is_given_up = true;
        self
    }

    /// The first value, if exact arithmetic has won.
    pub(super) fn value(&self) -> Option<Number> {
        self.order.and_then(|_| self.evaluation.first_value())
    }

    /// The order of the two values, if exact arithmetic has won.
    pub(super) fn take_turn(&mut self, turn: Turn, progress: &Progress) -> Result<Option<Ordering>, Error> {
        let evaluator = self.evaluator;
        if self.is_given_up {
            return Ok(None);
        }
        self.last_turn = Some(turn);
        let (credit, least_wage) = match turn {
            Turn::First | Turn::FirstWithoutRoots | Turn::ForMemory => (FIRST_CREDIT, LEAST_WAGE),
            Turn::ForDigits => (CREDIT_FOR_DIGITS, 0),
            Turn::BeforeRestart(bits) => (FIRST_CREDIT, LEAST_WAGE / 2 + cost_of_a_ball_operation(bits)),
            Turn::BetweenRounds(credit) => (credit, LEAST_WAGE),
        };
        // Balls cut a long leaf short at once, so its length earns nothing where only digits are wanted.
        let longest = if turn == Turn::ForDigits { 48 } else { u64::MAX };
        let terms = Terms {
            credit,
            deepest: turn.deepest(),
            // About two gcds.
            wage: &|words| least_wage + 2 * words.min(longest) * words.min(longest).min(1000),
            takes_roots: !matches!(turn, Turn::FirstWithoutRoots | Turn::ForDigits),
            heeds_hints: !turn.is_contested(),
            bounds: if self.asked.iter().all(is_small) { evaluator.small_bounds() } else { evaluator.bounds },
            max_root_degree: evaluator.max_root_degree,
        };
        let evaluation = &mut self.evaluation;
        let run = |keep_going: &dyn Fn() -> bool| evaluation.run(&terms, &mut Meter::new(keep_going));
        match evaluator.timed(|s| &mut s.prove_seconds, || evaluator.cancellable(progress, run))? {
            Ok(order) => self.order = Some(order),
            // Of several faults, rounds name the one that is plain to see. They have had their chance at that.
            Err(Halt::Undefined(cause)) if matches!(turn, Turn::BetweenRounds(_)) => return Err(cause),
            Err(halt) => {
                (self.is_given_up, self.is_stopped_by_roots) = (halt == Halt::Refused, halt == Halt::AtRoot)
            }
        }
        if self.order.is_some()
            && evaluator.is_measuring()
            && !self.asked.iter().all(|x| x.resolved().is_leaf())
        {
            let proof = match self.evaluation.roots() {
                Roots::None => Proof::Rational,
                Roots::Radicals => Proof::Radicals,
                Roots::OfPolynomials => Proof::Polynomial,
            };
            evaluator.note(|statistics| statistics.proof = Some(proof));
        }
        Ok(self.order)
    }

    /// Leaves what was paid for in the graph.
    fn finish(&mut self) {
        let Some(last_turn) = self.last_turn else { return };
        if last_turn != Turn::ForDigits && !self.is_stopped_by_roots {
            self.evaluation.mark_the_rest_as_dear();
        }
        // Of two equal values, one is given the other's leaf.
        let [a, b] = self.asked;
        let compares_nodes = self.asked.iter().all(|operand| matches!(operand, Operand::Node(_)));
        let twin = (self.order == Some(Ordering::Equal) && compares_nodes && !a.is_same_node(b))
            .then(|| if b.resolved().is_leaf() { a } else { b });
        let (leaf_bits, has_won) = (self.evaluation.leaf_bits(), self.order.is_some());
        let longest = if has_won && last_turn.is_contested() {
            u64::MAX
        } else if last_turn == Turn::ForMemory {
            BITS_FOR_MEMORY.max(leaf_bits + 256)
        } else {
            leaf_bits + leaf_bits / 8 + GROWTH_BITS + 64 * self.evaluation.operations()
        };
        let precision = self.evaluator.small_bounds().precision;
        let verdict = |node: &Node, value: &Number| {
            let is = |x: &Operand| x.is_same_node(Operand::Node(node));
            let is_plain = |x: &Rational| leaf_bits == 0 && node.depth() <= SHALLOW && x.bottom().is_one();
            match value.as_rational() {
                _ if twin.as_ref().is_some_and(is) => Fate::Drop,
                Some(x) if is_plain(x) && !(compares_nodes && self.asked.iter().any(is)) => Fate::Drop,
                // No sum with it could be written out, and as a leaf it would no longer cancel against its like.
                Some(x) if x.top().lowest_exponent().unsigned_abs() > precision => Fate::TooLong,
                // Written out in its field, a value hides the shape by which other proofs might cancel it.
                None if !has_won => Fate::Drop,
                _ if value.bits() > longest => Fate::TooLong,
                _ => Fate::Keep,
            }
        };
        let mut meter = Meter::new(&|| true);
        meter.allow(FIRST_CREDIT);
        self.evaluation.finish(&mut meter, verdict);
    }
}

/// In rough nanoseconds, with the work on the tape.
fn cost_of_a_ball_operation(bits: u64) -> u64 {
    let words = bits / 64;
    100 + words * words.min(400) / 8
}
