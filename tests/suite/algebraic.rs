//! Minimal polynomials, exact forms, and roots of polynomials with irrational coefficients.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use truereal::{Error, Evaluator, IBig, Limit, Real};

fn value(text: &str) -> Real {
    Real::parse_expression(text).unwrap()
}

fn primes(count: usize) -> impl Iterator<Item = u32> {
    (2_u32..).filter(|n| (2..=n.isqrt()).all(|d| n % d != 0)).take(count)
}

fn sum_of_roots(count: usize) -> Real {
    primes(count).map(|p| Real::from(p).sqrt()).sum()
}

/// The same value as a bare root of its polynomial.
fn without_history(x: &Real) -> Real {
    let f: Vec<Real> = x.minimal_polynomial().into_iter().map(Real::from).collect();
    let near = x.to_f64();
    let distance = |root: &Real| (root.to_f64() - near).abs();
    let roots = Real::polynomial_roots(&f).unwrap().into_iter().map(|(root, _)| root);
    roots.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap()
}

fn from_roots(lead: Real, roots: &[Real]) -> Vec<Real> {
    roots.iter().fold(vec![lead], |f, root| {
        let raised = [Real::ZERO].into_iter().chain(f.iter().cloned());
        raised.zip(f.iter().chain([&Real::ZERO])).map(|(a, b)| a - b * root).collect()
    })
}

#[test]
fn minimal_polynomials_are_the_known_ones() {
    let cases: [(&str, &[i64]); 11] = [
        ("0", &[0, 1]),
        ("-2/5", &[2, 5]),
        ("(1 + sqrt(5))/2", &[-1, -1, 1]),
        ("sqrt(5 + 2*sqrt(6)) - sqrt(2)", &[-3, 0, 1]),
        ("cbrt(sqrt(5) + 2) - cbrt(sqrt(5) - 2)", &[-1, 1]),
        ("sqrt(2) + cbrt(3)", &[1, -36, 12, -6, -6, 0, 1]),
        ("cos(2*pi/7)", &[-1, -4, 4, 8]),
        ("-cos(2*pi/7)", &[1, -4, -4, 8]),
        ("tan(pi/7)", &[-7, 0, 35, 0, -21, 0, 1]),
        // Of (x^2 - 2)(x^2 - 3).
        ("-rootof(1, 1, 0, -5, 0, 6)", &[-3, 0, 1]),
        // The root of x^3 = x + 1 is also one of x^5 = x^4 + 1.
        ("1/rootof(1, 1, -1, 0, 0, 0, -1)", &[-1, 0, 1, 1]),
    ];
    for (text, expected) in cases {
        assert_eq!(
            value(text).minimal_polynomial(),
            Vec::from_iter(expected.iter().map(|&a| IBig::from(a))),
            "{text}"
        );
    }
    assert_eq!(value("0*sqrt(2)/0").try_minimal_polynomial(), Err(Error::DivisionByZero));
    assert_eq!(value("sqrt(1 - sqrt(2))").try_to_exact(), Err(Error::NegativeRoot));
}

#[test]
fn six_square_roots_have_degree_64() {
    let f = sum_of_roots(6).minimal_polynomial();
    // The conjugates take all signs, so their squares sum to 64 times the sum of the primes.
    assert_eq!(f[62..], [-32 * 41, 0, 1].map(IBig::from));
    let conjugate = sum_of_roots(6) - Real::from(5).sqrt() * 2;
    assert_eq!(f.into_iter().rev().fold(Real::ZERO, |sum, a| sum * &conjugate + Real::from(a)), 0);
}

#[test]
fn a_low_degree_is_found_in_a_huge_field() {
    let zero = sum_of_roots(12).powi(2).sqrt() - sum_of_roots(12);
    assert_eq!((zero + value("1 + cbrt(2)")).minimal_polynomial(), [-3, 3, -3, 1].map(IBig::from));
    let f = (sum_of_roots(300) - sum_of_roots(300) + value("root(3, 700)")).minimal_polynomial();
    assert_eq!((f.len(), &f[0]), (701, &IBig::from(-3)));
}

