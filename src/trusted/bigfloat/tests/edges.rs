//! The bounds of the backends where they are tightest.
//!
//! Results are cut at whole limbs, which usually leaves dozens of bits to spare. Here the last bit wanted is near the
//! end of a limb, and values are next to powers of two, where a unit is the largest or the least part of them.

use dashu_int::IBig;

use super::contract::Operation::*;
use super::contract::check;
use super::operands::{Exact, Source, at_edges};

#[test]
fn sums_and_products() {
    at_edges(1200, &[1, 2, 3, 7, 9, 14], |source, a, b, precision| {
        let apart = b.scaled(-(source.pick(&[0, 5, precision - 2, precision + 1]) as i64));
        let term = if source.below(4) == 0 { Exact(IBig::ZERO, 0) } else { apart };
        check(source.pick(&[Add, Sub]), &a, &term, precision);
        check(source.pick(&[Mul, Mul, Square]), &a, &b, precision);
    });
}

#[test]
fn quotients() {
    at_edges(1500, &[1, 2, 3, 5, 6, 7, 8, 9, 10, 13], |source, a, b, precision| {
        let shift = (64 * source.below(30) + source.pick(&[0, 0, 0, 1]) * source.below(64)) as i64 - 640;
        check(Div, &a.scaled(shift), &b.scaled(shift), precision);
    });
    at_edges(30, &[47, 55, 65], |_, a, b, precision| {
        check(Div, &a, &b, precision);
    });
}

#[test]
fn quotients_in_many_steps() {
    at_edges(250, &[30, 150, 150], |source, a, _, precision| {
        let bits = source.pick(&[40, 130, 186]) + source.below(4);
        let tail = Exact(source.natural(bits - 6).into(), -(bits as i64));
        let (divisor, shift) = (Exact::ONE.minus(&tail), 64 * source.below(70) + source.below(4));
        check(Div, &a.scaled(shift as i64), &divisor, precision);
    });
}

#[test]
fn quotients_that_nearly_end() {
    let power = |exponent: i64| Exact(IBig::ONE, exponent);
    at_edges(200, &[1, 2, 3], |source, _, _, precision| {
        let (quotient, divisor) = (source.positive(20), source.positive(30));
        let (dividend, depth) = (quotient.times(&divisor), (precision + source.below(200)) as i64);
        check(Div, &dividend.plus(&power(dividend.1 - depth)), &divisor, precision);
        check(Div, &dividend, &divisor.plus(&power(divisor.1 - depth)), precision);
    });
    // Both what is cut from the divisor and the partial products that are left out raise this quotient.
    let (quotient, kept) = (Exact::ONE.plus(&Exact(u64::MAX.into(), -192)), Exact::ONE.plus(&power(-191)));
    let divisor = kept.plus(&power(-191)).minus(&power(-600));
    check(Div, &quotient.times(&kept).minus(&power(-360)), &divisor, 191);
}

#[test]
fn square_roots() {
    at_edges(1500, &[1, 2, 3, 4, 5, 6, 8, 10, 10, 12, 14, 20, 20, 22, 30], |source, a, _, precision| {
        check(source.pick(&[Root(2), InverseRoot(2)]), &a, &a, precision);
    });
    // The last precisions of the seeds.
    for precision in 626..632 {
        check(Root(2), &Exact(3.into(), 0), &Exact::ONE, precision);
        check(InverseRoot(2), &Exact(3.into(), 0), &Exact::ONE, precision);
    }
}

#[test]
fn higher_roots() {
    at_edges(600, &[1, 1, 2, 2, 3, 4], |source, a, _, precision| {
        let degree = source.pick(&[3, 3, 4, 5, 8, 16]);
        check(source.pick(&[Root(degree), InverseRoot(degree)]), &a, &a, precision);
    });
}

/// A radicand that is a power, rounded as a backend might round it, has no exact root. Nor has one that differs
/// from a square only above its first limb.
#[test]
fn near_powers_have_no_exact_roots() {
    let mut source = Source::new(13);
    for _ in 0..Source::effort(300) {
        let (bits, degree, precision) = (2 + source.below(33), source.pick(&[2, 3, 9, 12, 16]), 36);
        let root = source.positive(bits);
        let rounded = root.power(degree, precision + 64, false);
        let raised = rounded.plus(&Exact(IBig::ONE, rounded.1 + 64));
        for x in [rounded, raised] {
            check(Root(degree), &x, &x, precision);
        }
    }
    // Only the last square of this power is rounded, and the product after it is not.
    let x = Exact(8193.into(), 0).power(9, 104, false);
    assert!(!check(Root(9), &x, &x, 40));
}
