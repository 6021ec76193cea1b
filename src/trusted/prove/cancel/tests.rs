//! Multipliers and exponents at the ends of their words.

use dashu_base::Gcd;
use dashu_ratio::RBig;

use super::Allowance;
use super::classes::{Class, Classes, Multiple};
use super::products::Product;
use super::scale::Multiplier;
use crate::test_support::{encloses, for_seeds, of_double, scaled, unlimited};

fn value(x: Multiplier) -> RBig {
    assert!(x.denominator > 0 && x.denominator % 2 == 1 && (x.numerator % 2 != 0 || x == Multiplier::ZERO));
    assert_eq!(x.numerator.unsigned_abs().gcd(x.denominator as u64), 1);
    scaled(x.numerator, x.exponent.into()) / RBig::from(x.denominator)
}

#[test]
fn a_multiplier_is_exact_and_in_lowest_terms() {
    const ODD: [i64; 10] = [1, 1, 1, 3, 15, 35, (1 << 53) - 1, (1 << 53) + 1, (1 << 62) + 1, i64::MAX];
    for_seeds(1500, |random| {
        let base = random.choice([0, 0, 0, 969, 972, -1076]).unwrap();
        let [a, b] = [(); 2].map(|()| {
            let [above, below] = [(); 2].map(|()| random.choice(ODD).unwrap());
            let common = (above as u64).gcd(below as u64) as i64;
            let exponent = base + random.choice([0, 0, 1, 2, 3, 63, 64, 65, 66, 126]).unwrap();
            let sign = random.choice([1, 1, 1, 1, -1, -1, -1, 0]).unwrap();
            Multiplier::new((sign * above / common).into(), below / common, exponent).unwrap()
        });
        let (x, y) = (value(a), value(b));
        let is_small =
            [a, b].iter().all(|x| x.numerator.abs().max(x.denominator) < 40 && x.exponent.abs() < 9);
        for (result, expected) in [(a.plus(b), &x + &y), (a.times(b), &x * &y)] {
            assert!(result.map_or(!is_small, |result| value(result) == expected), "{a:?} {b:?}");
        }
        assert!(a.to_double().is_some() || !is_small || a.denominator > 1);
        assert!(a.is_zero() || value(a.inverse()) * &x == RBig::ONE);
        assert!(
            encloses(a.enclosure(), &x) && a.to_double().is_none_or(|double| of_double(double) == x),
            "{a:?}"
        );
        assert_eq!(a.to_number().as_rational().unwrap().to_rbig(&mut unlimited()), Ok(x));
    });
    // Both parts fit 128 bits, and their sum does not.
    let [a, b] =
        [(3, 64), (1, 0)].map(|(below, twos)| Multiplier::new(i64::MAX.into(), below, twos).unwrap());
    assert_eq!(a.plus(b), None);
}

/// Odd integers just above 2^53 lose the most on becoming doubles.
#[test]
fn a_multiplier_is_enclosed_when_both_parts_are_rounded() {
    for_seeds(300, |random| {
        let [above, below] = [(); 2].map(|()| 1 << 53 | random.i64(0..1 << 50) | 1);
        let multiplier = Multiplier { numerator: -above, denominator: below, exponent: 0 };
        assert!(
            encloses(multiplier.enclosure(), &(RBig::from(-above) / RBig::from(below))),
            "{multiplier:?}"
        );
    });
}

#[test]
fn an_exponent_that_cannot_be_negated_is_refused() {
    let (mut classes, mut product) = (Classes::new(1), Product::default());
    let factor = Multiple::of(classes.intern(Class::Opaque));
    (0..2).for_each(|_| product.multiply(factor, i64::MIN / 2));
    let mut allowance = Allowance { free: 0, saved: 0, pool: 0, may_pay: false, ran_short: false };
    assert_eq!(product.finish(&mut classes, &mut allowance), None);
}
