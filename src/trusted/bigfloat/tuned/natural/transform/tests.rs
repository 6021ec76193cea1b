//! The constants of the primes, most of which only very long products use.

use dashu_int::UBig;

use super::LONGEST_PRODUCT;
use super::primes::{MODULI, TransformPrime, limb_inverse};

#[test]
fn the_primes_tell_all_columns_apart() {
    let largest_column = UBig::from(u64::MAX).pow(2) * (LONGEST_PRODUCT / 2);
    assert!(MODULI.map(UBig::from).into_iter().product::<UBig>() > largest_column);
    assert!(MODULI.is_sorted() && MODULI[2] < 1 << 50);
    assert_eq!(MODULI.map(|p| p.wrapping_mul(limb_inverse(p))), [1; 3]);
}

#[test]
fn constants_are_what_they_are_said_to_be() {
    for radix_bits in [0, 52, 64] {
        for (index, (prime, p)) in TransformPrime::all(radix_bits).iter().zip(MODULI).enumerate() {
            let times = |a: u64, b: u64| UBig::from(a) * b % p;
            let radix = (UBig::ONE << radix_bits as usize) % p;
            // Each root is a square root of the one before, from -1 on.
            let mut square = p - radix;
            for (&root, &inverse) in prime.forward.by_level.iter().zip(&prime.inverse.by_level) {
                assert_eq!(
                    [times(root, root), times(root, inverse)],
                    [times(square, radix), times(radix, radix)]
                );
                square = root;
            }
            for (j, &scale) in prime.scales.iter().enumerate() {
                assert_eq!(times(scale, 1 << j), UBig::from(radix).pow(4) % p);
            }
            assert_eq!(times(prime.half, 2), radix);
            assert!((0..index).all(|i| times(prime.reciprocals[i], MODULI[i]) == radix));
        }
    }
}
