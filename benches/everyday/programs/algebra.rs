//! Polynomials, matrices and lattices, where the numbers grow.

use fastrand::Rng;

use super::{Job, converted, dot, drawn, mixed};
use crate::common::number::{Exact, Floor, Number, Sqrt};

fn subtract_multiple<T: Number>(row: &mut [T], factor: &T, other: &[T]) {
    for (entry, other) in row.iter_mut().zip(other) {
        *entry -= &factor.times(other);
    }
}

/// Finds the degree of a polynomial from its values, as the first column of divided differences that is all zero.
pub fn interpolation<T: Exact>(count: usize, random: &mut Rng) -> Job {
    let cases = drawn(count, || {
        (
            drawn(random.usize(10..30), || (random.i64(1..99), random.i64(1..20))),
            drawn(36, || random.i64(2..12)),
        )
    });
    Box::new(move || {
        cases.iter().fold(0, |digest, (coefficients, offsets)| {
            let coefficients: Vec<T> =
                coefficients.iter().map(|&(top, bottom)| T::ratio(top, bottom)).collect();
            let nodes: Vec<T> =
                (0..).zip(offsets).map(|(k, &offset)| T::whole(k) + T::ratio(1, offset)).collect();
            let at =
                |x: &T| coefficients.iter().fold(T::whole(0), |value, coefficient| value * x + coefficient);
            let (mut column, mut order): (Vec<T>, _) = (nodes.iter().map(at).collect(), 0);
            while column.iter().any(|difference| difference.sign().is_ne()) {
                order += 1;
                let slope = |i: usize| column[i + 1].minus(&column[i]) / nodes[i + order].minus(&nodes[i]);
                column = (0..column.len() - 1).map(slope).collect();
            }
            assert_eq!(order, coefficients.len());
            mixed(digest, order as u64)
        })
    })
}

/// Maximises under random integer constraints, by Dantzig's rule on a tableau without the basic columns.
pub fn simplex<T: Exact>(order: usize, random: &mut Rng) -> Job {
    let mut input =
        drawn(order, || [drawn(order, || random.i64(-20..100)), vec![random.i64(900..1000)]].concat());
    input.push([drawn(order, || -random.i64(50..100)), vec![0]].concat());
    Box::new(move || {
        let (mut rows, mut digest) = (converted(&input, T::whole), 0);
        loop {
            let entering = (0..order).min_by_key(|&j| &rows[order][j]).expect("there are columns");
            if rows[order][entering].sign().is_ge() {
                return digest;
            }
            let limits = (0..order).filter(|&i| rows[i][entering].sign().is_gt());
            let (_, leaving) =
                limits.map(|i| (rows[i][order].over(&rows[i][entering]), i)).min().expect("it is bounded");
            let mut pivot_row = rows.remove(leaving);
            let pivot = std::mem::replace(&mut pivot_row[entering], T::whole(1));
            let pivot_row: Vec<T> = pivot_row.into_iter().map(|entry| entry / &pivot).collect();
            for row in &mut rows {
                let factor = std::mem::replace(&mut row[entering], T::whole(0));
                subtract_multiple(row, &factor, &pivot_row);
            }
            rows.insert(leaving, pivot_row);
            digest = mixed(digest, (entering * order + leaving) as u64);
        }
    })
}

/// The rank of a square matrix of doubles, in which every fifth row is a combination of two others.
pub fn rank<T: Exact>(order: usize, random: &mut Rng) -> Job {
    let input = drawn(order, || drawn(order, || random.f64()));
    Box::new(move || {
        let mut rows = converted(&input, T::double);
        for i in (4..order).step_by(5) {
            rows[i] = rows[i - 1].iter().zip(&rows[i / 2]).map(|(a, b)| a.times(&rows[i][0]) + b).collect();
        }
        for column in 0..order {
            let Some(found) = rows.iter().position(|row| row[column].sign().is_ne()) else { continue };
            let pivot_row = rows.remove(found);
            for row in &mut rows {
                let factor = row[column].over(&pivot_row[column]);
                subtract_multiple(&mut row[column + 1..], &factor, &pivot_row[column + 1..]);
            }
        }
        assert_eq!(rows.len(), order / 5);
        (order - rows.len()) as u64
    })
}

/// LLL reduction of a knapsack lattice. Only the Gram-Schmidt coefficients and squared lengths are kept.
pub fn lattice<T: Floor>(order: usize, random: &mut Rng) -> Job {
    let weights = drawn(order, || random.i64(1..1 << 50));
    Box::new(move || {
        let (mut mu, mut squares): (Vec<Vec<T>>, Vec<T>) = (Vec::new(), Vec::new());
        // Vector `i` is unit vector `i` with its weight appended, which gives these a closed form.
        let (mut volume, mut shares) = (T::whole(1), Vec::new());
        for weight in weights.into_iter().map(T::whole) {
            let next = weight.times(&weight) + &volume;
            mu.push(shares.iter().map(|share| weight.times(share)).chain([T::whole(1)]).collect());
            squares.push(next.over(&volume));
            shares.push(weight / &next);
            volume = next;
        }
        let (half, delta, mut k, mut digest) = (T::ratio(1, 2), T::ratio(3, 4), 1, 0);
        while k < order {
            let (before, after) = mu.split_at_mut(k);
            let (row, later) = after.split_first_mut().expect("k is a row");
            for (j, other) in before.iter().enumerate().rev() {
                let multiple = row[j].plus(&half).floor();
                if multiple.sign().is_ne() {
                    subtract_multiple(row, &multiple, other);
                }
            }
            let old = row[k - 1].clone();
            let swapped = old.times(&old) * &squares[k - 1] + &squares[k];
            digest = mixed(digest, k as u64);
            if swapped >= delta.times(&squares[k - 1]) {
                k += 1;
                continue;
            }
            let shrinking = squares[k - 1].over(&swapped);
            row[k - 1] = old.times(&shrinking);
            (squares[k - 1], squares[k]) = (swapped, shrinking * &squares[k]);
            row[..k - 1].swap_with_slice(&mut before[k - 1][..k - 1]);
            for other in later {
                let upper = other[k - 1].minus(&old.times(&other[k]));
                other[k - 1] = row[k - 1].times(&upper) + &other[k];
                other[k] = upper;
            }
            k = (k - 1).max(1);
        }
        digest
    })
}

/// Makes integer vectors orthonormal, and checks every product of two.
pub fn gram_schmidt<T: Exact + Sqrt>(order: usize, random: &mut Rng) -> Job {
    let input = drawn(order, || drawn(order, || random.i64(-9..=9)));
    Box::new(move || {
        let mut basis: Vec<Vec<T>> = Vec::new();
        for vector in converted(&input, T::whole) {
            let mut rest = vector.clone();
            for unit in &basis {
                subtract_multiple(&mut rest, &dot(&vector, unit), unit);
            }
            let length = dot(&rest, &rest).sqrt();
            let unit: Vec<T> = rest.into_iter().map(|entry| entry / &length).collect();
            assert!(dot(&unit, &unit) == T::whole(1));
            assert!(basis.iter().all(|other| dot(&unit, other).sign().is_eq()));
            basis.push(unit);
        }
        basis.iter().flatten().fold(0, |digest, entry| mixed(digest, entry.sign() as u64))
    })
}
