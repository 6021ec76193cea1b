//! The programs. Each returns a digest of its decisions.

use std::collections::BinaryHeap;
use std::ops::{Add, Div, Mul, Sub};

use fastrand::Rng;
use truereal::{RBig, Real};

pub trait Exact:
    Clone
    + Ord
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    fn ratio(top: i64, bottom: i64) -> Self;

    fn whole(value: i64) -> Self {
        Self::ratio(value, 1)
    }
}

impl Exact for Real {
    fn ratio(top: i64, bottom: i64) -> Self {
        Self::ratio(top, bottom)
    }
}

impl Exact for RBig {
    fn ratio(top: i64, bottom: i64) -> Self {
        Self::from_parts_signed(top.into(), bottom.into())
    }
}

fn mixed(digest: u64, decision: u64) -> u64 {
    (digest ^ decision).wrapping_mul(0x100_0000_01b3)
}

/// Hands out seats one by one, by Sainte-Laguë's method. Round numbers of votes make many quotients equal.
pub fn apportionment<T: Exact>(seats: usize, random: &mut Rng) -> u64 {
    let votes: Vec<T> = (0..40).map(|_| T::whole(500 * random.i64(1..30))).collect();
    let mut claims: BinaryHeap<_> =
        votes.iter().enumerate().map(|(party, votes)| (votes.clone(), party, 1)).collect();
    (0..seats).fold(0, |digest, _| {
        let (_, party, divisor) = claims.pop().expect("there are parties");
        claims.push((votes[party].clone() / &T::whole(divisor + 2), party, divisor + 2));
        mixed(digest, party as u64)
    })
}

/// Fills and drains a tank in kitchen measures, and counts how often it is exactly half full.
pub fn tank<T: Exact>(steps: usize, random: &mut Rng) -> u64 {
    let (empty, half, full) = (T::whole(0), T::ratio(5, 2), T::whole(5));
    let (mut level, mut count) = (empty.clone(), 0);
    for _ in 0..steps {
        let flow = T::ratio(random.i64(-4..=4), [2, 3, 4, 8, 10][random.usize(..5)]);
        level = (level + &flow).clamp(empty.clone(), full.clone());
        count += u64::from(level == half);
    }
    count
}

/// Finds the degree of a polynomial from its values, as the first column of divided differences that is all zero.
pub fn interpolation<T: Exact>(count: usize, random: &mut Rng) -> u64 {
    (0..count).fold(0, |digest, _| {
        let coefficients: Vec<T> =
            (0..random.usize(10..30)).map(|_| T::ratio(random.i64(1..99), random.i64(1..20))).collect();
        let nodes: Vec<T> = (0..36).map(|k| T::whole(k) + &T::ratio(1, random.i64(2..12))).collect();
        let at = |x: &T| coefficients.iter().fold(T::whole(0), |value, coefficient| value * x + coefficient);
        let (mut column, mut order): (Vec<T>, _) = (nodes.iter().map(at).collect(), 0);
        while column.iter().any(|difference| *difference != T::whole(0)) {
            order += 1;
            let slope =
                |i: usize| (column[i + 1].clone() - &column[i]) / &(nodes[i + order].clone() - &nodes[i]);
            column = (0..column.len() - 1).map(slope).collect();
        }
        assert_eq!(order, coefficients.len());
        mixed(digest, order as u64)
    })
}

/// Counts the points where diagonals cross, for corners on a circle. Symmetry makes many of them coincide.
pub fn diagonals<T: Exact>(size: usize, _: &mut Rng) -> u64 {
    let corner = |k: i64| [T::ratio(36 - k * k, 36 + k * k), T::ratio(12 * k, 36 + k * k)];
    let corners: Vec<_> = (-(size as i64)..=size as i64).map(corner).collect();
    let cross = |[a, b]: [&T; 2], [c, d]: [&T; 2]| a.clone() * d - &(b.clone() * c);
    // As `[a, b, c]` with `a x + b y = c`.
    let line = |[x, y]: &[T; 2], [u, v]: &[T; 2]| [v.clone() - y, x.clone() - u, cross([x, y], [u, v])];
    let mut points = Vec::new();
    for (i, j) in (0..corners.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let [a, b, c] = line(&corners[i], &corners[j]);
        for (inside, outside) in (i + 1..j).flat_map(|k| (j + 1..corners.len()).map(move |l| (k, l))) {
            let [d, e, f] = line(&corners[inside], &corners[outside]);
            let scale = cross([&a, &b], [&d, &e]);
            points.push([cross([&c, &b], [&f, &e]) / &scale, cross([&a, &c], [&d, &f]) / &scale]);
        }
    }
    points.sort();
    points.dedup();
    points.len() as u64
}

/// Spreads a probability round a ring. The fractions grow at every step, and their sum is checked to be one.
pub fn random_walk<T: Exact>(steps: usize, random: &mut Rng) -> u64 {
    let forwards: Vec<T> = (0..24).map(|_| T::ratio(random.i64(1..7), random.i64(7..11))).collect();
    let mut chances: Vec<T> = (0..24).map(|place| T::whole(i64::from(place == 0))).collect();
    (0..steps).fold(0, |digest, _| {
        let moving: Vec<T> =
            chances.iter().zip(&forwards).map(|(chance, share)| chance.clone() * share).collect();
        chances = (0..24).map(|i| chances[i].clone() - &moving[i] + &moving[(i + 23) % 24]).collect();
        assert!(chances.iter().fold(T::whole(0), |sum, chance| sum + chance) == T::whole(1));
        mixed(digest, (0..24).max_by_key(|&place| &chances[place]).expect("there are places") as u64)
    })
}
