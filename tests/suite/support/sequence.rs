//! An everyday program on a few variables, run on `Real` and on `RBig` at once. The fuzzer runs it too.
//!
//! Its constants lie at the edges of the short forms, and many of its questions are ties.

use std::fmt::Debug;
use std::hash::{BuildHasher, RandomState};

use dashu_base::{Abs, BitTest};
use truereal::{Dashu, Error, Evaluator, IBig, RBig, Real, Strategy};

/// A variable that grows longer than this is given a new value.
const LONGEST: usize = 2500;

/// A value, and the fraction that it must be unless it is undefined.
#[derive(Clone)]
struct Pair(Real, Option<RBig>);

struct Program<'a> {
    /// Gives a number below its argument.
    below: &'a mut dyn FnMut(usize) -> usize,
    variables: Vec<Pair>,
    evaluator: Evaluator,
}

/// Runs this many steps, each chosen by `below`.
///
/// # Panics
/// If an answer differs from that for the fraction.
pub fn run_sequence(steps: usize, below: &mut dyn FnMut(usize) -> usize) {
    let mut program = Program { below, variables: Vec::new(), evaluator: Evaluator::new() };
    program.variables = (0..5).map(|_| program.constant()).collect();
    (0..steps).for_each(|_| program.step());
}

fn combined(operation: usize, Pair(x, a): &Pair, Pair(y, b): &Pair) -> Pair {
    let both = a.as_ref().zip(b.as_ref());
    match operation {
        0 => Pair(x + y, both.map(|(a, b)| a + b)),
        1 => Pair(x - y, both.map(|(a, b)| a - b)),
        2 => Pair(x * y, both.map(|(a, b)| a * b)),
        _ => Pair(x / y, both.filter(|(_, b)| !b.is_zero()).map(|(a, b)| a / b)),
    }
}

#[track_caller]
fn agree<T: PartialEq + Debug>(answer: Result<T, Error>, expected: Option<T>, about: [&Pair; 2]) {
    let about = || about.map(|pair| pair.1.as_ref().map(RBig::to_string));
    assert_eq!(answer, expected.ok_or(Error::DivisionByZero), "about {:?}", about());
}

