//! Roots of polynomials as ordinary reals.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use truereal::{Error, Evaluator, Limit, Real, Sign};

fn reals(coefficients: &[i64]) -> Vec<Real> {
    coefficients.iter().map(|&a| a.into()).collect()
}

fn roots(coefficients: &[Real]) -> Vec<Real> {
    Real::polynomial_roots(coefficients).unwrap().into_iter().map(|(root, _)| root).collect()
}

fn value_at(coefficients: &[Real], x: &Real) -> Real {
    coefficients.iter().rev().fold(Real::from(0), |value, a| value * x + a)
}

fn product(f: &[Real], g: &[Real]) -> Vec<Real> {
    let mut result = vec![Real::from(0); f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        for (j, b) in g.iter().enumerate() {
            result[i + j] += a * b;
        }
    }
    result
}

fn wilkinson() -> Vec<Real> {
    (1..=20).fold(reals(&[1]), |f, k| product(&f, &reals(&[-k, 1])))
}

fn chebyshev(degree: usize) -> Vec<Real> {
    let (mut previous, mut current) = (vec![IBig::ONE], vec![IBig::ZERO, IBig::ONE]);
    for _ in 1..degree {
        let mut next: Vec<IBig> = [IBig::ZERO].iter().chain(&current).map(|a| a * 2).collect();
        next.iter_mut().zip(&previous).for_each(|(a, b)| *a -= b);
        (previous, current) = (current, next);
    }
    current.into_iter().map(Real::from).collect()
}

/// `x^50 - 2 (a x - 1)^2`.
fn mignotte(a: &Real) -> Vec<Real> {
    let mut f = vec![Real::from(-2), a * 4, a * a * -2];
    f.resize(50, Real::from(0));
    f.push(Real::from(1));
    f
}

#[test]
fn roots_come_in_order_with_multiplicities() {
    let third = Real::from(1) / 3;
    let linear = [-&third, Real::from(1)];
    let f = product(&product(&linear, &linear), &reals(&[0, 0, 0, -2, 0, 1, 0]));
    let sqrt2 = Real::from(2).sqrt();
    assert_eq!(
        Real::polynomial_roots(&f),
        Ok(vec![(-&sqrt2, 1), (Real::from(0), 3), (third, 2), (sqrt2, 1)])
    );
    assert_eq!(Real::polynomial_roots(&reals(&[1, 0, 1])), Ok(vec![]));
    assert_eq!(Real::polynomial_roots(&reals(&[5])), Ok(vec![]));
}

#[test]
fn rational_roots_are_fractions() {
    let found: Vec<_> = roots(&wilkinson()).iter().map(Real::to_rational).collect();
    assert_eq!(found, (1..=20).map(|k| Some(RBig::from(k))).collect::<Vec<_>>());
    assert_eq!(roots(&reals(&[-1, -1, 0, 0, 0, 1]))[0].to_rational(), None);
}

#[test]
fn coefficients_may_be_any_rational_expression() {
    let sqrt2 = Real::from(2).sqrt();
    let f = [-(&sqrt2 * &sqrt2) / 7, &sqrt2 - Real::from(8).sqrt() / 2, Real::from(7).recip()];
    assert_eq!(roots(&f), [-&sqrt2, sqrt2.clone()]);
    let (huge, tiny) = ("2e1000".parse::<Real>().unwrap(), "1e-1000".parse::<Real>().unwrap());
    assert_eq!(roots(&[-huge, Real::from(0), tiny])[1], sqrt2 * Real::from(10).powi(1000));
}

