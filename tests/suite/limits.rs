//! Past a limit there is an error that names it; within it, an answer.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;
use truereal::{Error, Evaluator, Limit, Real, Sign};

use crate::support::oracle::Question;
use crate::support::{hidden_zero, presets, telescope, without_retries};

const DEFAULT_PRECISION: Error = Error::Limit(Limit::Precision(1 << 26));
const DEFAULT_EXPONENT: Error =
    Error::Limit(Limit::Exponent(if usize::BITS == 64 { 1 << 40 } else { 1 << 28 }));

fn root_two() -> Real {
    Real::from(2).sqrt()
}

fn squared(x: Real, times: u32) -> Real {
    (0..times).fold(x, |x, _| &x * &x)
}

#[test]
fn even_the_digits_of_zero_are_limited() {
    let (low, exceeded) = (Evaluator::new().max_precision(1000), Err(Limit::Precision(1000).into()));
    assert_eq!(low.to_fixed(&Real::ZERO, 400), exceeded);
    assert_eq!(low.to_significant(&Real::ZERO, 400), exceeded);
}

#[test]
fn precision() {
    for evaluator in presets() {
        let (low, exceeded) = (evaluator.clone().max_precision(1000), Some(Limit::Precision(1000).into()));
        let close = hidden_zero() + root_two() * Real::from(2).powi(-3000);
        assert_eq!(low.approximate(&root_two(), -1100).err(), exceeded);
        assert_eq!(low.to_fixed(&root_two(), 400).err(), exceeded);
        assert_eq!(low.to_significant(&root_two(), 400).err(), exceeded);
        assert_eq!(low.floor(&Real::from(2).powi(2000)).err(), exceeded);
        assert_eq!(
            low.sign(&((Real::from(2).powi(-3000) + 2).sqrt() - root_two()).cbrt().abs()).err(),
            exceeded
        );

        assert!(low.approximate(&root_two(), -950).is_ok());
        assert!(low.to_fixed(&root_two(), 280).unwrap().starts_with("1.41421356237"));
        assert_eq!(evaluator.max_precision(20_000).sign(&close), Ok(Sign::Positive));
    }
}

#[test]
fn no_operation_gets_more_bits_than_the_limit() {
    for evaluator in presets() {
        for bits in [0, 1, 2, 53, 119, 120, 121, 500, 2000] {
            let x = (Real::from(2).powi(-400) + 3).cbrt() - Real::from(3).cbrt();
            let (sign, statistics) = evaluator.clone().max_precision(bits).measure(|e| e.sign(&x));
            assert!(statistics.largest_precision <= bits);
            assert!(
                sign == Ok(Sign::Positive) || (bits < 2000 && sign == Err(Limit::Precision(bits).into()))
            );
        }
    }
}

#[test]
fn absurd_accuracies_are_refused_or_trivial() {
    for evaluator in presets() {
        for places in [1 << 30, usize::MAX] {
            assert_eq!(evaluator.to_fixed(&root_two(), places), Err(DEFAULT_PRECISION));
            assert_eq!(evaluator.to_significant(&root_two(), places), Err(DEFAULT_PRECISION));
        }
        for q in [-1 << 27, i64::MIN] {
            assert_eq!(evaluator.approximate(&root_two(), q).err(), Some(DEFAULT_PRECISION));
            assert_eq!(evaluator.plan_to_dot(&root_two(), q), Err(DEFAULT_PRECISION));
            assert!(evaluator.approximate(&Real::from(3), q).is_ok());
        }
        assert!(evaluator.clone().caching(false).approximate(&(1 / (hidden_zero() + 1)), i64::MAX).is_ok());
        let huge = squared(Real::from(3), 27);
        assert_eq!(evaluator.floor(&huge), Err(DEFAULT_PRECISION));
        assert_eq!(evaluator.to_fixed(&huge, 0), Err(DEFAULT_PRECISION));
        assert_eq!(evaluator.to_rational(&huge), Err(DEFAULT_PRECISION));
        assert_eq!(evaluator.to_f64(&huge), Ok(f64::INFINITY));
    }
}

