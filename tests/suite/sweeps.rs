//! Questions at a few hundred bits, which take one pass over the graph.

use std::ops::ControlFlow::{Break, Continue};

use dashu_base::Abs;
use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::{Error, Evaluator, Limit, Progress, Real};

use crate::support::{double, effort, hidden_zero, power_of_two};

fn exactly(x: f64) -> (Real, RBig) {
    (double(x), RBig::try_from(x).unwrap())
}

/// Every form of operand, with values that are shared, held, or used twice by one operation.
fn graph(random: &mut Rng, size: usize) -> Vec<(Real, RBig)> {
    let mut values = vec![exactly(random.f64())];
    for _ in 0..size {
        let (top, bottom) = (random.i64(..) >> random.u32(1..60), random.i64(1..) >> random.u32(1..60) | 1);
        let (x, u) = values[values.len() - 1].clone();
        let (y, v) = match random.u8(..7) {
            0 => exactly(random.f64() - 0.5),
            1 => (Real::ratio(top, bottom), RBig::from(top) / RBig::from(bottom)),
            2 => {
                let long = RBig::from(random.i128(..)) / RBig::from(random.u128(1..));
                (Real::from(long.clone()), long)
            }
            3 => values[random.usize(..values.len().min(6))].clone(),
            4 => {
                let (x, u) = exactly(random.f64() + 0.1);
                ((&x * &x).sqrt(), u)
            }
            _ => {
                let [(a, u), (b, v)] = [random.f64(), random.f64() + 0.1].map(exactly);
                (a / b, u / v)
            }
        };
        if random.bool() && values.len() > 6 {
            values.pop();
        }
        values.push(match random.u8(..8) {
            0 => (x - y, u - v),
            1 => (x * y, u * v),
            2 if v != RBig::ZERO => (x / y, u / v),
            3 if u != RBig::ZERO => (y / x, v / u),
            4 => (-(&x + &x).abs(), -(&u + &u).abs()),
            _ => (y + x, v + u),
        });
    }
    values
}

#[track_caller]
pub fn assert_near(evaluator: &Evaluator, x: &Real, value: &RBig, q: i64) {
    let ball = evaluator.approximate(x, q).unwrap();
    let [low, high] = [ball.lower(), ball.upper()]
        .map(|end| RBig::from(end.repr().significand().clone()) * power_of_two(end.repr().exponent() as i64));
    assert!(&low <= value && value <= &high && high - low <= power_of_two(q + 1));
}

#[test]
fn balls_of_every_short_length_contain_the_value_and_so_do_those_left_behind() {
    for seed in 0..effort(60) {
        let random = &mut Rng::with_seed(seed);
        let values = graph(random, 120);
        for (x, value) in values.iter().rev().step_by(7) {
            assert_near(&Evaluator::new(), x, value, -random.i64(40..1500));
        }
    }
}

#[test]
fn a_short_question_takes_one_pass_and_no_plan() {
    for bits in [64, 256, 1000] {
        let sum: Real = (2..3000).map(|k| Real::from(k).sqrt() / (k + 1)).sum();
        let (ball, statistics) = Evaluator::new().measure(|e| e.approximate(&sum, -bits));
        assert!(ball.is_ok() && statistics.rounds == 1, "{statistics:?}");
        assert!(statistics.balance_seconds == 0.0 && statistics.operations <= 3 * 3000);
        assert!(
            statistics.largest_precision.is_multiple_of(64)
                && statistics.largest_precision < 2 * bits as u64 + 64
        );
    }
}

#[test]
fn a_fault_deep_in_the_graph_is_still_found() {
    let buried = |x: Real| (2..400).fold(x * Real::ZERO, |sum, k| sum + Real::from(k).sqrt());
    let near = |x: Real| Evaluator::new().approximate(&buried(x), -100).err();
    assert_eq!(near(hidden_zero().recip()), Some(Error::DivisionByZero));
    assert_eq!(near(double(0.3) / double(0.0)), Some(Error::DivisionByZero));
    assert_eq!(near(Real::from(2).sqrt() / (double(0.3) / double(0.0))), Some(Error::DivisionByZero));
    assert_eq!(near(double(-0.3).sqrt()), Some(Error::NegativeRoot));
    assert_eq!(near((hidden_zero() - Real::from(2).powi(-700)).sqrt()), Some(Error::NegativeRoot));
    assert_eq!(near(Real::from(2).sqrt().root(0)), Some(Error::ZeroDegree));
    assert_eq!(near(hidden_zero().sqrt()), None);
}

#[test]
fn a_sweep_keeps_to_the_limits_and_may_be_cancelled() {
    let ask = |evaluator: Evaluator, x: &Real| evaluator.approximate(x, -100).err();
    // The last exponent would not fit a word.
    let tiny = (0..70).fold(double(0.1).sqrt(), |x, _| &x * &x);
    assert!(matches!(ask(Evaluator::new(), &(tiny + 1)), Some(Error::Limit(Limit::Exponent(_)))));
    let sum = || (2..3000).map(|k| Real::from(k).sqrt()).sum::<Real>();
    assert_eq!(ask(Evaluator::new().max_root_degree(1), &sum()), Some(Error::Limit(Limit::RootDegree(1))));
    let stop = |progress: &Progress| if progress.done > 0 { Break(()) } else { Continue(()) };
    assert_eq!(ask(Evaluator::new().on_progress(stop), &sum()), Some(Error::Cancelled));
}
