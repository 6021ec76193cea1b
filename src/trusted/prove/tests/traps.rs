//! Cases that random identities are unlikely to meet.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::expression::{Expression, Sheet};
use super::identities::{Laws, identity};
use super::oracle::Oracle;
use super::{AMPLE, METHODS, Method, ORACLE_BITS, blurred, checked, seeds};
use crate::trusted::prove::{Facts, Prover, Sweep};

/// Checks the claims of every method, and says whether the algebra finds zero.
fn is_proved_zero(expression: Expression) -> bool {
    let tape = expression.tape();
    let (known, oracle) = (blurred(&tape), Oracle::new(&tape, ORACLE_BITS));
    METHODS
        .map(|method| checked(method, &tape, &known, &oracle, AMPLE) && method == Method::Algebra)
        .contains(&true)
}

#[test]
fn signs_too_fine_for_enclosures_are_exact() {
    let mut proved = 0;
    for seed in seeds(60) {
        let sheet = Sheet::default();
        let (one, fifth) = (sheet.double(1), sheet.double(2).root(5));
        let tiny = identity(&sheet, seed, Laws::Radicals, 1, Some(150));
        let below_root =
            sheet.binary((IBig::from(2) << 300_usize).nth_root(2), -150) - sheet.double(2).root(2);
        let tiny = [below_root, tiny, -below_root, tiny][seed as usize % 4];
        let factors =
            [one, one + (one + sheet.double(7).root(2)).root(2), one / (one - fifth - fifth * fifth)];
        let x = tiny * factors[seed as usize % 3];
        proved += usize::from(is_proved_zero(x.abs() - x) != is_proved_zero(x.abs() + x));
    }
    assert!(proved > 45, "{proved}");
}

#[test]
fn even_roots_and_powers_forget_a_sign() {
    let sheet = Sheet::default();
    let x = sheet.double(2).root(2) - sheet.double(3);
    assert!(is_proved_zero((x * x).root(2) + x) && !is_proved_zero((x * x).root(2) - x));
    assert!(is_proved_zero((-x).root(2).power(4) - x * x) && !is_proved_zero((-x).root(2).power(4) + x * x));
    let least = |polynomial: &[i32]| {
        sheet.root_from_top(&polynomial.iter().map(|&c| c.into()).collect::<Vec<_>>(), 1)
    };
    assert!(is_proved_zero(least(&[7, -6, 1]) + x));
    assert!(is_proved_zero(least(&[-5, 0, 0, 0, 1]) + sheet.double(5).root(4)));
}

#[test]
fn close_roots_of_polynomials_are_told_apart() {
    let sheet = Sheet::default();
    let scale = IBig::ONE << 200_usize;
    // The roots are shift ± sqrt(2) ± sqrt(3 / scale).
    let pairs = |shift: i32| {
        let (b, c) = ((&scale * 2 + 3) * &scale * -2, IBig::pow(&(&scale * 2 - 3), 2));
        let mut polynomial: Vec<IBig> = [c, IBig::ZERO, b, IBig::ZERO, scale.pow(2)].into();
        for start in 0..4 {
            for i in (start..4).rev() {
                polynomial[i] = &polynomial[i] - &polynomial[i + 1] * shift;
            }
        }
        polynomial
    };
    let (one, greatest) = (sheet.double(1), sheet.root_of(&pairs(0)));
    assert!(!is_proved_zero(greatest + one - sheet.root_from_top(&pairs(1), 1)));
    assert!(!is_proved_zero(greatest - sheet.root_from_top(&pairs(0), 1)));

    // (x^3 - x - 1) (scale (x^3 - x - 1) - side), whose second factor has the greater root if the side is 1.
    let root = |side: i32, rank| {
        let product =
            [(1, 1), (2, 1), (1, 0), (-2, -1), (-2, 0), (0, 0), (1, 0)].map(|(a, b)| &scale * a + b * side);
        sheet.root_from_top(&product, rank)
    };
    for (side, rank, is_of_first) in [(1, 0, false), (1, 1, true), (-1, 0, true), (-1, 1, false)] {
        let x = root(side, rank);
        assert_eq!(is_proved_zero(x.power(3) - x - one), is_of_first);
        assert_eq!(is_proved_zero(x - sheet.root_of(&[-1, -1, 0, 1].map(IBig::from))), is_of_first);
    }
    // The root that they share lies between these.
    assert!(!is_proved_zero(root(1, 0) - root(-1, 1)));
}

