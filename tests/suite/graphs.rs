//! Random graphs against exact fractions, under every strategy, backend and thread count.

use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::{Error, Evaluator, Real, Sign};

use crate::support::graph::Graph;
use crate::support::oracle::{Question, assert_within};
use crate::support::{
    effort, evaluators, hidden_zero, on_four_threads, power_of_two, presets, telescope, without_retries,
};

fn every_evaluator_agrees(seeds: u64, largest: usize, radicals: usize) {
    let evaluators = evaluators();
    for seed in 0..effort(seeds) {
        let random = &mut Rng::with_seed(seed);
        let size = random.usize(2..largest);
        let graph = Graph::random(random, size, radicals);
        for (name, evaluator) in &evaluators {
            let (context, question) = (format!("seed {seed} under {name}"), Question::random(random));
            let evaluator = evaluator.clone().threads([1, 2, 4][random.usize(..3)]).caching(random.bool());
            without_retries(&evaluator, &context, |e| {
                question.check(e, &graph.build(), graph.value(), &context)
            });
        }
    }
}

#[test]
fn rational_graphs() {
    every_evaluator_agrees(24, 120, 0);
}

#[test]
fn graphs_with_identities_of_roots() {
    every_evaluator_agrees(16, 40, 2);
}

#[test]
fn answers_do_not_depend_on_earlier_questions() {
    let evaluators = evaluators();
    for seed in 0..effort(60) {
        let random = &mut Rng::with_seed(seed);
        let graph = Graph::random(random, 90, (seed % 2) as usize);
        let mut held: Vec<(Real, &RBig)> = graph.build_all().into_iter().zip(&graph.values).collect();
        for turn in 0..30 {
            // Dropped handles leave their cached results inside the graph.
            held.retain(|_| random.u8(..16) > 0);
            let Some((x, value)) = random.choice(&held) else { break };
            let (name, evaluator) =
                if seed % 3 == 0 { &evaluators[0] } else { random.choice(&evaluators).unwrap() };
            let context = format!("seed {seed}, turn {turn} under {name}");
            without_retries(evaluator, &context, |e| {
                Question::random(random).check(e, x, value, &context);
                let (y, other) = random.choice(&held).unwrap();
                assert_eq!(e.compare(x, y), Ok(value.cmp(other)), "{context}");
            });
        }
    }
}

