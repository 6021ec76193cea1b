//! The error bounds and exactness flags of the [`Backend`] trait.

use alloc::vec::Vec;
use core::fmt::Debug;
use std::sync::LazyLock;

use dashu_int::IBig;

use super::operands::{Exact, Source};
use crate::trusted::bigfloat::{Backend, Dashu, Dyadic, Rounded, Tuned};

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Add,
    Sub,
    Mul,
    Square,
    Div,
    Root(u32),
    InverseRoot(u32),
}
use Operation::*;

fn apply<B: Backend>(backend: &B, operation: Operation, a: &Exact, b: &Exact, p: usize) -> Rounded<Dyadic> {
    let (a, b) = (backend.import(&a.dyadic()), backend.import(&b.dyadic()));
    let result = match operation {
        Add => backend.add(&a, &b, p),
        Sub => backend.sub(&a, &b, p),
        Mul => backend.mul(&a, &b, p),
        Square => backend.mul(&a, &a, p),
        Div => backend.div(&a, &b, p),
        Root(degree) => backend.root(&a, degree, p),
        InverseRoot(degree) => backend.inverse_root(&a, degree, p),
    };
    let value = backend.export(&result.value);
    assert_eq!(backend.leading(&result.value), value.leading());
    assert_eq!(backend.export(&backend.neg(result.value)), value.clone().negated());
    Rounded { value, exact: result.exact }
}

/// Whether the result keeps its bound, and is exact if it says so.
fn holds(operation: Operation, a: &Exact, b: &Exact, precision: usize, result: &Rounded<Dyadic>) -> bool {
    let y = Exact::of(&result.value);
    let close = |x: &Exact, target: &Exact, scale: &Exact| {
        let error = x.minus(target).abs();
        error.compare(&scale.abs().scaled(-(precision as i64))).is_le()
            && (!result.exact || error.0.is_zero())
    };
    match operation {
        Add => close(&y, &a.plus(b), &a.abs().plus(&b.abs())),
        Sub => close(&y, &a.minus(b), &a.abs().plus(&b.abs())),
        Mul => close(&y, &a.times(b), &a.times(b)),
        Square => close(&y, &a.times(a), &a.times(a)),
        Div => close(&y.times(b), a, a),
        Root(degree) | InverseRoot(degree) => {
            // (1 - e)^d <= y^d / x <= (1 + e)^d, with every power rounded to the disadvantage of the result.
            let one = Exact(IBig::ONE, 0);
            let (factor, target) = if matches!(operation, Root(_)) { (&one, a) } else { (a, &one) };
            let bits = (2 * precision + 128).max(if result.exact { a.bit_length() } else { 0 });
            let side = |upper| y.power(degree, bits, upper).times(factor);
            let e = one.scaled(-(precision as i64));
            let (least, most) =
                if result.exact { (one.clone(), one.clone()) } else { (one.minus(&e), one.plus(&e)) };
            let (least, most) = (least.power(degree, bits, true), most.power(degree, bits, false));
            y.0 > IBig::ZERO
                && least.times(target).dyadic() <= side(false).dyadic()
                && side(true).dyadic() <= most.times(target).dyadic()
        }
    }
}

/// Checks all backends, and returns whether they found the result exact.
pub(super) fn check(operation: Operation, a: &Exact, b: &Exact, precision: usize) -> bool {
    static VARIANTS: LazyLock<Vec<Tuned>> = LazyLock::new(Tuned::variants);
    let verify = |backend: &dyn Debug, result: &Rounded<Dyadic>| {
        let short = result.value.bit_length() <= precision as u64 + 192;
        assert!(
            short && holds(operation, a, b, precision, result),
            "{backend:?} {operation:?} to {precision} bits: {a:?}, {b:?}"
        );
    };
    // The second half has the low thresholds, which are slow on long operands.
    let variants = &VARIANTS[..if precision < 20_000 { VARIANTS.len() } else { VARIANTS.len() / 2 }];
    let mut results: Vec<Rounded<Dyadic>> = Vec::new();
    for backend in variants {
        let result = apply(backend, operation, a, b, precision);
        if !results.iter().any(|seen| (&seen.value, seen.exact) == (&result.value, result.exact)) {
            verify(backend, &result);
        }
        results.push(result);
    }
    results.truncate(VARIANTS.len() / 2);
    if precision < 20_000 {
        let result = apply(&Dashu, operation, a, b, precision);
        verify(&Dashu, &result);
        results.push(result);
    }
    results.iter().all(|result| result.exact)
}

fn length(source: &mut Source, precision: usize) -> usize {
    let range = source.pick(&[3, 64, 130, 600, precision, precision, 3 * precision]);
    if source.below(3) == 0 { precision + source.below(70) } else { 1 + source.below(range) }
}

fn check_everything(source: &mut Source, precision: usize, degrees: &[u32]) {
    let (a_bits, b_bits) = (length(source, precision), length(source, precision));
    let (a, b) = (source.signed(a_bits), source.signed(b_bits));
    let fits = |x: &Exact| a_bits.max(b_bits).max(x.bit_length()) <= precision;
    let apart = b.scaled(source.below(3 * precision) as i64 - precision as i64);
    for b in [&b, &apart, &a.plus(&b.scaled(-(source.below(2 * precision) as i64)))] {
        let short = b.bit_length() <= precision;
        assert!(check(Add, &a, b, precision) || !(short && fits(&a.plus(b))));
        assert!(check(Sub, &a, b, precision) || !(short && fits(&a.minus(b))));
    }
    assert!(check(Mul, &a, &b, precision) || !fits(&a.times(&b)));
    assert!(check(Square, &a, &b, precision) || !fits(&a.times(&a)));
    check(Div, &a, &b, precision);
    // A quotient on or next to a short number drives the estimates of its limbs to their extremes.
    let nudge = Exact(source.pick(&[-1, 0, 1]).into(), a.1 + b.1);
    check(Div, &a.times(&b).plus(&nudge), &b, precision);
    check(Root(2), &b.times(&b).plus(&nudge.scaled(b.1 - a.1 - 1)), &b, precision);
    for degree in [2, source.pick(degrees)] {
        check(Root(degree), &a.abs(), &b, precision);
        check(InverseRoot(degree), &a.abs(), &b, precision);
    }
    check(InverseRoot(1), &b.abs(), &b, precision);
}

