//! Common factors and quotients against dashu's, at the lengths where the methods change.

use alloc::vec::Vec;
use core::cell::Cell;

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fastrand::Rng;

use super::gcd::{common_factor, exact_quotient};
use super::meter::{Failure, Meter};
use super::rational::Rational;
use crate::test_support::{for_seeds, of_dyadic, scaled, unlimited};
use crate::trusted::bigfloat::{Dyadic, gcd_u64};

/// An odd number of exactly this many bits. Runs of zeros and ones make carries and huge quotients.
fn odd(random: &mut Rng, bits: usize) -> IBig {
    let (mut bytes, longest_run) = (Vec::new(), random.choice([0, 0, 9, 40, bits / 8]).unwrap());
    while bytes.len() <= bits / 8 {
        let byte = if longest_run == 0 { random.u8(..) } else { random.choice([0, 255, 1, 128]).unwrap() };
        bytes.resize(bytes.len() + random.usize(1..=1 + longest_run), byte);
    }
    let top = UBig::ONE << (bits - 1);
    (UBig::from_le_bytes(&bytes) & (&top - UBig::ONE) | top | UBig::ONE).into()
}

fn length(random: &mut Rng, limbs: &[usize]) -> usize {
    let offset = if random.bool() { random.usize(..4) } else { random.usize(..66) };
    (64 * random.choice(limbs).unwrap() + 2).saturating_sub(offset).max(1)
}

fn dressed(random: &mut Rng, odd: &IBig) -> Dyadic {
    let exponent = if random.bool() { 0 } else { random.i64(-200..200) };
    Dyadic::from_parts(if random.bool() { -odd } else { odd.clone() }, exponent)
}

fn check(random: &mut Rng, a: &IBig, b: &IBig) {
    let (x, y, expected) = (dressed(random, a), dressed(random, b), IBig::from(a.gcd(b)));
    let cofactor_bits = (a.min(b) / &expected).bit_len();
    for patience in [u64::MAX, cofactor_bits as u64, random.u64(..200)] {
        let Some(common) = common_factor(&x, &y, patience, &mut unlimited()).unwrap() else {
            assert!(expected.is_one() || patience < cofactor_bits as u64, "{a} and {b}");
            continue;
        };
        assert!(!expected.is_one());
        assert_eq!(common.divisor.to_parts(), (expected.clone(), 0), "{a} and {b}");
        assert_eq!(
            common.cofactors.map(|cofactor| cofactor.product(&common.divisor)),
            [x.clone(), y.clone()]
        );
    }
}

fn check_lengths(cases: u64, limbs: &[usize]) {
    for_seeds(cases, |random| {
        let [shared, left, right] = [(); 3].map(|()| length(random, limbs));
        let right = if random.bool() { right } else { left + random.usize(..70) };
        let [shared, left, right] = [shared, left, right].map(|bits| odd(random, bits));
        // Equal first limbs leave a difference that begins with a zero limb.
        let right = if random.u8(..8) == 0 { &left + (right << 64) } else { right };
        check(random, &(&shared * left), &(shared * right));
    });
}

#[test]
fn short_common_factors() {
    check_lengths(6000, &[0, 0, 1, 1, 1, 2, 2, 3, 4, 6, 8]);
}

#[test]
fn long_common_factors() {
    check_lengths(400, &[0, 1, 2, 8, 19, 20, 23, 24, 25, 48, 64]);
    check_lengths(60, &[0, 1, 3, 60, 120, 121, 200, 450]);
}

#[test]
fn quotients_of_every_size_in_a_long_gcd() {
    for_seeds(30, |random| {
        let (mut a, mut b) = (odd(random, 100), IBig::ZERO);
        let (bits, largest) = (random.usize(200..20_000), random.choice([1, 3, 70, 140, 3000]).unwrap());
        while a.bit_len() < bits || !(a.bit(0) && b.bit(0)) {
            let size = if random.u8(..4) == 0 { random.usize(1..=largest) } else { 1 };
            (a, b) = (&a * odd(random, size) + b, a);
        }
        check(random, &a, &b);
    });
}

#[test]
fn lehmers_steps_stay_above_their_floor() {
    for_seeds(2000, |random| {
        let bits = length(random, &[1, 1, 2, 2, 2, 3, 3, 5, 70]);
        let before = [bits, bits + random.usize(..3)].map(|bits| odd(random, bits));
        let (floor, mut pair) = (random.usize(..bits + 3), before.clone().map(|x| Dyadic::from_parts(x, 0)));
        let Some(rows) = Dyadic::lehmer_steps(&mut pair, floor as u64, &mut 0) else { return };
        let [[p, q], [r, s], [u, v]] = [&rows[0], &rows[1], &pair].map(|row| row.each_ref().map(of_dyadic));
        assert_eq!([&p * &u + &q * &v, &r * &u + &s * &v], before.map(RBig::from));
        assert!((p * s - q * r).is_one() && u.min(v) > scaled(1, floor as i64));
    });
}

