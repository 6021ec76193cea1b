//! Roots are checked against known factors, Sturm's theorem and exact signs.

mod arithmetic;
mod cells;
mod cosines;
mod error_bounds;
mod exact;
pub(super) mod examples;
mod limits;

use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use self::exact::{exact_sign, power_of_two, rational, sturm_count};
use self::examples::{Random, chebyshev, mignotte, monomial, polynomial, power, product, wilkinson};
use super::integer::{derivative, difference, mirrored, trimmed};
use super::modular::Prime;
use super::{IsolatedRoot, Root, Watch, real_roots};

/// Finds the roots, and proves with exact signs that each has its multiplicity, within `2^q` of its
/// approximation, and that they increase. `2^q` must be well below the distance between roots.
fn checked_roots(f: &[IBig], q: i64) -> Vec<(Root, usize)> {
    let roots = real_roots(f, Watch::UNSTOPPABLE).unwrap();
    let mut previous = None;
    for (root, multiplicity) in &roots {
        let mut simple = trimmed(f.to_vec());
        let (low, high) = match root {
            Root::Rational(x) => (x.clone(), x.clone()),
            Root::Isolated(root) => checked_enclosure(root, q),
        };
        for _ in 1..*multiplicity {
            assert!(low != high || exact_sign(&simple, &low).is_zero());
            simple = derivative(&simple);
        }
        if low == high {
            assert!(exact_sign(&simple, &low).is_zero() && !exact_sign(&derivative(&simple), &low).is_zero());
        } else {
            assert_eq!(exact_sign(&simple, &low) * exact_sign(&simple, &high), IBig::NEG_ONE, "{f:?}");
        }
        assert!(previous.replace(high).is_none_or(|previous| previous < low), "{f:?}");
    }
    roots
}

fn checked_enclosure(root: &IsolatedRoot, q: i64) -> (RBig, RBig) {
    let changes_sign = |low: &RBig, high: &RBig| {
        exact_sign(root.polynomial().unwrap(), low) * exact_sign(root.polynomial().unwrap(), high)
            == IBig::NEG_ONE
    };
    assert_eq!(root.degree() + 1, root.polynomial().unwrap().len() as u128);
    let (low, high) = (rational(&root.bracket().0), rational(&root.bracket().1));
    assert!(low < high && changes_sign(&low, &high));
    let width = (&high - &low) * RBig::from(1_u64 << 60);
    assert!(width < low || high < -width);
    let (middle, radius) = (rational(&root.approximate(q, Watch::UNSTOPPABLE).unwrap()), power_of_two(q));
    assert!((&middle / &radius).denominator().is_one());
    let (low, high) = (&middle - &radius, middle + radius);
    assert!(changes_sign(&low, &high));
    (low, high)
}

fn rational_roots(roots: &[(Root, usize)]) -> Vec<(RBig, usize)> {
    let rational = |(root, multiplicity): &(Root, usize)| match root {
        Root::Rational(x) => Some((x.clone(), *multiplicity)),
        Root::Isolated(_) => None,
    };
    roots.iter().filter_map(rational).collect()
}

#[test]
fn constants_and_padding() {
    assert!(checked_roots(&polynomial(&[-7, 0, 0]), 0).is_empty());
    let roots = checked_roots(&polynomial(&[0, 0, 4, -6, 0]), 0);
    assert_eq!(rational_roots(&roots), [(RBig::ZERO, 2), (RBig::from(2) / RBig::from(3), 1)]);
}

#[test]
fn known_factors_come_back() {
    let mut random = Random(1);
    for round in 0..200 {
        let bits = [3, 10, 90][round % 3];
        let (mut f, mut expected) = (vec![random.non_zero(bits)], Vec::<(RBig, usize)>::new());
        for _ in 0..random.below(7) {
            let (a, b, multiplicity) = (random.non_zero(bits), random.positive(bits), 1 + random.below(3));
            let root = RBig::from_parts_signed(a.clone(), b.clone());
            if expected.iter().all(|(other, _)| *other != root) {
                f = product(&f, &power(&[-a, b], multiplicity));
                expected.push((root, multiplicity));
            }
        }
        expected.sort();
        let surds = random.below(4);
        for prime in [2, 3, 5].into_iter().take(surds) {
            let shifted = power(&[random.non_zero(bits), random.positive(bits)], 2);
            f = product(&f, &power(&difference(shifted, &polynomial(&[prime])), 1 + random.below(2)));
        }
        let roots = checked_roots(&f, -300);
        assert_eq!(rational_roots(&roots), expected);
        assert_eq!(roots.len(), expected.len() + 2 * surds);
        for (root, _) in &roots {
            if let Root::Isolated(root) = root {
                assert!(expected.iter().all(|(x, _)| !exact_sign(root.polynomial().unwrap(), x).is_zero()));
            }
        }
    }
}

#[test]
fn random_polynomials_agree_with_sturm() {
    let mut random = Random(2);
    for round in 0..600 {
        let (bits, sparsity) = ([2, 8, 200][round % 3], 1 + random.below(3));
        let mut f: Vec<IBig> = (0..random.below(14))
            .map(|_| random.non_zero(bits) * u8::from(random.below(sparsity) == 0))
            .collect();
        f.push(random.non_zero(bits));
        assert_eq!(checked_roots(&f, -500).len(), sturm_count(&f), "{f:?}");
    }
}

