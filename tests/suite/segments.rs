//! Graphs that are long enough to be folded in segments while they are recorded.

use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::{Error, Evaluator, Real};

use crate::support::{disguised, double, effort, fraction, hidden_zero, on_four_threads};
use crate::sweeps::assert_near;

/// Takes `x` on an excursion that ends where it began, with some of its steps held.
fn there_and_back(random: &mut Rng, mut x: Real, shared: &Real, held: &mut Vec<Real>, odds: u32) -> Real {
    for _ in 0..600 {
        let numbers = [(); 4].map(|()| [random.f64() + 1.0, random.f64() + 1.0]);
        let operand = |k: usize| double(numbers[k][0]) / double(numbers[k][1]);
        x = ((x + operand(0)) * operand(1) - operand(2)) / operand(3);
        if random.u32(..odds) == 0 {
            held.push(x.clone());
            x = x + shared - shared;
        }
        x = (x * operand(3) + operand(2)) / operand(1) - operand(0);
        if random.u8(..50) == 0 {
            x = (Real::ratio(1, 3) / (x + 5)).recip() / 3 - 5;
        }
    }
    x
}

#[test]
fn the_value_and_its_ball_do_not_depend_on_the_cuts_or_the_threads() {
    let value = RBig::try_from(0.3).unwrap();
    for seed in 0..effort(4) {
        let odds = [u32::MAX, 100, 2, 20][seed as usize % 4];
        let balls = [1, 3].map(|threads| {
            let (random, mut held) = (&mut Rng::with_seed(seed), Vec::new());
            let shared = Real::from(2).sqrt() + Real::from(RBig::from(u128::MAX) / RBig::from(u128::MAX - 2));
            // A stretch with many loose ends may lie between two with few.
            let x = [u32::MAX, odds, 300]
                .into_iter()
                .fold(double(0.3), |x, odds| there_and_back(random, x, &shared, &mut held, odds));
            let evaluator = Evaluator::new().threads(threads);
            let (ball, statistics) =
                on_four_threads(|| evaluator.measure(|e| e.approximate(&x, -3000).unwrap()));
            assert!(
                statistics.operators_before > 28_000 && statistics.operators_after < 6000,
                "{statistics:?}"
            );
            assert_near(&evaluator, &x, &value, -3000);
            for step in held.iter().rev().step_by(97).take(3) {
                let again = evaluator.clone().caching(false).to_fixed(step, 40).unwrap();
                assert_eq!(evaluator.to_fixed(step, 40).unwrap(), again);
            }
            (ball.lower(), ball.upper())
        });
        assert_eq!(balls[0], balls[1]);
    }
}

#[test]
fn operands_of_every_form_keep_their_values_in_every_segment() {
    let long = RBig::from(u128::MAX) / RBig::from(u128::MAX - 2);
    let operands = [fraction(1, 3), long, fraction(5, 7)];
    let reals = [operands[0].clone().into(), operands[1].clone().into(), disguised(&operands[2])];
    assert_near(&Evaluator::new(), &reals[2], &operands[2], -4000);
    let (mut x, mut value) = (disguised(&RBig::ONE), RBig::ONE);
    for stretch in 0..4 {
        let square = &x * &x;
        x = (0..4000).fold(x, |x, k| x + k) * 2 - square + &reals[stretch % 3] - &reals[2];
        value = (&value + RBig::from(3999 * 2000)) * RBig::from(2) - value.sqr() + &operands[stretch % 3]
            - &operands[2];
    }
    assert_near(&Evaluator::new(), &x, &value, -2000);
}

#[test]
fn a_zero_divisor_in_any_segment_is_found() {
    for position in 0..3 {
        let random = &mut Rng::with_seed(position);
        let x = (0..3).fold(double(0.3), |x, stretch| {
            let x = if stretch == position {
                let sum = || (1..9).map(|k| double(0.1) / double(f64::from(k) + 0.1)).sum::<Real>();
                let zero = if position == 1 { sum() - sum() } else { hidden_zero() };
                // Regrouped, the run of steps on the zero would have a value.
                x + (double(0.3) + &zero + ((zero.recip() + 1_i32) * 3_i32 + 2_i32).recip())
            } else {
                x
            };
            there_and_back(random, x, &Real::ONE, &mut Vec::new(), u32::MAX)
        });
        assert_eq!(Evaluator::new().approximate(&x, -3000).err(), Some(Error::DivisionByZero));
    }
}

#[test]
fn a_zero_is_proved_wherever_the_cuts_fall_in_its_two_sides() {
    let number = |k: u32| double(1.0 + (f64::from(k) * 0.618_033_988_749_894_9).fract());
    let side = || (1..2000).fold(Real::from(2).sqrt(), |x, k| (x + number(k)).sqrt() / number(k + 1).sqrt());
    let tight = Evaluator::new().max_precision(3000);
    assert_near(&tight, &(side() - side()).sqrt(), &RBig::ZERO, -2000);
    assert_eq!(tight.approximate(&(side() - side()).recip(), -2000).err(), Some(Error::DivisionByZero));
}

#[test]
fn a_table_of_powers_does_not_meet_a_limit_that_horners_rule_keeps() {
    let x = Real::from(2).sqrt() * double(1e-20);
    let sum = (0..400).fold(Real::ONE, |sum, _| sum * &x + 1);
    let near_one = (Real::ONE - &x) * sum;
    assert_near(&Evaluator::new().max_exponent(1100), &near_one, &RBig::ONE, -3000);
}
