//! What people type, and what programs have come to rely on Rust to infer.

#![allow(
    clippy::op_ref,
    clippy::needless_borrow,
    clippy::needless_borrows_for_generic_args,
    clippy::nonminimal_bool,
    invalid_nan_comparisons,
    reason = "these forms are the subject"
)]

use nalgebra::{Point2, Vector2, Vector3};
use truereal::geometry::generic::{incircle, insphere, orient2d, orient3d};
use truereal::linear::generic::{determinant, inverse, solve};
use truereal::{Error, IBig, RBig, Real, Sign, geometry, linear};

use crate::support::{double, fraction, hidden_zero};

fn root(k: i32) -> Real {
    Real::from(k).sqrt()
}

/// Each line stops compiling if one more impl is added in the wrong place.
#[test]
#[allow(clippy::useless_conversion, reason = "it is the subject")]
fn types_are_still_inferred() -> Result<(), Box<dyn std::error::Error>> {
    let (x, mut y) = (root(4), root(9));
    assert_eq!(&x + &1.into(), 3);
    assert_eq!(&x * &"0.5".parse()?, 1);
    assert_eq!(&x - &Default::default(), 2);
    assert!(&x < &mut y && &x < &3 && (&x).partial_cmp(&&y).is_some());
    assert!(x.floor() == 2.into() && x.floor() < 3.into());
    assert!(x.to_rational().unwrap() == 2.into());
    assert!(x.to_f64() < "2.5".parse()? && x.to_f32() < [1.0f32, 2.0].iter().sum());
    assert!(fraction(7, 2) % &2.into() != 0.into());
    y += &2.into();
    assert_eq!(linear::determinant(&[[y.into(), 1.into()], [2.into(), 1.into()]])?, 3);
    let corner = Box::new([1.into(), 0.into()]);
    assert_eq!(geometry::orient2d(&Default::default(), &corner, &[x, 1.into()]), Sign::Positive);
    Ok(())
}

#[test]
fn references_floats_and_big_numbers_compare() {
    let (zero, x) = (hidden_zero(), root(2));
    assert!(&zero == 0 && 0 == &zero && &x > 1u64 && 2 > &x);
    assert!(x == &(root(8) / 2) && &x != zero && x > &zero && &zero < x);
    assert!(x > 0.0 && &x < 1.5 && zero == 0.0 && x > 1.0f32 && x != 2f64.sqrt());
    assert!("0.1".parse::<Real>().unwrap() < 0.1);
    assert!(
        x < f64::INFINITY && x > f64::NEG_INFINITY && x != f64::NAN && x.partial_cmp(&f64::NAN).is_none()
    );
    assert!(std::panic::catch_unwind(|| root(-1) < f64::INFINITY).is_err());
    assert!(x > x.floor() && &x < fraction(3, 2) && zero == RBig::ZERO);
}

#[test]
fn big_numbers_are_operands() {
    let (mut x, third) = (root(8), fraction(1, 3));
    assert_eq!(&x - x.floor(), root(8) - 2);
    assert_eq!([&third - &x, &x / third.clone()], [(1 - root(72)) / 3, root(72)]);
    assert_eq!([IBig::from(4) / &x, &x % IBig::ONE], [root(2), &x - 2]);
    x *= third;
    assert_eq!(x * 3, root(8));
}

#[test]
fn fractions_parse() {
    let parse = |text: &str| text.parse::<Real>().map_err(|error| error.to_string());
    for (text, top, bottom) in [("1/3", 1, 3), ("-22/7", -22, 7), ("1.5/-0x10", -3, 32), ("0/1e9", 0, 1)] {
        assert_eq!(parse(text).unwrap().to_rational(), Some(fraction(top, bottom)));
    }
    for (text, cause) in [("1/0", "zero"), ("1/", "digit"), ("/2", "digit"), ("1/2/3", "`/`")] {
        assert!(parse(text).unwrap_err().contains(cause), "{text}");
    }
    assert!(parse("1/1e-999").is_ok());
}

#[test]
fn parts_and_remainders_are_those_of_f64() {
    for (a, b) in [7.5, -7.5, 6.0, -6.0, 0.0].into_iter().flat_map(|a| [(a, 2.0), (a, -2.0), (a, 0.75)]) {
        let (x, y) = (double(a) + hidden_zero(), double(b));
        assert!(x.fract() == a.fract(), "{a}");
        assert!(x.rem_euclid(&y) == a.rem_euclid(b) && x.div_euclid(y) == a.div_euclid(b), "{a}, {b}");
    }
    assert_eq!([root(2).hypot(root(7)), root(9).hypot(4), root(9).hypot(&4.into())], [3, 5, 5]);
    assert_eq!(root(2).rem_euclid(0).try_sign(), Err(Error::DivisionByZero));
    assert_eq!(root(2).div_euclid(root(-1)).try_sign(), Err(Error::NegativeRoot));
    assert_eq!(root(-1).fract().try_sign(), Err(Error::NegativeRoot));
}

#[test]
fn signs_multiply() {
    for (a, b) in (-1..=1).flat_map(|a| (-1..=1).map(move |b| (a, b))) {
        assert_eq!((Real::from(a).sign() * Real::from(b).sign()) as i32, a * b);
    }
}

#[test]
fn points_and_matrices_need_no_conversion() {
    let (on_line, on_circle) = (Point2::new(root(2), root(8)), Vector2::new(root(2), -root(23)));
    assert_eq!(orient2d(&[0, 0], &(0.5, 1.0), &on_line), Sign::Zero);
    assert_eq!(orient2d(&[0, 0], &[1, 0], &on_line), Sign::Positive);
    assert_eq!(incircle(&[5, 0], &[3, 4], &[0, 5], &on_circle), Sign::Zero);
    let [a, b, c] = [[1, 0, 0], [0, 1, 0], [-1, 0, 0]];
    assert_eq!(orient3d(&a, &b, &c, &Vector3::new(0.0, 0.0, -1e-300)), Sign::Positive);
    assert_eq!(insphere(&a, &b, &c, &[0, 0, -1], &[0, 0, 0]), Sign::Positive);

    assert_eq!(solve(&vec![vec![1, 2], vec![3, 4]], &Vector2::new(5.0, 11.0)).unwrap(), [1, 2]);
    assert_eq!(inverse(&[[1, 2], [0, 1]]).unwrap(), [[1, -2], [0, 1]]);
    assert_eq!(determinant(&[[f64::NAN]]), Err(Error::NotFinite));
}
