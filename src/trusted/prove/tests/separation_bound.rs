//! The bound must hold where it is nearly attained: random expressions alone leave it thousands of bits of slack.

use alloc::vec::Vec;

use dashu_int::IBig;
use fastrand::Rng;

use super::expression::{Expression, Sheet};
use super::oracle::Oracle;
use super::text::tape_of;
use super::{Method, checked, seeds};
use crate::trusted::interval::{Enclosure, Log};
use crate::trusted::prove::separation;
use crate::trusted::prove::sizes::Sizes;

/// Checks every entry, and returns by how many bits the root exceeds its bound.
fn slack(expression: Expression) -> f64 {
    let tape = expression.tape();
    let oracle = Oracle::new(&tape, 1024);
    let mut slack = f64::INFINITY;
    for (index, bound) in (0..).zip(separation::of_entries(&tape)) {
        slack = bound
            .zip(oracle.log_magnitude(index))
            .map_or(f64::INFINITY, |(bound, size)| size - bound.to_f64());
        assert!(slack >= 0.0, "entry {index} is {slack} bits from its bound in {:?}", tape.ops);
    }
    // Enclosures that reach from zero to just past each value are the most tempting that are true.
    let tempting = |x: &Enclosure| if x.is_unknown() { *x } else { x.hull(-*x) };
    let known: Vec<_> = oracle.enclosures().iter().map(tempting).collect();
    checked(Method::Separation, &tape, &known, &oracle, 0);
    slack
}

/// The coefficients of `(r - 1)^n` for `r^degree = 2`. That is a unit, so its norm is as small as can be.
fn unit(degree: usize, n: usize) -> Vec<IBig> {
    let mut power: Vec<IBig> = (0..degree).map(|i| IBig::from(u8::from(i == 0))).collect();
    for _ in 0..n {
        let shifted = |i: usize| if i == 0 { &power[degree - 1] * 2 } else { power[i - 1].clone() };
        power = (0..degree).map(|i| shifted(i) - &power[i]).collect();
    }
    power
}

fn polynomial_in<'a>(sheet: &'a Sheet, coefficients: Vec<IBig>, x: Expression<'a>) -> Expression<'a> {
    coefficients.into_iter().rev().map(|c| sheet.binary(c, 0)).reduce(|value, c| value * x + c).unwrap()
}

#[test]
fn units_nearly_attain_the_bound() {
    for n in [1, 6, 25, 90] {
        let sheet = Sheet::default();
        let (one, two) = (sheet.double(1), sheet.double(2));
        let roots = |degree: u32| {
            let mut polynomial = alloc::vec![IBig::ZERO; degree as usize + 1];
            (polynomial[0], polynomial[degree as usize]) = (IBig::from(-2), IBig::ONE);
            [two.root(degree), one / (one / two).root(degree), sheet.root_of(&polynomial)]
        };
        for root in roots(2) {
            assert!(slack(polynomial_in(&sheet, unit(2, n), root)) < 5.0);
        }
        for root in roots(3) {
            slack(polynomial_in(&sheet, unit(3, n), root));
        }
        slack(polynomial_in(&sheet, unit(4, n), two.root(2).root(2)));
    }
}

#[test]
fn distinct_roots_multiply_the_degree() {
    let sheet = Sheet::default();
    let sum = sheet.double(2).root(2) + sheet.double(3).root(2);
    slack(sheet.double(41) * sum - sheet.double(129));
    // A unit of each field, times the other, multiplied out.
    let ([a, b], [c, d]) = ([665_857.0, -470_832.0], [708_158_977.0, -408_855_776.0]);
    let [two, three] = [2, 3].map(|k| sheet.double(k).root(2));
    let [ac, bc, ad, bd] = [a * c, b * c, a * d, b * d].map(|x| sheet.double(x));
    slack(ac + bc * two + (ad + bd * two) * three);
}

/// Neighbouring fractions differ by exactly one over the product of their denominators.
#[test]
fn neighbouring_fractions_attain_the_bound() {
    let sheet = Sheet::default();
    let [a, b, c, d] = [1_000_001, 1_000_003, 500_000, 500_001].map(|k| sheet.double(k));
    assert!(slack(a / b - c / d) < 1e-3);
    let gap = a / b - c / d;
    assert!(slack(gap * gap) < 1e-3 && slack(gap / a) < 1e-3);
    for exponent in [-300, -3, 5, 300] {
        assert!(
            slack(gap * sheet.binary(1, exponent)) < 1e-3 && slack(gap / sheet.binary(1, exponent)) < 1.1
        );
    }
}

#[test]
fn nested_quotients_attain_the_bound() {
    let sheet = Sheet::default();
    let (one, k) = (sheet.double(1), sheet.double(1023));
    assert!(slack(one / (one / (one / k))) < 1e-3);
    assert!(slack(one / (one / k + one) - one) < 1e-3 && slack(one / (one + one / k) - one) < 1e-3);
}

