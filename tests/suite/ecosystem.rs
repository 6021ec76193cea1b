//! `Real` in generic code: the standard library, num-traits, dashu, nalgebra and num-complex.

use std::collections::BTreeMap;

use dashu_float::DBig;
use fastrand::Rng;
use nalgebra::{Matrix2, Vector2, Vector3};
use num_complex::Complex;
use num_traits::{FromPrimitive, Inv, Num, One, Pow, Signed, ToPrimitive, Zero};
use truereal::{Error, Evaluator, FBig, IBig, RBig, Real, Sign, geometry};

fn root(k: i32) -> Real {
    Real::from(k).sqrt()
}

fn real(x: f64) -> Real {
    x.try_into().unwrap()
}

#[test]
fn nalgebra_multiplies_exactly() {
    let (cos, sin) = (root(3) / 2, real(0.5));
    let turn = Matrix2::new(cos.clone(), -&sin, sin, cos);
    let half_turn = (0..6).fold(Matrix2::identity(), |product, _| product * &turn);
    assert_eq!(half_turn, -Matrix2::<Real>::identity());
    assert_eq!(&turn * turn.transpose(), Matrix2::identity());

    let start = Vector2::new(root(2), 0.into());
    let (turned, origin) = (&turn * &start, Vector2::<Real>::zeros());
    assert_eq!(geometry::orient2d(origin.as_ref(), start.as_ref(), turned.as_ref()), Sign::Positive);

    let (a, b) = (Vector3::from([2, 3, 6].map(root)), Vector3::from([3, 2, 1].map(root)));
    let normal = a.cross(&b);
    assert!(normal.dot(&a).is_zero() && normal.dot(&b).is_zero());
    assert_eq!([a.dot(&b), normal.dot(&normal)], [root(54), 12.into()]);
}

#[test]
fn complex_roots_of_unity_are_exact() {
    let third = Complex::new(real(-0.5), root(3) / 2);
    assert!(third.powu(3).is_one() && third.norm_sqr().is_one());
    assert_eq!(Complex::inv(&third), third.conj());
    assert_eq!(Complex::new(root(2), root(2)).powi(-2), Complex::new(0.into(), real(-0.25)));
    assert_eq!(
        "0.1+0.2i".parse::<Complex<Real>>().unwrap() * Real::from(10),
        Complex::new(1.into(), 2.into())
    );
}

#[test]
fn equal_values_are_one_key_and_close_ones_sort() {
    let mut counts = BTreeMap::new();
    for key in [root(8), root(2) * 2, root(2) + root(18) / 3, root(3), 3 / root(3)] {
        *counts.entry(key).or_insert(0) += 1;
    }
    assert_eq!(Vec::from_iter(counts), [(root(3), 2), (root(8), 3)]);

    let near = |k: i32| (root(2) + k * Real::from(10).powi(-40), k);
    let mut values: Vec<_> = (-20..20).map(near).collect();
    Rng::with_seed(1).shuffle(&mut values);
    values.sort_by(|a, b| a.0.cmp(&b.0));
    assert!(values.iter().map(|value| value.1).eq(-20..20));
}

#[test]
fn sums_products_powers_and_signs() {
    let roots = [2, 8, 9].map(root);
    assert_eq!([roots.iter().sum::<Real>(), roots.iter().product()], [root(18) + 3, Real::from(12)]);
    assert_eq!([roots[..0].iter().sum::<Real>(), roots[..0].iter().product()], [0, 1]);
    assert_eq!([root(2).pow(6u8), (&root(2)).pow(-2), root(2).inv()], [8.into(), real(0.5), root(2) / 2]);
    let zero = root(2) * root(8) - 4;
    assert!(zero.is_zero() && !zero.is_positive() && !zero.is_negative());
    assert!(root(2).is_positive() && (-root(2)).is_negative() && !root(2).is_zero());
    assert_eq!([(-root(2)).signum(), zero.signum(), root(2).signum()], [-1, 0, 1]);
    assert_eq!([root(8).abs_sub(&root(2)), Signed::abs(&-root(2))], [root(2), root(2)]);
    assert_eq!(root(2).abs_sub(&root(8)), 0);
}

