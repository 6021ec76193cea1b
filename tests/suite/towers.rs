//! Ties where radicals meet roots of polynomials and cosines, beyond the degree of a number field, and
//! polynomials over radicals.

use dashu_int::IBig;
use truereal::{Error, Evaluator, Limit, Real, Sign};

/// The proofs' budgets grow with the precision, so a tie that became slow would fail.
#[track_caller]
fn assert_tie(make: impl Fn() -> (Real, Real)) {
    let evaluator = Evaluator::new().max_precision(1 << 14);
    let gap = || {
        let (left, right) = make();
        left - right
    };
    assert_eq!(evaluator.sign(&gap()), Ok(Sign::Zero));
    assert_eq!(evaluator.sign(&(gap() - nudge())), Ok(Sign::Negative));
    assert_eq!(evaluator.sign(&(Real::ZERO * (Real::ONE / gap()))), Err(Error::DivisionByZero));
}

fn nudge() -> Real {
    Real::ONE / Real::from(IBig::ONE << 700)
}

/// The constant term comes first. All seven roots are real, and below 100.
const SEPTIC: [i32; 8] = [100_716, -20_768, -32_101, 6344, 1090, -166, -8, 1];

fn septic_roots() -> Vec<Real> {
    Real::polynomial_roots(&SEPTIC.map(Real::from)).unwrap().into_iter().map(|root| root.0).collect()
}

#[test]
fn radicals_of_all_roots_multiply_to_a_radical_of_a_coefficient() {
    assert_tie(|| (septic_roots().iter().map(Real::cbrt).product(), Real::from(-SEPTIC[0]).cbrt()));
    let at_100 = SEPTIC.iter().rev().fold(0, |value, &a| 100 * value + i64::from(a));
    assert_tie(|| {
        (
            septic_roots().iter().map(|root| (Real::from(100) - root).sqrt()).product(),
            Real::from(at_100).sqrt(),
        )
    });
}

#[test]
fn a_symmetric_factor_is_seen_beside_one_that_is_not() {
    assert_tie(|| {
        let roots = septic_roots();
        let weighted: Real = roots.iter().zip(1..).map(|(root, k)| root * (k * k)).sum();
        (roots.iter().map(|root| root * &weighted).sum(), weighted * -SEPTIC[6])
    });
}

#[test]
fn halving_an_angle_gives_its_cosine() {
    let halved = |start: Real| (0..14).fold(start, |x, _| (x + 2).sqrt());
    assert_tie(|| (halved(Real::ZERO), Real::cos_pi(1, 1 << 15) * 2));
    assert_tie(|| (halved(Real::ONE), Real::cos_pi(1, 3 << 14) * 2));
    assert_tie(|| (halved(Real::cos_pi(3, 7) * 2), Real::cos_pi(3, 7 << 14) * 2));
    assert!(halved(nudge()) > Real::cos_pi(1, 1 << 15) * 2);
}

#[test]
fn the_chords_from_one_corner_of_a_polygon_add_up_to_a_cotangent() {
    let (corners, radius) = (41, 5);
    let chord = |k: i64| {
        let (x, y) = ((Real::cos_pi(2 * k, corners) - 1) * radius, Real::sin_pi(2 * k, corners) * radius);
        (&x * &x + &y * &y).sqrt()
    };
    assert_tie(|| ((1..corners).map(chord).sum(), Real::from(2 * radius) / Real::tan_pi(1, 2 * corners)));
}

#[test]
fn a_root_that_only_looks_like_a_cosine_is_not_taken_for_it() {
    let (cosine, sine) = (Real::cos_pi(700, 1009), Real::sin_pi(700, 1009));
    assert!((Real::ONE - &cosine * &cosine + nudge()).sqrt() > sine);
    assert_tie(|| ((Real::ONE - &sine * &sine).sqrt(), -&cosine));
}

#[test]
fn a_trace_may_be_the_least_machine_integer() {
    // y = 2 cos(pi / 7) + 1 solves y^3 - 4 y^2 + 3 y + 1 = 0, so -s y has the trace -4 s.
    let s: IBig = IBig::ONE << 125;
    let x = (Real::cos_pi(1, 7) * 2 + 1) * Real::from(-&s);
    assert_eq!(x.minimal_polynomial(), [-s.pow(3), 3 * s.pow(2), 4 * &s, IBig::ONE]);
}

