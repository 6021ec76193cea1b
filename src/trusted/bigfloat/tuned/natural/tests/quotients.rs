//! Division limb by limb.

use alloc::vec;

use dashu_int::UBig;

use super::super::{Kernels, schoolbook};
use super::limbs_of;
use crate::trusted::bigfloat::tests::operands::{Source, natural};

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

#[test]
fn reciprocals_of_two_limbs_are_floors() {
    let (mut source, base) = (Source::new(17), UBig::ONE << 64_usize);
    for _ in 0..Source::effort(300) {
        let (high, whole) = (source.natural(64), source.natural(65));
        // The first correction meets a tie at the one, and the second is closest to one at the others.
        let (tie, near) = (&high * &base + &high + base.pow(2) % &high, base.pow(3) / whole);
        for d in [tie, &near + 1_u8, near] {
            if let Ok(short @ 0x8000_0000_0000_0000_0000_0000_0000_0000..) = u128::try_from(&d) {
                assert_eq!(&base + schoolbook::TwoLimbDivisor::new(short).v, (base.pow(3) - 1_u8) / d);
            }
        }
    }
}
