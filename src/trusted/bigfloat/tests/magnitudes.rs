//! Radii against exact fractions: each bound is on its own side, and close.

use dashu_ratio::RBig;
use fastrand::Rng;

use crate::test_support::{for_seeds, of_dyadic, scaled, signed_power};
use crate::trusted::bigfloat::{Dyadic, Magnitude};

pub(super) fn exactly(x: Magnitude) -> RBig {
    of_dyadic(&x.to_dyadic())
}

fn magnitude(random: &mut Rng) -> Magnitude {
    let mantissa = random.choice([1.0, 1f64.next_up(), 2f64.next_down(), 1.0 + random.clone().f64()]);
    let mantissa = if random.bool() { mantissa.unwrap() } else { 1.0 + random.f64() };
    Magnitude::new(mantissa, random.choice([0, 0, 0, 52, 100, -1100]).unwrap() + random.i64(-2..3))
}

#[track_caller]
fn assert_just_below(low: RBig, high: RBig) {
    assert!(low <= high && &high - low <= high * scaled(1, -40));
}

#[test]
fn arithmetic_rounds_to_the_safe_side() {
    for_seeds(3000, |random| {
        let (a, b) = (magnitude(random), magnitude(random));
        let (x, y) = (exactly(a), exactly(b));
        assert_just_below(&x + &y, exactly(a + b));
        assert_just_below(&x * &y, exactly(a * b));
        assert_just_below(&x / &y, exactly(a / b));
        assert_eq!((a.partial_cmp(&b), a.sub_lower(b).is_some()), (x.partial_cmp(&y), x > y));
        if let Some(difference) = a.sub_lower(b) {
            assert_just_below(exactly(difference), x - y);
        }
    });
}

#[test]
fn roots_round_up() {
    for_seeds(500, |random| {
        let (a, degree) = (magnitude(random), random.u32(1..8));
        assert_just_below(exactly(a), signed_power(&exactly(a.root(degree)), degree));
        assert_just_below(RBig::ONE / exactly(a), signed_power(&exactly(a.inverse_root(degree)), degree));
    });
}

#[test]
fn leading_bits_bound_a_long_number() {
    for_seeds(500, |random| {
        let significand = random.choice([u128::MAX, 1, (1 << 127) + 1, random.clone().u128(1..)]).unwrap();
        let x = Dyadic::from_parts(significand.into(), random.i64(-200..200));
        assert_just_below(exactly(Magnitude::of_lower(x.leading())), of_dyadic(&x));
        assert_just_below(of_dyadic(&x), exactly(Magnitude::of(x.leading())));
    });
}

#[test]
fn zero_is_exact() {
    let (zero, a) = (Magnitude::ZERO, Magnitude::new(1.5, -1 << 60));
    assert_eq!([zero + zero, zero * a, a * zero, zero / a, zero.scaled(-9), Magnitude::of(None)], [zero; 6]);
    assert_eq!([zero + a, a + zero, a.sub_lower(zero).unwrap()], [a; 3]);
    assert!(zero < a && zero.sub_lower(zero).is_none());
}
