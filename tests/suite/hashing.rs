//! Equal values hash alike, and close ones do not.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use truereal::{IBig, RBig, Real};

use crate::support::{disguised, double, effort, hidden_zero, power_of_two};

#[test]
fn a_value_hashes_alike_in_every_form() {
    let (state, mut random) = (RandomState::new(), Rng::with_seed(1));
    let mut values = vec![RBig::ZERO];
    for _ in 0..effort(150) {
        let top = random.i64(..) >> random.u32(..64);
        values.push(RBig::from_parts(top.into(), ((random.u64(..) >> random.u32(1..64)) + 1).into()));
    }
    // Around the places where the rounding ties, carries, or changes its rule.
    for exponent in [-1074, -1, 0, 52, 126, 127, 128, 1023, 4095, 4096] {
        for (offset, below) in [(0, 0), (1, 127), (-1, 128), (-1, 129), (3, 127), (-1, 200)] {
            values.push(power_of_two(exponent) + power_of_two(exponent - below) * IBig::from(offset));
        }
    }
    for value in values {
        let plain = Real::from(&value);
        let expected = state.hash_one(&plain);
        assert_eq!(state.hash_one(disguised(&value)), expected, "{value}");
        assert_eq!(state.hash_one(Real::from(&value * IBig::from(6)) / 6), expected, "{value}");
        assert_eq!(state.hash_one(plain + hidden_zero()), expected, "{value}");
    }
    assert_eq!(state.hash_one(double(-0.0)), state.hash_one(Real::from(0)));
    let root = |n: i32| Real::from(n).sqrt();
    assert_eq!(HashSet::from([root(2) + root(3), (root(24) + 5).sqrt(), 1 / (root(3) - root(2))]).len(), 1);
}

#[test]
fn values_that_round_to_one_double_hash_apart() {
    let (state, ten) = (RandomState::new(), Real::from(10));
    let families: [&dyn Fn(i64) -> Real; 6] = [
        &|k| Real::from(i64::MAX - 100 + k) / (i64::MAX - 200),
        &|k| ten.powi(300) + k,
        &|k| ten.powi(5000) * k,
        &|k| ten.powi(-5000) * k,
        &|k| ten.sqrt() + ten.powi(-35) * k,
        &|k| double(0.1) * k,
    ];
    for family in families {
        assert_eq!((-20..20).map(|k| state.hash_one(family(k))).collect::<HashSet<_>>().len(), 40);
    }
}

#[test]
#[should_panic = "division by zero"]
fn an_undefined_value_is_no_key() {
    HashSet::new().insert(hidden_zero().recip());
}
