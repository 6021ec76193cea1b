//! Intervals against exact fractions, with operands that favour the ends of the range.

mod enclosures;
mod logarithms;
mod operations;
mod quick;

use core::cmp::Ordering;

use dashu_ratio::RBig;
use fastrand::Rng;

use super::{Interval, rounding, split};
use crate::test_support::{for_seeds, of_double, scaled};

/// A finite double. Its exponent is often one at which some rule changes, and its mantissa short or nearly 1 or 2.
fn double(random: &mut Rng) -> f64 {
    const EDGES: [i64; 13] = [-1023, -1022, -968, -960, -537, -511, -484, -53, 53, 511, 995, 1022, 1023];
    let exponent = match random.u8(..8) {
        0 => return random.choice([0.0, 1.0, -1.0, f64::MAX, f64::MIN, 5e-324, -5e-324]).unwrap(),
        1..4 => random.choice(EDGES).unwrap() + random.i64(-2..3),
        4 => random.i64(-1023..1024),
        _ => random.i64(-3..4),
    };
    let fraction = match random.u8(..6) {
        0 => random.u64(..) << random.u32(20..64) >> 12,
        1 => random.u64(..) >> random.u32(12..64),
        2 => random.u64(..3),
        3 => (1 << 52) - 1 - random.u64(..3),
        _ => random.u64(..1 << 52),
    };
    f64::from_bits(random.u64(..2) << 63 | ((exponent + 1023).clamp(0, 2046) as u64) << 52 | fraction)
}

/// Whether the interval holds the number that `compare` compares its argument with.
fn holds_by(Interval { lo, hi }: Interval, compare: impl Fn(RBig) -> Ordering) -> bool {
    (lo == f64::NEG_INFINITY || compare(of_double(lo)).is_le())
        && (hi == f64::INFINITY || compare(of_double(hi)).is_ge())
}

fn holds(interval: Interval, value: &RBig) -> bool {
    holds_by(interval, |end| end.cmp(value))
}

/// A bracket must hold the result, lie next to the processor's, and if `sharp` be the tightest there is.
#[track_caller]
fn check_bracket(bracket: (f64, f64), nearest: f64, sharp: bool, compare: impl Fn(RBig) -> Ordering) {
    let (lo, hi) = bracket;
    assert!(holds_by(Interval { lo, hi }, &compare), "{bracket:?}");
    assert!(nearest.next_down() <= lo && hi <= nearest.next_up(), "{bracket:?}");
    if sharp {
        let exact = nearest.is_finite() && compare(of_double(nearest)).is_eq();
        assert_eq!(hi, if exact { lo } else { lo.next_up() });
    }
}

fn moderate(numbers: &[f64]) -> bool {
    numbers.iter().all(|x| (1e-280..1e280).contains(&x.abs()))
}

#[test]
fn single_operations_are_bracketed_tightly() {
    for_seeds(6000, |random| {
        let (a, b) = (double(random), double(random));
        let (x, y) = (of_double(a), of_double(b));
        let (sum, product) = (&x + &y, &x * &y);
        check_bracket(rounding::sum(a, b), a + b, true, |end| end.cmp(&sum));
        check_bracket(rounding::product(a, b), a * b, moderate(&[a, b, a * b]), |end| end.cmp(&product));
        if b != 0.0 {
            let quotient = &x / &y;
            check_bracket(rounding::quotient(a, b), a / b, moderate(&[a, b, a / b]), |end| {
                end.cmp(&quotient)
            });
        }
        if a >= 0.0 {
            check_bracket(rounding::square_root(a), a.sqrt(), moderate(&[a]), |end| (&end * &end).cmp(&x));
        }
    });
}

#[test]
fn an_exact_sum_or_product_is_a_point() {
    let mut points = 0;
    for_seeds(6000, |random| {
        let (a, b) = (double(random), double(random));
        let (x, y) = (of_double(a), of_double(b));
        for (interval, nearest, exact, seen) in [
            (Interval::sum_of(a, b), a + b, &x + &y, true),
            (Interval::product_of(a, b), a * b, &x * &y, moderate(&[a, b, a * b])),
        ] {
            assert!(holds(interval, &exact), "{a:e} and {b:e}");
            if seen && nearest.is_finite() {
                assert_eq!(interval.is_point(), of_double(nearest) == exact, "{a:e} and {b:e}");
                points += u32::from(interval.is_point());
            }
        }
    });
    assert!(points > 500);
}

#[test]
fn a_product_that_misses_a_double_by_its_last_bit_is_no_point() {
    for_seeds(300, |random| {
        // Newton's iteration gives b with a * b = 1 modulo 2^53.
        let a = random.u64(1 << 52..1 << 53) | 1;
        let b = (0..5).fold(a, |b, _| b.wrapping_mul(2u64.wrapping_sub(a.wrapping_mul(b)))) % (1 << 53);
        let (a, b) = (a as f64, b as f64);
        assert_eq!(rounding::product(a, b), (a * b, (a * b).next_up()));
    });
}

#[test]
fn an_underflow_keeps_its_sign_and_is_not_zero() {
    assert_eq!(rounding::product(1e-200, 1e-200), (0.0, 5e-324));
    assert_eq!(rounding::quotient(-1e-200, 1e200), (-5e-324, 0.0));
    // Dekker's product reports no error here, since the error underflows.
    let x = (1.0 + f64::EPSILON) * rounding::power_of_two(-500);
    assert!(!Interval::product_of(x, x).is_point());
}

#[test]
fn scaling_rounds_only_at_the_ends_of_the_range() {
    for_seeds(3000, |random| {
        let a = double(random);
        let own = if a == 0.0 { 0 } else { split(a).1 };
        let by = random.choice([-1130, -1074, -1022, 0, 1023]).unwrap() + random.i64(-30..30) - own;
        let exact = of_double(a) * scaled(1, by);
        check_bracket(rounding::scaled(a, by), libm::scalbn(a, by as i32), true, |end| end.cmp(&exact));
        assert!(holds(Interval::point(a).scaled(by), &exact));
    });
    assert_eq!([0.0, -0.75].map(rounding::odd_parts), [(0, 0), (-3, -2)]);
    assert_eq!(rounding::scaled(3.0, i64::MAX), (f64::MAX, f64::INFINITY));
    assert_eq!(rounding::scaled(-0.3, i64::MIN), (-5e-324, 0.0));
}
