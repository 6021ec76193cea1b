//! A loop that asks a question after every step pays little more than its last question alone would cost.

use std::cmp::Ordering;

use dashu_int::IBig;
use truereal::{Evaluator, Real};

use crate::support::oracle::Question;
use crate::support::{disguised, double, fraction, hidden_zero, power_of_two, presets};

/// The operations of the loop that do not depend on the numbers' representation.
struct Arithmetic<T> {
    constant: fn(f64) -> T,
    sub: fn(&T, &T) -> T,
    mul: fn(&T, &T) -> T,
    abs: fn(&T) -> T,
}

/// Enough to leave a hundred right bits after any loop here, none of which loses a bit per step.
const FIXED_BITS: usize = 8192;

const REAL: Arithmetic<Real> =
    Arithmetic { constant: double, sub: |a, b| a - b, mul: |a, b| a * b, abs: Real::abs };
const FIXED_POINT: Arithmetic<IBig> = Arithmetic {
    constant: |x| IBig::from((x * 1024.0) as i64) << (FIXED_BITS - 10),
    sub: |a, b| a - b,
    mul: |a, b| (a * b) >> FIXED_BITS,
    abs: |a| dashu_base::Abs::abs(a.clone()),
};

#[derive(Clone, Copy, Debug)]
enum Map {
    Logistic,
    Tent,
    Henon,
}

impl Map {
    /// Calls `visit` with the first variable after each step, and returns its last value.
    fn run<T: Clone>(self, steps: usize, with: &Arithmetic<T>, mut visit: impl FnMut(&T)) -> T {
        let Arithmetic { constant, sub, mul, abs } = with;
        let (mut x, mut y, one) = (constant(0.3125), constant(0.125), constant(1.0));
        for _ in 0..steps {
            (x, y) = match self {
                Self::Logistic => (mul(&mul(&constant(3.75), &x), &sub(&one, &x)), y),
                Self::Tent => (sub(&one, &mul(&constant(1.75), &abs(&x))), y),
                Self::Henon => {
                    (sub(&sub(&one, &mul(&constant(1.375), &mul(&x, &x))), &y), mul(&constant(-0.3125), &x))
                }
            };
            visit(&x);
        }
        x
    }

    fn is_cheap_to_follow(self, steps: usize) {
        let (mut expected, fixed_half) = (Vec::new(), (FIXED_POINT.constant)(0.5));
        self.run(steps, &FIXED_POINT, |x| expected.push(x.cmp(&fixed_half)));
        let below_half = |evaluator: &Evaluator, x: &Real| evaluator.compare(x, &double(0.5)).unwrap();

        let mut answers: Vec<Ordering> = Vec::new();
        let (_, all) =
            Evaluator::new().measure(|e| self.run(steps, &REAL, |x| answers.push(below_half(e, x))));
        let (answer, last) = Evaluator::new().measure(|e| below_half(e, &self.run(steps, &REAL, |_| ())));
        assert!(answers == expected && answer == expected[steps - 1], "{self:?}");
        assert_eq!((all.retries, last.retries), (0, 0));
        assert!(all.operations <= 10 * last.operations, "{self:?}: {all:?} against {last:?}");
        // Balls widen by less than two bits a step in each of these loops.
        assert!(all.largest_precision <= 3 * steps as u64, "{self:?}: {all:?}");
    }
}

#[test]
fn the_logistic_map() {
    Map::Logistic.is_cheap_to_follow(8000);
}

#[test]
fn a_step_with_an_absolute_value() {
    Map::Tent.is_cheap_to_follow(4000);
}

#[test]
fn coupled_variables() {
    Map::Henon.is_cheap_to_follow(4000);
}

#[test]
fn printing_a_running_sum_takes_linear_work() {
    const TERMS: u64 = 600;
    for evaluator in presets() {
        let (mut sum, mut product) = (Real::from(0), Real::from(1));
        let ((), statistics) = evaluator.measure(|e| {
            for k in 2..TERMS {
                sum += Real::from(k).sqrt() - Real::from(k - 1).sqrt();
                product = product.clone() * k / (k - 1);
                assert_eq!(e.to_f64(&(&sum + 1)), Ok((k as f64).sqrt()));
                assert_eq!(e.to_fixed(&product, 20).unwrap(), format!("{k}.{:020}", 0));
            }
        });
        // Starting afresh each time would take 1,800 operations for each term.
        assert!(statistics.operations < 100 * TERMS, "{statistics:?}");
    }
}

