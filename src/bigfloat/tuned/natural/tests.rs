//! The kernels against dashu-int.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::UBig;

use super::thresholds::{FMA, IFMA, SCALAR};
use super::{Kernels, schoolbook};
use crate::bigfloat::tests::operands::{Source, natural};

fn check_products(source: &mut Source, a: &[u64], b: &[u64]) {
    let (exact, len) = (natural(a) * natural(b), a.len() + b.len());
    let (short, long) = (a.len().min(b.len()), a.len().max(b.len()));
    let anywhere = (source.below(len + 3), source.below(len + 3));
    for kernels in [Kernels::Fastest, Kernels::Narrow, Kernels::Portable, Kernels::Plain] {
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

fn check_lengths(source: &mut Source, a_len: usize, b_len: usize) {
    let (a, b) = (source.limbs(a_len), source.limbs(b_len));
    check_products(source, &a, &b);
    check_products(source, &b, &b);
}

#[test]
fn products_of_all_short_lengths() {
    let mut source = Source::new(11);
    for case in 0..Source::effort(2 * 45 * 45) {
        check_lengths(&mut source, 1 + case % 45, 1 + case / 45 % 45);
    }
}

#[test]
fn products_around_every_threshold() {
    let mut source = Source::new(12);
    let thresholds = [SCALAR, FMA, IFMA].map(|t| [t.karatsuba, t.karatsuba_square, t.mulders, t.transform]);
    for _ in 0..Source::effort(1) {
        for &threshold in thresholds.as_flattened() {
            // All ones fill the accumulators most.
            let ones = vec![u64::MAX; threshold - 1];
            check_products(&mut source, &ones, &ones);
            check_products(&mut source, &ones, &ones.clone());
            for short in [threshold - 1, threshold, threshold + 1] {
                let longer = [short, short + 1, 2 * short - 2, 2 * short - 1, 3 * short + 5];
                for &long in if threshold < 500 { &longer[..] } else { &longer[1..2] } {
                    check_lengths(&mut source, long, short);
                }
            }
        }
        for _ in 0..100 {
            let (long, short) = (1 + source.below(500), source.pick(&[4, 12, 300]));
            let short = 1 + source.below(short);
            check_lengths(&mut source, long, short);
        }
    }
}

/// The top of such a product wraps around to just below a middle window, where all ones would carry it in.
#[test]
fn windows_of_transforms_that_wrap_around() {
    let mut source = Source::new(14);
    for short in 600..608 {
        let (ones, b) = (vec![u64::MAX; 1024], source.limbs(short));
        check_products(&mut source, &ones, &b);
        check_products(&mut source, &ones, &ones[..short]);
    }
}

#[test]
fn schoolbook_quotients_are_floors() {
    let mut source = Source::new(13);
    for case in 0..Source::effort(20_000) {
        let (divisor_len, len) = (1 + case % 5, 1 + source.below(6));
        let mut d = source.limbs(divisor_len);
        d[divisor_len - 1] |= 1 << 63;
        let (quotient, divisor) = (source.limbs(len), natural(&d));
        let any = natural(&source.limbs(divisor_len)) % &divisor;
        let remainder = source.pick(&[&UBig::ZERO, &(&divisor - 1_u8), &any]).clone();
        let mut bytes = Vec::from((natural(&quotient) * divisor + &remainder).to_le_bytes());
        bytes.resize(8 * (len + divisor_len), 0);
        let mut x: Vec<u64> = bytes.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)).collect();
        let mut out = vec![0; len];
        let exact = if let [d] = d[..] {
            let exact = schoolbook::divide_by_limb(&mut x, d);
            out = x;
            exact
        } else {
            schoolbook::divide(&mut out, &mut x, &d)
        };
        assert_eq!((natural(&out), exact), (natural(&quotient), remainder.is_zero()), "by {d:x?}");
    }
}
