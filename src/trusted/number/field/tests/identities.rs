use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_int::IBig;

use super::{Exact, assert_tie, int, metered, roots_of, scaled, sqrt};
use crate::test_support::{ends, scaled as fraction};
use crate::trusted::answer::minimal::vanishing_polynomial;
use crate::trusted::number::{Failure, Meter, Number};
use crate::trusted::tape::{Op, Tape};

#[test]
fn roots_that_are_in_the_field_add_no_degree() {
    let denested = (int(5) + int(2) * sqrt(2) * sqrt(3)).root(2);
    assert_tie(&denested, &(sqrt(2) + sqrt(3)));
    assert_eq!(denested.degree(), 4);
    assert_eq!((sqrt(6) + sqrt(10) + sqrt(15) + sqrt(37 * 37 * 6)).degree(), 4);
    assert_eq!((int(2).root(3) + int(4).root(3) + int(54).root(3)).degree(), 3);
    assert_eq!((int(2).root(6) + int(2).root(2) + int(2).root(3)).degree(), 6);
    assert_eq!((int(8) / int(27)).root(3).degree(), 1);
    assert_tie(&scaled(1, 1009).root(1009), &int(2));
    let golden = (sqrt(5) + int(2)).root(3);
    assert_eq!(golden.degree(), 2);
    assert_tie(&(golden + (int(2) - sqrt(5)).root(3)), &int(1));
}

#[test]
fn ramanujan_s_denestings_hold() {
    let cbrt = |top, bottom| (int(top) / int(bottom)).root(3);
    assert_tie(&(cbrt(2, 1) - int(1)).root(3), &(cbrt(1, 9) - cbrt(2, 9) + cbrt(4, 9)));
    let left = (cbrt(5, 1) - cbrt(4, 1)).root(2) * int(3);
    assert_tie(&left, &(cbrt(2, 1) + cbrt(20, 1) - cbrt(25, 1)));
}

/// `cos(k pi / n)` for a power of two, by halving the angle.
fn cosine(k: i64, n: i64) -> Exact {
    match (2 * k).cmp(&n) {
        _ if k == 0 => int(1),
        Ordering::Equal => int(0),
        Ordering::Greater => -cosine(n - k, n),
        Ordering::Less => ((int(1) + cosine(2 * k, n)) / int(2)).root(2),
    }
}

#[test]
fn half_angles_meet_in_one_tower() {
    let sines: Vec<Exact> = (1..32).map(|k| (int(1) - cosine(k, 32).power(2)).root(2)).collect();
    assert_tie(&sines.iter().fold(int(1), |product, x| product * x), &scaled(32, -31));
    let sum = sines.iter().fold(int(0), |sum, x| sum + x);
    assert_eq!(sum.degree(), 16);
    assert_tie(&(sum.clone() * &sines[0]), &(int(1) + cosine(1, 32)));
    assert_eq!((sum * &sines[2]).compare(&(int(1) + cosine(1, 32))), Ordering::Greater);
}

#[test]
fn a_reducible_polynomial_is_split_where_it_matters() {
    // (x^2 - 2)(x^3 - 3)(x^2 - 3)
    let roots = roots_of(&[-18, 0, 15, 6, -3, -5, 0, 1]);
    let expected = [-sqrt(3), -sqrt(2), sqrt(2), int(3).root(3), sqrt(3)];
    for (i, root) in roots.iter().enumerate() {
        for (j, other) in expected.iter().enumerate() {
            assert_eq!(root.compare(other), i.cmp(&j));
        }
        // It is a zero divisor modulo the whole polynomial.
        let divisor = root.power(2) - int(2);
        match metered(|meter| int(1).0.quotient(&divisor.0, meter)).unwrap() {
            None => assert!(i == 1 || i == 2),
            Some(inverse) => assert_tie(&(Exact(inverse) * (expected[i].power(2) - int(2))), &int(1)),
        }
    }
    assert_tie(&(roots[2].power(2) - int(2)).root(2), &int(0));
    assert!(
        metered(|meter| (roots[2].power(2) - int(2) - scaled(1, -900)).0.root(2, meter)).unwrap().is_none()
    );
}

