//! Identities from trigonometry, and values that are made to vanish at nearly all the places that a proof looks at.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::expression::{Expression, Sheet};
use crate::test_support::unlimited;
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::polynomial::polynomial_of_twice_cosine;
use crate::trusted::prove::excerpt::Excerpt;
use crate::trusted::prove::residues::formula::{Formula, Residue};
use crate::trusted::prove::residues::primes;
use crate::trusted::prove::{Facts, Prover, Residues};

/// Whether the value is proved zero, and whether the budget ran short.
fn attempt(x: Expression, budget: u64) -> (bool, bool) {
    let (tape, mut known) = (x.tape(), x.tape().enclosures());
    // Digits must not give the answer away.
    known[tape.root() as usize] = known[tape.root() as usize].hull(-known[tape.root() as usize]);
    let mut facts = Facts::new(&tape, &known);
    let standing = Residues.run(&mut facts, budget, &|| true);
    (facts.enclosure(tape.root()).is_zero(), standing.ran_short)
}

fn is_proved_zero(x: Expression) -> bool {
    let (is_zero, ran_short) = attempt(x, 1 << 30);
    assert!(!ran_short);
    is_zero
}

fn residue(x: Expression, prime: u64) -> Residue {
    let (tape, known) = (x.tape(), x.tape().enclosures());
    let formula = Formula::new(&Excerpt::new(&Facts::new(&tape, &known), [tape.root()].into_iter()));
    formula.unwrap().modulo(Prime::new(prime).unwrap(), &mut unlimited()).unwrap()
}

#[test]
fn identities_are_proved_and_their_opposites_are_not() {
    let sheet = Sheet::default();
    let (n, root) = (|x: f64| sheet.double(x), |x: f64| sheet.double(x).root(2));
    let sine = |k: u128, q: u128| sheet.cosine(q - 2 * k, 2 * q);
    let sines = |q: u128| (1..=q / 2).fold(n(1.0), |product, k| product * sine(k, q));
    let tangent = |k| sine(k, 37) / sheet.cosine(k, 37);
    let sides = [
        (n(1.0) / n(3.0) + n(1.0) / n(6.0), n(0.5)),
        (sheet.cosine(1, 12), root(0.375) + root(0.125)),
        (sheet.cosine(1, 8).power(2) * n(8.0), n(4.0) + root(8.0)),
        (sheet.cosine(5, 12).abs() - (-sheet.cosine(1, 12)).abs(), -root(0.5)),
        (sines(37), root(37.0) * sheet.binary(1, -18)),
        (sines(43) * sheet.binary(1, 2021), root(43.0) * sheet.binary(1, 2000)),
        ((1..=18).fold(n(1.0), |sum, k| sum + tangent(k).power(2)), n(18.0 * 37.0 + 1.0)),
    ];
    for (place, (a, b)) in sides.into_iter().enumerate() {
        assert!(is_proved_zero(a - b) && is_proved_zero(-b + a), "{place}");
        assert!(!is_proved_zero(a + b) && !is_proved_zero(a - b * n(2.0)), "{place}");
    }
}

#[test]
fn other_roots_are_not_mistaken_for_square_roots() {
    let sheet = Sheet::default();
    let (two, cosine) = (sheet.double(2), sheet.cosine(1, 8));
    let root_two = (two * cosine).power(2) - two;
    assert!(is_proved_zero(root_two - two.root(2)));
    assert!(!is_proved_zero(root_two - two.root(3)) && !is_proved_zero(root_two - (two + two).root(2)));
}

#[test]
fn a_multiple_of_the_first_primes_is_not_zero() {
    let sheet = Sheet::default();
    // Its size is known to a fraction of a bit.
    assert!(!is_proved_zero(sheet.double(primes(4).next().unwrap().get() - 1) + sheet.double(1)));
    let (mut product, cosine) = (IBig::ONE, sheet.cosine(1, 14));
    for prime in primes(28).take(40) {
        product *= prime.get();
        let multiple = sheet.binary(product.clone(), 0);
        assert!(!is_proved_zero(sheet.binary(&product - 1, 0) * cosine + cosine));
        // These primes say nothing of a quotient by their product.
        assert!(!is_proved_zero(cosine / multiple + sheet.double(1) / multiple));
        assert!(is_proved_zero(cosine / multiple - cosine * (sheet.double(1) / multiple)));
    }
}

#[test]
fn every_conjugate_is_looked_at() {
    let (sheet, prime) = (Sheet::default(), Prime::new(149).unwrap());
    let f = prime.residues(&polynomial_of_twice_cosine(148));
    let conjugates: Vec<u32> = (0..149).filter(|&x| prime.evaluate(&f, x) == 0).collect();
    let x = sheet.cosine(1, 74) * sheet.double(2);
    let product_without = |spared: Option<u32>| {
        let others = conjugates.iter().filter(|&&c| Some(c) != spared);
        others.fold(sheet.double(1), |product, &c| product * (x - sheet.double(c)))
    };
    assert!(conjugates.len() == 36 && matches!(residue(product_without(None), 149), Residue::Zero));
    for &c in &conjugates {
        assert!(matches!(residue(product_without(Some(c)), 149), Residue::NotZero));
        assert!(matches!(residue(product_without(None) / (x - sheet.double(c)), 149), Residue::Undefined));
    }
}

#[test]
fn all_primes_suit_the_lanes_and_the_count() {
    let order = 3 << 19;
    let expected = (1..1 << 12).map(|k| k * order + 1).filter(|n| n >> 30 == 1 && Prime::new(*n).is_some());
    assert!(primes(order).map(|prime| u64::from(prime.get())).eq(expected));
}

#[test]
fn what_is_too_large_is_given_up() {
    let sheet = Sheet::default();
    let double_angle = |q| sheet.cosine(1, q).power(2) * sheet.double(2) - sheet.cosine(2, q);
    let zero = double_angle(101) - sheet.double(1);
    assert_eq!(
        [0, 5000, 1 << 20].map(|budget| attempt(zero, budget)),
        [(false, true), (false, true), (true, false)]
    );
    assert!(!is_proved_zero(double_angle(1 << 63) * double_angle((1 << 63) - 1) - double_angle(1 << 40 | 1)));
}
