//! No fraction may be called irrational, by its denominator or by conjugates.

use alloc::vec::Vec;

use dashu_base::BitTest;

use super::{PrimeField, denominator_bits, over_one_tower};
use crate::decide::{by_residues, by_signs};
use crate::test_support::{for_seeds, random_tape, values};
use crate::trusted::number::Meter;
use crate::trusted::prove::merge::merge;
use crate::trusted::tape::{Index, Op, Tape};

#[test]
fn no_denominator_is_above_its_bound() {
    for_seeds(300, |random| {
        let size = random.usize(1..25);
        let tape = random_tape(random, size, |random| {
            random.choice([1.0, 3.0, -7.0, 0.75, 10.0, 0.1, 1e-9, 3e20, 4_294_967_311.0]).unwrap()
        });
        for (index, value) in (0..).zip(values(&tape)) {
            let bits = value.map_or(0, |value| value.denominator().bit_len() as u64);
            assert!(Some(bits) <= denominator_bits(&tape.below(index).0), "{index} of {tape:?}");
        }
    });
}

/// Whether it is shown irrational by residues, by residues over one tower, and by signs.
fn verdicts(tape: &Tape) -> [bool; 3] {
    let meter = || {
        let mut meter = Meter::new(&|| true);
        meter.allow(3_000_000);
        meter
    };
    let tape = merge(tape).0;
    let tower = over_one_tower(&tape, &mut meter());
    [
        by_residues(&tape, &tape.enclosures(), 2_000_000, &mut meter()).is_ok(),
        by_residues(&tower, &tower.enclosures(), 2_000_000, &mut meter()).is_ok(),
        by_signs(&tape, &tape.enclosures(), &mut meter()).is_ok(),
    ]
}

/// The product of `n^(1/degree)` over the pairs.
fn product_of_roots(roots: &[(f64, u32)]) -> Tape {
    let mut tape = Tape::default();
    roots.iter().fold(tape.push(Op::Double(1.0)), |product: Index, &(n, degree)| {
        let radicand = tape.push(Op::Double(n));
        let root = tape.push(Op::Root(radicand, degree));
        tape.push(Op::Mul(product, root))
    });
    tape
}

#[test]
fn conjugates_differ_only_for_irrational_values() {
    let fractions: [&[_]; 8] = [
        &[(4.0, 2)],
        &[(-0.125, 3)],
        &[(2.0, 2), (2.0, 2)],
        &[(2.0, 2), (8.0, 2)],
        &[(2.0, 2), (4.0, 4)],
        &[(2.0, 2), (3.0, 2), (6.0, 2)],
        &[(2.0, 3), (16.0, 6)],
        &[(3.0, 5), (81.0, 5)],
    ];
    for roots in fractions {
        assert_eq!(verdicts(&product_of_roots(roots)), [false; 3], "{roots:?}");
    }
    let others: [&[_]; 6] = [
        &[(2.0, 2)],
        &[(-2.0, 3)],
        &[(3.0, 2), (2.0, 3)],
        &[(0.3, 12)],
        &[(5.0, 101)],
        &[(2.0, 4), (3.0, 2), (5.0, 2)],
    ];
    for roots in others {
        assert_eq!(verdicts(&product_of_roots(roots)), [true, true, roots == [(2.0, 2)]], "{roots:?}");
    }
    assert_eq!(verdicts(&product_of_roots(&[(2.0, 2), (8.0, 2), (3.0, 2)])), [false, true, true]);
    // No short prime is 1 modulo this degree, and the search for one must end.
    assert_eq!(verdicts(&product_of_roots(&[(2.0, u32::MAX - 4)])), [false; 3]);
}

#[test]
fn proths_test_passes_no_composite() {
    let mut meter = Meter::new(&|| true);
    meter.allow(u64::MAX);
    let mut passes = |units: u64| PrimeField::with_units(units.into(), &mut meter).unwrap().is_some();
    let is_prime = |n: u64| (3..=n.isqrt()).step_by(2).all(|d| !n.is_multiple_of(d));
    let passed: Vec<u64> = (4096..5000).map(|k| k << 20).filter(|&units| passes(units)).collect();
    assert!(passed.len() > 50 && passed.iter().all(|units| is_prime(units + 1)));
    // 2^32 + 15 is prime, but has too few twos for the theorem.
    assert!(!passes((1 << 32) + 14));
    // Here the power of 3 is -1, and twos are over a third of the bits.
    assert!(!passes(188_417 * 1_130_497 - 1));
}

#[test]
fn an_absolute_value_keeps_its_sign_in_a_conjugate() {
    // |sqrt(2) - 1| - sqrt(2) and |1 - sqrt(2)| - sqrt(2) are -1.
    for difference in [Op::Sub(1, 2), Op::Sub(2, 1)] {
        let mut tape = Tape::default();
        tape.ops.extend([
            Op::Double(2.0),
            Op::Root(0, 2),
            Op::Double(1.0),
            difference,
            Op::Abs(3),
            Op::Sub(4, 1),
        ]);
        assert_eq!(verdicts(&tape), [false; 3]);
    }
}
