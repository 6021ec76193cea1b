//! The predicates beside those of the `robust` crate, and in-circle written with plain operators.
//!
//! Each row is the best of several passes over points that fit the cache. The signs must agree.

mod common;

use std::hint::black_box;
use std::time::Instant;

use common::incircle::incircle;
use fastrand::Rng;
use robust::{Coord, Coord3D};
use truereal::{Real, geometry};

const POINTS: usize = 4096;
const PASSES: usize = 25;

fn main() {
    let mut random = Rng::with_seed(1);
    println!("{:<22}{:<9}{:>8}{:>11}{:>13}{:>8}", "", "input", "zeros", "robust ns", "truereal ns", "ratio");
    run("random", || random.f64());
    // Few different points, so many answers are zero: first with exact products, then with rounded ones.
    run("integers", || f64::from(random.u8(..4)));
    run("grid", || f64::from(random.u8(..4)) * 0.1);
}

fn run(input: &str, mut coordinate: impl FnMut() -> f64) {
    let points: Vec<[f64; 3]> = (0..POINTS).map(|_| [(); 3].map(|()| coordinate())).collect();
    let real = |x: f64| Real::try_from(x).unwrap();
    let their_plane: Vec<_> = points.iter().map(|&[x, y, _]| Coord { x, y }).collect();
    let their_space: Vec<_> = points.iter().map(|&[x, y, z]| Coord3D { x, y, z }).collect();
    let plane: Vec<_> = points.iter().map(|&[x, y, _]| [x, y].map(real)).collect();
    let space: Vec<_> = points.iter().map(|point| point.map(real)).collect();

    let row = |name: &str, (theirs, expected): &Timing, (ours, signs): Timing| {
        assert!(signs == *expected, "{name} disagrees on {input} input");
        let zeros = 100.0 * signs.iter().filter(|&&sign| sign == 0).count() as f64 / signs.len() as f64;
        println!("{name:<22}{input:<9}{zeros:>7.0}%{theirs:>11.1}{ours:>13.1}{:>8.1}", ours / theirs);
    };
    let sign = |x: f64| i8::from(x > 0.0) - i8::from(x < 0.0);

    let theirs = time(&their_plane, |&[a, b, c]| sign(robust::orient2d(a, b, c)));
    row("orient2d", &theirs, time(&plane, |[a, b, c]| geometry::orient2d(a, b, c) as i8));
    let theirs = time(&their_space, |&[a, b, c, d]| sign(robust::orient3d(a, b, c, d)));
    row("orient3d", &theirs, time(&space, |[a, b, c, d]| geometry::orient3d(a, b, c, d) as i8));
    let theirs = time(&their_space, |&[a, b, c, d, e]| sign(robust::insphere(a, b, c, d, e)));
    row("insphere", &theirs, time(&space, |[a, b, c, d, e]| geometry::insphere(a, b, c, d, e) as i8));
    let theirs = time(&their_plane, |&[a, b, c, d]| sign(robust::incircle(a, b, c, d)));
    row("incircle", &theirs, time(&plane, |[a, b, c, d]| geometry::incircle(a, b, c, d) as i8));
    row("incircle, operators", &theirs, time(&plane, |points| incircle(points) as i8));
}

/// The nanoseconds for one call, and all the signs.
type Timing = (f64, Vec<i8>);

/// Runs a predicate on every `N` consecutive points.
fn time<P, const N: usize>(points: &[P], predicate: impl Fn(&[P; N]) -> i8) -> Timing {
    let mut signs = vec![0; points.len() + 1 - N];
    let passes = (0..PASSES).map(|_| {
        let start = Instant::now();
        for (sign, window) in signs.iter_mut().zip(points.windows(N)) {
            *sign = predicate(black_box(window.try_into().unwrap()));
        }
        start.elapsed()
    });
    (passes.min().unwrap().as_secs_f64() * 1e9 / signs.len() as f64, signs)
}
