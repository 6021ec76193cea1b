//! Short fractions, the race of exact arithmetic with balls, and what it leaves in the graph.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::{Error, Evaluator, Limit, Real, Sign};

/// The operations in a value's graph.
fn operations(x: &Real) -> usize {
    x.to_dot().matches("ellipse").count()
}

/// An integer near one of the lengths at which the short form changes, often with small factors.
fn edgy(random: &mut Rng) -> i128 {
    let edge = 1i128 << random.choice([1, 4, 15, 16, 30, 31, 32, 52, 53, 54, 62, 63, 64]).unwrap();
    let size = match random.u8(..3) {
        0 => edge + random.i128(-2..3),
        1 => (edge / 210 + random.i128(0..2)) * 210,
        _ => random.i128(0..=edge),
    };
    if random.bool() { size } else { -size }
}

#[test]
fn short_fractions_agree_with_long_ones_at_the_edges_of_their_range() {
    for seed in 0..3000 {
        let random = &mut Rng::with_seed(seed);
        let mut draw = || {
            let (top, bottom) = (edgy(random), Some(edgy(random)).filter(|&x| x != 0 && random.u8(..4) > 0));
            let bottom = bottom.unwrap_or(1);
            (Real::ratio(top, bottom), RBig::from_parts_signed(top.into(), bottom.into()))
        };
        let [(a, x), (b, y), (c, z)] = [draw(), draw(), draw()];
        let mut results = vec![(&a + &b, &x + &y), (&a - &b, &x - &y), (&a * &b, &x * &y), (-&a, -&x)];
        results.extend([
            (&a + &b - &b, x.clone()),
            (&a * &b + &c, &x * &y + &z),
            (a.abs(), x.clone().max(-&x)),
        ]);
        if !y.is_zero() {
            results.extend([(&a / &b, &x / &y), (&a / &b * &b, x.clone())]);
        }
        for (real, expected) in results {
            assert_eq!((real.cmp(&a), real.cmp(&c)), (expected.cmp(&x), expected.cmp(&z)), "{x}, {y}, {z}");
            assert_eq!((real.floor(), real.ceil()), (expected.floor(), expected.ceil()), "{expected}");
            assert_eq!((real.trunc(), real.round()), (expected.trunc(), expected.round()), "{expected}");
            assert_eq!(real.to_f64(), expected.to_f64().value(), "{expected}");
            assert_eq!(real.to_rational(), Some(expected));
        }
    }
}

#[test]
fn a_short_result_stays_short() {
    let sum: Real = (1..100_000i64).map(|k| Real::ratio(1, k * (k + 1) % 20 + 1)).sum();
    assert!(operations(&sum) <= 1);
    // The parts overflow on the way, but not in lowest terms.
    let wide = Real::ratio(i32::MAX, 1_000_003) * Real::ratio(1_000_000_007, 3);
    let third = &wide * Real::ratio(1_000_003, i32::MAX) / 1_000_000_007;
    assert!(operations(&third) <= 1 && third * 3 == Real::ONE);
}

#[test]
#[expect(clippy::erasing_op, reason = "it must not erase an undefined factor")]
fn a_zero_denominator_is_undefined_whatever_is_done_with_it() {
    let (undefined, third) = (Real::ratio(1u8, 0i64), Real::ratio(1, 3));
    let hidden = &third / (&third * 3 - 1);
    for x in [undefined, hidden] {
        for y in [&x * 0, 0 * &x, &x - &x, &x / &x, &x + 0, &x * 1, Real::ZERO / &x, x.powi(0)] {
            assert_eq!(y.try_sign(), Err(Error::DivisionByZero));
            assert_eq!(y.try_cmp(&y), Err(Error::DivisionByZero));
        }
    }
}

#[test]
fn a_loop_of_ties_needs_no_balls_and_keeps_no_history() {
    let (cos, sin) = (Real::ratio(5, 13), Real::ratio(12, 13));
    let (mut x, mut y) = (Real::ONE, Real::ZERO);
    let ((), statistics) = Evaluator::new().measure(|evaluator| {
        for _ in 0..2000 {
            (x, y) = (&cos * &x - &sin * &y, &sin * &x + &cos * &y);
            assert_eq!(evaluator.sign(&(&x * &x + &y * &y - 1)), Ok(Sign::Zero));
        }
    });
    assert_eq!(statistics.rounds, 0);
    assert!(operations(&(&x + &y)) < 10);
}

