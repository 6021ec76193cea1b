//! Nothing recurses over a graph: long chains on a small stack.

use std::cmp::Ordering;

use dashu_ratio::RBig;
use truereal::{Evaluator, Real};

use crate::support::{double, fraction, presets};

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

/// Steps that start from one third, made so that it is a graph and no short fraction.
fn chain(length: u32, step: impl Fn(Real) -> Real) -> Real {
    let wide = Real::from(2).powi(80);
    (0..length).fold(&wide / 3 / wide, |x, _| step(x))
}

#[test]
fn ten_million_operations_leaning_both_ways() {
    on_a_small_stack(|| {
        let leaning_left = chain(5_000_000, |x| x + 1);
        let x = (0..5_000_000).fold(leaning_left, |x, _| 1 + x);
        let (order, statistics) = Evaluator::new().measure(|e| e.compare(&x, &double(10_000_000.333_333)));
        assert_eq!(order, Ok(Ordering::Greater));
        assert!(statistics.depth_before > 10_000_000, "the filter must not be able to decide this");
        assert_eq!(format!("{x:.3}"), "10000000.333");
    });
}

/// Even the smallest stack frames would overflow at this length.
const LENGTH: u32 = 20_000;

#[test]
fn every_strategy_and_proof_copes_with_depth() {
    on_a_small_stack(|| {
        let value = RBig::from(LENGTH) + fraction(1, 3);
        for evaluator in presets() {
            let x = chain(LENGTH / 2, |x| 1 + x + 1);
            assert_eq!(evaluator.compare(&x, &value.clone().into()), Ok(Ordering::Equal));
        }
        assert_eq!(chain(LENGTH, |x| x + 1).to_rational(), Some(value));
    });
}

#[test]
fn every_kind_of_node_may_be_nested_deeply() {
    on_a_small_stack(|| {
        let golden_ratio = "1.61803398874989484820";
        assert_eq!(format!("{:.20}", chain(LENGTH, |x| (x + 1).sqrt())), golden_ratio);
        assert_eq!(format!("{:.20}", chain(LENGTH, |x| 1 + 1 / x)), golden_ratio);
        assert_eq!(chain(LENGTH, |x| (-x).abs()), Real::from(1) / 3);
        assert_eq!(chain(LENGTH, |x| (&x + &x) / 2), Real::from(1) / 3);
    });
}

#[test]
fn deep_graphs_are_drawn_and_dropped() {
    on_a_small_stack(|| {
        // Both operands of every sum die with it, on alternating sides.
        let comb = chain(LENGTH / 2, |x| Real::from(1) / 7 + (x + Real::from(1) / 7));
        assert_eq!(comb.to_dot().matches("\"+\"").count(), LENGTH as usize);
        assert!(format!("{comb:?}").ends_with("(60007/21)"));
    });
}
