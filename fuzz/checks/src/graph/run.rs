//! Runs a graph on `truereal`, and judges the answers.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use truereal::{Dashu, Error, Evaluator, Real, Strategy};

use super::{Answer, Graph, Model, Question, Step};

/// Ends the search for a zero that no proof sees, which could take hours.
const MAX_PRECISION: u64 = 1 << 14;
/// Refusing a fraction takes seconds under a sanitizer, and a loop may ask for hundreds.
const MAX_REFUSED_FRACTIONS: usize = 2;

/// What came of a question.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Answered(Answer),
    Undefined,
    /// A limit or a cancellation.
    GaveUp,
}

impl Outcome {
    pub(crate) fn of(answer: Result<Answer, Error>) -> Self {
        match answer {
            Ok(answer) => Self::Answered(answer),
            Err(Error::Limit(_) | Error::Cancelled) => Self::GaveUp,
            Err(_) => Self::Undefined,
        }
    }

    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        use Answer::{Between, Silent};
        match (self, other) {
            (Self::GaveUp, _) | (_, Self::GaveUp) => true,
            (Self::Answered(Between(a, b)), Self::Answered(Between(c, d))) => a <= d && c <= b,
            (Self::Answered(a), Self::Answered(b)) => a == b || *a == Silent || *b == Silent,
            _ => self == other,
        }
    }

    fn fits(&self, question: Question, model: &Model) -> bool {
        match (self, model) {
            (Self::GaveUp, _) | (_, Model::Unknown) | (Self::Undefined, Model::Undefined) => true,
            (Self::Answered(answer), Model::Within(lo, hi)) => match answer {
                Answer::Rounded(x) => question.expected(lo) <= *x && *x <= question.expected(hi),
                Answer::Between(a, b) => a <= hi && lo <= b,
                Answer::Text(_) => lo.sign() != hi.sign() || lo.is_zero() != hi.is_zero(),
                Answer::Irrational => lo != hi,
                Answer::Silent => true,
            },
            _ => false,
        }
    }
}

impl Graph {
    /// For each step that a question depends on, the last step that uses it.
    pub(super) fn last_uses(&self) -> Vec<Option<usize>> {
        let mut last_uses = vec![None; self.steps.len()];
        for (index, (step, _)) in self.steps.iter().enumerate().rev() {
            if matches!(step, Step::Ask { .. }) {
                last_uses[index] = Some(index);
            }
            for operand in step.operands() {
                last_uses[operand] = last_uses[operand].or(last_uses[index].and(Some(index)));
            }
        }
        last_uses
    }

    /// Builds the values, dropping each after its last use, and shows `visit` each question's place and
    /// operands.
    pub(crate) fn build(&self, mut visit: impl FnMut(usize, [&Real; 2])) {
        let (mut values, last_uses) = (vec![Real::default(); self.steps.len()], self.last_uses());
        for (index, (step, _)) in self.steps.iter().enumerate().filter(|&(i, _)| last_uses[i].is_some()) {
            values[index] = match *step {
                Step::Double(x) => x.try_into().expect("it is finite"),
                Step::Fraction(ref x) => x.clone().into(),
                Step::LargestRoot(ref coefficients) => {
                    let coefficients: Vec<Real> = coefficients.iter().cloned().map(Real::from).collect();
                    Real::polynomial_roots(&coefficients)
                        .expect("it is small")
                        .pop()
                        .expect("it has a root")
                        .0
                }
                Step::Add(a, b) => &values[a] + &values[b],
                Step::Sub(a, b) => &values[a] - &values[b],
                Step::Mul(a, b) => &values[a] * &values[b],
                Step::Div(a, b) => &values[a] / &values[b],
                Step::Neg(a) => -&values[a],
                Step::Abs(a) => values[a].abs(),
                Step::Root(a, degree) => values[a].root(degree),
                Step::Power(a, exponent) => values[a].powi(exponent),
                Step::Ask { about, .. } => {
                    visit(index, about.map(|operand| &values[operand]));
                    Real::default()
                }
            };
            for operand in step.operands().into_iter().filter(|&operand| last_uses[operand] == Some(index)) {
                values[operand] = Real::default();
            }
        }
    }