#[test]
fn a_thousand_digits_enclose_a_sign_change() {
    let mut perturbed = wilkinson();
    perturbed[19] -= Real::from(2).powi(-23);
    let mignottes = [Real::from(5), Real::from(2).powi(64)].map(|a| (mignotte(&a), 4));
    let scale = IBig::from(10).pow(1000);
    for (f, count) in [(perturbed, 10), (chebyshev(100), 100)].into_iter().chain(mignottes) {
        let exact: Vec<RBig> = f.iter().map(|a| a.to_rational().unwrap() * RBig::from(1 << 23)).collect();
        let is_positive = |units: IBig| {
            let step = |(value, power): (IBig, IBig), a: &RBig| {
                (value * &units + a.numerator() * &power, power * &scale)
            };
            exact.iter().rev().fold((IBig::ZERO, IBig::ONE), step).0 > IBig::ZERO
        };
        let found = roots(&f);
        assert_eq!(found.len(), count);
        assert!(found.is_sorted_by(|a, b| a < b));
        for root in found.iter().step_by(count / 11 + 1) {
            let units: IBig = format!("{root:.1000}").replace('.', "").parse().unwrap();
            assert_ne!(is_positive(&units - 1), is_positive(units + 1));
        }
    }
}

#[test]
fn a_root_put_back_into_its_polynomial_is_zero() {
    let nudge = Real::from(2).powi(-2000);
    for f in [reals(&[-1, -1, 0, 0, 0, 1]), chebyshev(100), mignotte(&Real::from(1000))] {
        let found = roots(&f);
        for root in found.iter().step_by(found.len() / 5 + 1) {
            assert_eq!(value_at(&f, root).sign(), Sign::Zero);
            assert_ne!(value_at(&f, &(root + &nudge)).sign(), Sign::Zero);
            assert_eq!(value_at(&f, root).recip().try_sign(), Err(Error::DivisionByZero));
        }
    }
}

#[test]
fn roots_equal_their_radicals() {
    let [two, three, five] = [2, 3, 5].map(Real::from);
    assert_eq!(roots(&reals(&[-1, -1, 1]))[1], (five.sqrt() + 1) / 2);
    assert_eq!(roots(&reals(&[1, 0, -10, 0, 1]))[3], two.sqrt() + three.sqrt());
    assert_eq!(roots(&reals(&[-6, -6, 0, 1])), [two.cbrt() + Real::from(4).cbrt()]);
    assert_eq!(roots(&chebyshev(8))[7], ((two.sqrt() + 2).sqrt() + 2).sqrt() / 2);
    assert!(roots(&reals(&[-2, 0, 1]))[1] < two.sqrt() + Real::from(UBig::ONE << 5000).recip());
}

#[test]
fn equal_roots_of_different_polynomials() {
    // cos((2k + 1) pi / 40) is also cos((2 (3k + 1) + 1) pi / 120).
    let (few, many) = (roots(&chebyshev(20)), roots(&chebyshev(60)));
    for k in [0, 7, 19] {
        assert_eq!(few[k], many[3 * k + 1]);
        assert!(many[3 * k] < few[k] && few[k] < many[3 * k + 2]);
    }
    assert_eq!(few, roots(&chebyshev(20)));
}

#[test]
fn roots_keep_vietas_relations() {
    let [a, b, c] = &roots(&reals(&[1, -3, 0, 1]))[..] else { panic!("the discriminant is positive") };
    assert_eq!([a + b + c, a * b + b * c + c * a, a * b * c], [0, -3, -1].map(Real::from));
}

#[test]
fn bad_coefficients_are_named() {
    let error = |f: &[Real]| Real::polynomial_roots(f).unwrap_err();
    let (one, sqrt2) = (Real::from(1), Real::from(2).sqrt());
    assert_eq!(error(&[]), Error::ZeroPolynomial);
    assert_eq!(error(&[Real::from(0), &sqrt2 * &sqrt2 - 2]), Error::ZeroPolynomial);
    assert_eq!(error(&[sqrt2, &one / 0]), Error::DivisionByZero);
    assert_eq!(error(&[one.clone(), &one / 0]), Error::DivisionByZero);
    assert_eq!(error(&[(-&one).sqrt(), one]), Error::NegativeRoot);
}