impl Program<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.below)(choices.len())]
    }

    /// Small, or near a power of two where a form ends, or with many factors.
    fn integer(&mut self) -> i128 {
        let edge = 1_i128 << self.pick(&[15, 16, 30, 31, 32, 52, 53, 61, 62, 63, 64, 126]);
        let size = match (self.below)(6) {
            0 | 1 => (self.below)(13) as i128,
            2 => edge,
            3 => edge + (self.below)(5) as i128 - 2,
            4 => edge / 210 * 210 / self.pick(&[1, 2, 3, 7]),
            _ => self.pick(&[10_i128, 3, 6]).pow((self.below)(22) as u32),
        };
        size * self.pick(&[1, 1, -1])
    }

    fn constant(&mut self) -> Pair {
        let (top, bottom) = (self.integer(), self.integer());
        let quotient = (bottom != 0).then(|| RBig::from_parts_signed(top.into(), bottom.into()));
        match ((self.below)(6), i64::try_from(top), i64::try_from(bottom), quotient) {
            (0, ..) => Pair(top.into(), Some(top.into())),
            (1, .., Some(quotient)) => Pair(Real::from(&quotient), Some(quotient)),
            (2, ..) => {
                let double =
                    top as f64 / self.pick(&[1.0, 2.0, 10.0, 2e9, 2.0_f64.powi(62), 2.0_f64.powi(63), 1e300]);
                Pair(double.try_into().expect("it is finite"), double.try_into().ok())
            }
            (3 | 4, Ok(top), Ok(bottom), quotient) => Pair(Real::ratio(top, bottom), quotient),
            (.., quotient) => Pair(Real::ratio(top, bottom), quotient),
        }
    }

    fn operand(&mut self) -> Pair {
        let choice = (self.below)(self.variables.len() + 2);
        self.variables.get(choice).cloned().unwrap_or_else(|| self.constant())
    }

    /// The same value or one very near it, made in another way.
    fn twin(&mut self, x: &Pair) -> Pair {
        let (y, operation) = (self.operand(), (self.below)(4));
        match ((self.below)(6), &x.1) {
            (0, Some(value)) => Pair(value.into(), x.1.clone()),
            (1, _) => {
                let tiny = RBig::from(self.pick(&[1, -1]))
                    / RBig::from(IBig::from(3).pow(self.pick(&[19, 39, 41, 300])));
                combined(0, x, &Pair(Real::from(&tiny), Some(tiny)))
            }
            (2, _) => {
                let root = Real::from(self.pick(&[2, 3, 4])).sqrt();
                Pair((&x.0 * &root + 1 - 1) / root, x.1.clone())
            }
            _ => combined(operation ^ 1, &combined(operation, x, &y), &y),
        }
    }

    fn step(&mut self) {
        let index = (self.below)(self.variables.len());
        let x = self.variables[index].clone();
        let result = match (self.below)(16) {
            operation @ 0..4 => combined(operation, &x, &self.operand()),
            4 => combined((self.below)(4), &self.operand(), &x),
            5 => self.twin(&x),
            6 => match (self.below)(3) {
                0 => Pair(-x.0, x.1.map(|x| -x)),
                1 => Pair(x.0.abs(), x.1.map(Abs::abs)),
                _ => combined(2, &x, &x),
            },
            7 => self.operand(),
            // A history that is long enough to be shed.
            8 => {
                let (term, count) = (self.constant(), self.pick(&[3, 3, 3, 10, 10, 10, 40, 2100]));
                let count = if (self.below)(16) == 0 { count } else { count.min(40) };
                (0..count).fold(x, |sum, _| combined(0, &sum, &term))
            }
            9 => return self.choose_evaluator(),
            _ => {
                let other = if (self.below)(3) == 0 { self.operand() } else { self.twin(&x) };
                return self.ask([&x, &other]);
            }
        };
        let is_kept = |x: &RBig| x.numerator().bit_len() + x.denominator().bit_len() <= LONGEST;
        if result.1.as_ref().is_some_and(is_kept) {
            self.variables[index] = result;
        } else {
            self.ask([&result, &result]);
            self.variables[index] = self.constant();
        }
    }

    fn choose_evaluator(&mut self) {
        let plain = Evaluator::new().threads(1);
        self.evaluator = match (self.below)(8) {
            0 => plain.caching(false),
            1 => plain.backend(Dashu),
            2 => plain.strategy(self.pick(&Strategy::PRESETS)),
            _ => plain,
        };
    }

    fn ask(&mut self, about: [&Pair; 2]) {
        let (question, side) = ((self.below)(12), (self.below)(2));
        let (Pair(x, a), Pair(y, b), evaluator) = (about[side], about[1 - side], &self.evaluator);
        let (a, both) = (a.as_ref(), a.as_ref().zip(b.as_ref()));
        match question {
            0 => agree(
                evaluator.sign(&(x - y)).map(|sign| sign as i8),
                both.map(|(a, b)| a.cmp(b) as i8),
                about,
            ),
            1 => agree(evaluator.floor(x), a.map(RBig::floor), about),
            2 => agree(evaluator.round(x), a.map(RBig::round), about),
            3 => agree(evaluator.ceil(&(x - y)), both.map(|(a, b)| (a - b).ceil()), about),
            4 => agree(evaluator.to_rational(x), a.cloned().map(Some), about),
            5 => {
                let is_tight = |(low, high): (f64, f64)| {
                    let order =
                        |end: f64| RBig::try_from(end).map_or(end.total_cmp(&0.0), |end| Some(&end).cmp(&a));
                    let is_between = order(low).is_lt() && order(high).is_gt() && low.next_up() == high;
                    is_between || (low == high && order(low).is_eq())
                };
                agree(evaluator.to_f64_interval(x).map(is_tight), a.map(|_| true), about);
            }
            6 => {
                let expected = both.map(|(a, b)| {
                    let inside = RBig::simplest_in(a.clone(), b.clone());
                    let key = |x: &RBig| (x.denominator().clone(), x.clone().abs());
                    let zero = (a.sign() != b.sign()).then_some(RBig::ZERO);
                    [a.clone(), b.clone(), inside]
                        .into_iter()
                        .chain(zero)
                        .min_by_key(key)
                        .expect("there are three")
                });
                agree(evaluator.simplest_between(x, y), expected, about);
            }
            7 if both.is_some_and(|(a, b)| a == b) => {
                let hasher = RandomState::new();
                agree(Ok(hasher.hash_one(x)), Some(hasher.hash_one(y)), about);
            }
            _ => agree(evaluator.compare(x, y), both.map(|(a, b)| a.cmp(b)), about),
        }
    }
}