#[test]
fn a_rule_that_is_reducible_over_the_tower_is_split() {
    // The roots of x^4 - 10x^2 + 1 are ±sqrt(2) ± sqrt(3), so it has quadratic factors over the tower of 2^(1/6).
    let sixth = int(2).root(6);
    let signs = [(-1, -1), (1, -1), (-1, 1), (1, 1)];
    for (root, (two, three)) in roots_of(&[1, 0, -10, 0, 1]).iter().zip(signs) {
        let [zero, other] = [two, -two].map(|sign| {
            let rest = (root.clone() + &sixth) - (sixth.power(3) * int(sign) + &sixth);
            rest.power(2) - int(3)
        });
        assert_eq!(zero.degree(), 24);
        assert_tie(&zero, &int(0));
        assert_tie(&(int(1) / other), &(int(1) / (int(8) + int(4 * two * three) * sqrt(6))));
    }
}

#[test]
fn related_roots_of_polynomials_share_a_field() {
    // The tangents of k pi / 11.
    let tangents = roots_of(&[-11, 0, 165, 0, -462, 0, 330, 0, -55, 0, 1]);
    let product = tangents[5..].iter().fold(int(1), |product, x| product * x);
    assert_tie(&product, &sqrt(11));
    assert_eq!((tangents[5].clone() + &tangents[7] + sqrt(11)).degree(), 10);
    let doubled = int(2) * &tangents[5] / (int(1) - tangents[5].power(2));
    for (k, tangent) in tangents.iter().enumerate() {
        assert_eq!(tangent.compare(&doubled), k.cmp(&6));
    }
}

#[test]
fn a_root_close_to_a_cosine_is_not_taken_for_it() {
    // Twice the cosine of 2 pi / 7 is the greatest root of f = x^3 + x^2 - 2x - 1, which rises there.
    let cosine = roots_of(&[-1, -2, 1, 1]).pop().unwrap();
    let far = 1 << 60;
    // These are the roots of x^4 + far f(x) and x^4 - far f(x).
    for (sign, order) in [(1, Ordering::Less), (-1, Ordering::Greater)] {
        let roots = roots_of(&[-far * sign, -2 * far * sign, far * sign, far * sign, 1]);
        let root = roots.iter().find(|x| x.compare(&int(1)).is_gt()).unwrap();
        assert_eq!(root.compare(&cosine), order);
    }
}

#[test]
fn the_roots_of_lehmer_s_quintics_share_a_field() {
    for n in 1..6 {
        let of_n = |f: &[i64]| f.iter().rev().fold(0, |value, a| value * n + a);
        let middle = [of_n(&[10, 10, 4, 1]), of_n(&[5, 15, 11, 5, 1]), -of_n(&[10, 10, 6, 2])];
        let roots = roots_of(&[1, middle[0], middle[1], middle[2], n * n, 1]);
        let weighted = roots.iter().zip(1..).fold(int(0), |sum, (x, k)| sum + x.power(k));
        assert_eq!((roots.len(), weighted.degree()), (5, 5));
        assert_tie(&roots.iter().fold(int(1), |product, x| product * x), &int(-1));
    }
}

#[test]
fn unrelated_roots_of_one_polynomial_are_divided_out() {
    let roots = roots_of(&[1, -6, -9, 2, 3]);
    assert_eq!(roots.len(), 4);
    assert_tie(&roots.iter().fold(int(0), |sum, x| sum + x), &(int(-2) / int(3)));
    assert_tie(&roots.iter().fold(int(1), |product, x| product * x), &(int(1) / int(3)));
    let quadratic = roots_of(&[-1, -3, 2]);
    assert_tie(&quadratic[0], &((int(3) - sqrt(17)) / int(4)));
    assert_tie(&quadratic[1], &((int(3) + sqrt(17)) / int(4)));
}

#[test]
fn a_root_is_not_divided_out_of_its_own_polynomial() {
    let [cubic, halved, even] = [&[1, -5, 0, 1][..], &[1, -10, 0, 8], &[3, 0, -7, 0, 1]].map(roots_of);
    // The cubic times x^2 - 7, whose roots lie outside the cubic's.
    let padded = roots_of(&[-7, 35, 1, -12, 0, 1]);
    // The padding makes the field too large for a guess to find the second root.
    for (x, y, degree) in [(&cubic[0], -padded[1].clone(), 25), (&even[0], even[3].clone(), 19)] {
        let padding = int(2).root(degree);
        assert_eq!((padding.clone() + x + y).compare(&padding), Ordering::Equal);
    }
    (0..3).for_each(|k| assert_tie(&cubic[k], &(int(2) * &halved[k])));
    assert_tie(&(int(1) / (cubic[0].clone() + &cubic[1])), &(int(-1) / &cubic[2]));
}