#[test]
fn exponent() {
    for evaluator in presets() {
        for start in [Real::from(2), root_two(), Real::from(1) / 2, Real::from(1) / 3] {
            let x = squared(start, 200);
            assert_eq!(evaluator.to_significant(&x, 5), Err(DEFAULT_EXPONENT));
            assert_eq!(evaluator.compare(&x, &(&x * 2)), Err(DEFAULT_EXPONENT));
            let widest = evaluator.clone().max_exponent(u64::MAX).to_f64(&x);
            assert_eq!(
                widest,
                Err(Limit::Exponent(if usize::BITS == 64 { 1 << 59 } else { 1 << 28 }).into())
            );
        }
        let low = evaluator.max_exponent(5000);
        for (power, allowed) in [(4900, true), (-4900, true), (5100, false), (-5100, false)] {
            let x = (root_two() + 1) * Real::from(2).powi(power);
            let expected = if allowed { Ok(Ordering::Less) } else { Err(Limit::Exponent(5000).into()) };
            assert_eq!(low.compare(&x, &(&x * 2)), expected, "{power}");
        }
    }
}

#[test]
fn the_exponent_limit_does_not_bound_a_radius() {
    for evaluator in presets() {
        let tiny = || Real::from(2).powi(-900) * root_two();
        let (x, low) = ((tiny() - tiny()) * root_two(), evaluator.max_exponent(1000));
        without_retries(&low, "", |e| Question::Ball(-3000).check(e, &x, &RBig::ZERO, "zero"));
    }
}

#[test]
fn an_accuracy_beyond_all_limits_is_reached_or_refused() {
    let low = Evaluator::new().max_exponent(100).max_precision(100);
    let x = root_two();
    assert!(Evaluator::new().approximate(&x, -400).is_ok());
    assert_eq!(low.approximate(&x, -1000).err(), Some(Limit::Precision(100).into()));
    // Its bounds are tiny from the start, but not as tiny as that.
    let zero = squared(hidden_zero(), 45);
    assert_eq!(Evaluator::new().approximate(&zero, i64::MIN).err(), Some(DEFAULT_PRECISION));
}

/// Intervals of doubles blow up here, although the values stay between 0 and 1.
#[test]
fn loose_bounds_exceed_no_limit() {
    for evaluator in presets() {
        let x = (0..100).fold(Real::from(3) / 4, |x, _| (&x / 3 * 3) * (1 - &x) * 4);
        assert_eq!(
            evaluator.max_exponent(5000).max_precision(5000).to_f64(&(x + root_two() - root_two())),
            Ok(0.75)
        );
    }
}

#[cfg(target_pointer_width = "64")]
#[test]
fn a_raised_exponent_limit_gives_the_answer() {
    for evaluator in presets() {
        for literal in ["9.99999999e-10000000000000000", "1.00000001e10000000000000000"] {
            let x: Real = literal.parse().unwrap();
            assert_eq!(evaluator.to_significant(&x, 9), Err(DEFAULT_EXPONENT));
            assert_eq!(evaluator.clone().max_exponent(1 << 59).to_significant(&x, 9).unwrap(), literal);
        }
    }
}

#[test]
fn root_degree() {
    for evaluator in presets() {
        let x = Real::from(2).root(4_000_000_000);
        assert_eq!(evaluator.to_fixed(&x, 20), Err(Limit::RootDegree(1 << 20).into()));
        // 1 + t + t^2/2, with t = ln 2 / (4 * 10^9)
        assert_eq!(
            evaluator.clone().max_root_degree(u32::MAX).to_fixed(&x, 20).unwrap(),
            "1.00000000017328679516"
        );
        let low = evaluator.max_root_degree(3);
        assert_eq!(low.floor(&(Real::from(2).cbrt().powi(3))), Ok(IBig::from(2)));
        assert_eq!(low.to_f64(&Real::from(2).root(4)), Err(Limit::RootDegree(3).into()));
    }
}

#[test]
fn any_number_of_threads_may_be_asked_for() {
    for threads in [0, usize::MAX] {
        let digits = Evaluator::new().threads(threads).to_fixed(&telescope(20), 2000).unwrap();
        assert_eq!(digits, format!("19.{}", "0".repeat(2000)));
    }
}

#[test]
fn messages_say_how_to_raise_the_limit() {
    for (limit, method) in [
        (Limit::Precision(77), "max_precision"),
        (Limit::Exponent(77), "max_exponent"),
        (Limit::RootDegree(77), "max_root_degree"),
    ] {
        let message = Error::from(limit).to_string();
        assert!(message.contains("77") && message.contains(method), "{message}");
    }
}

#[test]
#[should_panic = "the exponent limit is exceeded"]
fn a_method_without_an_error_panics_with_the_message() {
    let _ = squared(root_two(), 200).to_f64();
}