#[test]
fn the_remainder_is_exact_and_has_the_sign_of_the_dividend() {
    let mut random = Rng::with_seed(2);
    for _ in 0..300 {
        let [a, b] = [(); 2].map(|()| (random.f64() - 0.5) * 2f64.powi(random.i32(-70..70)));
        assert_eq!(real(a) % real(b), real(a % b), "{a} % {b}");
    }
    assert_eq!([root(18) % root(2), root(8) % 2, -7 % root(8)], [0.into(), root(8) - 2, root(32) - 7]);
    let mut x: Real = "0.7".parse().unwrap();
    x %= "0.1".parse::<Real>().unwrap();
    assert_eq!(x, 0);
    assert_eq!((root(2) % x).try_sign(), Err(Error::DivisionByZero));
    assert_eq!((root(-2) % 3).try_sign(), Err(Error::NegativeRoot));
}

#[test]
fn primitives_convert_without_a_detour_through_i64() {
    for x in [0.1, -1e300, 5e-324] {
        assert_eq!(Real::from_f64(x).and_then(|x| ToPrimitive::to_f64(&x)), Some(x));
    }
    assert_eq!(Real::from_f32(0.1).and_then(|x| ToPrimitive::to_f32(&x)), Some(0.1));
    assert_eq!(Real::from_u128(u128::MAX).unwrap().to_u128(), Some(u128::MAX));
    assert_eq!(Real::from_i128(i128::MIN).unwrap().to_i128(), Some(i128::MIN));
    assert!(Real::from_f64(f64::NAN).is_none() && Real::from_f32(f32::INFINITY).is_none());
    assert_eq!([(-root(8)).to_i32(), (root(2) * root(2)).to_i32()], [Some(-2), Some(2)]);
    assert_eq!(
        [real(-0.5), real(-1.0), real(255.9), real(256.0)].map(|x| x.to_u8()),
        [Some(0), None, Some(255), None]
    );
    assert_eq!([root(-1).to_i64(), Real::from(3).powi(40_000_000).to_i64()], [None; 2]);
    assert_eq!(ToPrimitive::to_f64(&root(-1)), None);
}

#[test]
fn any_radix_parses_exactly() {
    let parse = |text, radix| Real::from_str_radix(text, radix).map_err(|error| error.to_string());
    assert_eq!(parse("-0.1", 3), Ok(Real::from(-3).recip()));
    assert_eq!([parse("1e1", 16), parse("1e1", 10), parse("Z_z", 36)].map(Result::unwrap), [481, 10, 1295]);
    for (text, radix, cause) in [
        ("12", 2, "`2`"),
        ("", 8, "digit"),
        ("0", 1, "radix"),
        ("1", 37, "radix"),
        ("0x10", 10, "`x`"),
        ("-0X1p3", 10, "`X`"),
        ("1/0x2", 10, "`x`"),
        ("1/0.0", 3, "zero"),
    ] {
        assert!(parse(text, radix).unwrap_err().contains(cause));
    }
}

#[test]
fn dashus_numbers_convert_both_ways() {
    let fraction = RBig::from_parts(IBig::from(-22), 7u8.into());
    assert_eq!(Real::from(&fraction).to_rational(), Some(fraction));
    let decimal: DBig = "-1.25e-3".parse().unwrap();
    assert_eq!(Real::try_from(decimal), Ok(Real::from(-800).recip()));
    assert_eq!(Real::try_from(DBig::INFINITY), Err(Error::NotFinite));

    let mut random = Rng::with_seed(3);
    for _ in 0..500 {
        // A quotient of short integers is either a double, or too far from a tie for a double to get it wrong.
        let (top, bottom, bits) = (random.i32(1..99), random.i32(-32..0), random.i32(1..12));
        let quotient = f64::from(top) / f64::from(bottom);
        let unit = 2f64.powi(quotient.abs().log2().floor() as i32 + 1 - bits);
        let float: FBig = Evaluator::new().to_fbig(&(Real::from(top) / bottom), bits as usize).unwrap();
        assert_eq!(float.precision(), bits as usize);
        assert_eq!(
            Real::try_from(float),
            Ok(real((quotient / unit).round_ties_even() * unit)),
            "{top}/{bottom}"
        );
    }
}

