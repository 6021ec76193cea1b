//! Expressions that are zero.

use fastrand::Rng;

use super::number::{Number, Sqrt};

pub fn fractions_reversed<T: Number>(n: usize) -> T {
    let mut rng = Rng::with_seed(1);
    let mut double = || T::double(0.5 + rng.f64());
    let terms: Vec<T> = (0..n).map(|_| double() / double()).collect();
    let sum = terms.iter().fold(T::whole(0), |sum, term| sum + term);
    terms.iter().rev().fold(sum, |sum, term| sum - term)
}

pub fn binet<T: Sqrt>(n: usize) -> T {
    let (one, two, root) = (T::whole(1), T::whole(2), T::whole(5).sqrt());
    let power = |base: T| (0..n).fold(one.clone(), |power, _| power * &base);
    let (_, fibonacci) = (0..n).fold((one.clone(), T::whole(0)), |(before, last), _| {
        let next = before + &last;
        (last, next)
    });
    (power(one.plus(&root) / &two) - power(one.minus(&root) / &two)) / root - fibonacci
}

pub fn roots_respelled<T: Sqrt>(n: usize) -> T {
    let mut rng = Rng::with_seed(1);
    let mut radicands: Vec<i64> = (0..n).map(|_| rng.i64(2..1 << 40)).collect();
    let sum = radicands.iter().fold(T::whole(0), |sum, &k| sum + T::whole(k).sqrt());
    rng.shuffle(&mut radicands);
    radicands.iter().fold(sum, |sum, k| sum - T::whole(9 * k).sqrt() / T::whole(3))
}