#[test]
fn absurd_sizes_meet_a_limit() {
    let too_long = Err(Error::Limit(Limit::Precision(1 << 26)));
    assert_eq!(Real::polynomial_roots(&vec![Real::from(1); 100_000]), too_long);
    assert_eq!(Real::polynomial_roots(&[Real::from(3).powi(1 << 27), Real::from(1)]), too_long);
    let denominators: Vec<Real> = (0..3000).map(|k| Real::from((1_u64 << 40) + k).recip()).collect();
    assert_eq!(Real::polynomial_roots(&denominators), too_long);

    let evaluator = Evaluator::new().max_root_degree(2);
    assert_eq!(evaluator.polynomial_roots(&reals(&[1, 0, 0, 2])), Err(Error::Limit(Limit::RootDegree(2))));
    assert_eq!(evaluator.polynomial_roots(&reals(&[1, 0, 2, 0])), Ok(vec![]));
}

#[test]
fn intermediate_results_meet_the_precision_limit() {
    let count =
        |f: &[Real], limit| Evaluator::new().max_precision(limit).polynomial_roots(f).map(|r| r.len());
    // Dividing x^600 - 2^600 by x - 2 leaves 180,000 bits.
    let mut sparse = vec![Real::from(0); 601];
    (sparse[0], sparse[600]) = (-Real::from(2).powi(600), Real::from(1));
    assert_eq!(count(&sparse, 10_000), Err(Limit::Precision(10_000).into()));
    assert_eq!(count(&sparse, 100_000), Ok(2));
    // Two of these roots agree in 25,000 bits.
    let close = mignotte(&Real::from(2).powi(1000));
    assert_eq!(count(&close, 5000), Err(Limit::Precision(5000).into()));
    assert_eq!(count(&close, 1 << 20), Ok(4));
}

#[test]
fn long_gcds_meet_the_precision_limit() {
    let (evaluator, too_long) =
        (Evaluator::new().max_precision(1 << 21), Err(Limit::Precision(1 << 21).into()));
    let [a, b] = [(3, 400_000), (5, 270_000)].map(|(base, n)| IBig::from(base).pow(n));
    let whole = |n: &IBig| Real::from(n.clone());
    let inverse = |n: &IBig| Real::from(RBig::from_parts_signed(IBig::ONE, n.clone()));
    assert_eq!(evaluator.polynomial_roots(&[whole(&a), whole(&b)]), too_long);
    assert_eq!(evaluator.polynomial_roots(&[inverse(&a), inverse(&b)]), too_long);
    // A long common factor costs only a few divisions.
    let roots = evaluator.polynomial_roots(&[whole(&(&a * -21)), whole(&(&a * 13))]);
    assert_eq!(roots, Ok(vec![(Real::from(21) / 13, 1)]));
}

/// An evaluator that cancels after so many calls of its callback, and the number of calls so far.
fn cancelling_after(allowed: usize) -> (Evaluator, Arc<AtomicUsize>) {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let evaluator = Evaluator::new().on_progress(move |_| {
        if counter.fetch_add(1, Ordering::Relaxed) < allowed {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    (evaluator, calls)
}

#[test]
fn the_callback_stops_a_refinement() {
    // (x^3 - 2) (1 + x + ... + x^40) has one real root.
    let root = &roots(&product(&reals(&[-2, 0, 0, 1]), &reals(&[1; 41])))[0];
    let (evaluator, calls) = cancelling_after(50);
    assert_eq!(evaluator.approximate(root, -100_000).err(), Some(Error::Cancelled));
    assert_eq!(calls.load(Ordering::Relaxed), 51);
    assert_eq!(format!("{root:.500}"), format!("{:.500}", Real::from(2).cbrt()));
}

#[test]
fn the_callback_stops_the_search() {
    let (evaluator, calls) = cancelling_after(2000);
    assert_eq!(evaluator.polynomial_roots(&chebyshev(100)), Err(Error::Cancelled));
    assert_eq!(calls.load(Ordering::Relaxed), 2001);
}

#[test]
fn threads_refine_one_root_together() {
    let (root, radical) = (&roots(&reals(&[-2, 0, 0, 1]))[0], &Real::from(2).cbrt());
    std::thread::scope(|scope| {
        for places in [5000, 30, 2000, 700] {
            scope.spawn(move || assert_eq!(format!("{root:.places$}"), format!("{radical:.places$}")));
        }
    });
}