#[test]
fn format_flags_work_as_for_f64() {
    macro_rules! same {
        ($x:ident: $($format:literal)*) => {$(
            assert_eq!(format!($format, real($x)), format!($format, $x));
        )*};
    }
    for x in [0.0, 1.5, 2.5, -0.375, -0.0009765625, 999.96875, 1e15] {
        same!(x: "{}" "{:+}" "{:9}" "{:<9}" "{:*^9.1}" "{:+09.2}" "{:.0}" "{:#.12}");
        same!(x: "{:e}" "{:E}" "{:.0e}" "{:+012.3e}" "{:<12.1E}");
    }
}

#[test]
fn debug_is_short_and_never_panics() {
    let long: Real = (2..2000).map(root).sum();
    for x in [root(-1), Real::zero().recip(), Real::from(9).powi(i64::MAX), -root(2) / u128::MAX, long] {
        assert!(format!("{x:?} {x:#?}").len() < 130);
    }
    assert_eq!(format!("{:?}", real(0.1)), "Real(0.1)");
}

#[test]
fn debug_tells_values_apart() {
    let shown = |x: Real| format!("{x:?}");
    let fractions = [Real::from(-22) / 7, root(2) / root(200), real(0.75), root(2) * root(8), 0.into()];
    assert_eq!(fractions.map(shown), ["Real(-22/7)", "Real(1/10)", "Real(3/4)", "Real(4)", "Real(0)"]);
    assert_eq!(shown(real(1e-320)), "Real(1e-320)");
    assert_eq!(shown(root(2) / 0), "Real(undefined: division by zero)");
    assert!(shown(root(2)).starts_with("Real(~1.41421356237309504880168872421 #"));
    assert!(format!("{:.3?}", root(2)).starts_with("Real(~1.41 #"));
    assert_eq!(shown(root(8)), shown(4 / root(2)));
    assert_ne!(shown(root(2)), shown(root(2) + Real::from(10).powi(-500)));
    // Its sign takes a million bits.
    assert!(shown((root(2) + Real::from(3).powi(-600_000)).cbrt() - Real::from(2).root(6)).contains("..="));
}

#[test]
fn the_ends_of_a_ball_are_exact_and_hold_the_value() {
    let exact = |x: &FBig| Real::try_from(x).unwrap();
    let ball_of = |x: &Real, q| Evaluator::new().caching(false).approximate(x, q).unwrap();
    let tiny = root(2) * Real::from(2).powi(-3000);
    for x in [1 + &tiny, &tiny - 1, root(2) * root(2) - 2, 0.into(), 5.into()] {
        for ball in (0..40).map(|i| ball_of(&x, -100 * i)) {
            let (low, high) = (exact(&ball.lower()), exact(&ball.upper()));
            assert!(low <= x && x <= high);
            let (midpoint, radius) = (exact(ball.midpoint()), exact(ball.radius()));
            assert_eq!([low, high], [&midpoint - &radius, midpoint + radius]);
        }
    }
    // The exact ends of a ball around this one could have 2^39 bits.
    #[cfg(target_pointer_width = "64")]
    for x in [1, -1].map(|sign| 1 + sign * root(2) * Real::from(2).powi(-1 << 39)) {
        let ball = ball_of(&x, -100);
        assert!(ball.lower() <= FBig::<dashu_float::round::mode::Zero>::ONE && ball.lower() < ball.upper());
    }
}
