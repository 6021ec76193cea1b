//! Large inputs that have a short way. The progress callback is called as work is done, so its calls measure that.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dashu_ratio::RBig;
use truereal::{Evaluator, IBig, Real};

/// It cancels once it has been called this often.
fn patient_for(calls: u64) -> Evaluator {
    let left = AtomicU64::new(calls);
    Evaluator::new().on_progress(move |_| {
        match left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)) {
            Ok(_) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    })
}

fn polynomial(terms: &[(usize, i64)]) -> Vec<Real> {
    let mut coefficients = vec![Real::ZERO; terms.iter().map(|term| term.0 + 1).max().unwrap()];
    terms.iter().for_each(|&(power, a)| coefficients[power] += a);
    coefficients
}

#[test]
fn a_product_of_sines_beyond_every_field_is_known() {
    let product: Real = (1..263).map(|k| Real::sin_pi(k, 263) * 2).product();
    let evaluator = Evaluator::new().max_precision(4096);
    assert!(evaluator.compare(&product, &(Real::from(2).powi(-300) + 263)).unwrap().is_lt());
    assert!(evaluator.compare(&product, &Real::from(263)).unwrap().is_eq());
}

#[test]
fn few_terms_of_high_degree_are_never_expanded() {
    let n = 3003;
    let cases = [
        ([(n, 1), (1, -1), (0, -1)], 1),
        ([(n + 1, 1), (1, 1), (0, 1)], 0),
        ([(n, 1), (1, 1), (0, -2)], 1),
        ([(n, 1), (n / 3, -300), (0, 1900)], 3),
    ];
    for (terms, count) in cases {
        let roots = patient_for(30 * n as u64).polynomial_roots(&polynomial(&terms));
        assert_eq!(roots.map(|roots| roots.len()), Ok(count), "{terms:?}");
    }
}

#[test]
fn a_cubic_in_a_high_power_has_the_roots_of_the_cubic() {
    // y^3 - 300y + 2000 has a double root.
    for (constant, count) in [(1999, 3), (2000, 2), (2001, 1)] {
        let roots = Real::polynomial_roots(&polynomial(&[(303, 1), (101, -300), (0, constant)]));
        assert_eq!(roots.map(|roots| roots.len()), Ok(count));
    }
}

#[test]
fn sparse_polynomials_have_the_roots_of_their_dense_multiples() {
    let mut random = fastrand::Rng::with_seed(1);
    let roots = |terms: &[(usize, i64)]| {
        let roots = Real::polynomial_roots(&polynomial(terms)).unwrap();
        roots.into_iter().map(|(root, multiplicity)| (root.to_f64(), multiplicity)).collect::<Vec<_>>()
    };
    for _ in 0..12 {
        let powers = [0, random.usize(1..4), random.usize(4..256), random.usize(256..270)];
        let sparse = powers.map(|power| (power, random.i64(1..5) * random.choice([1, -1]).unwrap()));
        // Times x^2 + x + 1, which has no real root.
        let dense: Vec<_> = (0..3).flat_map(|shift| sparse.map(|(power, a)| (power + shift, a))).collect();
        assert_eq!(roots(&sparse), roots(&dense), "{sparse:?}");
    }
}

#[test]
fn a_long_chain_of_fractions_is_folded() {
    let (mut x, mut top, mut bottom) = (Real::ZERO, IBig::ZERO, IBig::ONE);
    for k in (1_i64 << 40..).step_by(2).take(3000) {
        (x, top, bottom) = (Real::ONE / (x + (k + 1)), bottom.clone(), top + bottom * (k + 1));
    }
    let (value, statistics) = Evaluator::new().measure(|evaluator| evaluator.to_rational(&x));
    assert_eq!(value, Ok(Some(RBig::from_parts_signed(top, bottom))));
    assert!(statistics.proof.is_some());
}

#[test]
fn radicands_that_share_large_primes_are_soon_taken_apart() {
    let primes: Vec<i64> = (5000..5300).filter(|n| (2..80).all(|d| n % d != 0)).collect();
    let sum: Real = primes.iter().map(|&p| Real::from(p).sqrt()).sum();
    let pairs = primes.iter().flat_map(|p| primes.iter().filter(move |&q| p < q).map(move |q| p * q));
    let mut radicands: Vec<i64> = pairs.collect();
    radicands.sort_unstable();
    let terms: String = radicands.iter().map(|n| format!(" + 2*sqrt({n})")).collect();
    assert_eq!(sum.powi(2).to_exact(), format!("{}{terms}", primes.iter().sum::<i64>()));
}

#[test]
fn odd_roots_whose_ratio_hides_in_a_large_prime_are_added_up() {
    let (p, q) = (1_000_003_i128, 1_000_033_i128);
    let sum = Real::from(p.pow(3) * q).cbrt() + Real::from(p).cbrt() - Real::from(q).cbrt() * p;
    assert_eq!(sum.to_exact(), format!("cbrt({p})"));
}

#[test]
fn the_polynomial_of_a_secant_is_that_of_the_cosine_reversed() {
    for q in [7, 9, 11, 17, 19, 37, 101] {
        let cosine = Real::cos_pi(2, q);
        let mut reversed: Vec<IBig> = cosine.minimal_polynomial().into_iter().rev().collect();
        let sign = reversed[reversed.len() - 1].signum();
        reversed.iter_mut().for_each(|a| *a *= &sign);
        assert_eq!(cosine.recip().minimal_polynomial(), reversed, "{q}");
    }
}

#[test]
fn a_divisor_whose_radicands_share_large_primes_is_made_rational() {
    let root = |n: i64| Real::from(n).sqrt();
    // With these, no field holds the value.
    let others: Real = [2, 3, 5, 7, 11, 13, 17, 19].into_iter().map(root).sum();
    for [p, q, r] in [[4111, 4127, 4129], [4111, 4129, 4127], [4127, 4111, 4129], [4129, 4133, 4139]] {
        let x = (root(p * r) + root(q) + root(r) + 1_i32).recip() + &others;
        assert_eq!(Real::parse_expression(&x.to_exact()), Ok(x));
    }
}
