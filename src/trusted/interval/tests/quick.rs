//! The common cases, which answer in the middle of the range and decline at its ends.

use super::operations::any_interval;
use super::{Interval, double, moderate};
use crate::test_support::for_seeds;
use crate::trusted::interval::mode::single_to_double;
use crate::trusted::interval::{HUGE, TINY};

/// Whether a result is safe from the modes that flush to zero or hide an overflow.
fn is_in_range(x: f64) -> bool {
    TINY < x.abs() && x.abs() < HUGE
}

/// An exact result lies between the neighbours of the rounded one.
#[track_caller]
fn check(result: Option<Interval>, rounded: &[f64], is_common: bool) {
    let holds = |x: Interval| rounded.iter().all(|&r| x.lo < r && r < x.hi && is_in_range(r));
    assert!(result.map_or(!is_common || !moderate(rounded), holds), "{result:?} for {rounded:?}");
}

#[test]
fn operations_on_intervals() {
    for_seeds(30_000, |random| {
        let (a, b) = (any_interval(random), any_interval(random));
        let corners = [(a.lo, b.lo), (a.lo, b.hi), (a.hi, b.lo), (a.hi, b.hi)];
        check(a.quick_add(b), &[a.lo + b.lo, a.hi + b.hi], true);
        check(a.quick_mul(b), &corners.map(|(x, y)| x * y), true);
        check(a.quick_div(b), &corners.map(|(x, y)| x / y), b.excludes_zero());
        check(a.quick_square(), &[a.lo * a.lo, a.hi * a.hi], a.excludes_zero());
        assert!(a.excludes_zero() || (b.quick_div(a).is_none() && a.quick_square().is_none()), "{a:?}");
    });
}

#[test]
fn operations_on_doubles() {
    let is_full = |x: f64| x.to_bits() & 3 != 0 && x.is_normal();
    for_seeds(30_000, |random| {
        let (a, b) = (double(random), double(random));
        let (product, quotient) = (Interval::quick_product_of(a, b), Interval::quick_quotient_of(a, b));
        check(product, &[a * b], is_full(a) && is_full(b) && (a * b).abs() < 1e15);
        check(quotient, &[a / b], is_full(a / b) && is_full(b));
        if !moderate(&[a, b, a + b, a * b, a / b]) {
            return;
        }
        assert!(product.is_none() || libm::fma(a, b, -(a * b)) != 0.0, "{a:e} * {b:e}");
        assert!(quotient.is_none() || libm::fma(a / b, b, -a) != 0.0, "{a:e} / {b:e}");
        assert!(Interval::short_product_of(a, b).is_none_or(|exact| libm::fma(a, b, -exact) == 0.0));
        let (sum, (down, up)) = (Interval::quick_sum_of(a, b), super::rounding::sum(a, b));
        assert_eq!(sum.ok(), (down == up).then_some(down), "{a:e} + {b:e}");
        if let Err(around) = sum {
            check(around, &[a + b], true);
        }
    });
    // The tests by bits fail on a negative zero, which must not cost the sum its exactness.
    assert!(
        [(-0.0, 3.0), (3.0, -0.0)]
            .iter()
            .all(|&(a, b)| Interval::quick_sum_of(a, b).err().flatten().is_none())
    );
}

#[test]
fn the_range_is_open_at_both_ends() {
    for end in [TINY, -TINY, HUGE, -HUGE, f64::INFINITY, f64::NAN] {
        for x in [end.next_down(), end, end.next_up()] {
            assert_eq!(Interval::around(x).is_some(), is_in_range(x), "{x:e}");
        }
    }
}

#[test]
fn a_single_keeps_its_value() {
    for x in [-0.0, 1e-45, -1e-40, f32::MIN_POSITIVE, 3e-38, -0.1, f32::MAX] {
        assert_eq!(single_to_double(x).to_bits(), f64::from(x).to_bits());
    }
}