#[test]
fn a_graph_without_roots_gives_its_fraction() {
    let evaluators = evaluators();
    for seed in 0..effort(70) {
        let graph = Graph::random(&mut Rng::with_seed(seed), 10 + seed as usize % 100, 0);
        let (name, evaluator) = &evaluators[seed as usize % evaluators.len()];
        assert_eq!(
            evaluator.to_rational(&graph.build()),
            Ok(Some(graph.value().clone())),
            "seed {seed}, {name}"
        );
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    const Q: i64 = -8000;
    let random = &mut Rng::with_seed(1);
    let graph = Graph::random(random, 60, 2);
    // The parts are shared between tasks, and the roots give every thread work.
    let parts = graph.build_all();
    let x = parts.iter().fold(telescope(18), |sum, part| sum + part);
    let value = graph.values.iter().fold(RBig::from(17), |sum, part| sum + part);
    on_four_threads(|| {
        // The reference backend is slow, so it takes a sample of the strategies.
        let sampled = evaluators().into_iter().enumerate().filter(|(i, _)| i % 4 == 0 || *i == 33);
        for (_, (name, evaluator)) in sampled {
            let balls = [1, 2, 4].map(|threads| {
                let evaluator = evaluator.clone().caching(false).threads(threads);
                let (ball, statistics) = evaluator.measure(|e| e.approximate(&x, Q).unwrap());
                assert_eq!(statistics.retries, 0, "{name}");
                assert_eq!(statistics.parallel_tasks > 1, threads > 1 && cfg!(feature = "rayon"), "{name}");
                ball
            });
            assert_within(&balls[0], &value, Q, &name);
            for ball in &balls[1..] {
                assert!(
                    ball.midpoint() == balls[0].midpoint() && ball.radius() == balls[0].radius(),
                    "{name}"
                );
            }
        }
    });
}

fn every_question_fails(evaluator: &Evaluator, build: impl Fn() -> Real, error: Error, context: &str) {
    let errors = [
        evaluator.sign(&build()).err(),
        evaluator.approximate(&build(), 100).err(),
        evaluator.approximate(&build(), -2000).err(),
        evaluator.to_f64(&build()).err(),
        evaluator.to_rational(&build()).err(),
    ];
    assert_eq!(errors, [Some(error); 5], "{context}");
    let x = build();
    assert_eq!([evaluator.compare(&x, &x), evaluator.compare(&x, &x)], [Err(error); 2], "{context}");
}

fn third() -> Real {
    Real::from(1) / 3
}

#[test]
#[expect(clippy::erasing_op, reason = "a zero must not erase an undefined operand")]
fn nothing_hides_an_undefined_part() {
    type Build = fn() -> Real;
    let undefined: [(Build, Error); 7] = [
        (|| Real::from(1) / 0, Error::DivisionByZero),
        (|| third() / (third() * 3 - 1), Error::DivisionByZero),
        (|| 0 / hidden_zero(), Error::DivisionByZero),
        (|| 1 / (third() - third()).sqrt(), Error::DivisionByZero),
        (|| (third() * 3 - 1 - Real::from(2).powi(-200)).sqrt(), Error::NegativeRoot),
        (|| 1 / (-third()).root(4), Error::NegativeRoot),
        (|| third().root(0), Error::ZeroDegree),
    ];
    let hiding_places: [fn(Real) -> Real; 7] = [
        |x| 1 / x,
        |x| x * 0 + 1,
        |x| 0 / x,
        |x| &x - &x,
        |x| x.powi(0),
        |x| (2..40).fold(x, |x, k| 1 / (x + Real::from(1) / k)),
        |x| (x * (third() * 3 - 1)).abs() + 1,
    ];
    for (turn, (name, evaluator)) in evaluators().iter().enumerate() {
        for (which, (part, error)) in undefined.into_iter().enumerate() {
            // Balancing has no part in this, so the seven rules share the hiding places among them.
            let place = (which + turn / 2) % hiding_places.len();
            let context = format!("part {which} in place {place} under {name}");
            every_question_fails(evaluator, || hiding_places[place](part()), error, &context);
        }
    }
}

/// Small integers make many divisors zero. Brent's forms alone would give a fifth of these trees a value.
#[test]
fn random_trees_are_undefined_exactly_where_fractions_are() {
    let evaluators = evaluators();
    let mut undefined = 0;
    for seed in 0..effort(600) {
        let random = &mut Rng::with_seed(seed);
        let mut leaf = || {
            let n = random.i32(-2..3);
            (Real::from(n) / 3, Some(RBig::from(n) / RBig::from(3)))
        };
        let mut forest: Vec<_> = (0..12).map(|_| leaf()).collect();
        while let [_, _, ..] = forest[..] {
            let (mut a, mut b) = (forest.pop().unwrap(), forest.swap_remove(random.usize(..forest.len())));
            if random.bool() {
                (a, b) = (b, a);
            }
            let values = a.1.zip(b.1);
            forest.push(match random.u8(..5) {
                0 => (a.0 + b.0, values.map(|(a, b)| a + b)),
                1 => (a.0 - b.0, values.map(|(a, b)| a - b)),
                2 => (a.0 * b.0, values.map(|(a, b)| a * b)),
                _ => (a.0 / b.0, values.filter(|(_, b)| !b.is_zero()).map(|(a, b)| a / b)),
            });
        }
        let ((x, value), (name, evaluator)) = (&forest[0], &evaluators[seed as usize % evaluators.len()]);
        let context = format!("seed {seed} under {name}");
        if let Some(value) = value {
            assert_eq!(evaluator.sign(x), Ok(Sign::from(value.cmp(&RBig::ZERO))), "{context}");
            Question::Ball(-300).check(evaluator, x, value, &context);
        } else {
            undefined += 1;
            every_question_fails(evaluator, || x.clone(), Error::DivisionByZero, &context);
        }
    }
    assert!((effort(150)..effort(450)).contains(&undefined), "{undefined} were undefined");
}

#[test]
fn restructured_forms_may_leave_the_range_of_doubles() {
    // The common denominator of the harmonic sum is 400!, near 2^2886.
    let value = (1..=400).fold(RBig::ZERO, |sum, k| sum + RBig::ONE / RBig::from(k));
    for (name, evaluator) in evaluators() {
        let sum = (1..=400).fold(Real::from(0), |sum, k| sum + Real::from(1) / k);
        without_retries(&evaluator, &name, |e| Question::Ball(-200).check(e, &sum, &value, &name));
    }
}

fn fifth_root_of_two() -> Real {
    Real::polynomial_roots(&[-2, 0, 0, 0, 0, 1].map(Real::from)).unwrap().remove(0).0
}

/// The root of the polynomial is the first entry of the tape, and the second is its only user.
#[test]
fn a_root_of_a_polynomial_is_refined_in_every_kind_of_round() {
    for evaluator in presets() {
        let root = fifth_root_of_two();
        let (power, evaluator) = (root.powi(4), evaluator.caching(false));
        Question::Ball(-2000).check(&evaluator, &(-&root).powi(5), &RBig::from(-2), "planned");
        let gap = &power * &root - Real::from(2) + Real::from(2).powi(-1800);
        Question::Ball(2).check(&evaluator, &(gap.recip() / Real::from(2).powi(1800)), &RBig::ONE, "uniform");
        let limited = evaluator.max_precision(500);
        assert!(matches!(limited.approximate(&root, -2000), Err(Error::Limit(_))));
        let cube = power_of_two(1201);
        let large = Real::polynomial_roots(&[-Real::from(&cube), Real::ZERO, Real::ZERO, Real::ONE]).unwrap();
        Question::Ball(1100).check(&limited, &large[0].0.powi(3), &cube, "few bits of a large root");
    }
}

#[test]
fn a_root_of_a_polynomial_may_be_the_first_task() {
    let root = |k: u32| Real::from(k).sqrt();
    let x = (1..225).fold(fifth_root_of_two().powi(5), |sum, k| sum + (root(k + 1) + root(k)).recip());
    let check = |e: &_| Question::Ball(-16_000).check(e, &x, &RBig::from(16), "on threads");
    let tasks = on_four_threads(|| Evaluator::new().measure(check).1.parallel_tasks);
    assert_eq!(tasks > 1, cfg!(feature = "rayon"));
}
