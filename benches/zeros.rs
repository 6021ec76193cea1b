//! Builds identities and proves them, then finds the roots of hard polynomials to 1,000 places.
//!
//! Each row is the best of several runs on one thread. An argument selects the rows whose names contain it.

mod common;

use std::time::Instant;

use common::identities::{binet, fractions_reversed, roots_respelled};
use dashu_int::IBig;
use fastrand::Rng;
use truereal::{Evaluator, Real, Sign};

const RUNS: usize = 3;

type Identity = fn(usize) -> Real;
const IDENTITIES: [(&str, usize, Identity); 11] = [
    ("fractions reversed", 10_000, fractions_reversed),
    ("x = 1/3 - x", 1_000_000, reflections),
    ("roots undone", 10_000, roots_undone),
    ("Binet's formula", 10_000, binet),
    ("roots respelled", 1_000, roots_respelled),
    ("roots respelled", 100_000, roots_respelled),
    ("nested roots", 1_000, nested_roots),
    ("turns of 30 degrees", 1_200, turns),
    ("Heron's formula", 1_000, heron),
    ("circles intersected", 100, circles),
    ("logistic map twice", 1_000, logistic_twice),
];

fn main() {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let evaluator = Evaluator::new().threads(1);
    let row = |name: &str, size: usize, work: &dyn Fn() -> String| {
        if name.contains(&filter) {
            let timed = |_| (Instant::now(), work());
            let runs = (0..RUNS).map(timed).map(|(start, remark)| (start.elapsed(), remark));
            let (time, remark) = runs.min().unwrap();
            println!("{name:<22}{size:>9}{:>10.4} s  {remark}", time.as_secs_f64());
        }
    };
    for (name, size, build) in IDENTITIES {
        row(name, size, &|| {
            let (sign, statistics) = evaluator.measure(|evaluator| evaluator.sign(&build(size)));
            assert_eq!(sign, Ok(Sign::Zero), "{name}");
            statistics.proof.map_or(String::new(), |proof| proof.to_string())
        });
    }
    for (name, polynomial, count) in
        [("Wilkinson", wilkinson(), 20), ("Chebyshev", chebyshev(), 100), ("Mignotte", mignotte(), 4)]
    {
        row(name, polynomial.len() - 1, &|| {
            let coefficients: Vec<Real> = polynomial.iter().cloned().map(Real::from).collect();
            let roots = evaluator.polynomial_roots(&coefficients).unwrap();
            let mut digits: Vec<_> =
                roots.iter().map(|(root, _)| evaluator.to_fixed(root, 1000).unwrap()).collect();
            digits.dedup();
            assert_eq!(digits.len(), count, "{name}");
            format!("{count} real roots")
        });
    }
}

/// Random doubles between 0.5 and 1.5.
fn doubles() -> impl FnMut() -> Real {
    let mut rng = Rng::with_seed(1);
    move || Real::try_from(0.5 + rng.f64()).unwrap()
}

fn length(x: &Real, y: &Real) -> Real {
    (x * x + y * y).sqrt()
}

fn reflections(n: usize) -> Real {
    let (third, start) = (Real::from(3).recip(), Real::from(7).recip());
    (0..n).fold(start.clone(), |x, _| &third - x) - start
}

fn roots_undone(n: usize) -> Real {
    let start = Real::from(7).cbrt();
    let nested = (0..n).fold(start.clone(), |x, _| x.sqrt());
    (0..n).fold(nested, |x, _| &x * &x) - start
}

fn nested_roots(n: usize) -> Real {
    let mut double = doubles();
    let term = |_| {
        let (x, y) = (double() / double(), double() / double());
        x.sqrt() + y.sqrt() - (&x + &y + (&x * &y).sqrt() * 2).sqrt()
    };
    (0..n).map(term).sum()
}

fn turns(n: usize) -> Real {
    let (cosine, mut double) = (Real::from(3).sqrt() / 2, doubles());
    let start = (double(), double());
    let (x, y) = (0..n).fold(start.clone(), |(x, y), _| (&cosine * &x - &y / 2, x / 2 + &cosine * y));
    (x - start.0).abs() + (y - start.1).abs()
}

fn heron(n: usize) -> Real {
    let mut double = doubles();
    let triangle = |_| {
        let [x, y, u, v] = [(); 4].map(|()| double());
        let (a, b, c) = (length(&x, &y), length(&u, &v), length(&(&x - &u), &(&y - &v)));
        let s = (&a + &b + &c) / 2;
        ((&s - a) * (&s - b) * (&s - c) * s).sqrt() - (x * v - y * u).abs() / 2
    };
    (0..n).map(triangle).sum()
}

/// Each point lies at given distances from the two before it. The last distance is measured again.
fn circles(n: usize) -> Real {
    let mut double = doubles();
    let (mut a, mut b, mut near) = ([0, 0].map(Real::from), [2, 1].map(Real::from), Real::from(0));
    for _ in 0..n {
        let (far, dx, dy) = (double() + 2, &b[0] - &a[0], &b[1] - &a[1]);
        near = double() + 2;
        let square = &dx * &dx + &dy * &dy;
        let along = (&far * &far - &near * &near + &square) / (&square * 2);
        let across = (&far * &far / square - &along * &along).sqrt();
        let point = [&a[0] + &along * &dx - &across * &dy, &a[1] + along * dy + across * dx];
        a = std::mem::replace(&mut b, point);
    }
    length(&(&b[0] - &a[0]), &(&b[1] - &a[1])) - near
}

fn logistic_twice(n: usize) -> Real {
    let (rate, start) = (Real::from(15) / 4, Real::from(3).recip());
    let factored = (0..n).fold(start.clone(), |x, _| &rate * &x * (-&x + 1));
    factored - (0..n).fold(start, |x, _| &rate * &x - &rate * &x * &x)
}

/// `x f(x)` times `a`, plus `g(x)` times `b`.
fn recur(f: &[IBig], a: i32, g: &[IBig], b: i32) -> Vec<IBig> {
    let mut result: Vec<IBig> = [IBig::ZERO].iter().chain(f).map(|c| c * a).collect();
    result.iter_mut().zip(g).for_each(|(sum, c)| *sum += c * b);
    result
}

fn wilkinson() -> Vec<IBig> {
    (1..=20).fold(vec![IBig::ONE], |f, k| recur(&f, 1, &f, -k))
}

fn chebyshev() -> Vec<IBig> {
    (0..100)
        .fold((vec![IBig::ONE], vec![IBig::ZERO, IBig::ONE]), |(g, f), _| (f.clone(), recur(&f, 2, &g, -1)))
        .0
}

/// `x^50 - 2 (2^64 x - 1)^2`. Two of its roots agree to 500 places.
fn mignotte() -> Vec<IBig> {
    let mut f = vec![IBig::from(-2), IBig::from(4) << 64, IBig::from(-2) << 128];
    f.resize(50, IBig::ZERO);
    f.push(IBig::ONE);
    f
}