#[test]
fn a_norm_is_the_product_of_the_conjugates() {
    // (x - 1)^3 = 2
    let x = int(2).root(3) + int(1);
    assert_eq!(metered(|meter| vanishing_polynomial(&x.0, meter)).unwrap(), [-3, 3, -3, 1].map(IBig::from));
}

#[test]
fn terms_that_cancel_leave_a_narrow_enclosure() {
    let small = (1..60).map(|k| (sqrt(2) - int(1)).power(k));
    // In the last, five times as many bits cancel as its integers have.
    for x in small.chain([(int(2).root(13) - int(1)).power(230)]) {
        let [low, high] = ends(metered(|meter| x.0.enclosure(meter)).unwrap());
        assert!(low > fraction(0, 0) && high - &low < low * fraction(1, -38));
        assert_eq!(x.compare(&(x.clone() / int(3))), Ordering::Greater);
    }
}

#[test]
fn roots_that_cancel_leave_the_tower() {
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
    let last = primes.windows(2).fold(sqrt(2), |x, pair| x + sqrt(pair[1]) - sqrt(pair[0]));
    assert!(last.degree() <= 4);
    assert_tie(&last, &sqrt(41));
    let (high, long) = (int(2).root(29), scaled((IBig::ONE << 120_000) + 1, 0));
    assert_eq!(((high.clone() + sqrt(3) - high) * long + sqrt(5)).degree(), 4);
}

#[test]
fn many_unrelated_roots_are_refused_cheaply() {
    let mut meter = Meter::new(&|| true);
    meter.allow(1 << 20);
    let sum = (2..1000).try_fold(int(0).0, |sum, k| sum.sum(&sqrt(k).0, &mut meter));
    assert_eq!(sum.err(), Some(Failure::Undecided));
    for (x, degree) in [(int(2), u32::MAX), (sqrt(2) + int(1), u32::MAX - 4)] {
        assert_eq!(x.0.root(degree, &mut meter).err(), Some(Failure::Undecided));
    }
    let beyond = metered(|meter| int(2).root(139).0.sum(&roots_of(&[1, -7, 0, 1])[0].0, meter));
    assert_eq!(beyond.err(), Some(Failure::Undecided));
    assert_eq!(sqrt(2).0.to_element().ball(1 << 24, &mut meter).err(), Some(Failure::TooCostly));
    assert_eq!([2, 3, 5, 7, 11, 13, 17, 19].into_iter().fold(int(0), |sum, k| sum + sqrt(k)).degree(), 256);
}

#[test]
fn a_tower_goes_with_its_last_element() {
    let roots = [(sqrt(1013) + int(1)).root(2), (sqrt(1013) - int(1)).root(2), sqrt(1012)];
    let all = [roots[0].clone() * &roots[1] + &roots[2], roots[1].clone() + &roots[2] + &roots[0]];
    let fields = all.iter().chain(&roots).map(|x| match &x.0 {
        Number::Algebraic(x) => x.field().downgrade().unwrap(),
        Number::Rational(_) => unreachable!(),
    });
    let fields: Vec<_> = fields.collect();
    drop((roots, all));
    assert!(fields.iter().all(|field| field.strong_count() == 0));
}

#[test]
fn numbers_on_a_tape_share_their_generators() {
    let (x, mut tape) = ((sqrt(5) * int(6) + int(30)).root(2), Tape::default());
    tape.push_number(&x.0);
    tape.push_number(&((x + sqrt(5) - int(1)) / int(8)).0);
    assert_eq!(tape.ops.iter().filter(|op| matches!(op, Op::Root(..))).count(), 2);
    let value = tape.enclosures().pop().unwrap().to_interval();
    let expected = 12.0_f64.to_radians().cos();
    assert!(value.lo > expected - 1e-14 && value.hi < expected + 1e-14);
}
