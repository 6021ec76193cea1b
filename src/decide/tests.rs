//! Reading answers off balls that only just contain their value.

use dashu_int::IBig;

use super::Evaluator;
use crate::test_support::{for_seeds, of_dyadic};
use crate::trusted::answer::{Mode, Oracle, shortened};
use crate::trusted::bigfloat::{Ball, Dyadic, Magnitude};
use crate::trusted::dag::Handle;

#[test]
fn a_value_at_the_edge_of_its_ball_is_rounded_correctly() {
    for_seeds(400, |random| {
        let (whole, offset) = (random.i64(-3..4), random.i64(-1..2));
        let value = Dyadic::from_parts((IBig::from(whole) << 90) + offset, -90);
        let radius = Magnitude::new(1.0 + random.f64(), random.i64(-40..-4));
        let shift = if random.bool() { radius.to_dyadic() } else { radius.to_dyadic().negated() };
        let (ball, x) = (Ball { midpoint: value.sum(&shift), radius }, Handle::exact(value));
        let round =
            |mode| (&Evaluator::new() as &dyn Oracle).round_scaled(&x, &ball, mode, |boundary| boundary);
        assert_eq!(round(Mode::Floor), Ok((whole + offset.min(0)).into()));
        assert_eq!(round(Mode::Ceil), Ok((whole + offset.max(0)).into()));
    });
}

#[test]
fn a_shortened_ball_holds_the_long_one_and_keeps_its_accuracy() {
    let midpoint = Dyadic::from_parts(IBig::from(3).pow(2000), -3170);
    for exponent in [-100, -101, -102, -3000] {
        let long = Ball { midpoint: midpoint.clone(), radius: Magnitude::power_of_two(exponent) };
        let short = shortened(long.clone(), -100);
        let room = of_dyadic(&short.radius.to_dyadic()) - of_dyadic(&long.radius.to_dyadic());
        let moved = of_dyadic(&short.midpoint) - of_dyadic(&midpoint);
        assert!(short.radius <= Magnitude::power_of_two(-100) && -&room <= moved && moved <= room);
        assert!(exponent >= -101 || short.midpoint.bit_length() < 600);
    }
}
