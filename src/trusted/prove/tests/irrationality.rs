//! Fractions in disguise, modulo the primes that are worst for them, and the denominators of roots.

use alloc::format;
use alloc::vec::Vec;

use dashu_int::modular::Reduced;
use libm::log2;

use super::ORACLE_BITS;
use super::oracle::Oracle;
use super::text::{lines, tape_of};
use crate::test_support::unlimited;
use crate::trusted::prove::{
    Conjugates, PrimeField, denominator_bits, differs_with_other_signs, over_one_tower,
};
use crate::trusted::tape::Tape;

/// From 67 on, so that radicands, degrees and divisors can be their multiples.
fn small_fields() -> Vec<PrimeField> {
    (60_u32..250)
        .filter_map(|units| PrimeField::with_units(units.into(), &mut unlimited()).unwrap())
        .collect()
}

/// Whether some primes show it irrational by residues, and by signs.
fn verdicts(tape: &Tape, fields: &[PrimeField]) -> [bool; 2] {
    let (known, meter) = (tape.enclosures(), &mut unlimited());
    let mut conjugates = Conjugates::new(tape, &known, meter).unwrap();
    fields.iter().for_each(|field| _ = conjugates.explore(field, 50, meter));
    let by_signs =
        fields.iter().any(|field| differs_with_other_signs(tape, &known, field, meter) == Ok(true));
    [conjugates.are_proved_to_differ(), by_signs]
}

#[test]
fn only_irrational_values_have_other_conjugates() {
    let fields = small_fields();
    for line in lines(include_str!("cases/conjugates.txt")) {
        let (text, methods) = line.split_once(':').unwrap();
        let (plain, is_fraction) = (tape_of(text), methods.contains("fraction"));
        let tower = over_one_tower(&plain, &mut unlimited());
        let [a, b] =
            [&plain, &tower].map(|tape| Oracle::new(tape, ORACLE_BITS).enclosures()[tape.root() as usize]);
        assert!(!(a - b).excludes_zero(), "{line}");
        let ([by_residues, by_signs], [by_tower, _]) = (verdicts(&plain, &fields), verdicts(&tower, &fields));
        for (name, is_proved) in [("residues", by_residues), ("signs", by_signs), ("tower", by_tower)] {
            assert!(if is_proved { !is_fraction } else { !methods.contains(name) }, "{line}, by {name}");
        }
    }
}

#[test]
fn no_path_goes_through_a_root_that_does_not_lift() {
    fn wrong_roots<'f>(_: &Reduced<'f>, _: u32, field: &'f PrimeField) -> Vec<Reduced<'f>> {
        [field.of(1), field.of(2)].into()
    }
    let field = &small_fields()[0];
    for (text, lies) in [("sqrt(9)", true), ("root(2, 67)", false), ("sqrt(67)", false)] {
        let tape = tape_of(text);
        let known = tape.enclosures();
        let mut conjugates = Conjugates::new(&tape, &known, &mut unlimited()).unwrap();
        if lies {
            conjugates.guess_roots = wrong_roots;
        }
        assert_eq!(conjugates.explore(field, 9, &mut unlimited()), Ok(tape.root()), "{text}");
    }
}

/// A high power shows the bound to a small part of a bit.
#[test]
fn denominators_have_the_bounds_of_the_theorem() {
    let bits = |text: &str| denominator_bits(&tape_of(&format!("({text})^1024"))).unwrap() as f64 / 1024.0;
    let (three, five, long) = (log2(3.0), log2(5.0), log2(4_294_967_311.0));
    for (text, expected) in [
        ("1/root(1023/5, 3)", (log2(1023.0) + 2.0 * five) / 3.0),
        ("1/cbrt(5/(3*7))", (five + 2.0 * log2(21.0)) / 3.0),
        ("root(3*2^-7, 5)", 2.0),
        ("1/root(3*2^-7, 5)", (3.0 + three) / 5.0),
        ("sqrt(5/3) + cbrt(1/(2 + 3))", three + five),
        ("1/(1/3 + 4/15)", log2(9.0)),
        ("1/(1/(2 + 3) + 6/(3 + 4))", log2(37.0)),
        ("1/(3*2^-1 + 5*2^-3)", log2(17.0)),
        ("1/(1/4294967311*(1/4294967311) + 1)", 2.0 * long),
        ("1/4294967311 + 1/4294967313", 2.0 * long),
        ("1/(1/4294967311 + 1/4294967313)", long + 1.0),
        ("1/1180591620717411303423", 70.0),
        ("cos(1, 7)", 1.0),
        ("1/(cos(1, 7) + 1)", 2.0),
        ("rootof(0, -1, -1, 0, 1023)*2^-1", 11.0),
    ] {
        assert!((0.0..0.01).contains(&(bits(text) - expected)), "{text}: {}", bits(text));
    }
    // The root is above 4.9, and 1023 times it is an algebraic integer.
    assert!(bits("1/rootof(0, -32735, -8184, -2046, 1023)") > log2(1023.0 * 4.9));
    // Logarithms that were rounded down would fall short of these denominators.
    assert!(denominator_bits(&tape_of("(1/cbrt(2))^3^1099511627776")) > Some(1 << 40));
    for divisor in [(1_u64 << 63) + 1023, (1 << 63) + 3071] {
        let power = tape_of(&format!("(1/{divisor})^{}", 1_u64 << 54));
        assert!(denominator_bits(&power) > Some((63 << 54) + 2), "{divisor}");
    }
    // These denominators have over 2^61 bits.
    for text in ["(2^-1)^4294967296^4294967296", "1/x", "1/root(x, 1000)", "1/root(1/x, 1000)"] {
        assert_eq!(
            denominator_bits(&tape_of(&format!("x = 5^34359738368^34359738368; {text}"))),
            None,
            "{text}"
        );
    }
}