#[test]
fn a_value_that_equals_its_bound_is_not_zero() {
    let sheet = Sheet::default();
    let tape = (sheet.double(3) - sheet.double(2)).tape();
    let mut known = tape.enclosures();
    known[2] = known[2].hull(Enclosure::ZERO);
    assert!(!checked(Method::Separation, &tape, &known, &Oracle::new(&tape, 64), 0));
}

/// Where no value comes near the bound, its parameters are worked out from the theorem.
#[test]
fn roots_have_the_parameters_of_the_theorem() {
    let sheet = Sheet::default();
    let bound = |x: Expression| separation::of_entries(&x.tape()).pop().flatten().unwrap().to_f64();
    let of_degree_three = |v: f64, u: f64, l: f64| v - l - 2.0 * u;
    let (five, k) = (libm::log2(5.0), libm::log2(1023.0));
    let above_one = bound((sheet.double(1023) / sheet.double(5)).root(3));
    assert!((above_one - of_degree_three(0.0, (k + 2.0 * five) / 3.0, five)).abs() < 1e-3);
    let below_one = bound((sheet.double(5 << 4) / sheet.double(1023)).root(3));
    assert!((below_one - of_degree_three(2.0, five, (2.0 + 2.0 * five + k) / 3.0)).abs() < 1e-3);
    // The greatest root is above 4.9, and 1023 times it is an algebraic integer.
    let root = sheet.root_of(&[1 - 32 * 1023, -8 * 1023, -2 * 1023, 1023].map(IBig::from));
    assert!(bound(root) <= of_degree_three(0.0, k + libm::log2(4.9), k));
    assert!(bound(sheet.double(1) / root) <= of_degree_three(0.0, k, k + libm::log2(4.9)));
    // That leaves 3 (v + l), where 1023 counts as 2^10.
    assert_eq!(bound(root) - 2.0 * bound(sheet.double(1) / root), 30.0);
    assert_eq!(bound(sheet.cosine(1, 7)), of_degree_three(-1.0, 1.0, 0.0));
    // A mean that was rounded down would put the bound above this value.
    assert!(
        separation::of_entries(&tape_of("(1/cbrt(2))^3^1048576")).pop().flatten()
            <= Some(Log::whole(-1 << 20))
    );
}

#[test]
fn the_height_is_the_larger_part_of_a_fraction() {
    for text in ["1023/5", "5/1023"] {
        let tape = tape_of(text);
        let sizes = Sizes::of(&tape, tape.op(2), |leaf| Sizes::of(&tape, tape.op(leaf), |_| None)).unwrap();
        assert!((sizes.least_by_height(3).to_f64() + 3.0 * libm::log2(1023.0)).abs() < 1e-3);
    }
}

/// The difference between a small random expression and one of the best fractions near it.
#[test]
fn close_fractions_stay_above_the_bound() {
    let mut near = 0;
    for seed in seeds(1500) {
        let (sheet, mut rng) = (Sheet::default(), Rng::with_seed(seed));
        let x = small_expression(&sheet, &mut rng, 1 + seed as u32 % 3);
        let tape = x.tape();
        let value = tape.enclosures()[tape.root() as usize].to_interval().lo;
        let (mut rest, mut fractions) = (value, [[0.0, 1.0], [1.0, 0.0]]);
        for _ in 0..rng.u8(1..12) {
            let whole = libm::floor(rest);
            let next = [0, 1].map(|i| whole * fractions[1][i] + fractions[0][i]);
            if next.iter().all(|part| part.abs() < 1e15) {
                (rest, fractions) = (1.0 / (rest - whole), [fractions[1], next]);
            }
        }
        let [above, below] = fractions[1].map(|part| sheet.double(part));
        near += usize::from(slack(if rng.bool() { x * below - above } else { x - above / below }) < 4.0);
    }
    assert!(near > 150, "{near}");
}

fn small_expression<'a>(sheet: &'a Sheet, rng: &mut Rng, depth: u32) -> Expression<'a> {
    if depth == 0 {
        let (odd, exponent) =
            ([1, 1, 3, 5, 7, 255, 1023][rng.usize(..7)], [0, 0, 1, -1, 2, -3, 9, -9][rng.usize(..8)]);
        return match rng.u8(..12) {
            0 => sheet.root_of(&[-rng.i32(1..300), rng.i32(-300..300), rng.i32(1..300)].map(IBig::from)),
            1 => sheet.binary((1_i64 << 60) - odd, exponent - 60),
            _ => sheet.binary(odd, exponent),
        };
    }
    let a = small_expression(sheet, rng, depth - 1);
    let other_depth = rng.u32(..depth);
    let b = small_expression(sheet, rng, other_depth);
    match rng.u8(..8) {
        0 => a + b,
        1 => a - b,
        2 => a * b,
        3 | 4 => a / b,
        5 | 6 => a.abs().root(2),
        _ => (-a).root(3),
    }
}