/// `constant + leading x^degree`.
fn binomial(constant: impl Into<Real>, leading: impl Into<Real>, degree: usize) -> Vec<Real> {
    [vec![constant.into()], vec![Real::ZERO; degree - 1], vec![leading.into()]].concat()
}

fn expanded(factors: &[&[Real]]) -> Vec<Real> {
    factors.iter().fold(vec![Real::ONE], |f, g| {
        let mut product = vec![Real::ZERO; f.len() + g.len() - 1];
        for (i, a) in f.iter().enumerate() {
            product[i..].iter_mut().zip(*g).for_each(|(sum, b)| *sum += a * b);
        }
        product
    })
}

#[test]
fn roots_over_a_radical_come_in_order_with_their_multiplicities() {
    let (s, one) = (Real::from(2).sqrt(), Real::ONE);
    let [at_s, at_one, x] = [-&s, -&one, Real::ZERO].map(|constant| binomial(constant, 1, 1));
    let (scale, padding) = ([1 - &s], [Real::ONE, Real::ZERO]);
    let check = |factors: &[&[Real]], expected: &[(&Real, usize)]| {
        let roots = Real::polynomial_roots(&expanded(factors)).unwrap();
        assert_eq!(roots.iter().map(|(root, count)| (root, *count)).collect::<Vec<_>>(), expected);
    };
    check(&[&scale, &x, &x, &padding], &[(&Real::ZERO, 2)]);
    check(&[&scale, &at_s, &at_one, &padding], &[(&one, 1), (&s, 1)]);
    check(&[&x, &binomial(-2, 1, 2), &scale], &[(&-&s, 1), (&Real::ZERO, 1), (&s, 1)]);
    check(&[&x, &x, &binomial(&s * 2, 1, 3)], &[(&-&s, 1), (&Real::ZERO, 2)]);
    check(&[&scale, &at_s, &at_s, &at_one], &[(&one, 1), (&s, 2)]);
    for degree in [2, 30] {
        let no_roots = binomial(1, 1, degree);
        check(&[&scale, &at_s, &at_s, &no_roots], &[(&s, 2)]);
        check(&[&scale, &at_s, &at_s, &at_s, &at_one, &no_roots], &[(&one, 1), (&s, 3)]);
    }

    // Of the three roots of x^5 - s (a x - 1), the one near 1/a is about a^-6 from its conjugate's.
    let mut crowded = binomial(s.clone(), 1, 5);
    crowded[1] = -&s * (1 << 20);
    let roots = Real::polynomial_roots(&expanded(&[&crowded, &at_s, &at_s])).unwrap();
    assert_eq!(roots.iter().map(|root| root.1).collect::<Vec<_>>(), [1, 1, 2, 1]);

    let mut long = binomial(s.clone(), 1, 513);
    let strict = Evaluator::new().max_root_degree(512);
    assert_eq!(strict.polynomial_roots(&long), Err(Limit::RootDegree(512).into()));
    long[1] = one;
    assert_eq!(Real::polynomial_roots(&long), Err(Limit::AlgebraicDegree(1024).into()));
}

#[test]
fn a_factor_that_nearly_vanishes_is_not_the_minimal_polynomial() {
    // At the root of 2, the cubic is p - q sqrt(2), which is below 2^-500.
    let (p, q) = (0..400).fold((IBig::ONE, IBig::ONE), |(p, q), _| (&p + 2 * &q, p + q));
    let (square, cubic) = ([-2, 0, 1].map(IBig::from), [p, -q - 2, IBig::ZERO, IBig::ONE]);
    let f = expanded(&[&square.clone().map(Real::from), &cubic.clone().map(Real::from)]);
    let roots = Real::polynomial_roots(&f).unwrap();
    let found: Vec<_> = roots.iter().map(|root| root.0.minimal_polynomial()).collect();
    // An even number of steps leaves p/q below the root of 2.
    assert_eq!(found, [&cubic[..], &square, &cubic, &square, &cubic]);
}
