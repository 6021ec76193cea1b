//! What is noted on nodes comes back, and nothing false follows from it.

use alloc::vec::Vec;

use super::{fraction, lazy, leaf, value_of};
use crate::test_support::for_seeds;
use crate::trusted::bigfloat::{Ball, Dyadic, Magnitude};
use crate::trusted::dag::{CachedBall, Handle};

#[test]
fn true_notes_recall_only_true_orders() {
    let values = [fraction(1, 2), fraction(-1, 3), fraction(i128::MAX, 11), fraction(i128::MAX - 1, 11)];
    for_seeds(60, |random| {
        let forms = values.iter().flat_map(|value| [0, 1, 1, 1].map(|depth| (value, depth)));
        let all: Vec<_> =
            forms.map(|(value, depth)| ((0..depth).fold(leaf(value), |x, _| lazy(&x)), value)).collect();
        for _ in 0..12 {
            let [(x, a), (y, b)] = [(); 2].map(|()| random.choice(&all).unwrap());
            let is_lazy = [x, y].map(|x| !x.operand().resolved().is_leaf());
            if a == b {
                x.remember_equal(y)
            } else {
                x.remember_gap(y, &leaf(&(*a - *b)))
            }
            match is_lazy {
                [true, true] => assert!(core::ptr::eq(x, y) || x.recall_order(y).is_some()),
                _ => assert!([x, y].iter().all(|x| x.operand().resolved().is_leaf())),
            }
            for (x, a) in &all {
                assert!(all.iter().all(|(y, b)| x.recall_order(y).is_none_or(|order| order == a.cmp(b))));
            }
        }
        for (x, value) in &all {
            assert_eq!(value_of(&x.clone()).as_ref(), Some(*value));
        }
    });
}

/// Otherwise two values could keep each other alive.
#[test]
fn only_an_operation_has_a_known_value_and_that_is_a_leaf() {
    let constant = leaf(&fraction(i128::MAX, 11));
    for (x, value) in [(constant.share(), constant.share()), (lazy(&constant), lazy(&constant))] {
        x.as_node().unwrap().remember_value(value);
        assert!(x.as_node().unwrap().known().is_none());
    }
}

#[test]
fn the_finest_ball_stays_until_the_value_is_known() {
    let x = lazy(&Handle::ONE);
    let node = x.as_node().unwrap();
    for q in [-10, -30, -20] {
        let ball = Ball { midpoint: Dyadic::one(), radius: Magnitude::power_of_two(q) };
        node.remember_approximation(CachedBall::new(ball, 0, 0));
    }
    assert!(node.approximation().unwrap().ball().radius == Magnitude::power_of_two(-30));
    node.remember_value(Handle::ONE);
    assert!(node.approximation().is_none() && node.known().is_some() && node.interval().is_point());
}
