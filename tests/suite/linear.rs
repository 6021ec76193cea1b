//! Determinants and linear systems, against closed forms and by substitution.

use std::ops::ControlFlow;

use fastrand::Rng;
use truereal::linear::{determinant, solve};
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
            singular += usize::from(expected == 0);
        }
    }
    assert!(singular > 60);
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
    assert_eq!(solve(&[[one.clone()]], &[]), Err(Error::NotSquare));
    assert_eq!(determinant(&[[zero.clone(), zero.recip()], [zero.clone(), one]]), Err(Error::DivisionByZero));
    assert_eq!(solve(&[[zero]], &[Real::from(-1).sqrt()]), Err(Error::NegativeRoot));
    let cancelling = Evaluator::new().on_progress(|_| ControlFlow::Break(()));
    for degree in [1, 2] {
        let rows = matrix(3, |i, j| Real::from(i * j + 2).root(degree));
        assert_eq!(cancelling.determinant(&rows), Err(Error::Cancelled));
    }
}
