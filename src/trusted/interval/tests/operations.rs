//! The filter's operations on intervals that are wide, infinite or unknown.

use dashu_base::Abs;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::{Interval, double, holds, holds_by};
use crate::test_support::{for_seeds, of_double, of_dyadic, scaled, signed_power};
use crate::trusted::bigfloat::{Backend, Dashu, Dyadic};
use crate::trusted::interval::Enclosure;
use crate::trusted::interval::root::root_near;

pub(super) fn any_interval(random: &mut Rng) -> Interval {
    let a = double(random);
    let b = match random.u8(..8) {
        0 => a,
        1 => random.choice([f64::INFINITY, f64::NEG_INFINITY]).unwrap(),
        2..5 => a * (1.0 + random.f64() * 1e-10),
        _ => double(random),
    };
    Interval { lo: a.min(b), hi: a.max(b) }
}

/// An interval and its ends, with a huge number for an infinite one.
pub(super) fn interval(random: &mut Rng) -> (Interval, [RBig; 2]) {
    let Interval { lo, hi } = any_interval(random);
    let member = |end: f64| if end.is_finite() { of_double(end) } else { scaled(end.signum() as i32, 2200) };
    (Interval { lo, hi }, [lo, hi].map(member))
}

#[test]
fn arithmetic_holds_every_corner() {
    for_seeds(2500, |random| {
        let ((a, xs), (b, ys)) = (interval(random), interval(random));
        let may_be_zero = b.lo <= 0.0 && 0.0 <= b.hi;
        assert_eq!((a / b).is_unknown(), may_be_zero, "{a:?} / {b:?}");
        for x in &xs {
            assert!(holds(-a, &-x) && holds(a.abs(), &x.clone().abs()), "{a:?}");
            for y in &ys {
                assert!(holds(a + b, &(x + y)) && holds(a - b, &(x - y)), "{a:?} ± {b:?}");
                assert!(holds(a * b, &(x * y)), "{a:?} * {b:?}");
                assert!(may_be_zero || holds(a / b, &(x / y)), "{a:?} / {b:?}");
            }
        }
        assert_eq!(holds(b.abs(), &RBig::ZERO), may_be_zero);
        assert_eq!(b.excludes_zero(), !may_be_zero);
        let order = xs[0].cmp(&ys[1]);
        assert_eq!(a.compare(b), (order == xs[1].cmp(&ys[0])).then_some(order), "{a:?} and {b:?}");
    });
}

#[test]
fn arithmetic_widens_by_two_steps_at_most() {
    for_seeds(500, |random| {
        let [a, b] = [(); 2].map(|()| random.f64() + 0.5).map(|x| Interval { lo: x, hi: x + 0.25 });
        for (result, lo, hi) in [
            (a + b, a.lo + b.lo, a.hi + b.hi),
            (a * b, a.lo * b.lo, a.hi * b.hi),
            (a / b, a.lo / b.hi, a.hi / b.lo),
            (a.sqrt(), a.lo.sqrt(), a.hi.sqrt()),
        ] {
            assert!(result.lo >= lo.next_down().next_down() && result.hi <= hi.next_up().next_up());
        }
    });
}

#[test]
fn what_is_unknown_stays_unknown() {
    let unknown = Interval::UNKNOWN;
    for_seeds(300, |random| {
        let (a, _) = interval(random);
        let results =
            [a + unknown, unknown - a, a * unknown, unknown * a, a / unknown, unknown / a, a.root(0)];
        assert!(results.into_iter().all(|result| result.is_unknown() && result.sign().is_none()), "{a:?}");
        assert_eq!((a.compare(unknown), unknown.compare(a)), (None, None));
    });
    let results = [-unknown, unknown.abs(), unknown.sqrt(), unknown.root(3), unknown.scaled(5)];
    assert!(results.into_iter().all(Interval::is_unknown));
}

#[test]
fn roots_hold_both_ends() {
    for_seeds(1200, |random| {
        let ((a, xs), degree) = (interval(random), random.choice([1, 2, 2, 3, 3, 4, 5, 7, 12]).unwrap());
        let root = a.root(degree);
        assert_eq!(root.is_unknown(), degree % 2 == 0 && a.lo < 0.0, "{a:?}");
        assert!(!root.is_unknown() || root.compare(Interval::point(f64::MAX)).is_none(), "{a:?}");
        for x in xs.iter().filter(|_| !root.is_unknown()) {
            assert!(holds_by(root, |end| signed_power(&end, degree).cmp(x)), "root {degree} of {a:?}");
        }
        if a.is_point() && !root.is_unknown() && degree > 1 {
            assert!(root.hi - root.lo <= 1e-13 * root.hi.abs(), "root {degree} of {a:?}");
        }
    });
}

#[test]
fn roots_of_high_degree_hold_the_reference_backends() {
    for_seeds(40, |random| {
        let (a, degree) = (double(random).abs().max(5e-324), u32::MAX >> random.u32(..27));
        let reference = Dashu.root(&Dashu.import(&Dyadic::from_f64(a)), degree, 120).value;
        let root = Interval::point(a).root(degree);
        assert!(holds(root, &of_dyadic(&Dashu.export(&reference))), "root {degree} of {a:e}");
        assert!(root.hi - root.lo <= 1e-13 * root.hi, "root {degree} of {a:e}");
    });
}

#[test]
fn only_perfect_powers_have_points_as_roots() {
    for (base, degree) in [(3.0f64, 2), (-5.0, 3), (208_063.0, 3), (0.375, 4), (7.0, 18), (0.5, 1074)] {
        let power = (0..degree).fold(1.0, |power, _| power * base);
        let root = Interval::point(power).root(degree);
        assert_eq!((root.lo, root.hi), (base, base));
        assert!(!Interval::point(power.next_up()).root(degree).is_point());
    }
}

#[test]
fn a_wrong_estimate_only_widens_a_root() {
    for radicand in [1.1f64, 3.0, 7.9] {
        for error in [-0.5, -1e-13, -3e-15, 0.0, 3e-15, 1e-13, 0.5] {
            let root = root_near(radicand.cbrt() + error, Enclosure::point(radicand), 3);
            assert!(holds_by(root, |end| signed_power(&end, 3).cmp(&of_double(radicand))), "{root:?}");
        }
    }
}

#[test]
fn what_is_plainly_exact_stays_so() {
    let point = Interval::point;
    let meeting = Interval { lo: 1.0, hi: 2.0 }.intersect(Interval { lo: 2.0, hi: 3.0 });
    let sum = (Enclosure::point(0.5) + Enclosure::point(1.5)).to_interval();
    let cases = [(point(6.0) / point(3.0), 2.0), (meeting, 2.0), (sum, 2.0), (point(0.0) / point(3.0), -0.0)];
    for (result, value) in cases {
        assert_eq!(result.compare(point(value)), Some(core::cmp::Ordering::Equal), "{result:?}");
    }
}