#[test]
fn exact_forms_are_what_a_person_writes_whatever_the_history() {
    let cases = [
        ("1/3 + 1/6", "1/2"),
        ("1/(sqrt(2) - 1)", "1 + sqrt(2)"),
        ("sqrt(5 - 2*sqrt(6))", "sqrt(3) - sqrt(2)"),
        ("-2*cos(pi/5)", "-(1 + sqrt(5))/2"),
        ("sqrt(9/8)", "3*sqrt(2)/4"),
        ("1/(cbrt(2) - 1)", "1 + cbrt(2) + cbrt(4)"),
        ("cbrt(cbrt(2) - 1)", "(cbrt(3) - cbrt(6) + cbrt(12))/3"),
        ("root(4, 4) + root(9, 6)", "sqrt(2) + cbrt(3)"),
        ("sqrt(100003^2*100019)", "100003*sqrt(100019)"),
        ("sin(36°)", "sqrt(10 - 2*sqrt(5))/4"),
        ("2*cos(pi/16)", "sqrt(2 + sqrt(2 + sqrt(2)))"),
        ("2*cos(2*pi/7)^2 - 1", "-cos(3*pi/7)"),
        ("sqrt(1 - cos(pi/7)^2)", "sin(pi/7)"),
        ("sin(pi/9)/cos(pi/9)", "tan(pi/9)"),
    ];
    let unchanged = [
        "0",
        "-22/7",
        "sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7)",
        "sqrt(100000000000000000039) + sqrt(1000000000000000000117)",
        "1 + root(3, 8) + root(27, 8)",
        "1 + sqrt(2) + sqrt(1 + sqrt(3))",
        "sqrt(2 + sqrt(3 + sqrt(5 + sqrt(7))))",
        "1 - cbrt(1 + sqrt(2))/3",
        "1 + 3*cos(pi/9)",
        "sqrt(2 + root(3, 12))",
        "rootof(1, 1, 0, 0, 0, -1, -1)",
        "rootof(2, 1, 0, -4, 1)",
    ];
    for (text, expected) in cases.into_iter().chain(unchanged.map(|text| (text, text))) {
        assert_eq!(value(text).to_exact(), expected);
        assert_eq!(without_history(&value(text)).to_exact(), expected);
    }
}

#[test]
fn sums_of_roots_and_cosines_need_no_polynomial() {
    let expected = Vec::from_iter(primes(200).map(|p| format!("sqrt({p})"))).join(" + ");
    let shuffled: Real = Vec::from_iter(primes(200)).iter().rev().map(|&p| p / Real::from(p).sqrt()).sum();
    assert_eq!(shuffled.to_exact(), expected);
    assert_eq!(value("1 - 2*cos(pi/1000003)").to_exact(), "1 - 2*cos(pi/1000003)");
    let long = "sqrt(2305843009213693951) + sqrt(100000000000000000039) + sqrt(1000000000000000000117)";
    assert_eq!(value(long).powi(2).sqrt().to_exact(), long);
    // The square of a long prime hides under one root, and still its like is found.
    assert_eq!(
        value("p = 2^61 - 1; q = 2^89 - 1; sqrt(p*p*q) - (p - 1)*sqrt(q)").to_exact(),
        value("sqrt(2^89 - 1)").to_exact()
    );
}

#[test]
fn a_guess_that_is_nearly_right_is_not_checked_up_to_the_precision_limit() {
    let evaluator = Evaluator::new().max_precision(1 << 22);
    let (form, statistics) = evaluator.measure(|e| e.to_exact(&value("cos(pi/7) + 2^(-10^9)")));
    assert_eq!(form, Err(Limit::Precision(1 << 22).into()));
    assert!(statistics.largest_precision <= 1 << 21, "{statistics:?}");
}