#[test]
fn exact_quotients() {
    for_seeds(1500, |random| {
        let [quotient, divisor] = [(); 2].map(|()| {
            let bits = length(random, &[0, 1, 1, 2, 2, 3, 7, 8, 9, 19, 20, 21, 40, 48, 130]);
            let odd = odd(random, bits);
            dressed(random, &odd)
        });
        assert_eq!(exact_quotient(&quotient.product(&divisor), &divisor, &mut unlimited()), Ok(quotient));
        assert_eq!(exact_quotient(&Dyadic::zero(), &divisor, &mut unlimited()), Ok(Dyadic::zero()));
    });
}

#[test]
fn common_divisors_of_words() {
    assert_eq!([gcd_u64(0, 0), gcd_u64(0, 12), gcd_u64(u64::MAX, 0)], [0, 12, u64::MAX]);
    for_seeds(3000, |random| {
        let [shared, a, b] = [(); 3].map(|()| (random.u64(..) >> random.u32(..64)).max(1));
        let [a, b] = [a, b].map(|x| x.checked_mul(shared).unwrap_or(x));
        assert_eq!(gcd_u64(a, b), a.gcd(b));
    });
}

#[test]
fn a_long_gcd_is_charged_for_the_work_that_it_does() {
    let random = &mut Rng::with_seed(1);
    let mut number = |bytes| {
        let bytes: Vec<u8> = (0..bytes).map(|_| random.u8(..)).collect();
        Dyadic::from_parts((UBig::from_le_bytes(&bytes) | UBig::ONE).into(), 0)
    };
    let (a, b, p, q) = (number(32_000), number(32_000), number(10), number(10));
    let (c, d) = (number(300), number(300));
    let cost = |a: &Dyadic, b: &Dyadic, patience| {
        let mut meter = unlimited();
        common_factor(a, b, patience, &mut meter).map(|_| meter.spent()).unwrap()
    };
    let whole = cost(&a, &b, u64::MAX);
    assert!(20 * cost(&a, &b, 128) < whole);
    assert!(10 * cost(&a.product(&p), &a.product(&q), u64::MAX) < whole);
    // Lehmer's steps take some 60 bits at a time, and a common factor does not waive their cost.
    let coprime = cost(&c, &d, u64::MAX);
    assert!(coprime < 5 * c.bit_length() && 2 * cost(&c.product(&p), &d.product(&p), u64::MAX) > coprime);

    let polls = Cell::new(0);
    let keep_going = || polls.replace(polls.get() + 1) == 0;
    let mut meter = Meter::new(&keep_going);
    meter.allow(u64::MAX);
    assert_eq!(common_factor(&a, &b, u64::MAX, &mut meter).err(), Some(Failure::TooCostly));
    assert!(polls.get() == 2 && meter.spent() < whole);
}

#[test]
fn sums_and_products_of_a_few_words_agree_with_dashu() {
    let value = |x: &Rational| of_dyadic(x.top()) / of_dyadic(x.bottom());
    for_seeds(3000, |random| {
        let mut part = |limbs: &[usize]| {
            let bits = length(random, limbs);
            odd(random, bits)
        };
        let (shared, hidden) = (part(&[0, 1, 2]), part(&[0, 1]));
        let parts = [(); 2].map(|()| (part(&[0, 1, 2]), part(&[0, 0, 1]) * &shared));
        let [x, mut y] =
            parts.map(|(top, bottom)| Rational::new(dressed(random, &top), Dyadic::from_parts(bottom, 0)));
        let meter = &mut unlimited();
        if random.bool() {
            // Most of the shared denominator then cancels from the sum.
            let total = Rational::new(dressed(random, &IBig::ONE), Dyadic::from_parts(hidden, 0));
            y = Rational::from(&(value(&total) - value(&x)));
        }
        let tripled = Rational::new(
            x.top().product(&Dyadic::from_word(3, 0)),
            x.bottom().product(&Dyadic::from_word(3, 0)),
        );
        assert!(x.difference(&tripled, meter).unwrap().bottom().is_one());
        assert_eq!(value(&x.sum(&y, meter).unwrap()), value(&x) + value(&y));
        assert_eq!(value(&x.difference(&y, meter).unwrap()), value(&x) - value(&y));
        assert_eq!(value(&x.product(&y, meter).unwrap()), value(&x) * value(&y));
    });
}
