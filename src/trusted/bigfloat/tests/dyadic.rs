//! The exact operations of [`Dyadic`].

use alloc::string::ToString;
use alloc::vec::Vec;
use core::hash::BuildHasher;
use std::hash::RandomState;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use super::operands::{Exact, Source};
use crate::trusted::bigfloat::{Dyadic, to_decimal};

#[test]
fn exact_operations_match_integers() {
    let mut source = Source::new(7);
    for _ in 0..Source::effort(4000) {
        let mut operand = || {
            let range = source.pick(&[2, 64, 130, 400, 2000]);
            let bits = 1 + source.below(range);
            source.signed(bits)
        };
        let (a, b) = (operand(), operand());
        let b = if source.below(4) == 0 { a.plus(&b.scaled(-100)) } else { b };
        let (x, y, by) = (a.dyadic(), b.dyadic(), source.below(300) as i64 - 150);
        assert!(Exact::of(&x).compare(&a).is_eq());
        assert_eq!(x.sum(&y), a.plus(&b).dyadic());
        assert_eq!(x.difference(&y), a.minus(&b).dyadic());
        assert_eq!(x.difference(&x), Dyadic::zero());
        assert_eq!(x.product(&y), a.times(&b).dyadic());
        assert_eq!(x.product(&x), a.times(&a).dyadic());
        for result in [x.sum(&y), x.difference(&y), x.product(&y)] {
            // Tests for zero, one and short odd parts rely on this.
            assert_eq!(result.heap_bytes() == 0, result.limb_count() <= 6);
        }
        assert_eq!(x.cmp(&y), a.compare(&b));
        assert_eq!(x.cmp(&Dyadic::zero()), a.0.cmp(&IBig::ZERO));
        assert_eq!(x.clone().scaled(by), a.scaled(by).dyadic());
        assert_eq!(x, Dyadic::from_parts(&a.0 << by.unsigned_abs() as usize, a.1 - by.abs()));
        assert_eq!(x.bit_length(), a.bit_length() as u64);
        assert_eq!(x.lowest_exponent(), a.1 + a.0.trailing_zeros().unwrap() as i64);

        let (leading, magnitude) = (x.leading().unwrap(), (&a.0).unsigned_abs());
        assert_eq!(leading.negative, a.0 < IBig::ZERO);
        assert_eq!(leading.exponent, a.1 + magnitude.bit_len() as i64 - 64);
        assert_eq!(UBig::from(leading.bits), &magnitude << 64 >> magnitude.bit_len());
    }
}

#[test]
fn sums_of_products_match_integers() {
    let mut source = Source::new(10);
    for case in 0..Source::effort(2000) {
        let (mut total, mut terms) = (Exact(IBig::ZERO, 0), Vec::new());
        for _ in 0..case % 6 {
            let [a, b] = [(); 2].map(|()| {
                let range = source.pick(&[2, 130, 400, 900, 4000]);
                let bits = 1 + source.below(range);
                source.signed(bits).times(&Exact((source.below(12).min(1)).into(), 0))
            });
            // Some terms cancel all before them.
            let (a, b) = if source.below(5) == 0 { (total.clone(), Exact(IBig::ONE, 0)) } else { (a, b) };
            let sign = source.pick(&[Sign::Positive, Sign::Negative]);
            total = total.plus(&Exact(a.0.clone() * sign, a.1).times(&b));
            terms.push((sign, a.dyadic(), b.dyadic()));
        }
        let terms: Vec<_> = terms.iter().map(|(sign, a, b)| (*sign, a, b)).collect();
        assert_eq!(Dyadic::sum_of_products(&terms), total.dyadic());
    }
    // The terms of one sign carry into the limb that holds the sign.
    let (one, full) = (Dyadic::one(), Dyadic::from_i128(u64::MAX.into()));
    let terms =
        [(Sign::Negative, &one, &one), (Sign::Positive, &full, &full), (Sign::Positive, &full, &full)];
    assert_eq!(Dyadic::sum_of_products(&terms), Dyadic::from_parts(IBig::from(u64::MAX).pow(2) * 2 - 1, 0));
}

