//! The lookup tables, and the logarithms that are read from them.

use dashu_int::UBig;
use dashu_ratio::RBig;
use fastrand::Rng;

use crate::test_support::{for_seeds, of_double, power_lower, power_upper, powers, scaled};
use crate::trusted::interval::log_tables::{EXP2, INDEX_BITS, LOG2, LOG2_SLOPE, ONE_BITS};
use crate::trusted::interval::{Enclosure, Interval, Log};

const STEPS: usize = 1 << INDEX_BITS;
/// Tangents to the table's steps of 2^-8 overshoot by at most `2^-16 / (2 ln 2)`, which is below this.
const TOLERANCE: Log = Log::from_units(1 << (Log::FRACTION_BITS - 16));

fn units(units: impl Into<i128>) -> Log {
    Log::from_units(units.into())
}

#[test]
fn every_table_entry_is_an_upper_bound_and_close() {
    // ln 2 = 2 atanh(1/3), whose terms are positive, and each below a ninth of the one before.
    let term = |k: usize| RBig::from_parts(2.into(), UBig::from(3u8).pow(2 * k + 1) * (2 * k + 1));
    let ln2_lower = (0..25).map(term).fold(RBig::ZERO, |sum, term| sum + term);
    for i in 0..=STEPS {
        let x = scaled(STEPS + i, -i64::from(INDEX_BITS));
        assert!(power_lower(units(LOG2[i])) >= x && power_upper(units(LOG2[i]) - units(2)) < x, "{i}");

        let [_, power] = powers(-units((i as u64) << (Log::FRACTION_BITS - INDEX_BITS)));
        let excess = scaled(EXP2[i], -i64::from(ONE_BITS)) - power;
        assert!(RBig::ZERO <= excess && excess < scaled(1, -50), "{i}");

        if let Some(&slope) = LOG2_SLOPE.get(i) {
            let excess = RBig::from(slope) - scaled(1, Log::FRACTION_BITS.into()) / (x * &ln2_lower);
            assert!(RBig::ZERO <= excess && excess < RBig::from(2), "{i}");
        }
    }
}

/// A part of 2^32 that is often at or next to a step of the tables, where the bounds have least to spare.
fn near_a_step(random: &mut Rng) -> i64 {
    let step = random.i64(0..STEPS as i64) << (Log::FRACTION_BITS - INDEX_BITS);
    step + (random.i64(-1 << 24..1 << 24) >> random.u32(..25))
}

#[test]
fn a_logarithm_lies_between_its_bounds() {
    for_seeds(3000, |random| {
        let mantissa =
            1.0 + (near_a_step(random) as f64 + random.f64() * f64::from(random.u8(..2))) / 2f64.powi(32);
        let x = libm::scalbn(mantissa, random.choice([0, 0, 5, -1060, 1022]).unwrap());
        let (lower, upper) = (Log::of_lower(x), Log::of(x));
        assert!(power_upper(lower) <= of_double(x) && of_double(x) <= power_lower(upper), "{x:e}");
        assert!(upper - lower <= TOLERANCE, "{x:e}");
    });
    assert_eq!([Log::of(0.125), Log::of_lower(0.125)], [Log::whole(-3); 2]);
    assert!(Log::of(1f64.next_up()) > Log::ZERO);
}

#[test]
fn an_enclosure_has_a_logarithm_for_each_end() {
    let x = Enclosure::new(Interval { lo: -5.0, hi: -3.0 }, -700);
    assert!(power_upper(Log::of_magnitude_lower(x)) <= scaled(3, -700));
    assert!(power_lower(Log::of_magnitude(x)) >= scaled(5, -700));
    assert!(Log::of_magnitude(x) - Log::of_magnitude_lower(x) < Log::whole(1));
}

#[test]
fn estimates_keep_their_scale() {
    assert_eq!((Log::from_estimate(-3.0), Log::whole(5).to_f64()), (Log::whole(-3), 5.0));
}

#[test]
fn a_sum_is_bounded_from_above() {
    for_seeds(6000, |random| {
        let whole = random.choice([0, 0, 1, 5, 20, 30, 31, 32, 33, 34, 60]).unwrap();
        let (large, distance) =
            (units(random.i64(-1 << 40..1 << 40)), Log::whole(whole) + units(near_a_step(random)));
        let sum = large.sum(large - distance);
        assert_eq!(sum, (large - distance).sum(large));
        let exact_upper = RBig::ONE + power_upper(-distance);
        assert!(power_lower(sum - large) >= exact_upper, "{distance:?}");
        assert!(power_upper(sum - large - TOLERANCE) < exact_upper, "{distance:?}");
    });
    assert_eq!(Log::whole(7).sum(Log::whole(7)), Log::whole(8));
    assert_eq!(Log::whole(i64::MAX).sum(Log::whole(i64::MIN)), Log::whole(i64::MAX) + units(1));
}

#[test]
fn the_integer_part_rounds_down_and_never_wraps() {
    assert_eq!([units(-1).floor(), (Log::whole(1) - units(1)).floor()], [-1, 0]);
    assert_eq!([units(1i128 << 100).floor(), units(-1i128 << 100).floor()], [i64::MAX, i64::MIN]);
}
