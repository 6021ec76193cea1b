//! Exponents against exact fractions, the simplest forms, and the checks on the basis.

use dashu_int::UBig;
use dashu_ratio::RBig;
use smallvec::smallvec;

use super::form::Form;
use super::monomial::{Power, raised};
use super::{Algebra, Basis, Tables};
use crate::test_support::{encloses, ends, for_seeds, unlimited};
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Rational};

#[test]
fn exponents_are_exact_or_refused() {
    const PARTS: [i128; 8] = [1, 1, 2, 6, 35, (1 << 31) + 1, 3 << 60, 1 << 62];
    let value = |x: Power| RBig::from(x.numerator) / RBig::from(x.denominator);
    for_seeds(600, |random| {
        let [a, b] = [(); 2].map(|()| {
            let [above, below] = [(); 2].map(|()| random.choice(PARTS).unwrap());
            Power::new(if random.bool() { above } else { -above }, below).unwrap()
        });
        let (x, y) = (value(a), value(b));
        assert_eq!(a.cmp(&b), x.cmp(&y));
        for (result, expected) in
            [(a.minus(b), &x - &y), (a.times(b), &x * &y), (a.over(6), &x / RBig::from(6))]
        {
            let narrow = |part| i64::try_from(part).ok().filter(|part| part.unsigned_abs() <= 1 << 62);
            let parts = narrow(expected.numerator()).zip(narrow(expected.denominator().as_ibig()));
            assert_eq!(result.ok().map(|power| (power.numerator, power.denominator)), parts);
        }
    });
}

#[test]
fn a_power_of_an_enclosure_encloses_the_power() {
    for (above, below) in [(1, 1), (6, 1), (5, 2), (11, 12), (2, 3), (4, 5), (13, 8)] {
        let [lo, hi] = ends(raised(Enclosure::point(3.0), Power::new(above, below).unwrap()));
        let power = RBig::from(3).pow(above as _);
        assert!(lo.pow(below as _) <= power && power <= hi.pow(below as _), "{above}/{below}");
    }
}

#[test]
fn a_zero_has_no_terms_and_an_unknown_keeps_its_enclosure() {
    let mut algebra = Algebra { tables: &mut Tables::default(), meter: unlimited() };
    let unknown = algebra.opaque(Enclosure::point(-3.0)).unwrap();
    assert!(encloses(algebra.enclosure(&unknown).unwrap(), &RBig::from(-3)));
    let zero = algebra.scaled(&unknown, &Rational::binary(0, 0)).unwrap();
    assert!(zero.is_zero() && Form::number(Rational::binary(0, 0)).is_zero());
    assert!(algebra.signed_root(&zero, 3, Enclosure::UNKNOWN).unwrap().is_zero());
}

#[test]
fn a_false_factorisation_is_refused() {
    let mut basis = Basis::new(&[3, 5]);
    let element = basis.push(UBig::from(45_u8));
    assert_eq!(basis.split(element, smallvec![(1, 1), (2, 2)]), Err(Failure::Undecided));
    assert!(basis.parts(element).is_empty());
    assert_eq!(basis.split(element, smallvec![(1, 2), (2, 1)]), Ok(()));

    for degree in [2, 3] {
        // The splitter takes the second element for 3.
        let mut tables = Tables::default();
        tables.splitter.basis = Basis::new(&[5, 3]);
        let mut algebra = Algebra { tables: &mut tables, meter: unlimited() };
        let root = algebra.root_of_term(&Form::number(Rational::binary(3, 0)), degree);
        assert_eq!(root.err(), Some(Failure::Undecided));
    }
}