#[test]
fn machine_integers_convert_exactly() {
    let mut source = Source::new(14);
    for _ in 0..Source::effort(500) {
        let bits = 1 + source.below(127);
        let Exact(n, exponent) = source.signed(bits);
        let (pair, x) = (i128::try_from(&n).unwrap(), Dyadic::from_parts(n.clone(), exponent));
        assert_eq!(Dyadic::from_double_word(pair, exponent), x);
        assert_eq!(Dyadic::from_i128(pair).to_i128(), Some(pair));
        assert_eq!(Dyadic::from_i128(pair).scaled(exponent), x);
        assert!(i64::try_from(pair).ok().is_none_or(|word| Dyadic::from_word(word, exponent) == x));
        let (high, low) = x.split_at_limb(source.below(9) as i64 - 4);
        assert!(high.lowest_exponent() >= 0 && high.bit_length() + low.bit_length() <= x.bit_length());
    }
}

#[test]
fn equality_and_hashes_go_by_value() {
    let (zero, hasher) = (Dyadic::zero(), RandomState::new());
    assert!(!zero.is_negative());
    for same in [zero.clone().scaled(700), zero.clone().negated(), Dyadic::from_word(0, -99)] {
        assert!(same == zero && hasher.hash_one(&same) == hasher.hash_one(&zero));
    }
    let x = Dyadic::from_i128(5 << 64 | 3);
    for other in
        [x.clone().negated(), x.clone().scaled(64), Dyadic::from_i128(6 << 64 | 3), Dyadic::from_i128(3)]
    {
        assert!(other != x && hasher.hash_one(&other) != hasher.hash_one(&x));
    }
}

#[test]
fn doubles_convert_exactly() {
    for (x, significand, exponent) in [
        (0.0, 0_i64, 0),
        (-0.0, 0, 0),
        (1.0, 1, 0),
        (-3.75, -15, -2),
        (0.1, 3_602_879_701_896_397, -55),
        (5e-324, 1, -1074),
        (f64::MIN_POSITIVE, 1, -1022),
        (f64::MAX, (1 << 53) - 1, 971),
    ] {
        assert_eq!(Dyadic::from_f64(x).to_parts(), (significand.into(), exponent));
        assert_eq!(Dyadic::from_f64(x).is_one(), x == 1.0);
    }
}

#[test]
#[should_panic = "the exponent is beyond"]
fn an_exponent_that_could_wrap_is_refused() {
    Dyadic::from_parts(IBig::from(2), i64::MAX);
}

#[test]
fn short_numbers_own_no_memory() {
    assert!(size_of::<Dyadic>() <= 64);
    let x = Dyadic::from_f64(1.1);
    assert_eq!(x.product(&x).product(&x).sum(&x).heap_bytes(), 0);
    let long = Dyadic::one().scaled(6400).sum(&x);
    assert!(long.heap_bytes() >= 800);
    assert_eq!(long.difference(&x).heap_bytes(), 0);
    let (huge, zero) = (x.scaled(1 << 60), Dyadic::zero());
    assert!(huge.sum(&zero) == huge && zero.sum(&huge) == huge);
}

#[test]
fn decimal_digits_match_dashu() {
    let mut source = Source::new(8);
    assert_eq!(to_decimal(&UBig::ZERO), "0");
    let lengths = [1, 19, 20, 1498, 1499, 1500, 2399, 2400, 2401, 5000, 38_400, 70_000];
    for digits in lengths.into_iter().chain((0..Source::effort(100)).map(|case| 1500 + 4 * case)) {
        // Runs of zeros and of nines put the pieces at both ends of their range.
        let (power, run) = (UBig::from(10_u8).pow(digits), UBig::from(10_u8).pow(source.below(digits)));
        let runs = [&power * 7_u8 + &run, &power * 5_u8 - run];
        for n in [&power - 1_u8, &power + 1_u8, power, source.natural(3 * digits)].iter().chain(&runs) {
            assert!(to_decimal(n) == n.to_string(), "near {digits} digits");
        }
    }
}
