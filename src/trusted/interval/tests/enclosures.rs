//! Intervals with a wide exponent.

use dashu_base::Abs;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::operations::interval;
use crate::test_support::{encloses, ends, for_seeds, of_double, scaled, signed_power};
use crate::trusted::interval::{Enclosure, Interval};

/// A known enclosure, and the ends that it was made from.
fn enclosure(random: &mut Rng) -> (Enclosure, [RBig; 2]) {
    let (interval, members) = interval(random);
    let exponent = random.choice([0, 0, 7, -250, 1100, -1500]).unwrap() + random.i64(-1..2);
    let x = Enclosure::new(interval, exponent);
    assert_eq!(x.is_unknown(), interval.lo.is_infinite() || interval.hi.is_infinite());
    if x.is_unknown() { enclosure(random) } else { (x, members.map(|end| end * scaled(1, exponent))) }
}

#[test]
fn arithmetic_encloses_every_corner() {
    for_seeds(1000, |random| {
        let ((a, xs), (b, ys)) = (enclosure(random), enclosure(random));
        let quotient = a / b;
        // A divisor that reaches nearly to zero may overflow the quotient.
        assert!(quotient.is_unknown() == b.contains_zero() || !b.is_tight(), "{a:?} / {b:?}");
        for x in &xs {
            assert!(encloses(-a, &-x) && encloses(a.abs(), &x.clone().abs()), "{a:?}");
            assert!(super::holds(a.to_interval(), x) && encloses(a.hull(b), x) && encloses(b.hull(a), x));
            for y in &ys {
                assert!(encloses(a + b, &(x + y)) && encloses(a - b, &(x - y)), "{a:?} ± {b:?}");
                assert!(encloses(a * b, &(x * y)), "{a:?} * {b:?}");
                assert!(quotient.is_unknown() || encloses(quotient, &(x / y)), "{a:?} / {b:?}");
            }
        }
    });
}

#[test]
fn roots_enclose_both_ends() {
    for_seeds(600, |random| {
        let ((a, [x, y]), degree) = (enclosure(random), random.u32(1..8));
        let root = a.root(degree);
        assert_eq!(root.is_unknown(), degree % 2 == 0 && x < RBig::ZERO, "{a:?}");
        if !root.is_unknown() {
            let [lo, hi] = ends(root).map(|end| signed_power(&end, degree));
            assert!(lo <= x && y <= hi, "root {degree} of {a:?}");
        }
    });
}

#[test]
fn sizes_are_bounded() {
    for_seeds(1000, |random| {
        let (a, _) = enclosure(random);
        let [lo, hi] = ends(a);
        let size = |(x, exponent)| of_double(x) * scaled(1, exponent);
        let (width, least) = (&hi - &lo, lo.clone().max(-&hi).max(RBig::ZERO));
        let most = hi.max(-lo);
        assert!(size(a.magnitude_lower()) == least && size(a.magnitude()) == most, "{a:?}");
        assert!(a.exponent().map_or(most.is_zero(), |e| scaled(1, e - 1) <= most && most < scaled(1, e)));
        assert!(a.width_exponent().map_or(width.is_zero(), |e| width < scaled(1, e)), "{a:?}");
        assert_eq!((a.is_zero(), a.contains_zero()), (most.is_zero(), least.is_zero()));
        assert!(a.exponent().is_none_or(|e| !a.is_well_within(e.abs() - 1)), "{a:?}");
        for same in [a + Enclosure::ZERO, Enclosure::ZERO + a] {
            assert!(same.exponent() <= a.exponent().map(|e| e + 1), "{a:?}");
        }
        assert_eq!(a.is_tight(), most <= &least + &least);
    });
}

#[test]
fn an_intersection_keeps_what_both_enclose() {
    for_seeds(1000, |random| {
        let ((a, [x, _]), (b, _), (c, _)) = (enclosure(random), enclosure(random), enclosure(random));
        let (a, b) = (if random.bool() { a } else { a.hull(c) }, b.hull(a));
        for both in
            [a.intersect(b), b.intersect(a), a.intersect(Enclosure::UNKNOWN), Enclosure::UNKNOWN.intersect(a)]
        {
            assert!(encloses(both, &x), "{a:?} and {b:?}");
            assert!(both.exponent() <= a.exponent(), "{a:?} and {b:?}");
        }
    });
}

#[test]
fn what_is_unknown_stays_unknown() {
    let unknown = Enclosure::UNKNOWN;
    for a in [Enclosure::ZERO, Enclosure::point(3.0), Enclosure::new(Interval::point(1.0), -5000)] {
        let results = [a + unknown, unknown - a, a * unknown, unknown / a, a / unknown, a.root(0)];
        assert!(results.into_iter().all(Enclosure::is_unknown));
        assert!((a / Enclosure::ZERO).is_unknown() && unknown.root(3).is_unknown());
    }
}

#[test]
fn exponents_never_wrap() {
    let squared = |x: f64| (0..200).fold(Enclosure::point(x), |x, _| x * x);
    assert!(squared(2.0).is_unknown());
    let least = Enclosure::new(Interval::point(1.0), -1 << 61);
    for tiny in [squared(0.5), least * least, least * -least] {
        // Its true exponent cannot be stored, so it has to reach down to zero.
        assert!(tiny.contains_zero() && !tiny.is_zero() && tiny.exponent() < Some(-1 << 60));
    }
}
