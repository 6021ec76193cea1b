//! Each method of multiplying on its own, whatever the thresholds would choose.

use alloc::vec::Vec;

use super::super::Kernels;
use super::{exact_product, factors, writes_window};
use crate::trusted::bigfloat::tests::operands::Source;

/// Checks a product and a square. Their windows end at the top, at `edge`, just above it, and anywhere.
fn check_method(
    source: &mut Source,
    [long, short]: [usize; 2],
    edge: usize,
    method: impl Fn(&mut [u64], &[u64], &[u64], usize),
) {
    let (a, b) = factors(source, long, short);
    for a in [&a, &b] {
        let exact = exact_product(a, &b);
        let (len, top) = (exact.len(), exact.iter().rposition(|&limb| limb != 0).unwrap_or(0));
        for end in [len, edge, edge + 1, 1 + source.below(len)].into_iter().filter(|&end| end <= len) {
            for skip in
                [0, 2, short + 1, source.below(end)].into_iter().filter(|&skip| skip < end && skip <= top)
            {
                let is_right = writes_window(&exact, skip, end - skip, |out| method(out, a, &b, skip));
                assert!(is_right, "{} by {short} limbs, from {skip} to {end}", a.len());
            }
        }
    }
}

/// Lengths whose product just fills a transform of `edge` limbs, is just too long for it, or wraps around.
fn lengths_around(edge: usize) -> impl Iterator<Item = [usize; 2]> {
    (2..=edge / 2).map(move |short| [edge - short + [0, 2, 1, short, short / 2][short % 5], short])
}

#[test]
fn quadratic_windows() {
    let mut source = Source::new(18);
    for kernels in Kernels::families().repeat(Source::effort(1)) {
        for case in 0..200 {
            let short = 1 + source.below([1, 7, 30][case % 3]);
            let lengths = [short + source.below(30), short];
            match kernels.vector {
                Some(vector) => {
                    check_method(&mut source, lengths, 13, |out, a, b, skip| vector.window(out, a, b, skip))
                }
                None => check_method(&mut source, lengths, 13, |out, a, b, skip| {
                    kernels.scalar.window(out, a, b, skip)
                }),
            }
        }
    }
}

#[test]
fn number_theoretic_windows() {
    let mut source = Source::new(19);
    for kernels in Kernels::families().repeat(Source::effort(1)) {
        for lengths in lengths_around(64).chain([[100, 30], [170, 150]]) {
            check_method(&mut source, lengths, 64, |out, a, b, skip| {
                kernels.transform_window(out, a, b, skip)
            });
        }
    }
}

#[test]
fn fourier_windows() {
    let (mut source, Some(vector)) = (Source::new(20), Kernels::narrow().vector) else { return };
    // The shortest transform holds 80 limbs. Factors as short as these are never refused.
    for lengths in (0..Source::effort(2)).flat_map(|_| lengths_around(80)).chain([[150, 70], [400, 300]]) {
        check_method(&mut source, lengths, 80, |out, a, b, skip| {
            assert!(vector.fourier_window(out, a, b, skip))
        });
    }
}

#[test]
fn the_longest_fourier_transform_and_one_too_long() {
    // Limbs that look random need the shortest digits at these lengths.
    let limbs: Vec<u64> = (1..=13_900_u64).map(|i| i.pow(3).wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
    for long in [13_000, 13_900] {
        let (a, b) = (&limbs[..long], &limbs[..1000]);
        let exact = exact_product(a, b);
        assert!(writes_window(&exact, 0, exact.len(), |out| Kernels::narrow().product(out, a, b)));
    }
}
