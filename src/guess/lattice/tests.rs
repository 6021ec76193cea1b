use alloc::vec::Vec;

use dashu_base::{Abs, BitTest};
use dashu_int::{IBig, UBig};

use super::{CONFIRMING_BITS, integer_relation};
use crate::trusted::number::{Failure, Meter, Metered};

fn random(bits: usize, rng: &mut fastrand::Rng) -> IBig {
    let bytes: Vec<u8> = (0..bits / 8 + 1).map(|_| rng.u8(..)).collect();
    IBig::from_le_bytes(&bytes) >> (8 - bits % 8)
}

fn search(values: &[IBig], budget: u64) -> Metered<Option<Vec<IBig>>> {
    let mut meter = Meter::new(&|| true);
    meter.allow(budget);
    integer_relation(values, &mut meter)
}

#[test]
fn finds_a_planted_relation_with_the_promised_bits() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (count, height) in [(2_usize, 5), (2, 900), (3, 200), (8, 1), (12, 100), (30, 70), (60, 40)] {
        let bits = count * (height + count.div_ceil(16)) + CONFIRMING_BITS;
        let mut planted: Vec<IBig> = (1..count).map(|_| random(height, rng)).collect();
        let fine: Vec<IBig> = (1..count).map(|_| random(bits + height + 8, rng)).collect();
        let last: IBig = planted.iter().zip(&fine).map(|(m, x)| m * x).sum();
        let divisor = (IBig::ONE << height) - 1_u8;
        let values: Vec<IBig> = fine.into_iter().chain([-last / &divisor]).map(|x| x >> height).collect();
        planted.push(divisor);
        let found = search(&values, 1 << 30).unwrap().unwrap();
        assert!(!found[count - 1].is_zero());
        assert!(found.iter().zip(&planted).all(|(a, b)| a * &planted[count - 1] == b * &found[count - 1]));
    }
}

#[test]
fn finds_the_polynomial_of_a_large_root() {
    // The powers of 1000003^(1/7) span 20 bits.
    let power = |k: usize| IBig::from((UBig::from(1_000_003_u32).pow(k) << (7 * 400)).nth_root(7));
    let found = search(&(0..8).map(power).collect::<Vec<_>>(), 1 << 30).unwrap().unwrap();
    assert_eq!(
        found.into_iter().map(Abs::abs).collect::<Vec<_>>(),
        [1_000_003, 0, 0, 0, 0, 0, 0, 1].map(IBig::from)
    );
}

#[test]
fn finds_none_among_random_numbers_and_obeys_the_meter() {
    let rng = &mut fastrand::Rng::with_seed(2);
    let mut values: Vec<IBig> = (0..20).map(|_| random(600, rng)).collect();
    assert_eq!(search(&values, 1 << 30), Ok(None));
    assert_eq!(search(&values, 10_000), Err(Failure::TooCostly));
    values[7] = IBig::ZERO;
    let found = search(&values, 1 << 30).unwrap().unwrap();
    assert_eq!(found.iter().map(IBig::bit_len).sum::<usize>(), found[7].bit_len());
}

#[test]
fn finds_a_relation_among_values_of_very_different_sizes() {
    // The powers of 1000 + 2^(1/20) span 200 bits, and (x - 1000)^20 = 2.
    let x = IBig::from((UBig::from(2_u8) << (20 * 5400)).nth_root(20)) + (IBig::from(1000) << 5400);
    let powers = core::iter::successors(Some(IBig::ONE << 5400), |power| Some((power * &x) >> 5400));
    let found =
        search(&powers.take(21).map(|power| power >> 400).collect::<Vec<IBig>>(), 1 << 30).unwrap().unwrap();
    assert_eq!(&found[19] / &found[20], IBig::from(-20_000));
    assert_eq!(&found[0] / &found[20], IBig::from(1000).pow(20) - 2);
}