#[test]
fn the_same_question_is_free_the_second_time() {
    type Ask = fn(&Evaluator, &Real) -> String;
    let questions: [Ask; 9] = [
        |e, x| format!("{:?}", e.sign(x)),
        |e, x| format!("{:?}", e.compare(x, &double(2.5))),
        |e, x| format!("{:?}", e.floor(x)),
        |e, x| format!("{:?}", e.round(x)),
        |e, x| format!("{:?}", e.to_f64(x)),
        |e, x| format!("{:?}", e.to_f64_interval(x)),
        |e, x| format!("{:?}", e.to_fixed(x, 100)),
        |e, x| format!("{:?}", e.to_significant(x, 1)),
        |e, x| format!("{:?}", e.approximate(x, -3000)),
    ];
    let values: [fn() -> Real; 6] = [
        hidden_zero,
        || hidden_zero() + Real::from(2).powi(-300),
        || disguised(&fraction(5, 2)),
        || disguised(&fraction(3, 20)),
        || disguised(&fraction(5, 2)) - Real::from(2).powi(-300),
        || Map::Logistic.run(200, &REAL, |_| ()),
    ];
    for evaluator in [Evaluator::new(), presets()[0].clone(), presets()[5].clone()] {
        for (value, build) in values.iter().enumerate() {
            for (question, ask) in questions.iter().enumerate() {
                let x = (0..20).fold(build(), |x, _| x + 1 - 1);
                let (first, (second, statistics)) = (ask(&evaluator, &x), evaluator.measure(|e| ask(e, &x)));
                assert_eq!(first, second);
                // At most, what is known of the value is compared with a boundary again.
                assert!(
                    statistics.operators_before <= 4,
                    "question {question}, value {value}: {statistics:?}"
                );
            }
        }
    }
}

#[test]
fn two_values_are_compared_once() {
    for gap in [Real::from(0), Real::from(2).powi(-500)] {
        let (a, b) = (Real::from(2).sqrt() + Real::from(3).sqrt(), (Real::from(24).sqrt() + 5).sqrt() - &gap);
        let expected = Ok(gap.cmp(&Real::from(0)));
        let [first, second] = [(); 2].map(|()| Evaluator::new().measure(|e| e.compare(&a, &b)));
        assert_eq!((first.0, second.0), (expected, expected));
        assert_eq!(b.cmp(&a), gap.cmp(&Real::from(0)).reverse());
        assert!(first.1.proof.is_some() && second.1.proof.is_none() && second.1.rounds == 0, "{second:?}");
    }
}

#[test]
fn a_comparison_that_a_proof_settles_leaves_the_right_value() {
    let value = fraction(5, 2) - power_of_two(-300);
    let (x, y, boundary) = (disguised(&value), disguised(&value), double(2.5));
    assert_eq!((x.cmp(&boundary), boundary.cmp(&y)), (Ordering::Less, Ordering::Greater));
    for real in [x, y] {
        Question::Ball(-1000).check(&Evaluator::new(), &real, &value, "after the comparison");
    }
}

#[test]
fn coarse_questions_leave_the_balls_that_fine_ones_go_on_from() {
    const STEPS: u64 = 400;
    for (coarse, fine) in [(60, 1000), (60, 400), (300, 5000)] {
        let ((), statistics) = Evaluator::new().measure(|evaluator| {
            let mut x = Real::from(2).sqrt();
            for k in 3..STEPS + 3 {
                x += Real::from(k).sqrt();
                evaluator.approximate(&(&x * 3), -coarse).unwrap();
                if k % 3 == 0 {
                    evaluator.approximate(&(&x / 7), -fine).unwrap();
                }
            }
        });
        assert!(statistics.operations < 40 * STEPS, "{} at {coarse} and {fine} bits", statistics.operations);
    }
}
