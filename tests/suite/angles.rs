//! Cosines, sines and tangents of rational multiples of pi.

use truereal::{Error, IBig, Real};

const BITS: usize = 320;

/// `atan(1 / n)` in units of `2^-BITS`.
fn arc_cotangent(n: u32) -> IBig {
    let powers = std::iter::successors(Some((IBig::ONE << BITS) / n), |power| Some(-power / (n * n)));
    powers
        .take_while(|power| !power.is_zero())
        .zip((1_u32..).step_by(2))
        .map(|(power, odd)| power / odd)
        .sum()
}

/// The cosine and sine by Machin's formula and Taylor's series, which the library does not use.
fn by_series(p: i64, q: i64) -> [Real; 2] {
    let pi: IBig = arc_cotangent(5) * 16 - arc_cotangent(239) * 4;
    let angle: IBig = pi * (i128::from(p) % (2 * i128::from(q))) / q;
    let (mut sums, mut term) = ([IBig::ZERO, IBig::ZERO], IBig::ONE << BITS);
    for k in 0..120_usize {
        sums[k % 2] += if k % 4 < 2 { term.clone() } else { -&term };
        term = ((term * &angle) >> BITS) / (k + 1);
    }
    sums.map(|sum| Real::from(sum) / Real::from(IBig::ONE << BITS))
}

#[test]
fn values_agree_with_the_series() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = [i64::MIN, i64::MIN + 1, -7, -1, 1, 1_000_003, i64::MAX / 2, i64::MAX];
    let mut angles: Vec<_> = edges.iter().flat_map(|&p| edges.map(|q| (p, q))).collect();
    angles.extend((1..=9).flat_map(|q| (-q..=2 * q).map(move |p| (p, q))));
    angles.extend((1..63).map(|bits| (random.i64(..), random.i64(1 << (bits - 1)..1 << bits))));
    let tolerance = Real::from(2).powi(40 - BITS as i64);
    for (p, q) in angles {
        let [cos, sin] = by_series(p, q);
        assert!((Real::cos_pi(p, q) - &cos).abs() < tolerance, "cos {p}/{q}");
        assert!((Real::sin_pi(p, q) - &sin).abs() < tolerance, "sin {p}/{q}");
        match Real::try_tan_pi(p, q) {
            Ok(tan) => assert!((&tan * cos - sin).abs() < &tolerance * (tan.abs() + 1), "tan {p}/{q}"),
            Err(error) => assert!(error == Error::DivisionByZero && cos.abs() < tolerance, "tan {p}/{q}"),
        }
    }
}

#[test]
fn right_angles_and_zero_denominators_divide_by_zero() {
    for value in [Real::tan_pi(1, 2), Real::tan_pi(-21, 14), Real::cos_pi(1, 0), Real::sin_pi(0, 0)] {
        assert_eq!(value.try_sign(), Err(Error::DivisionByZero));
    }
    assert_eq!(Real::try_cos_pi(3, 0).err(), Some(Error::DivisionByZero));
}

#[test]
fn a_cosine_is_a_root_of_its_chebyshev_polynomial() {
    for (p, q) in [(1, 7), (2, 7), (3, 8), (4, 9), (5, 12), (2, 15), (7, 30)] {
        let x = Real::cos_pi(p, q);
        let (mut previous, mut current) = (Real::from(1), x.clone());
        for _ in 1..q {
            (previous, current) = (current.clone(), 2 * &x * current - previous);
        }
        assert_eq!(current, if p % 2 == 0 { 1 } else { -1 }, "{p}/{q}");
    }
}

#[test]
fn cosines_equal_the_roots_of_their_polynomials() {
    let roots = Real::polynomial_roots(&[-1, -4, 4, 8].map(Real::from)).unwrap();
    assert_eq!(roots, [6, 4, 2].map(|p| (Real::cos_pi(p, 7), 1)));
}

/// Equal, and no longer so after a nudge far below what the first enclosures show.
#[track_caller]
fn assert_tie(x: &Real, y: &Real) {
    assert!(*x < y + Real::from(2).powi(-300));
    assert_eq!(x, y);
}

#[test]
fn a_point_turned_a_full_circle_is_back() {
    for steps in [7, 360] {
        let (c, s) = (Real::cos_pi(2, steps), Real::sin_pi(2, steps));
        let turn = |(x, y): (Real, Real), _| (&c * &x - &s * &y, &s * x + &c * y);
        let (x, y) = (0..steps).fold((Real::from(2), Real::from(3).sqrt()), turn);
        assert_tie(&x, &Real::from(2));
        assert_tie(&y, &Real::from(3).sqrt());
    }
}

#[test]
fn addition_theorems_hold_at_any_degree() {
    let mut random = fastrand::Rng::with_seed(2);
    for bits in (3..30).step_by(2) {
        let [p, q, r, s] = [(); 4].map(|()| random.i64(1..1 << bits));
        let (cos, sin) = ([Real::cos_pi(p, q), Real::cos_pi(r, s)], [Real::sin_pi(p, q), Real::sin_pi(r, s)]);
        assert_tie(&(&cos[0] * &cos[1] - &sin[0] * &sin[1]), &Real::cos_pi(p * s + q * r, q * s));
        assert_tie(&(&sin[0] * &cos[1] + &cos[0] * &sin[1]), &Real::sin_pi(p * s + q * r, q * s));
    }
    let (tan, cos) = (Real::tan_pi(1, i64::MAX), Real::cos_pi(1, i64::MAX));
    assert_tie(&(tan.powi(2) + 1), &cos.powi(-2));
}

#[test]
fn angles_of_high_degree_mix_with_other_roots() {
    let q = 1_000_003;
    let (c, s, r) = (Real::cos_pi(2, q), Real::sin_pi(2, q), Real::from(2).cbrt());
    assert_tie(&((&r * &c).powi(2) + (&r * &s).powi(2)), &r.powi(2));
    let chord = ((&c - 1_i32).powi(2) + s.powi(2)).sqrt();
    assert_tie(&chord, &(Real::sin_pi(1, q) * 2));
    assert_tie(&(Real::tan_pi(2, q).powi(2) + 1_i32).sqrt(), &c.recip());
}

#[test]
fn sums_over_the_corners_of_a_polygon_are_known() {
    assert_tie(&(0..385).map(|k| Real::cos_pi(2 * k, 385)).sum(), &Real::from(0));
    assert_tie(&(1..23).map(|k| Real::sin_pi(k, 23) * 2).product(), &Real::from(23));
    assert_tie(&(1..=7).map(|k| Real::tan_pi(k, 15).powi(2)).sum(), &Real::from(105));
    // Gauss's sum, for a prime that is 3 modulo 4.
    assert_tie(&(0..263).map(|k| Real::sin_pi(2 * k * k, 263)).sum(), &Real::from(263).sqrt());
    // Three corners of a triangle, turned by an angle of high degree.
    assert_tie(&(0..3).map(|k| Real::cos_pi(3 + 2_000_006 * k, 3_000_009)).sum(), &Real::from(0));
}
