//! Coefficients against dashu's integers, at the lengths where their form changes.

use alloc::vec::Vec;

use dashu_base::{BitTest, Gcd};
use dashu_int::IBig;

use super::metered;
use crate::test_support::{encloses, of_dyadic};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::field::Whole;

#[test]
fn coefficients_agree_with_long_integers() {
    let near = |bits: usize| [-3, -1, 0, 1, 6].map(|offset| (IBig::ONE << bits) + offset);
    let values: Vec<IBig> =
        [0, 53, 63, 64, 127, 128].into_iter().flat_map(near).flat_map(|x| [-&x, x]).collect();
    let whole = |x: &IBig| Whole::from_whole(Dyadic::from_parts(x.clone(), 0));
    for a in &values {
        assert_eq!((whole(a).bits(), whole(a).is_negative()), (a.bit_len() as u64, *a < IBig::ZERO));
        assert!(encloses(whole(a).enclosure(), &a.clone().into()), "{a}");
        for b in values.iter().filter(|b| **b > IBig::ZERO) {
            let mut sum = whole(a);
            metered(|meter| sum.add_product(&whole(a), &whole(b), meter)).unwrap();
            assert_eq!(of_dyadic(&sum.to_dyadic()), (a + a * b).into());
            assert_eq!(metered(|meter| whole(b).gcd(&whole(a), meter)), Ok(whole(&b.gcd(a).into())));
        }
    }
}
