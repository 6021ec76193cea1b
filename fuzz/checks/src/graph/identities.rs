//! Pairs of different expressions for one value.

use dashu_ratio::RBig;

use super::model::{BITS, power_of_two};
use super::value::Value;
use super::{Model, Step};
use crate::source::Source;

/// The identities below this number have no roots.
pub const RATIONAL: usize = 5;
pub const ALL: usize = 19;

/// One side of an identity, which holds wherever both sides are defined.
pub fn side<'a>(identity: usize, right: bool, [a, b]: [Value<'a>; 2], degree: u32) -> Value<'a> {
    let (one, d) = (a.int(1), i64::from(degree));
    let (p, q) = if identity < RATIONAL { (a, b) } else { (a.abs(), b.abs()) };
    match (identity, right) {
        (0, false) => (a + b) * (a - b),
        (0, true) => a * a - b.powi(2),
        (1, false) => one / a - one / b,
        (1, true) => (b - a) / (a * b),
        (2, false) => (a.powi(d) - 1) / (a - 1),
        (2, true) => (1..d).fold(one, |sum, _| sum * a + 1),
        (3, false) => (a * b).abs(),
        (3, true) => (-b).abs() * a.abs(),
        (4, false) => a,
        (4, true) => (a + b) * b / b - b,
        (5, false) => p.sqrt() + q.sqrt(),
        (5, true) => (p + q + (p * q).sqrt() * 2).sqrt(),
        (6, false) => (p.sqrt() - q.sqrt()).abs(),
        (6, true) => (p + q - p.sqrt() * q.sqrt() * 2).sqrt(),
        (7, false) => one / (p.sqrt() + q.sqrt()),
        (7, true) => (p.sqrt() - q.sqrt()) / (p - q),
        (8, false) => (p * q).root(degree),
        (8, true) => q.root(degree) * p.root(degree),
        (9, false) => a.powi(d).root(degree),
        (9, true) => {
            if degree % 2 == 1 {
                a
            } else {
                p
            }
        }
        (10, false) => p.root(degree).sqrt(),
        (10, true) => p.root(2 * degree),
        (11, false) => (a.root(3) + b.root(3)).powi(3),
        (11, true) => a + b + (a * b).root(3) * (a.root(3) + b.root(3)) * 3,
        (12, false) => (a.powi(3) + a * q * 3 + (a * a * 3 + q) * q.sqrt()).root(3),
        (12, true) => a + q.sqrt(),
        (13, false) => (a * a * q).sqrt(),
        (13, true) => p * q.sqrt(),
        (14, false) => (p / q).root(degree),
        (14, true) => (p * q.powi(d - 1)).root(degree) / q,
        (15, false) => (p + q).sqrt() * 2,
        (15, true) => {
            let (middle, offset) = (p * 2 + q, (p * (p + q)).sqrt() * 2);
            (middle + offset).sqrt() + (middle - offset).sqrt()
        }
        (16, false) => a.root(3) * q.sqrt(),
        (16, true) => (a * a * q.powi(3)).root(6) * a / p,
        // Ramanujan's denesting, scaled.
        (17, false) => ((a * 2).root(3) - a.root(3)).root(3),
        (17, true) => ((one / 9).root(3) - (a.int(2) / 9).root(3) + (a.int(4) / 9).root(3)) * a.root(9),
        (_, false) => (p.root(degree) + b).powi(2),
        (_, true) => (a * a).root(degree) + b * (b + p.root(degree) * 2),
    }
}

/// The largest root of a polynomial, and an expression in it that is zero.
pub fn algebraic<'a>(source: &mut Source, any: Value<'a>) -> (Value<'a>, Value<'a>) {
    let [a, b] = [(); 2].map(|()| 1 + source.below(30) as i64);
    let (coefficients, radicals) = match source.below(3) {
        0 => (vec![(a - b).pow(2), 0, -2 * (a + b), 0, 1], Some(any.int(a).sqrt() + any.int(b).sqrt())),
        1 => (vec![-b.pow(3) - a, 3 * b * b, -3 * b, 1], Some(any.int(a).root(3) + b)),
        _ => ([vec![-a, b], vec![0; source.below(4)], vec![1]].concat(), None),
    };
    let model = radicals.map_or_else(|| only_positive_root(&coefficients), Value::model);
    // A further root far to the left makes the polynomial reducible.
    let mut defining: Vec<RBig> = coefficients.iter().map(|&c| c.into()).collect();
    if source.one_in(3) {
        let shifted = [RBig::ZERO].into_iter().chain(defining.clone());
        defining =
            shifted.zip(defining.iter().chain([&RBig::ZERO])).map(|(x, y)| x + y * RBig::from(99)).collect();
    }
    let root = any.push(Step::LargestRoot(defining), model);
    let zero = match radicals {
        Some(radicals) if source.one_in(2) => root - radicals,
        _ => coefficients.iter().rev().fold(any.int(0), |sum, &c| sum * root + c),
    };
    (root, zero.known_to_be(Model::exact(RBig::ZERO)))
}

/// Newton's method from the right, for a polynomial that is increasing and convex on the positive axis and
/// has a root below 32. A change of sign confirms the result.
fn only_positive_root(coefficients: &[i64]) -> Model {
    let value_and_slope = |x: &RBig| {
        let step = |(value, slope), &c: &i64| (&value * x + RBig::from(c), slope * x + value);
        coefficients.iter().rev().fold((RBig::ZERO, RBig::ZERO), step)
    };
    let (mut x, margin) = (RBig::from(32), power_of_two(16 - BITS));
    for bits in [20; 24].into_iter().chain([40, 80, 160, 320, BITS, BITS]) {
        let (value, slope) = value_and_slope(&x);
        x = super::model::shortened(&(x - value / slope), bits);
    }
    let (lo, hi) = (&x - &margin, x + margin);
    assert!(value_and_slope(&lo).0 < RBig::ZERO && RBig::ZERO < value_and_slope(&hi).0);
    Model::Within(lo, hi)
}
