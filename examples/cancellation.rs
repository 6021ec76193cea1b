//! Two classics on which `f64` is confidently wrong: Muller's recurrence and Rump's polynomial.
//! Each is written once, for any number type.

use num_traits::{Num, pow};
use truereal::Real;

/// `u(0) = 2`, `u(1) = -4`, `u(n) = 111 - 1130 / u(n-1) + 3000 / (u(n-1) u(n-2))`.
///
/// It converges to 6, but the least rounding error sends it to 100.
fn muller<T: Num + Clone + From<i32>>(last: usize) -> Vec<T> {
    let mut u = vec![T::from(2), T::from(-4)];
    for n in 2..=last {
        let (newer, older) = (u[n - 1].clone(), u[n - 2].clone());
        u.push(T::from(111) - T::from(1130) / newer.clone() + T::from(3000) / (newer * older));
    }
    u
}

/// `333.75 b⁶ + a² (11 a² b² - b⁶ - 121 b⁴ - 2) + 5.5 b⁸ + a / 2b` at `a = 77617`, `b = 33096`.
///
/// Two terms of 37 digits cancel, and leave -2.
fn rump<T: Num + Clone + From<i32>>() -> T {
    let (n, a, b) = (T::from, |k| pow(T::from(77617), k), |k| pow(T::from(33096), k));
    n(1335) / n(4) * b(6)
        + a(2) * (n(11) * a(2) * b(2) - b(6) - n(121) * b(4) - n(2))
        + n(11) / n(2) * b(8)
        + a(1) / (n(2) * b(1))
}

fn main() {
    let (rounded, exact) = (muller::<f64>(100), muller::<Real>(100));
    println!("Muller's recurrence\n{:>5} {:>20} {:>20}", "n", "f64", "Real");
    for n in [5, 10, 15, 20, 25, 100] {
        println!("{n:>5} {:>20.15} {:>20.15}", rounded[n], exact[n]);
        let solution = |n: usize| 3 * Real::from(6).powi(n as i64) - 4 * Real::from(5).powi(n as i64);
        assert_eq!(exact[n], solution(n + 1) / solution(n));
    }

    println!("\nRump's polynomial\n  f64  {:.15e}\n  Real {:.15e}", rump::<f64>(), rump::<Real>());
    assert_eq!(rump::<Real>(), Real::from(-54767) / 66192);
}
