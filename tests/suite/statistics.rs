//! What the statistics and the drawings show.

use truereal::{Balancing, Evaluator, Real, Restructuring, Statistics, Strategy};

use crate::support::{hidden_zero, strategies};

/// `length` additions on top of one square root.
fn additions(length: u32) -> Real {
    (1..=length).fold(Real::from(2).sqrt(), |sum, k| sum + k)
}

fn measure(strategy: Strategy, x: &Real, q: i64) -> Statistics {
    Evaluator::new().strategy(strategy).caching(false).measure(|e| e.approximate(x, q).unwrap()).1
}

#[test]
fn a_chain_is_counted() {
    let plain = measure(Strategy::DEF, &additions(100), -1000);
    assert_eq!((plain.strategy, plain.rounds, plain.retries, plain.operations), (Strategy::DEF, 1, 0, 101));
    assert_eq!(
        [plain.operators_before, plain.operators_after, plain.depth_before, plain.depth_after],
        [101; 4]
    );
    // The additions get 1001 to 1100 bits, and the root at the bottom, which has no operand to share with, 1100.
    assert!((plain.cost - 106_150.0).abs() < 0.1 && plain.critical_path_cost == plain.cost, "{plain:?}");
    assert!((1100..1110).contains(&plain.largest_precision));
    assert!(plain.proof.is_none() && plain.prove_seconds == 0.0 && plain.restructure_seconds == 0.0);

    let brent = measure(Strategy::BRU, &additions(100), -1000);
    assert_eq!((brent.operators_before, brent.depth_before), (101, 101));
    assert!(brent.depth_after <= 14 && brent.critical_path_cost < 15_000.0, "{brent:?}");
}

#[test]
fn the_filter_costs_nothing_and_a_proof_is_named() {
    let (_, filtered) = Evaluator::new().measure(|e| e.sign(&additions(100)));
    assert_eq!(filtered, Statistics::default());
    let (_, proved) = Evaluator::new().measure(|e| e.sign(&hidden_zero()));
    assert!(proved.proof.is_some() && proved.rounds == 0, "{proved:?}");
}

#[test]
fn questions_add_up() {
    let evaluator = Evaluator::new().strategy(Strategy::OPT);
    let (_, both) = evaluator.measure(|e| [30, 10].map(|length| e.approximate(&additions(length), -500)));
    assert_eq!((both.rounds, both.operations, both.operators_before), (2, 42, 31));
}

#[test]
fn a_chain_of_additions_is_quadratic_only_without_balancing() {
    const Q: i64 = -64;
    for length in [500, 4000] {
        let (x, n) = (additions(length), f64::from(length + 1));
        let beyond_q = |strategy| {
            let statistics = measure(strategy, &x, Q);
            statistics.cost + Q as f64 * statistics.operators_after as f64
        };
        assert!((beyond_q(Strategy::DEF) / (n * n / 2.0) - 1.0).abs() < 0.01);
        for strategy in [Strategy::EBC, Strategy::EBD, Strategy::OPT] {
            assert!((beyond_q(strategy) / (n * n.log2()) - 1.0).abs() < 0.01, "{strategy}");
        }
        for strategy in [Strategy::BRU, Strategy::BRD, Strategy::CMB] {
            assert!(beyond_q(strategy) < 3.0 * n * n.log2(), "{strategy}");
        }
    }
}

#[test]
fn every_strategy_has_a_name_that_parses() {
    for strategy in strategies() {
        assert_eq!(strategy.to_string().parse::<Strategy>(), Ok(strategy));
    }
    let names = Strategy::PRESETS.map(|strategy| strategy.to_string());
    assert_eq!(names, ["def", "bru", "brd", "ebc", "ebd", "cmb", "opt", "auto"]);
    assert_eq!(Strategy::CMB, Strategy::new(Restructuring::Depth, Balancing::FullCount));
    let message = "fastest".parse::<Strategy>().unwrap_err().to_string();
    assert!(message.contains("`fastest`") && message.contains("cmb") && message.contains("critical-path"));
}

/// Reads a drawing back as a formula, with the first line of each label.
fn formula(dot: &str) -> String {
    assert!(dot.starts_with("digraph ") && dot.ends_with('}'));
    let mut nodes: Vec<String> = Vec::new();
    for line in dot.lines() {
        if let Some((_, label)) = line.split_once("label=\"") {
            assert!(line.trim().starts_with(&format!("n{} ", nodes.len())));
            nodes.push(label.split(['"', '\\']).next().unwrap().to_owned());
        } else if let Some((_, child)) = line.split_once("-> n") {
            let child = format!(" ({})", nodes[child.trim_end_matches(';').parse::<usize>().unwrap()]);
            nodes.last_mut().unwrap().push_str(&child);
        }
    }
    nodes.pop().unwrap()
}

#[test]
fn a_drawing_shows_each_node_once_with_its_operands_in_order() {
    let root = Real::from(2).sqrt();
    let dot = ((1i32 - &root).abs() / -root.cbrt()).to_dot();
    assert_eq!(formula(&dot), "/ (abs (- (1.0) (sqrt (2.0)))) (neg (root 3 (sqrt (2.0))))");
    assert_eq!(dot.matches("sqrt").count(), 1);
    assert_eq!(formula(&Real::from(5).to_dot()), "5.0");
    assert_eq!((dot.matches("box").count(), dot.matches("ellipse").count()), (2, 6));
    let power = |base: u8, exponent| Real::from(truereal::IBig::from(base).pow(exponent)).to_dot();
    assert_eq!(formula(&power(10, 40)), "~1.000000e40");
    assert!(formula(&power(2, 2000)).contains(" * 2^"));
    assert_eq!(formula(&(Real::from(1) / 0).to_dot()), "/ (1.0) (0.0)");
}

#[test]
fn a_plan_shows_the_error_of_each_operation() {
    let x = Real::from(2).sqrt() + Real::from(3).sqrt();
    let dot = Evaluator::new().strategy(Strategy::OPT).plan_to_dot(&x, -100).unwrap();
    assert_eq!(formula(&dot), "+ (sqrt (2.0)) (sqrt (3.0))");
    // Each of three operations gets a third of the error, rounded down to a power of two.
    assert_eq!(dot.matches("error 2^-102").count(), 3, "{dot}");
    for strategy in strategies() {
        let evaluator = Evaluator::new().strategy(strategy);
        assert!(evaluator.plan_to_dot(&(1 / (hidden_zero() + 1) + hidden_zero().sqrt()), -100).is_ok());
        assert_eq!(evaluator.plan_to_dot(&hidden_zero().recip(), -100), Err(truereal::Error::DivisionByZero));
    }
}