    /// Asks the question at `index` about these operands, and checks the outcome against the model.
    pub(crate) fn ask(&self, evaluator: &Evaluator, index: usize, [a, b]: [&Real; 2]) -> Outcome {
        let (Step::Ask { question, interrupt, .. }, model) = &self.steps[index] else { unreachable!() };
        let evaluator = evaluator.clone().max_precision(MAX_PRECISION);
        let checked = |evaluator: &Evaluator| {
            let (outcome, statistics) = evaluator.measure(|e| Outcome::of(question.ask(e, a, b)));
            let context = || format!("step {index} of\n{self}with {evaluator:?}");
            assert!(outcome.fits(*question, model), "{outcome:?} for {model:?} in {}", context());
            assert!(statistics.retries == 0, "a plan missed its accuracy in {}", context());
            outcome
        };
        if let Some(allowed) = *interrupt {
            let calls = AtomicU32::new(0);
            checked(&evaluator.clone().on_progress(move |_| match calls.fetch_add(1, Relaxed) < allowed {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            }));
        }
        checked(&evaluator)
    }

    /// The outcomes of all questions, on values built afresh.
    ///
    /// # Panics
    /// If one contradicts the model.
    pub fn run(&self, evaluator: &Evaluator) -> Vec<Outcome> {
        let (mut outcomes, mut refused) = (Vec::new(), 0);
        self.build(|index, operands| {
            outcomes.push(self.ask_sparingly(evaluator, index, operands, &mut refused))
        });
        outcomes
    }

    /// [`ask`](Self::ask), but gives up on fractions once too many have been `refused`.
    fn ask_sparingly(
        &self,
        evaluator: &Evaluator,
        index: usize,
        operands: [&Real; 2],
        refused: &mut usize,
    ) -> Outcome {
        let is_for_fraction = matches!(self.steps[index].0, Step::Ask { question: Question::Rational, .. });
        if is_for_fraction && *refused >= MAX_REFUSED_FRACTIONS {
            return Outcome::GaveUp;
        }
        let outcome = self.ask(evaluator, index, operands);
        *refused += usize::from(is_for_fraction && matches!(outcome, Outcome::GaveUp));
        outcome
    }

    /// Asks each question of balls on dashu, which ignore all that is known, and again of exact numbers.
    ///
    /// # Panics
    /// If the answers differ.
    pub fn compare_exact_arithmetic_with_balls(&self) {
        let exact = Evaluator::new().threads(1).max_precision(MAX_PRECISION);
        let balls = self.run(&exact.clone().backend(Dashu).strategy(Strategy::DEF).caching(false));
        let (mut balls, mut refused) = (balls.iter(), 0);
        self.build(|index, operands| {
            // Exact arithmetic goes first in this question, and its numbers then stand in for the operands.
            if refused < MAX_REFUSED_FRACTIONS {
                refused += usize::from(
                    operands.map(|x| matches!(exact.to_rational(x), Err(Error::Limit(_)))).contains(&true),
                );
            }
            let (a, b) = (
                self.ask_sparingly(&exact, index, operands, &mut refused),
                balls.next().expect("it was asked"),
            );
            assert!(a.agrees_with(b), "{a:?} exactly, but {b:?} from balls, in step {index} of\n{self}");
        });
    }

    /// [`run`](Self::run) with each evaluator.
    ///
    /// # Panics
    /// Also if any two disagree.
    pub fn compare(&self, evaluators: &[Evaluator]) -> Vec<Vec<Outcome>> {
        let runs: Vec<_> = evaluators.iter().map(|evaluator| self.run(evaluator)).collect();
        for (first, second) in
            (0..runs.len()).flat_map(|second| (0..second).map(move |first| (first, second)))
        {
            for (number, (a, b)) in runs[first].iter().zip(&runs[second]).enumerate() {
                let pair = [first, second].map(|position| (position, &evaluators[position]));
                assert!(a.agrees_with(b), "{a:?} and {b:?} for question {number} of\n{self}with {pair:?}");
            }
        }
        runs
    }
}