/// The tower does not know that `g` is `1 + cbrt(2)`, so it meets forms that have terms and are zero.
#[test]
fn a_degenerate_tower_does_not_mislead_denesting_or_rationalising() {
    for (scale, sign) in [(1, 1), (1, -1), (3, 1), (3, -1)] {
        let sheet = Sheet::default();
        let (one, scale, sign) = (sheet.double(1), sheet.double(scale), sheet.double(sign));
        let u = one + sheet.double(2).root(3);
        let g = (u * u).root(2);
        let expressions = [
            (u + g).root(2) - (u + u).root(2),
            one / (u + g) - one / (u + u),
            (scale * (u + g) + sign * one).root(2) - (scale * (u + u) + sign * one).root(2),
            (u * g + sign * u * u + scale).root(2) - (u * u + sign * u * u + scale).root(2),
        ];
        assert!(expressions.into_iter().all(is_proved_zero));
    }
}

/// So many radicands that most are not made coprime as they arrive.
#[test]
fn products_of_many_radicals_meet_over_the_coprime_basis() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (degree, error) in [(2, 0), (3, 0), (6, 0), (2, 1), (3, 1), (6, 1)] {
        let sheet = Sheet::default();
        let factors: Vec<u128> = (0..40).map(|_| rng.u128(1 << 60..1 << 62)).collect();
        let root = |integer: u128| sheet.binary(integer, 0).root(degree);
        let mut terms = Vec::new();
        for place in 0..60 {
            let [a, b] = [(); 2].map(|()| factors[rng.usize(..factors.len())]);
            terms.extend([root(a) * root(b), -root(a * b + if place == 7 { error } else { 0 })]);
        }
        rng.shuffle(&mut terms);
        let tape = terms.into_iter().reduce(|sum, term| sum + term).unwrap().tape();
        let is_zero =
            checked(Method::Algebra, &tape, &tape.enclosures(), &Oracle::new(&tape, 256), 10 * AMPLE);
        assert_eq!(is_zero, error == 0);
    }
}

/// Each level would take the recursion one call deeper.
#[test]
fn denesting_and_exact_signs_stop_short_of_a_deep_tower() {
    let sheet = Sheet::default();
    let [short, long] = [50, 100].map(|levels| {
        // Signs without a period keep the levels apart.
        let halve = |x, level: u32| {
            (sheet.double(2) + sheet.double(1 - 2 * (level.count_ones() % 2) as i32) * x).root(2)
        };
        let tape = (0..levels).fold(sheet.double(0.75), halve).tape();
        let known = tape.enclosures();
        let mut facts = Facts::new(&tape, &known);
        Sweep::new(&facts).advance(&mut facts, u64::MAX, &|| true).1
    });
    assert!(long < 3 * short, "{short} {long}");

    let tiny = sheet.double(2).root(2) - sheet.binary((IBig::from(2) << 300_usize).nth_root(2), -150);
    let has_sign = |levels: usize| {
        let primes = (3..100).filter(|n| (2..*n).all(|d| n % d != 0)).take(levels);
        let x = primes.fold(tiny, |x, prime: i32| x * sheet.double(prime).root(2) + tiny);
        let tape = (x.abs() - x).tape();
        checked(Method::Algebra, &tape, &tape.enclosures(), &Oracle::new(&tape, 256), 10 * AMPLE)
    };
    assert!(has_sign(10) && !has_sign(20));
}
