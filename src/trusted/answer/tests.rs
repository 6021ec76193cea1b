use alloc::string::String;
use alloc::vec;
use core::cmp::Ordering;

use dashu_base::Abs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::minimal::binomial;
use super::roots::{degree_limit, value_at};
use super::{Format, Goal, Mode, Oracle, shortened};
use crate::decide::Evaluator;
use crate::error::Error;
use crate::guess::surd::SurdTerm;
use crate::test_support::{of_double, of_dyadic, scaled};
use crate::trusted::bigfloat::{Ball, Dyadic, Magnitude};
use crate::trusted::dag::Handle;
use crate::trusted::interval::Interval;
use crate::trusted::number::Rational;

/// For short binary values. It gives the worst balls that it may, above or below, and allows 2,048 bits.
struct Erring(i64);

impl Erring {
    const BOTH: [&dyn Oracle; 2] = [&Self(1), &Self(-1)];

    fn evaluator() -> Evaluator {
        Evaluator::new().max_precision(2048)
    }
}

impl Oracle for Erring {
    fn absolute(&self, x: &Handle, q: i64) -> Result<Ball<Dyadic>, Error> {
        self.allow(q.unsigned_abs())?;
        let exact = Self::evaluator().absolute(x, -200)?;
        assert!(exact.radius.is_zero());
        Ok(Ball {
            midpoint: exact.midpoint.sum(&Dyadic::from_word(self.0, q)),
            radius: Magnitude::power_of_two(q),
        })
    }

    fn relative(&self, x: &Handle, bits: u64) -> Result<Ball<Dyadic>, Error> {
        let size = Magnitude::of_lower(Self::evaluator().relative(x, 64)?.midpoint.leading());
        self.absolute(x, size.exponent() - bits as i64 - 1)
    }

    fn allow(&self, bits: u64) -> Result<(), Error> {
        Self::evaluator().allow(bits)
    }

    fn order(&self, _: &Handle, _: &Handle) -> Result<Ordering, Error> {
        unreachable!("only balls are asked for")
    }

    fn times_power_of_ten(&self, _: &Ball<Dyadic>, _: i64, _: u64) -> Result<Ball<Dyadic>, Error> {
        unreachable!("nothing is printed")
    }

    fn decimal(&self, _: &UBig) -> String {
        unreachable!("nothing is printed")
    }
}

fn power_of_two(exponent: i64) -> Handle {
    Handle::exact(Dyadic::one().scaled(exponent))
}

#[test]
fn digits_keep_their_bounds_on_the_worst_balls() {
    for oracle in Erring::BOTH {
        for (x, places) in (-40..40).flat_map(|k| [-1, 0, 2].map(|places| (f64::from(k) / 8.0, places))) {
            let found = RBig::from(oracle.fixed_point(&Handle::double(x), places).unwrap());
            assert!((found - of_double(x) * scaled(1, places)).abs() <= RBig::ONE, "{x}, {places}");
        }
        // The logarithm is just above 0.
        assert!((-1..=2).contains(&oracle.exponent(&Handle::double(1.0 + f64::EPSILON)).unwrap()));
    }
}

#[test]
fn a_point_between_needs_few_bits_at_any_scale() {
    let evaluator = Evaluator::new().max_precision(100);
    for [low, high] in [[500, 501], [-500, 0], [-501, -500]] {
        let point = evaluator.oracle().point_between(&power_of_two(low), &power_of_two(high)).unwrap();
        assert!(scaled(1, low) < of_dyadic(&point) && of_dyadic(&point) < scaled(1, high));
    }
    assert_eq!(evaluator.oracle().fixed_point(&power_of_two(9), 1), Ok(1024.into()));
    assert!(evaluator.oracle().fixed_point(&power_of_two(500), 0).is_err());
}

#[test]
fn a_root_is_told_from_its_conjugate_on_the_worst_balls() {
    let (f, norm) = ([-1.0, 1.0].map(Handle::double), [-1, 0, 1].map(IBig::from));
    for oracle in Erring::BOTH {
        let candidates = vec![(Handle::double(-1.0), 1), (Handle::ONE, 1)];
        let [(root, 1)] = &oracle.roots_by_separation(&f, &norm, candidates).unwrap()[..] else { panic!() };
        assert_eq!(Evaluator::new().order(root, &Handle::ONE), Ok(Ordering::Equal));
    }
    assert_eq!(
        Evaluator::new().order(&value_at(&norm, &Handle::double(2.0)), &Handle::double(3.0)),
        Ok(Ordering::Equal)
    );
}

#[test]
fn a_binomial_keeps_to_the_limits() {
    let length = |coefficient, degree| {
        binomial(&Erring(0), &SurdTerm { coefficient, radicand: 2_u8.into(), degree }).map(|f| f.len())
    };
    assert_eq!([1024, 1025].map(|degree| length(RBig::ONE, degree)), [Ok(1025), Err(degree_limit(1024))]);
    assert!(length(RBig::from(1021) / RBig::from(1023), 103).is_err());
}

#[test]
fn a_huge_fraction_is_refused_before_it_is_written_out() {
    let huge = Handle::rational(Rational::new(Dyadic::from_word(3, 1 << 39), Dyadic::from_word(5, 0)));
    assert!(matches!(Evaluator::new().round_to_integer(&huge, Mode::Floor), Err(Error::Limit(_))));
}

#[test]
fn a_long_tie_rounds_to_even() {
    for (halves, expected) in [(1, 0), (3, 2), (5, 2), (-3, -2)] {
        let tie = Rational::binary((IBig::ONE << 200) + halves, -1);
        assert_eq!(Mode::HalfEven.round_fraction(&tie), (IBig::ONE << 199) + expected);
    }
}

#[test]
fn a_relative_goal_is_not_met_by_a_bit_less() {
    let ball = |radius| Ball { midpoint: Dyadic::one(), radius: Magnitude::new(radius, -10) };
    assert!(Goal::Relative(10).is_met_by(&ball(0.9)));
    assert!(!Goal::Relative(10).is_met_by(&ball(1.1)));
}

#[test]
fn shortening_keeps_a_radius_within_its_bound() {
    let midpoint = Dyadic::from_parts((IBig::ONE << 5000) + 1, -5000);
    let ball = shortened(Ball { midpoint, radius: Magnitude::new(1f64.next_down(), -10) }, -10);
    assert!(ball.radius <= Magnitude::power_of_two(-10));
}

#[test]
fn zero_has_no_sign_whatever_its_interval_has() {
    let zero = Handle::lazy_difference(&Handle::ONE, &Handle::ONE);
    zero.as_node().unwrap().narrow(Interval::point(-0.0));
    assert_eq!(Format::DOUBLE.nearest_at_once(&zero).map(f64::to_bits), Some(0));
}
