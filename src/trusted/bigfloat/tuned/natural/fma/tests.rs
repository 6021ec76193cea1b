//! The bounds that the kernels in doubles rest on, at their limits.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;

use super::columns::{COLUMNS, columns};
use super::fourier::{Shape, convolve};
use super::{Fma, root};
use crate::trusted::bigfloat::RootKind;
use crate::trusted::bigfloat::tests::operands::{Exact, Source, natural};
use crate::trusted::bigfloat::tuned::natural::tests::from_digits;
use crate::trusted::bigfloat::tuned::span::Span;

#[target_feature(enable = "avx2,fma")]
fn check_columns<const SQUARE: bool>(a: &[i64], b: &[i64]) {
    let mut exact = vec![0_i128; a.len() + b.len() + COLUMNS];
    for (i, &x) in a.iter().enumerate() {
        exact[i..].iter_mut().zip(b).for_each(|(column, &y)| *column += i128::from(x) * i128::from(y));
    }
    let doubles = |digits: &[i64]| digits.iter().map(|&digit| digit as f64).collect::<Vec<_>>();
    let (padded, rows) = (doubles(&[&[0; COLUMNS][..], a, &[0; COLUMNS]].concat()), doubles(b));
    for column in (0..a.len() + b.len()).step_by(1 + usize::from(SQUARE)) {
        // SAFETY: this function has the features.
        let sums = unsafe { columns::<SQUARE>(&padded, &rows, column) };
        let [high, low]: [[i64; COLUMNS]; 2] = bytemuck::cast([sums.high, sums.low]);
        let found: [i128; COLUMNS] =
            core::array::from_fn(|i| (i128::from(high[i]) << 48) + i128::from(low[i]));
        assert_eq!(found, exact[column..][..COLUMNS], "from {column} of {a:?} by {b:?}");
    }
}

#[test]
fn columns_of_the_largest_digits_are_exact() {
    let (mut source, Some(_)) = (Source::new(22), Fma::detect()) else { return };
    // The largest fill the high sums. Each product of 2^47 and one is a tie, and those fill the low sums.
    let extremes = [(14 << 47) / 10, 1 << 47, 1].map(|digit: i64| [digit, -digit]).concat();
    for case in 0..Source::effort(72) {
        let [a, b] = [case % 6, case / 6 % 6].map(|i| {
            let choices = if case % 72 < 36 { &extremes[i..=i] } else { &extremes[..] };
            (0..source.pick(&[3, 16, 33, 50])).map(|_| source.pick(choices)).collect::<Vec<_>>()
        });
        // SAFETY: the processor has the features.
        unsafe {
            check_columns::<false>(&a, &b);
            check_columns::<true>(&a, &a);
        }
    }
}

fn check_root(fma: Fma, x: Span, kind: RootKind, precision: usize) {
    let (radicand, one) = (Exact(natural(x.limbs).into(), 64 * x.place), Exact(IBig::ONE, 0));
    let (sign, factor, target) =
        if kind == RootKind::Direct { (1, &one, &radicand) } else { (-1, &radicand, &one) };
    // The unit is so small that rounding hides nothing.
    let (unit, mut out) = (sign * x.exponent() / 2 - precision as i64 - 64, vec![0; precision / 64 + 4]);
    fma.write_root(&mut out, unit, x, kind, precision);
    let (y, least) = (Exact(natural(&out).into(), unit), one.minus(&one.scaled(-(precision as i64))));
    let found = y.times(&y).times(factor);
    let is_just_below =
        found.compare(target).is_lt() && found.compare(&least.times(&least).times(target)).is_ge();
    assert!(is_just_below, "{radicand:?} to the power {sign}/2, to {precision} bits");
}