#[test]
fn a_loop_that_the_filter_answers_keeps_a_bounded_history() {
    for step in [Real::from(3).powi(-60), Real::from(2).sqrt()] {
        let mut x = Real::ZERO;
        for _ in 0..20_000 {
            x += &step;
            assert!(x > 0);
        }
        assert!(operations(&x) < 2100 && x == step * 20_000);
    }
}

#[test]
fn numbers_that_double_in_length_stay_on_balls() {
    let (mut x, half) = (Real::ratio(1, 3), Real::ratio(1, 2));
    let ((), statistics) = Evaluator::new().measure(|evaluator| {
        for _ in 0..1000 {
            x = Real::ratio(15, 4) * &x * (1 - &x);
            assert!(evaluator.compare(&x, &half).unwrap().is_ne());
        }
    });
    assert!((200..4000).contains(&statistics.largest_precision), "{statistics:?}");
    // Nor do ties at every step let them grow.
    let mut y = Real::ratio(1, 3);
    for _ in 0..200 {
        let (first, second) = (&y * (1 - &y), (1 - &y) * &y);
        assert_eq!(first, second);
        y = first * Real::ratio(15, 4);
    }
}

#[test]
fn many_equal_values_are_sorted_without_balls() {
    let tiny = Real::from(7).powi(-40);
    let values: Vec<Real> = (0..600).map(|k| (&tiny * (k % 50) + k) - k + 1).collect();
    let (distinct, statistics) = Evaluator::new().measure(|evaluator| {
        let mut sorted = values.clone();
        sorted.sort_by(|a, b| evaluator.compare(a, b).unwrap());
        sorted.dedup_by(|a, b| evaluator.compare(a, b).unwrap().is_eq());
        sorted
    });
    assert_eq!((distinct.len(), statistics.rounds), (50, 0));
    assert!(values.iter().collect::<BTreeSet<_>>().into_iter().eq(&distinct));
}

#[test]
fn limits_and_cancelling_cover_exact_arithmetic() {
    let power = |base: u32, exponent| Real::from(IBig::from(base).pow(exponent));
    let tie = |n| power(3, n) / power(7, n) * power(49, n) - power(21, n);
    assert_eq!(
        Evaluator::new().max_precision(1000).sign(&tie(500_000)),
        Err(Error::Limit(Limit::Precision(1000)))
    );
    assert_eq!(
        Evaluator::new().max_exponent(1000).sign(&tie(10_000)),
        Err(Error::Limit(Limit::Exponent(1000)))
    );
    let long = tie(500_000);
    assert_eq!(Evaluator::new().on_progress(|_| ControlFlow::Break(())).sign(&long), Err(Error::Cancelled));
    assert_eq!(long.sign(), Sign::Zero);
}

#[test]
fn no_limit_refuses_a_short_exact_computation() {
    let (tight, tiny) = (Evaluator::new().max_exponent(20).max_precision(30), || Real::from(10).powi(-30));
    assert_eq!(tight.sign(&(tiny() * 3 - tiny() - tiny() * 2)), Ok(Sign::Zero));
    assert_eq!(tight.to_rational(&tiny()), Ok(Some(RBig::ONE / RBig::from(IBig::from(10).pow(30)))));
}

#[test]
fn a_loop_that_builds_ahead_of_its_questions_keeps_a_bounded_history() {
    for step in [Real::from(3).powi(-60), Real::from(2).sqrt()] {
        let mut x = Real::ZERO;
        let ((), statistics) = Evaluator::new().measure(|evaluator| {
            for k in 0..6000 {
                let next = &x + &step;
                assert!(evaluator.compare(&x, &(&step * k)).unwrap().is_eq());
                x = next;
            }
        });
        assert!(statistics.rounds == 0 && operations(&x) < 600);
    }
}