/// A repeated root bursts into a cluster of real and complex ones when the polynomial is nudged.
#[test]
fn random_clusters_agree_with_sturm() {
    let mut random = Random(3);
    for round in 0..200 {
        let mut f = vec![IBig::ONE];
        for _ in 0..=random.below(3) {
            // Binary centres lie on the edges of cells.
            let denominator = if round % 2 == 0 { IBig::ONE << random.below(8) } else { random.positive(8) };
            f = product(&f, &power(&[random.non_zero(8), denominator], 1 + random.below(3)));
        }
        for _ in 0..=random.below(2) {
            let nudge: Vec<IBig> = (0..=random.below(3)).map(|_| random.non_zero(4)).collect();
            f = difference(product(&f, &[IBig::ONE << (8 + random.below(200))]), &nudge);
        }
        assert_eq!(checked_roots(&f, -700).len(), sturm_count(&f), "{f:?}");
    }
}

#[test]
fn wilkinson_keeps_half_its_roots_when_perturbed() {
    let integers: Vec<_> = (1..=20).map(|k| (RBig::from(k), 1)).collect();
    assert_eq!(rational_roots(&checked_roots(&wilkinson(20), 0)), integers);
    let perturbed = difference(product(&wilkinson(20), &polynomial(&[1 << 23])), &monomial(IBig::ONE, 19));
    assert_eq!(checked_roots(&perturbed, -3400).len(), 10);
}

#[test]
fn chebyshev_roots_are_ranked_cosines() {
    let roots = checked_roots(&chebyshev(100), -200);
    assert_eq!(roots.len(), 100);
    for (k, (root, _)) in roots.iter().enumerate() {
        let Root::Isolated(root) = root else { panic!("root {k} is not rational") };
        let cosine = -libm::cos((2 * k + 1) as f64 * core::f64::consts::PI / 200.0);
        assert!(
            (rational(&root.approximate(-60, Watch::UNSTOPPABLE).unwrap()).to_f64().value() - cosine).abs()
                < 1e-14
        );
        assert_eq!(root.index().unwrap(), k);
    }
}

#[test]
fn mignotte_pairs_are_told_from_complex_ones() {
    for a in [IBig::from(5), IBig::from(10).pow(19), IBig::ONE << 64] {
        assert_eq!(checked_roots(&mignotte(50, 2, a.clone()), -3400).len(), 4);
        assert!(checked_roots(&mignotte(50, -2, a), -3400).is_empty());
    }
}

#[test]
fn sparse_polynomials_of_high_degree() {
    assert_eq!(checked_roots(&difference(monomial(IBig::ONE, 1000), &polynomial(&[2])), -70).len(), 2);
    assert_eq!(checked_roots(&mignotte(301, 2, IBig::from(3)), -300).len(), 3);
}

#[test]
fn products_of_binomials_have_known_counts() {
    let mut random = Random(4);
    for _ in 0..8 {
        let (mut f, mut expected) = (vec![IBig::ONE], 0);
        // The odd primes keep the roots of different factors apart.
        for prime in [3, 5, 7, 11] {
            let (degree, sign) = (2 + random.below(150), [1, -1][random.below(2)]);
            let lead = IBig::ONE << (random.below(3) * random.below(300));
            f = product(&f, &difference(monomial(lead, degree), &polynomial(&[sign * prime])));
            expected += if degree % 2 == 1 { 1 } else { 1 + sign };
        }
        assert_eq!(checked_roots(&f, -400).len() as i64, expected);
    }
}

#[test]
fn roots_of_very_different_sizes() {
    let huge = IBig::from(10).pow(1000);
    let large = [-&huge * 2, IBig::ZERO, IBig::ONE];
    let small = [IBig::from(-3), IBig::ZERO, huge.clone()];
    let roots = checked_roots(&product(&product(&large, &small), &[-&huge, &huge + 1]), -2000);
    assert_eq!(roots.len(), 5);
    assert_eq!(rational_roots(&roots), [(RBig::from_parts_signed(huge.clone(), huge + 1), 1)]);
}

#[test]
fn close_roots_of_different_factors_are_ordered() {
    let scale = IBig::ONE << 400;
    let near = [-(&scale * 2_u8) - 1, IBig::ZERO, scale.clone()];
    let floor = IBig::from(dashu_base::SquareRoot::sqrt(&(UBig::ONE << 801)));
    let f = product(&product(&power(&polynomial(&[-2, 0, 1]), 2), &near), &power(&[-floor, scale], 3));
    let multiplicities: Vec<usize> = checked_roots(&f, -500).iter().map(|root| root.1).collect();
    assert_eq!(multiplicities, [1, 2, 3, 2, 1]);
    // The enclosures of a large root end at integers.
    let f = product(&[-(IBig::ONE << 201), IBig::ZERO, IBig::ONE], &[-(IBig::ONE << 100), IBig::ONE]);
    assert_eq!(checked_roots(&f, 0).len(), 3);
    // At about this distance, the first enclosures touch.
    for step in 1..24 {
        let near = [IBig::from(-(2_i128 << 64) - 3 * step), IBig::ZERO, IBig::ONE << 64];
        let roots = checked_roots(&product(&power(&polynomial(&[-2, 0, 1]), 2), &near), -80);
        assert_eq!(Vec::from_iter(roots.iter().map(|root| root.1)), [1, 2, 2, 1]);
    }
}

