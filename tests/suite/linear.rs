//! Determinants and linear systems, against closed forms and by substitution.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use truereal::linear::{determinant, inverse, solve};
use truereal::{Error, Evaluator, Real};

fn matrix(size: usize, mut entry: impl FnMut(usize, usize) -> Real) -> Vec<Vec<Real>> {
    (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
}

fn times(rows: &[Vec<Real>], x: &[Real]) -> Vec<Real> {
    rows.iter().map(|row| row.iter().zip(x).map(|(a, x)| a * x).sum()).collect()
}

/// Laplace's expansion along the first row.
fn expanded(rows: &[Vec<i64>]) -> i64 {
    let Some((first, rest)) = rows.split_first() else { return 1 };
    let minor = |j: usize| rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect::<Vec<_>>();
    (0..first.len()).map(|j| [1, -1][j % 2] * first[j] * expanded(&minor(j))).sum()
}

/// Small entries make many pivots zero, and many matrices singular.
#[test]
fn small_matrices_match_the_expansion_whether_rational_or_not() {
    let (mut random, mut singular) = (Rng::with_seed(1), 0);
    for size in (0..5).cycle().take(150) {
        let integers: Vec<Vec<i64>> =
            (0..size).map(|_| (0..size).map(|_| random.i64(-1..2)).collect()).collect();
        let x: Vec<Real> = (0..size).map(|_| random.i8(..).into()).collect();
        for scale in [Real::from(1), Real::from(-3).recip(), Real::from(2).sqrt()] {
            let rows = matrix(size, |i, j| integers[i][j] * &scale);
            let expected = expanded(&integers);
            assert_eq!(determinant(&rows).unwrap(), expected * scale.powi(size as i64), "{integers:?}");
            let solution = if expected == 0 { Err(Error::SingularMatrix) } else { Ok(x.clone()) };
            assert_eq!(solve(&rows, &times(&rows, &x)), solution, "{integers:?}");
            match inverse(&rows) {
                Ok(inverse) => assert_eq!(times(&inverse, &times(&rows, &x)), x, "{integers:?}"),
                Err(error) => assert_eq!((error, expected), (Error::SingularMatrix, 0)),
            }
            singular += usize::from(expected == 0);
        }
    }
    assert!(singular > 60);
}

#[test]
fn rows_that_sit_out_several_steps_keep_their_scale() {
    let mut random = Rng::with_seed(2);
    for _ in 0..100 {
        let mut entry = |_| if random.bool() { random.i64(-9..10) } else { 0 };
        let integers: Vec<Vec<i64>> = (0..6).map(|_| (0..6).map(&mut entry).collect()).collect();
        let (rows, expected) = (matrix(6, |i, j| integers[i][j].into()), expanded(&integers));
        assert_eq!(determinant(&rows).unwrap(), expected, "{integers:?}");
        let x = [3, -1, 4, 1, -5, 9];
        let right: Vec<Real> =
            integers.iter().map(|row| row.iter().zip(x).map(|(a, x)| a * x).sum::<i64>().into()).collect();
        assert_eq!(
            solve(&rows, &right).ok(),
            (expected != 0).then(|| x.map(Real::from).to_vec()),
            "{integers:?}"
        );
    }
}

/// The callback runs for each row that a step changes.
#[test]
fn a_banded_matrix_takes_few_row_operations() {
    let (size, calls) = (1000, Arc::new(AtomicUsize::new(0)));
    let counter = Arc::clone(&calls);
    let evaluator = Evaluator::new().on_progress(move |_| {
        counter.fetch_add(1, Ordering::Relaxed);
        ControlFlow::Continue(())
    });
    let rows = matrix(size, |i, j| [2, -1, 0][i.abs_diff(j).min(2)].into());
    assert_eq!(evaluator.determinant(&rows).unwrap(), size + 1);
    // Minus the second difference of k (size + 1 - k) is 2.
    let parabola: Vec<Real> = (1..=size).map(|k| (k * (size + 1 - k)).into()).collect();
    assert_eq!(evaluator.solve_linear(&rows, &vec![2.into(); size]), Ok(parabola));
    assert!(calls.load(Ordering::Relaxed) < 10 * size);
}

#[test]
fn hilbert_matrices_are_no_trouble() {
    let size = 20;
    let hilbert = matrix(size, |i, j| Real::from(i + j + 1).recip());
    let factorial = |n: usize| (1..=n).map(Real::from).product::<Real>();
    let factorials_below = |n: usize| (1..n).map(factorial).product::<Real>();
    assert_eq!(determinant(&hilbert).unwrap(), factorials_below(size).powi(4) / factorials_below(2 * size));
    // The entries of the inverse add up to the square of the size.
    let solution = solve(&hilbert, &vec![1.into(); size]).unwrap();
    assert_eq!(solution.iter().sum::<Real>(), size * size);
}

#[test]
fn a_vandermonde_matrix_of_roots_has_its_product_formula() {
    let nodes = [1, 2, 3, 6].map(|k| Real::from(k).sqrt());
    let differences = (0..4).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| &nodes[i] - &nodes[j]);
    assert_eq!(
        determinant(&matrix(4, |i, j| nodes[i].powi(j as i64))).unwrap(),
        differences.product::<Real>()
    );
}

#[test]
fn bad_input_and_cancellation_are_errors() {
    let [zero, one] = [0, 1].map(Real::from);
    assert_eq!(determinant(&[[one.clone(), one.clone()]]), Err(Error::NotSquare));
    assert_eq!(determinant(&[vec![one.clone(); 2], vec![one.clone()]]), Err(Error::NotSquare));
    assert_eq!(inverse(&[[one.clone(), one.clone()]]), Err(Error::NotSquare));
    assert_eq!(solve(&[[one.clone()]], &[]), Err(Error::NotSquare));
    assert_eq!(determinant(&[[zero.clone(), zero.recip()], [zero.clone(), one]]), Err(Error::DivisionByZero));
    assert_eq!(solve(&[[zero]], &[Real::from(-1).sqrt()]), Err(Error::NegativeRoot));
    let cancelling = Evaluator::new().on_progress(|_| ControlFlow::Break(()));
    for degree in [1, 2] {
        let rows = matrix(3, |i, j| Real::from(i * j + 2).root(degree));
        assert_eq!(cancelling.determinant(&rows), Err(Error::Cancelled));
    }
}
