//! The kernels against dashu-int.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use dashu_int::UBig;

use super::thresholds::Thresholds;
use super::{Kernels, schoolbook};
use crate::trusted::bigfloat::tests::operands::{Source, natural};

fn check_products(source: &mut Source, all: &[Kernels], a: &[u64], b: &[u64]) {
    let (exact, len) = (natural(a) * natural(b), a.len() + b.len());
    let (short, long) = (a.len().min(b.len()), a.len().max(b.len()));
    let anywhere = (source.below(len + 3), source.below(len + 3));
    for kernels in all {
        let mut out = vec![u64::MAX; len];
        kernels.product(&mut out, a, b);
        assert!(natural(&out) == exact, "{kernels:?} product of {} by {} limbs", a.len(), b.len());
        // High, low, middle, nearly whole and arbitrary windows.
        let middles = [(short, long - short + 1), (short + 1, (long - short).saturating_sub(1))];
        for (skip, width) in [(long, short), (0, long), middles[0], middles[1], (1, len), anywhere] {
            let mut out = vec![u64::MAX; width];
            kernels.window(&mut out, a, b, skip);
            let modulus = UBig::ONE << (64 * width);
            let mut shortfall = (&exact >> (64 * skip)) + &modulus - natural(&out);
            shortfall.clear_high_bits(64 * width);
            let allowed = u8::from(skip > 0 && &exact >> (64 * skip) > UBig::ZERO);
            assert!(
                shortfall <= allowed.into(),
                "{kernels:?} {} by {}: {width} from {skip}",
                a.len(),
                b.len()
            );
        }
    }
}

fn limbs_of(n: &UBig, len: usize) -> Vec<u64> {
    let mut bytes = Vec::from(n.to_le_bytes());
    bytes.resize(8 * len, 0);
    bytes.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)).collect()
}

/// The factor of `len` limbs that makes the middle of its product with `b` all ones.
fn cofactor(b: &[u64], len: usize) -> Vec<u64> {
    let target = (UBig::from(b[b.len() - 1].max(1)) << (64 * (len + b.len() - 1))) - 1_u8;
    limbs_of(&(target / natural(b).max(UBig::ONE)), len)
}

fn check_lengths(source: &mut Source, all: &[Kernels], a_len: usize, b_len: usize) {
    let b = source.limbs(b_len);
    let a = if source.below(4) == 0 { cofactor(&b, a_len) } else { source.limbs(a_len) };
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

/// Limbs whose signed digits of this many bits are each `digit()`.
fn from_digits(len: usize, bits: usize, mut digit: impl FnMut() -> i64) -> Vec<u64> {
    let (mut limbs, mut borrow) = (vec![0; len], 0);
    for start in (0..64 * len).step_by(bits) {
        let field = digit() - borrow;
        borrow = i64::from(field < 0);
        for bit in start..(start + bits).min(64 * len) {
            limbs[bit / 64] |= (field as u64 >> (bit - start) & 1) << (bit % 64);
        }
    }
    limbs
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

#[test]
fn schoolbook_quotients_are_floors_or_just_above() {
    let (mut source, all) = (Source::new(13), Kernels::variants());
    for case in 0..Source::effort(20_000) {
        let longest = source.pick(&[6, 6, 30, 60]);
        let (divisor_len, len) = (1 + case % 7, 1 + source.below(longest));
        let mut d = source.limbs(divisor_len);
        d[divisor_len - 1] |= 1 << 63;
        let (quotient, divisor) = (source.limbs(len), natural(&d));
        let any = natural(&source.limbs(divisor_len)) % &divisor;
        let remainder = source.pick(&[&UBig::ZERO, &(&divisor - 1_u8), &any]).clone();
        let mut x = limbs_of(&(natural(&quotient) * &divisor + &remainder), len + divisor_len);
        let mut out = vec![0; len + 1];
        let exact = if let [d] = d[..] {
            let exact = schoolbook::divide_by_limb(&mut x, 0, d);
            out = x;
            exact
        } else {
            source.pick(&all).divide_limbs(&mut out, &mut x, &d)
        };
        let whole = quotient.iter().take(divisor_len.saturating_sub(2)).all(|&limb| limb == 0);
        assert_eq!(exact, whole && remainder.is_zero(), "by {d:x?}");
        let may_round_up = divisor_len > 2 && (&divisor - remainder) << 64 < divisor * (2 * len + 2);
        let (found, floor) = (natural(&out), natural(&quotient));
        assert!(found == floor || may_round_up && found == floor + 1_u8, "by {d:x?}");
    }
}

#[test]
fn quotients_by_a_limb_go_on_past_the_numerator() {
    let mut source = Source::new(15);
    for case in 0..Source::effort(3000) {
        let (d, zeros) = (source.limbs(1)[0] | 1 << 63, case % 70);
        let mut x = [vec![0; zeros], source.limbs(1 + case % 3), vec![0]].concat();
        let (quotient, remainder) = (natural(&x) / d, natural(&x) % d);
        let exact = schoolbook::divide_by_limb(&mut x, zeros, d);
        assert_eq!((natural(&x), exact), (quotient, remainder == 0), "by {d:x}");
    }
}
