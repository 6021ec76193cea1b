use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;

use super::irreducible_factors;
use crate::trusted::number::{Failure, Meter};
use crate::trusted::polynomial::Watch;
use crate::trusted::polynomial::integer::{difference, exact_quotient, primitive};

fn product(f: &[IBig], g: &[IBig]) -> Vec<IBig> {
    let mut sums = vec![IBig::ZERO; f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        sums[i..].iter_mut().zip(g).for_each(|(sum, b)| *sum += a * b);
    }
    sums
}

/// Asserts that the product of irreducible polynomials falls into just those, within a budget.
fn assert_recovers(mut factors: Vec<Vec<IBig>>, budget: u64) {
    let f = factors.iter().fold(vec![IBig::from(-6)], |f, g| product(&f, g));
    let mut meter = Meter::new(&|| true);
    meter.allow(budget);
    let mut found = irreducible_factors(&f, &mut meter).unwrap();
    found.sort();
    factors.sort();
    factors.dedup();
    assert_eq!(found, factors);
}

/// The product of all `x ± sqrt(p) ± sqrt(q) ± ...`.
fn swinnerton_dyer(primes: &[i32]) -> Vec<IBig> {
    primes.iter().fold(vec![IBig::ZERO, IBig::ONE], |f, &p| {
        // f(x + sqrt(p)) = even + odd * sqrt(p), by Horner's rule.
        let (mut even, mut odd) = (vec![IBig::ZERO], vec![IBig::ZERO]);
        for a in f.iter().rev() {
            let x_times = |f: &[IBig], constant: &IBig| [core::slice::from_ref(constant), f].concat();
            (even, odd) = (
                difference(x_times(&even, a), &product(&odd, &[(-p).into()])),
                difference(x_times(&odd, &IBig::ZERO), &product(&even, &[IBig::NEG_ONE])),
            );
            odd.push(IBig::ZERO);
        }
        difference(product(&even, &even), &product(&product(&odd, &odd), &[p.into()]))
    })
}

#[test]
fn swinnerton_dyer_polynomials_are_irreducible() {
    assert_eq!(swinnerton_dyer(&[2, 3]), [1, 0, -10, 0, 1].map(IBig::from));
    assert_recovers(vec![swinnerton_dyer(&[2, 3, 5, 7, 11, 13])], 1 << 28);
    let several: [&[i32]; 4] = [&[2, 3, 5, 7, 11], &[2, 3, 5, 13], &[3, 1_000_003, 7], &[2, 3, 5, 7]];
    assert_recovers(several.map(swinnerton_dyer).to_vec(), 1 << 30);
}

#[test]
fn powers_of_x_less_one_fall_into_cyclotomic_polynomials() {
    for n in [1_usize, 2, 12, 105, 120] {
        let mut factors: Vec<(usize, Vec<IBig>)> = Vec::new();
        for d in (1..=n).filter(|d| n % d == 0) {
            let mut f = vec![IBig::ZERO; d + 1];
            (f[0], f[d]) = (IBig::NEG_ONE, IBig::ONE);
            for (_, g) in factors.iter().filter(|(e, _)| d % e == 0) {
                f = exact_quotient(&f, g, Watch::UNSTOPPABLE).unwrap().unwrap();
            }
            factors.push((d, f));
        }
        assert_recovers(factors.into_iter().map(|(_, f)| f).collect(), 1 << 28);
    }
}

#[test]
fn products_of_eisenstein_polynomials_come_apart() {
    let rng = &mut fastrand::Rng::with_seed(3);
    for _ in 0..60 {
        let mut factors = vec![vec![IBig::ZERO, IBig::ONE]; rng.usize(..2)];
        for _ in 0..rng.usize(1..5) {
            let bits = rng.u32(1..100);
            let mut f: Vec<IBig> =
                (0..rng.usize(2..10)).map(|_| IBig::from(rng.i128(..) >> (127 - bits)) * 9).collect();
            f[0] += 3;
            *f.last_mut().unwrap() += 1;
            let f = primitive(f, Watch::UNSTOPPABLE).unwrap();
            factors.extend(vec![f; rng.usize(1..3)]);
        }
        assert_recovers(factors, 1 << 30);
    }
}

#[test]
fn it_stops_at_its_budget() {
    let mut meter = Meter::new(&|| true);
    meter.allow(1 << 20);
    assert_eq!(
        irreducible_factors(&swinnerton_dyer(&[2, 3, 5, 7, 11, 13]), &mut meter),
        Err(Failure::TooCostly)
    );
}