#[test]
fn unlucky_primes_are_survived() {
    // Modulo every small prime, and modulo the first ones above 2^31, the roots collide.
    let mut gap: IBig = (1..400).map(IBig::from).product();
    gap *= (0..100).map(|k| IBig::from((1_u32 << 31) + k)).product::<IBig>();
    let f = product(&polynomial(&[-1, 1]), &[-&gap - 1, IBig::ONE]);
    let g = product(&product(&f, &polynomial(&[-2, 0, 1])), &power(&polynomial(&[5, 3]), 2));
    assert_eq!(rational_roots(&checked_roots(&f, 0)), [(RBig::ONE, 1), (RBig::from(gap + 1), 1)]);
    let multiplicities: Vec<usize> = checked_roots(&g, -70).iter().map(|root| root.1).collect();
    assert_eq!(multiplicities, [2, 1, 1, 1, 1]);
    // One unlucky prime among lucky ones.
    for prime in (1_u32 << 31..(1 << 31) + 100).filter(|&n| Prime::new(n.into()).is_some()) {
        let f = product(&polynomial(&[-1, 1]), &polynomial(&[-1 - i64::from(prime), 1]));
        assert_eq!(checked_roots(&product(&f, &power(&[IBig::ONE << 200, IBig::ONE], 2)), 0).len(), 3);
    }
}

#[test]
fn rational_roots_are_found_at_the_edges_of_the_search() {
    // Modulo each small prime, and each of the first above 2^31, the roots with this are zero or infinite.
    let smooth: IBig = (1..200).chain((1_u32 << 31)..(1 << 31) + 50).map(IBig::from).product();
    for (top, bottom) in [(smooth.clone(), IBig::ONE), (IBig::ONE, smooth), (7.into(), 1.into())] {
        let (root, linear) = (RBig::from_parts_signed(top.clone(), bottom.clone()), [-top, bottom]);
        let found = |f: &[IBig]| rational_roots(&real_roots(f, Watch::UNSTOPPABLE).unwrap());
        assert_eq!(found(&product(&linear, &polynomial(&[1, 0, 3]))), [(root.clone(), 1)]);
        assert_eq!(found(&product(&linear, &mirrored(&linear))), [(-&root, 1), (root.clone(), 1)]);
        assert_eq!(found(&[&[IBig::ZERO], &power(&linear, 2)[..]].concat()), [(RBig::ZERO, 1), (root, 2)]);
    }
}

#[test]
fn a_cluster_is_resolved_where_the_low_terms_are_invisible() {
    // 2^3000 x^30 (a x - 1)^2 is 1 on either side of its two roots, and 2^3000 x^30 (x - a)^2 likewise.
    for linear in [[-1, 1_000_003], [-1_000_003, 1]] {
        let f = product(&monomial(IBig::ONE << 3000, 30), &power(&polynomial(&linear), 2));
        assert_eq!(real_roots(&difference(f, &[IBig::ONE]), Watch::UNSTOPPABLE).unwrap().len(), 4);
    }
}

#[test]
fn every_accuracy_is_met_in_any_order() {
    let Root::Isolated(root) = &checked_roots(&polynomial(&[-2, 0, 1]), -10)[1].0 else { panic!("rational") };
    for q in (-200..0).rev().chain([-5000, -64, -1]) {
        checked_enclosure(root, q);
    }
    assert!(root.approximate(1 << 40, Watch::UNSTOPPABLE).unwrap().is_zero());
}

fn count_polls(f: &[IBig]) -> usize {
    let polls = Cell::new(0);
    real_roots(
        f,
        Watch { keep_going: &|| polls.replace(polls.get() + 1) < usize::MAX, ..Watch::UNSTOPPABLE },
    )
    .unwrap();
    polls.get()
}

#[test]
fn a_cluster_costs_the_logarithm_of_its_depth() {
    let [shallow, deep] = [10, 160].map(|digits| count_polls(&mignotte(20, 2, IBig::from(10).pow(digits))));
    assert!(deep < 3 * shallow, "{shallow} and {deep} polls");
}

#[test]
fn cancelling_stops_at_once_at_any_stage() {
    let f = product(&mignotte(8, 2, IBig::from(1000)), &power(&wilkinson(3), 2));
    for allowed in (0..count_polls(&f)).step_by(7) {
        let polls = Cell::new(0);
        assert!(
            real_roots(
                &f,
                Watch { keep_going: &|| polls.replace(polls.get() + 1) < allowed, ..Watch::UNSTOPPABLE }
            )
            .is_err()
        );
        assert_eq!(polls.get(), allowed + 1);
    }
}
