//! Cosines against their polynomials, and their checks against wrong guesses.

use core::f64::consts::PI;

use dashu_base::Abs;
use dashu_int::{IBig, UBig};

use super::checked_enclosure;
use crate::guess::unity::guess_root;
use crate::test_support::{for_seeds, of_dyadic, scaled};
use crate::trusted::polynomial::cosine::{confirm, cosine_within};
use crate::trusted::polynomial::disc::Disc;
use crate::trusted::polynomial::integer::primitive;
use crate::trusted::polynomial::{Angle, IsolatedRoot, Root, Watch, real_roots};

const WATCH: Watch = Watch::UNSTOPPABLE;

#[test]
fn folding_keeps_the_cosine() {
    for (p, q) in (1..13).flat_map(|q| (0..7 * q).map(move |p| (p, q))) {
        let (angle, is_negative) = Angle::folded(p, q);
        let (step, order) = angle.turns();
        let (size, cosine) =
            ((2.0 * PI * step as f64 / order as f64).cos(), (PI * p as f64 / q as f64).cos());
        assert!(
            4 * step <= order && (cosine - if is_negative { -size } else { size }).abs() < 1e-13,
            "{p}/{q}"
        );
    }
}

#[test]
fn a_cosine_has_its_rank_among_the_roots_of_its_polynomial() {
    for (p, q) in [(1, 7), (2, 7), (3, 7), (1, 8), (3, 8), (4, 9), (1, 12), (2, 15), (7, 15), (2, 11)] {
        let cosine = IsolatedRoot::cosine(Angle::folded(p, q).0);
        let (low, high) = checked_enclosure(&cosine, if q == 8 { -5000 } else { -100 });
        let f = cosine.polynomial().unwrap();
        assert_eq!(primitive(f.to_vec(), WATCH).unwrap(), f);
        let roots = real_roots(f, WATCH).unwrap();
        let Root::Isolated(root) = &roots[cosine.index().unwrap()].0 else { panic!("it is irrational") };
        assert!(of_dyadic(&root.bracket().0) < low && high < of_dyadic(&root.bracket().1), "{p}/{q}");
        assert!((low.to_f64().value() - (PI * p as f64 / q as f64).cos()).abs() < 1e-14, "{p}/{q}");
    }
}

#[test]
fn high_degrees_are_known_without_the_polynomial() {
    let cosine = |p, q| IsolatedRoot::cosine(Angle::folded(p, q).0);
    for prime in [2053, (1 << 61) - 1] {
        assert!(cosine(2, prime).degree() == prime / 2 && cosine(2, prime).polynomial().is_err());
    }
    assert_eq!(cosine(1, 2048).polynomial().unwrap().len(), 1025);
}

#[test]
fn only_a_point_near_the_first_root_is_confirmed() {
    let mut confirmed = 0;
    for_seeds(3000, |random| {
        let (q, unit) = (random.u8(7..12), f64::from(1 << 20));
        let root = |k: i8| (PI * f64::from(k) / f64::from(q)).sin_cos();
        let ((im, re), error) = (root(random.choice([-1, 1, 3, 5, 7, 9]).unwrap()), random.u8(4..20));
        let [re, im] = [re, im].map(|part| (part * unit) as i32 + random.i32(-1 << error..1 << error));
        if let Some(disc) = confirm(Disc::point(re.into(), im.into(), 20), q.into(), WATCH).unwrap() {
            let distance = (f64::from(re) - root(1).1 * unit).hypot(f64::from(im) - root(1).0 * unit);
            assert!(distance <= disc.radius.to_f64().value(), "{re} + {im} i for {q}");
            confirmed += 1;
        }
    });
    assert!(confirmed > 100);
}

#[test]
fn a_poor_guess_costs_no_accuracy() {
    let angle = Angle::folded(3, 7).0;
    let (exact, _) = checked_enclosure(&IsolatedRoot::cosine(angle), -200);
    for wrong_bits in (0..100).step_by(9) {
        let poor = |q, scale, _: Watch| {
            guess_root(q, scale, WATCH).map(|(re, im)| (re + (IBig::ONE << wrong_bits), im))
        };
        let value = of_dyadic(&cosine_within(angle, 100, poor, WATCH).unwrap());
        assert!((value - &exact).abs() < scaled(1, -100), "{wrong_bits}");
    }
}

#[test]
fn a_product_of_discs_holds_the_products_of_their_rims() {
    for_seeds(3000, |random| {
        // A centre near the real axis leaves the bound least to spare.
        let [a, b] = [(); 2]
            .map(|()| (random.i64(-300..300), random.i64(-20..20), random.i64(0..30) >> random.u8(..6)));
        let disc = |(re, im, radius): (i64, i64, i64)| Disc {
            radius: UBig::from(radius as u64),
            ..Disc::point(re.into(), im.into(), 8)
        };
        let rim = |(re, im, r): (i64, i64, i64)| [(re + r, im), (re - r, im), (re, im + r), (re, im - r)];
        let product = disc(a).product(&disc(b));
        let [re, im, radius] =
            [product.re, product.im, product.radius.into()].map(|x| i64::try_from(x << 8).unwrap());
        for ((x, y), (u, v)) in rim(a).into_iter().flat_map(|point| rim(b).map(|other| (point, other))) {
            assert!(
                (x * u - y * v - re).pow(2) + (x * v + y * u - im).pow(2) <= radius.pow(2),
                "{a:?} * {b:?}"
            );
        }
    });
}
