//! Exact operations on integers, residues and polynomials.

use alloc::vec::Vec;

use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::examples::{Random, polynomial};
use crate::test_support::{of_dyadic, scaled};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::polynomial::bracket::rounded;
use crate::trusted::polynomial::evaluate::exponent;
use crate::trusted::polynomial::integer::{exact_quotient, root_exponent_bound};
use crate::trusted::polynomial::{Watch, prime_divisors};

#[test]
fn a_quotient_leaves_no_rest_at_any_place() {
    let quotient = |f: &[i64]| exact_quotient(&polynomial(f), &polynomial(&[1, 0, 2]), Watch::UNSTOPPABLE);
    assert_eq!(quotient(&[3, 1, 6, 2]), Ok(Some(polynomial(&[3, 1]))));
    for f in [[4, 1, 6, 2], [3, 2, 6, 2], [3, 1, 7, 2], [3, 1, 6, 3]] {
        assert_eq!(quotient(&f), Ok(None));
    }
}

#[test]
fn the_leading_term_outweighs_the_others_at_the_root_bound() {
    let mut random = Random(7);
    for _ in 0..500 {
        let f: Vec<IBig> = (0..2 + random.below(3)).map(|_| random.positive(7)).collect();
        let bound = root_exponent_bound(&f);
        let mut terms = f.iter().enumerate().rev().map(|(i, a)| a << (i * bound));
        assert!(terms.next() > Some(terms.sum()), "{f:?}");
    }
}

#[test]
fn binary_numbers_round_to_the_nearest_multiple() {
    for (x, unit) in (-20..=20).flat_map(|x| (-1..7).map(move |unit| (x, unit))) {
        let number = Dyadic::from_word(x, 0);
        let near = of_dyadic(&rounded(&number, unit));
        assert!((&near - RBig::from(x)).abs() <= scaled(1, unit - 1), "{x} to 2^{unit}");
        assert!((near * scaled(1, -unit)).denominator().is_one());
        assert_eq!(exponent(&number), x.abs().checked_ilog2().map_or(i64::MIN, i64::from));
    }
}

#[test]
fn prime_divisors_agree_with_the_definition() {
    for n in 1..130_u32 {
        let primes = (2..=n).filter(|&p| n.is_multiple_of(p) && (2..p).all(|d| !p.is_multiple_of(d)));
        assert_eq!(prime_divisors(n), Vec::from_iter(primes));
    }
}