const DEGREES: [u32; 12] = [3, 3, 4, 5, 7, 8, 9, 64, 1001, 65_537, 1 << 31, u32::MAX];

#[test]
fn bounds_hold_at_every_low_precision() {
    let mut source = Source::new(1);
    for case in 0..Source::effort(1400) {
        check_everything(&mut source, 2 + case % 700, &DEGREES);
    }
}

#[test]
fn bounds_hold_where_the_algorithms_change() {
    let mut source = Source::new(2);
    for _ in 0..Source::effort(200) {
        let limbs = source.pick(&[10, 12, 16, 20, 24, 32, 40, 46, 64, 80, 120, 160, 230]);
        let precision = 64 * limbs - 70 + source.below(140);
        check_everything(&mut source, precision, &DEGREES[..9]);
    }
}

#[test]
fn bounds_hold_at_high_precision() {
    let mut source = Source::new(3);
    for case in 0..Source::effort(8) {
        let precision = [25_600, 52_000, 110_000, 300_000][case % 4] + source.below(200);
        check_everything(&mut source, precision, &[3]);
    }
}

#[test]
fn long_quotients_of_short_numbers() {
    let mut source = Source::new(9);
    for _ in 0..Source::effort(150) {
        let (a_bits, b_bits) = (1 + source.below(700), source.pick(&[64, 130, 700]));
        let b_bits = 1 + source.below(b_bits);
        let (a, b) = (source.signed(a_bits), source.signed(b_bits));
        check(Div, &a, &b, source.pick(&[1500, 5000, 10_000, 40_000]) + source.below(300));
    }
}

#[test]
fn long_square_roots_of_short_numbers() {
    let mut source = Source::new(11);
    // Every number of digits at first, and then those where a step or a method changes.
    let edges = [20, 37, 64, 73, 145, 289, 450].map(|limbs| 64 * limbs);
    for case in 0..Source::effort(300) {
        let precision = if case % 300 < 200 { 620 + 12 * (case % 300) } else { source.pick(&edges) };
        let precision = precision - 70 + source.below(140);
        let longest = source.pick(&[3, 64, 260, 700, precision / 2]);
        let bits = longest - source.below(longest.min(300));
        let x = source.positive(bits);
        check(Root(2), &x, &x, precision);
        check(InverseRoot(2), &x, &x, precision);
    }
}

#[test]
fn short_quotients_and_roots_are_exact() {
    let mut source = Source::new(4);
    for _ in 0..Source::effort(300) {
        let (a_bits, b_bits) = (1 + source.below(50), 1 + source.below(200));
        let (a, b) = (source.positive(a_bits), source.signed(b_bits));
        let precision = source.pick(&[256, 700, 1500, 5000]);
        assert!(check(Div, &a.times(&b), &b, precision));
        let degree = 2 + source.below(4) as u32;
        assert!(check(Root(degree), &a.power(degree, 256, false), &b, precision));
        assert!(check(InverseRoot(degree), &Exact(IBig::ONE, a.1 * i64::from(degree)), &b, precision));
    }
}

#[test]
fn zero_is_an_operand() {
    let (zero, mut source) = (Exact(IBig::ZERO, 0), Source::new(5));
    for bits in [1, 64, 500] {
        let x = source.signed(bits);
        for operation in [Add, Sub, Mul, Div] {
            assert!(check(operation, &zero, &x, 100) || bits > 100);
        }
        for operation in [Add, Sub, Mul] {
            assert!(check(operation, &x, &zero, 100) || bits > 100);
            assert!(check(operation, &zero, &zero, 2));
        }
        assert!(check(Sub, &x, &x, 500));
    }
}

#[test]
fn huge_exponents_cost_nothing() {
    let limit = if usize::BITS == 64 { 1_i64 << 60 } else { 1 << 29 } - 2000;
    let mut source = Source::new(6);
    for precision in [2, 64, 700, 3000] {
        for exponent in [limit, -limit] {
            let (a, b) = (source.positive(200).scaled(exponent), source.signed(900).scaled(exponent));
            for operation in [Add, Sub, Mul, Square, Div, Root(2), Root(3), Root(u32::MAX)] {
                check(operation, &a, &b, precision);
            }
            for degree in [1, 2, 5] {
                check(InverseRoot(degree), &a, &b, precision);
            }
            check(Div, &a, &b.scaled(-2 * exponent), precision);
        }
        // The small term is below every bit of the result, which so is the large one rounded.
        let (large, small) = (source.signed(100).scaled(limit), source.signed(100).scaled(-limit));
        for (a, b) in [(&large, &small), (&small, &large)] {
            for result in [apply(&Tuned::new(), Add, a, b, precision), apply(&Dashu, Add, a, b, precision)] {
                assert!(!result.exact && holds(Add, &large, &Exact(IBig::ZERO, limit), precision, &result));
            }
        }
    }
}
