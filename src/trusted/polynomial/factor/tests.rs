use alloc::vec;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::knapsack::{Knapsack, rebased, room};
use super::lift::Lifted;
use super::{column_bounds, irreducible_factors, local, true_factors};
use crate::test_support::for_seeds;
use crate::trusted::number::{Failure, Meter};
use crate::trusted::polynomial::Watch;
use crate::trusted::polynomial::integer::{difference, exact_quotient, primitive};
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::polynomial::residue::Ring;
use crate::trusted::polynomial::tests::examples::{polynomial, product};

fn meter(budget: u64) -> Meter<'static> {
    let mut meter = Meter::new(&|| true);
    meter.allow(budget);
    meter
}

/// Asserts that the product of irreducible polynomials falls into just those, within a budget.
fn assert_recovers(mut factors: Vec<Vec<IBig>>, budget: u64) {
    let f = factors.iter().fold(vec![IBig::from(-6)], |f, g| product(&f, g));
    let mut found = irreducible_factors(&f, &mut meter(budget)).unwrap();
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
    assert_eq!(
        irreducible_factors(&swinnerton_dyer(&[2, 3, 5, 7, 11, 13]), &mut meter(1 << 20)),
        Err(Failure::TooCostly)
    );
}

#[test]
fn no_prime_makes_a_product_look_irreducible() {
    let primes = core::iter::successors(Some(local::LEAST_PRIME), |&n| Some(Prime::after(n).get())).skip(1);
    let tried: IBig = primes.take(5).map(IBig::from).product();
    for a in (2..15).map(IBig::from).chain([tried]) {
        assert_recovers(vec![vec![-&a, IBig::ONE], vec![a.clone(), IBig::ONE]], 1 << 24);
        assert_recovers(vec![vec![IBig::ONE, a], polynomial(&[2, 0, 1])], 1 << 24);
    }
}

#[test]
fn a_candidate_without_a_constant_term_is_no_factor() {
    // Modulo 67, this is x (x + 1).
    let (f, prime, meter) = (polynomial(&[67, 1, 1]), Prime::after(0), &mut meter(1 << 20));
    let rings = [vec![0, 1], vec![1, 1]].map(|factor| Ring::new(prime, factor).unwrap());
    let lifted = Lifted::new(&f, prime, rings.into(), meter).unwrap();
    assert_eq!(true_factors(&f, &lifted, vec![vec![0], vec![1]], meter), Ok(None));
}

#[test]
fn unfit_primes_make_no_ring() {
    assert!(
        Ring::square_free(&polynomial(&[1, 67]), Prime::after(0), &mut meter(1 << 20)).unwrap().is_none()
    );
    // Its sums could overflow.
    assert!(Ring::new(Prime::after(1 << 21), vec![1, 1]).is_err());
}

#[test]
fn column_bounds_lie_above_every_chord() {
    for_seeds(200, |random| {
        let n = random.choice([2, 5, 14]).unwrap();
        let f: Vec<IBig> = (0..=n).map(|_| IBig::ONE << random.usize(..40)).collect();
        let length = |i: usize| f[i].bit_len() as f64;
        for (j, bound) in column_bounds(&f) {
            let chord = |(i, k): (usize, usize)| {
                length(i) + (length(k) - length(i)) * ((j + 1 - i) as f64 / (k - i) as f64)
            };
            let hull = (0..=j).flat_map(|i| (j + 1..=n).map(move |k| (i, k))).map(chord).fold(0.0, f64::max);
            // Each of n roots adds n + 1 terms.
            let excess = bound as f64 - hull - ((n * (n + 1)) as f64).log2();
            assert!((0.0..3.0).contains(&excess), "column {j} of {f:?}");
        }
    });
}

#[test]
fn a_planted_partition_is_found_from_columns_with_no_room_to_spare() {
    for_seeds(12, |random| {
        let (planted, modulus) =
            (vec![vec![0, 1, 2], vec![3, 4], vec![5, 6, 7, 8]], (IBig::ONE << 100) + 277);
        let mut knapsack = Knapsack::new(9);
        // Columns of three bits tell nothing.
        let is_told = random.bool();
        for bound in if is_told { [85, 85, 80, 75, 70, 60, 50] } else { [97; 7] } {
            let mut residues = Vec::new();
            for group in &planted {
                let others =
                    Vec::from_iter(group[1..].iter().map(|_| IBig::from(random.i128(..)) % &modulus));
                residues.push(
                    (IBig::from(random.choice([-1, 1]).unwrap()) << bound) - others.iter().sum::<IBig>(),
                );
                residues.extend(others);
            }
            let room = room(&modulus, bound);
            assert!(IBig::ONE << (bound + room) <= modulus);
            knapsack.add_column(residues.iter(), &modulus, room, &mut meter(1 << 30)).unwrap();
        }
        let mut groups = knapsack.groups();
        groups.iter_mut().for_each(|groups| groups.sort());
        assert_eq!(groups, is_told.then_some(planted));
    });
}

#[test]
fn only_a_unimodular_matrix_changes_the_basis() {
    let matrix = |rows: &[&[i64]]| Vec::from_iter(rows.iter().map(|row| polynomial(row)));
    let identity = matrix(&[&[1, 0, 0], &[0, 1, 0], &[0, 0, 1]]);
    let change = |rows: &[&[i64]]| rebased(&identity, &matrix(rows), &mut meter(1 << 20)).unwrap();
    let right: &[&[i64]] = &[&[2, 1, 0], &[3, 2, 5], &[0, 0, -1]];
    assert_eq!(change(right), Some(matrix(right)));
    assert_eq!(change(&[&[2, 1, 0], &[2, 2, 5], &[0, 0, -1]]), None);
    assert_eq!(change(&[&[0, 0, 0], &[3, 2, 5], &[0, 0, -1]]), None);
    let mut long = identity.clone();
    long[0][1] = IBig::ONE << 1500;
    assert_eq!(rebased(&identity, &long, &mut meter(1 << 20)), Ok(Some(long)));
    // These have the volume 1, but lose a row.
    assert_eq!(change(&[&[1, 0, 0], &[0, 1, 0]]), None);
    assert_eq!(change(&[&[1, 0, 0], &[0, 1, 0, 0], &[0, 0, 0, 1]]), None);
}