#[test]
fn roots_are_just_below_at_every_number_of_digits() {
    let (mut source, Some(fma)) = (Source::new(23), Fma::detect()) else { return };
    for digits in (14..52).chain([97, 98, 600, 999]) {
        for case in 0..Source::effort(if digits < 52 { 16 } else { 4 }) {
            // The most bits that these digits serve for, and one more.
            let precision = 48 * digits - 12 + source.below(2);
            let (kind, longest) =
                [(RootKind::Direct, precision / 128 - 3), (RootKind::Inverse, precision / 64 + 3)][case % 2];
            let len = [longest, 1 + source.below(longest), 1][case / 2 % 3];
            let mut limbs = source.limbs(len);
            // Just below a power of four, the inverse root is least and its relative error largest.
            limbs[len - 1] = source.pick(&[u64::MAX, limbs[len - 1] | 1 << 63])
                >> source.pick(&[0, 1, 62, case + digits % 48]).min(63);
            limbs[0] |= 1;
            check_root(fma, Span { limbs: &limbs, place: source.pick(&[-3, 0, 2]) }, kind, precision);
        }
    }
}

/// A digit of a direct root is the sum of two where its correction overlaps it.
#[test]
fn digits_of_twice_the_size_carry() {
    let Some(_) = Fma::detect() else { return };
    let (digits, mut out) = ([(1 << 48) + 4000, -(1 << 48) - 4000, 1 << 47, 1_i64], [0; 3]);
    // SAFETY: the processor has the features.
    unsafe { root::store(&mut out, 0, &digits.map(|digit| digit as f64)) };
    let exact = digits.iter().rev().fold(IBig::ZERO, |sum, &digit| (sum << 48) + digit);
    assert_eq!(IBig::from(natural(&out)), exact - root::ERROR);
}

/// No operands are known on which the roundings all go one way, so they are counted instead.
#[test]
fn the_limit_on_norms_pays_for_every_rounding() {
    let mut shapes = 0;
    for (long, bits) in
        (2..200).chain((200..7000).step_by(97)).flat_map(|long| [16, 18, 20].map(|bits| (long, bits)))
    {
        for short in [2, long / 3 + 2, long] {
            let Some(shape) = Shape::new(bits, [long, short], 0, long + short) else { continue };
            let terms = [long, short].map(|limbs| (64 * limbs / bits + 1).div_ceil(shape.vectors));
            let (spreading, mut splits, mut leaf) =
                (3 * (terms[0] - 1) + 3 * (terms[1] - 1), 0, shape.vectors);
            while leaf >= 8 {
                (splits, leaf) = (splits + 1, leaf / if leaf >= 16 { 4 } else { 2 });
            }
            // Both factors are split, and the lanes take one more join. The half is for errors of errors.
            let error = (spreading + 5 * (2 * splits + splits + 1) + 2 * leaf + 3) as f64 + 0.5;
            let squared_error = shape.most * (error * f64::EPSILON / 2.0).powi(2);
            assert!(squared_error < 0.25, "{long} by {short} limbs in digits of {bits} bits");
            shapes += 1;
        }
    }
    assert!(shapes > 1000);
}

#[test]
fn factors_are_refused_once_their_norms_pass_the_limit() {
    let (mut source, Some(_)) = (Source::new(24), Fma::detect()) else { return };
    for bits in [16, 18, 20] {
        // These limbs are a whole number of digits, of which the top one is positive.
        let [(a, a_norm), (b, b_norm)] = [(); 2].map(|()| {
            let (mut left, mut norm) = (64 * 45 / bits, 0.0);
            let limbs = from_digits(45, bits, || {
                left -= 1;
                let digit = (1 + source.below((1 << (bits - 1)) - 1) as i64)
                    * if left > 0 { source.pick(&[1, -1]) } else { 1 };
                norm += (digit * digit) as f64;
                digit
            });
            (limbs, norm)
        });
        let mut shape = Shape::new(bits, [45, 45], 0, 90).unwrap();
        for (b, norms) in [(&b, a_norm * b_norm), (&a, a_norm * a_norm)] {
            for margin in [1e-9, -1e-9] {
                shape.most = norms * (1.0 + margin);
                // SAFETY: the processor has the features.
                assert_eq!(unsafe { convolve(shape, &mut [0; 90], &a, b, 0) }, margin > 0.0);
            }
        }
    }
}