#[test]
fn limits_are_named_and_work_can_be_cancelled() {
    let small = Evaluator::new().max_precision(1 << 12);
    assert_eq!(small.minimal_polynomial(&sum_of_roots(20)), Err(Limit::AlgebraicDegree(256).into()));
    assert_eq!(value("cos(pi/1000003)").try_minimal_polynomial(), Err(Limit::AlgebraicDegree(1024).into()));
    assert_eq!(value("sqrt(3)*2^(10^9)").try_to_exact(), Err(Limit::FormLength(1_000_000).into()));
    assert_eq!(value("(3/2)^(3*10^6)").try_to_exact(), Err(Limit::FormLength(1_000_000).into()));
    let roots: Vec<Real> = primes(12).map(|p| Real::from(p).sqrt()).collect();
    assert_eq!(Real::polynomial_roots(&roots), Err(Limit::AlgebraicDegree(256).into()));

    let calls = Arc::new(AtomicUsize::new(0));
    let impatient = Evaluator::new().on_progress(move |_| {
        if calls.fetch_add(1, Ordering::Relaxed) < 20 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    assert_eq!(impatient.minimal_polynomial(&sum_of_roots(8)), Err(Error::Cancelled));
}

#[test]
fn planted_roots_come_back_in_order_with_their_multiplicities() {
    let rng = &mut fastrand::Rng::with_seed(13);
    let fields = [
        ["sqrt(2)", "sqrt(3)"],
        ["cbrt(2)", "sqrt(5)"],
        ["cos(pi/7)", "cos(2*pi/7)"],
        ["rootof(1, 1, 0, 0, 0, -1, -1)", "1/3"],
    ];
    for round in 0..40 {
        let [a, b] = fields[round % 4].map(value);
        let mut element = || rng.i32(-2..3) * &a + rng.i32(-2..3) * &b + rng.i32(-1..2);
        let (lead, mut roots) = (element().abs() + 1, Vec::from_iter((0..=round % 3).map(|_| element())));
        match round % 5 {
            0 => roots.extend([roots[0].clone(), roots[0].clone()]),
            1 => roots.push(&roots[0] + Real::from(2).powi(-200)),
            2 => roots.extend(Vec::from_iter(roots.iter().map(|root| -root))),
            3 => roots.push(roots[0].clone()),
            _ => {}
        }
        let mut f = from_roots(lead, &roots);
        f.push(value("sqrt(2)*sqrt(3) - sqrt(6)"));
        roots.sort();
        let expected =
            Vec::from_iter(roots.chunk_by(|a, b| a == b).map(|same| (same[0].clone(), same.len())));
        assert_eq!(Real::polynomial_roots(&f), Ok(expected), "round {round}");
    }
}

#[test]
fn roots_of_conjugate_polynomials_are_left_out() {
    // x^3 - 3x + c has three real roots for |c| < 2, and else one.
    let count = |c: &str| Real::polynomial_roots(&[c, "-3", "0", "1"].map(value)).unwrap().len();
    assert_eq!([count("1 + sqrt(2)"), count("1 - sqrt(2)"), count("cos(1°) + sin(1°)")], [1, 3, 3]);
    // A quadratic needs no field.
    let wide = sum_of_roots(30);
    assert_eq!(Real::polynomial_roots(&[wide.clone(), Real::ONE, Real::ONE]), Ok(vec![]));
    assert_eq!(Real::polynomial_roots(&[wide.powi(2), &wide * -2, Real::ONE]), Ok(vec![(wide, 2)]));
}

#[test]
fn a_root_put_back_is_zero() {
    let f = ["-1/7", "-sqrt(5)", "sqrt(3)", "-sqrt(2)", "0", "1"].map(value);
    let roots = Real::polynomial_roots(&f).unwrap();
    // Its sign changes between -2, -1, 0 and 2.
    assert_eq!(Vec::from_iter(roots.iter().map(|(root, _)| root.floor())), [-2, -1, 1].map(IBig::from));
    for (root, _) in &roots {
        assert_eq!(f.iter().rev().fold(Real::ZERO, |sum, a| sum * root + a), 0);
    }
}
