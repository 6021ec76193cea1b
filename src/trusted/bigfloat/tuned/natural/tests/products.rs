//! Products and windows, by whichever method their lengths choose.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::super::Kernels;
use super::super::thresholds::Thresholds;
use super::{cofactor, exact_product, factors, from_digits, writes_window};
use crate::trusted::bigfloat::tests::operands::Source;

fn check_products(source: &mut Source, all: &[Kernels], a: &[u64], b: &[u64]) {
    let (exact, lengths) = (exact_product(a, b), [a.len(), b.len()]);
    let (short, long, len) = (a.len().min(b.len()), a.len().max(b.len()), exact.len());
    let anywhere = (source.below(len + 3), source.below(len + 3));
    for kernels in all {
        assert!(writes_window(&exact, 0, len, |out| kernels.product(out, a, b)), "{kernels:?} {lengths:?}");
        // High, low, middle, nearly whole, topmost and arbitrary windows.
        let middles = [(short, long - short + 1), (short + 1, (long - short).saturating_sub(1))];
        for (skip, width) in
            [(long, short), (0, long), middles[0], middles[1], (1, len), (len - 1, 1), anywhere]
        {
            let is_right = writes_window(&exact, skip, width, |out| kernels.window(out, a, b, skip));
            assert!(is_right, "{kernels:?} {lengths:?}: {width} from {skip}");
        }
    }
}

fn check_lengths(source: &mut Source, all: &[Kernels], a_len: usize, b_len: usize) {
    let (a, b) = factors(source, a_len, b_len);
    check_products(source, all, &a, &b);
    check_products(source, all, &b, &b);
}

#[test]
fn products_of_all_short_lengths() {
    let (mut source, all) = (Source::new(11), Kernels::variants());
    for case in 0..Source::effort(45 * 45) {
        check_lengths(&mut source, &all, 1 + case % 45, 1 + case / 45 % 45);
    }
}

/// The other methods take over where factors are too long or too lopsided for it.
fn without_fourier(kernels: Kernels) -> Kernels {
    let thresholds = Thresholds { longest_fourier: 0, ..kernels.thresholds.clone() };
    Kernels { thresholds: Box::leak(Box::new(thresholds)), ..kernels }
}

#[test]
fn fourier_products_of_every_shape() {
    let (mut source, all) = (Source::new(16), &[Kernels::narrow()]);
    // Each length of a transform is at least an eighth above the last.
    let lengths = core::iter::successors(Some(30), |len| Some(len + 1 + len / 12));
    for len in lengths.take_while(|&len| len < Source::effort(1200).min(9000)) {
        check_lengths(&mut source, all, len, len);
        let other = 30 + source.below(len);
        check_lengths(&mut source, all, len, other);
    }
    // Digits of one size make the largest columns. The smaller ones just pass the check, and the others do not.
    for (len, bits) in [(70, 20), (170, 20), (1600, 18), (7168, 16)] {
        for size in [55, 100].map(|percent| (percent << (bits - 1)) / 100 - 1) {
            let same = from_digits(len, bits, || -size);
            let mixed = from_digits(len - 1, bits, || source.pick(&[size, -size]));
            check_products(&mut source, all, &same, &same);
            check_products(&mut source, all, &mixed, &same);
        }
    }
}

#[test]
fn products_around_every_threshold() {
    let mut source = Source::new(12);
    for kernels in Kernels::variants().repeat(Source::effort(1)) {
        let kernels = without_fourier(kernels);
        let (t, all) = (kernels.thresholds, &[kernels]);
        let too_long = (t.longest_transform < 1000).then_some(t.longest_transform / 2);
        for threshold in [t.karatsuba, t.karatsuba_square, t.mulders, t.transform].into_iter().chain(too_long)
        {
            // All ones fill unsigned sums most, and digits of 2^47 fill signed ones.
            let halves = [0x0000_8000_0000_0000, 0x0000_0000_8000_0000, 0x8000_0000_0000_8000];
            let almost_halves = [0xffff_8000_0000_0000, 0x0000_0000_7fff_ffff, 0x7fff_ffff_ffff_8000];
            for pattern in [[u64::MAX; 3], halves, almost_halves] {
                let full = &pattern.repeat(threshold)[..threshold - 1];
                check_products(&mut source, all, full, full);
                check_products(&mut source, all, full, &Vec::from(full));
            }
            for short in [threshold - 1, threshold, threshold + 1] {
                for long in [short, short + 1, 2 * short - 2, 2 * short - 1, 3 * short + 5] {
                    check_lengths(&mut source, all, long, short);
                }
            }
        }
        for long in [16 * t.transform - 1, 16 * t.transform] {
            check_lengths(&mut source, all, long, t.transform);
        }
        for _ in 0..50 {
            let (long, short) = (1 + source.below(700), source.pick(&[4, 16, 400]));
            let short = 1 + source.below(short);
            check_lengths(&mut source, all, long, short);
        }
    }
}

/// The top of such a product wraps around to just below a middle window, and must not carry into it.
#[test]
fn windows_of_transforms_that_wrap_around() {
    let (mut source, all) = (Source::new(14), Kernels::variants());
    for short in 40..64 {
        let mut b = source.limbs(short);
        b[short - 1] |= 1 << 63;
        check_products(&mut source, &all, &cofactor(&b, 128), &b);
    }
}

/// `(B^n - 1)^2 = B^2n - 2 * B^n + 1` has the largest columns that a transform must tell apart.
#[test]
#[ignore = "takes several seconds and 300 MB"]
fn longest_transform() {
    for kernels in Kernels::families() {
        for len in [0, 1].map(|more| kernels.thresholds.longest_transform / 2 + more) {
            let (ones, mut out) = (vec![u64::MAX; len], vec![0; 2 * len]);
            kernels.product(&mut out, &ones, &ones);
            let mut expected = [vec![0; len], ones].concat();
            (expected[0], expected[len]) = (1, u64::MAX - 1);
            assert!(out == expected, "{kernels:?}");
        }
    }
}
