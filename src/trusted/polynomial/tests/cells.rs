//! What is concluded from an approximate polynomial is true of all that it may stand for.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use fastrand::Rng;

use super::examples::{polynomial, product};
use crate::guess::clusters::Cluster;
use crate::test_support::for_seeds;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::polynomial::Watch;
use crate::trusted::polynomial::cell::Cell;
use crate::trusted::polynomial::fixed::{Fixed, Shape};

const WATCH: Watch = Watch::UNSTOPPABLE;

/// So short that every unit counts, and that doubles compute with it exactly.
fn short(random: &mut Rng) -> (Fixed, Vec<f64>, f64) {
    let (length, error) = (random.usize(1..6), random.u8(..4));
    let small: Vec<i64> = (0..length).map(|_| random.i64(-99..100) >> random.u8(..7)).collect();
    let fixed = Fixed { coefficients: polynomial(&small), error: error.into() };
    (fixed, small.iter().map(|&a| a as f64).collect(), error.into())
}

fn value(f: impl DoubleEndedIterator<Item = f64>, t: f64) -> f64 {
    f.rev().fold(0.0, |value, a| value * t + a)
}

#[test]
fn a_substitution_counts_every_rounding() {
    for_seeds(2000, |random| {
        let ((fixed, f, error), start) = (short(random), random.u8(..8));
        let parts = [
            (fixed.lower_half(), 0.0, 0.5),
            (fixed.upper_half(WATCH).unwrap(), 0.5, 0.5),
            (fixed.substitute(&start.into(), 3, 3, WATCH).unwrap(), f64::from(start) / 8.0, 0.125),
        ];
        for (part, start, width) in parts {
            let found = value(part.coefficients.iter().map(|a| a.to_f64().value()), 1.0);
            assert!(
                (found - value(f.iter().copied(), start + width)).abs() + error <= part.error as f64,
                "{f:?}"
            );
        }
    });
}

#[test]
fn accuracy_is_what_stands_above_the_error() {
    let accuracy = |error| Fixed { coefficients: polynomial(&[3, -255, 9]), error }.accuracy();
    assert_eq!([0, 7, 255, 1000].map(accuracy), [8, 5, 0, 0]);
}

#[test]
fn a_dominant_term_outweighs_the_others_and_the_error() {
    for_seeds(3000, |random| {
        let (fixed, f, error) = short(random);
        let (k, narrowing) = (random.usize(..f.len()), random.usize(..3));
        let term = |i: usize| f[i].abs() / f64::from(1 << (i * narrowing));
        let excess = 2.0 * term(k) - (0..f.len()).map(term).sum::<f64>() - error;
        assert!(if fixed.dominates(k, narrowing) { excess > 0.0 } else { excess < 10.0 }, "{f:?}");
    });
}

#[test]
fn shapes_follow_the_bernstein_coefficients() {
    // Of a polynomial of degree m, coefficient i is the sum of a_j binomial(i, j) / binomial(m, j).
    let clearance = |f: &[f64]| {
        let weight =
            |i: usize, j: usize| (0..j).map(|k| (i - k) as f64 / (f.len() - 1 - k) as f64).product::<f64>();
        let all = Vec::from_iter((0..f.len()).map(|i| (0..=i).map(|j| f[j] * weight(i, j)).sum::<f64>()));
        let least = |sign: f64| all.iter().map(|b| sign * b).reduce(f64::min).unwrap_or(0.0);
        least(1.0).max(least(-1.0))
    };
    for_seeds(4000, |random| {
        let (fixed, f, error) = short(random);
        let slopes = Vec::from_iter((1..f.len()).map(|i| f[i] * i as f64));
        let (of_value, of_slope) = (clearance(&f) - error, clearance(&slopes) - 9.0 * error);
        let is_right = match fixed.shape(9, WATCH).unwrap() {
            Shape::NoRoot => of_value > 1e-9,
            Shape::Monotone => of_slope > 1e-9,
            Shape::Unknown => of_value < 4.0 && of_slope < 5.0 * f.len() as f64,
        };
        assert!(is_right, "{f:?} with an error of {error}");
    });
}

#[test]
fn no_guess_of_a_cluster_loses_a_root() {
    let mut jumps = 0;
    for_seeds(1500, |random| {
        // In units of 2^-12: one to three roots near a place in or next to the cell, and one anywhere.
        let (place, spread, size) = (random.i64(2048..10240), 1 << random.u8(..10), random.usize(1..4));
        let mut roots: Vec<i64> = (0..size).map(|_| place + random.i64(-spread..=spread)).collect();
        roots.push(random.i64(4096..8192) << random.choice([0, 3]).unwrap());
        let f = roots.iter().fold(vec![IBig::ONE], |f, root| product(&f, &polynomial(&[-root, 4096])));
        let (mut cell, bits) = (Cell::binade(0), random.usize(..13));
        cell.shape(&f, WATCH).unwrap();
        let centre = IBig::from(place - 4096) >> (12 - bits);
        let cluster = Cluster { size: if random.bool() { size } else { random.usize(..7) }, centre, bits };
        let Some(parts) = cell.jump(cluster, WATCH).unwrap() else { return };
        let parts = Vec::from_iter(parts.iter().map(Cell::ends));
        let is_in = |x: &Dyadic, (low, high): &(Dyadic, Dyadic)| low <= x && x <= high;
        for root in roots.iter().map(|&root| Dyadic::from_word(root, -12)) {
            assert_eq!(parts.iter().any(|part| is_in(&root, part)), is_in(&root, &cell.ends()), "{roots:?}");
        }
        jumps += 1;
    });
    assert!(jumps > 50);
}
