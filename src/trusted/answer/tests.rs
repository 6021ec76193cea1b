use dashu_int::IBig;

use super::{Format, Goal, shortened};
use crate::trusted::bigfloat::{Ball, Dyadic, Magnitude};
use crate::trusted::dag::Handle;
use crate::trusted::interval::Interval;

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
