//! Whether a value is a fraction, and the simplest fraction between two values.

use std::ops::ControlFlow;

use dashu_base::Abs;
use fastrand::Rng;
use truereal::{Error, Evaluator, IBig, Limit, RBig, Real};

use crate::input::assert_values;
use crate::support::{disguised, effort, fraction, hidden_zero, power_of_two, telescope};

fn root(n: i64) -> Real {
    Real::from(n).sqrt()
}

/// 3/2, by an identity of fifth roots.
fn three_halves() -> Real {
    let s = root(2) + root(3) + 1;
    let t = (root(2) * 224 + root(3) * 184 + root(6) * 120 + 296).root(5);
    &t + &t * &t - &s - &s * &s + Real::ratio(3, 2)
}

fn logistic(start: Real, steps: usize) -> Real {
    (0..steps).fold(start, |x, _| Real::ratio(37, 10) * &x * (1 - &x))
}

#[test]
fn the_simplest_fraction_is_the_first_that_a_search_finds() {
    let random = &mut Rng::with_seed(1);
    for case in 0..effort(400) {
        let a = fraction(random.i64(-300..300), random.i64(1..60));
        let b = &a + fraction(random.i64(-3..=3), random.i64(1..=1 << (case % 12)));
        let (low, high) = (a.clone().min(b.clone()), a.clone().max(b.clone()));
        let with_bottom = |bottom: i64| {
            let (first, last) = ((&low * RBig::from(bottom)).ceil(), (&high * RBig::from(bottom)).floor());
            (first <= last).then(|| RBig::from(IBig::ZERO.clamp(first, last)) / RBig::from(bottom))
        };
        let [a, b] = [a, b].map(|end| if random.u8(..4) == 0 { disguised(&end) } else { end.into() });
        assert_eq!(Some(Real::simplest_between(&a, &b)), (1..).find_map(with_bottom), "{low} to {high}");
    }
}

#[test]
fn an_end_counts_only_if_it_is_reached() {
    let (third, tiny) = (disguised(&fraction(1, 3)), Real::from(power_of_two(-5000)));
    let between = |a: Real, b| Real::simplest_between(&a, &b);
    assert_eq!(between(third.clone(), Real::ratio(2, 5)), fraction(1, 3));
    assert_eq!(between(&third + &tiny, Real::ratio(2, 5)), fraction(2, 5));
    assert_eq!(between(&third + &tiny, Real::ratio(2, 5) - &tiny), fraction(3, 8));
    assert_eq!(between(Real::from(2).powi(-1 << 32), Real::ratio(2, 5)), fraction(1, 3));
    assert_eq!(between(-Real::from(2).powi(1 << 32), -root(2)), fraction(-2, 1));
    assert_eq!(between(hidden_zero(), root(2) / 100), RBig::ZERO);
}

#[test]
fn a_single_point_must_be_a_fraction() {
    assert_eq!(Real::try_simplest_between(&three_halves(), &three_halves()), Ok(fraction(3, 2)));
    assert_eq!(Real::try_simplest_between(&root(8), &(root(2) * 2)), Err(Error::IrrationalPoint));
    assert_eq!(Real::try_simplest_between(&root(2), &hidden_zero().recip()), Err(Error::DivisionByZero));
    let (strict, near) = (Evaluator::new().max_precision(1000), root(2) + Real::from(2).powi(-600));
    assert_eq!(strict.simplest_between(&root(2), &near), Err(Error::Limit(Limit::Precision(1000))));
}

#[test]
fn long_simplest_fractions() {
    // Every fraction between the root of 2 and a convergent has a greater denominator than that.
    for steps in [30, 200, 9000] {
        let (p, q) = (0..steps).fold((IBig::ONE, IBig::ONE), |(p, q), _| (&p + 2 * &q, p + q));
        let convergent = RBig::from_parts_signed(p, q);
        assert_eq!(Real::simplest_between(&root(2), &Real::from(&convergent)), convergent);
    }
    let random = &mut Rng::with_seed(2);
    for _ in 0..effort(40) {
        let quotients =
            (0..random.usize(1..600)).map(|_| 1 + (random.u128(1..) >> random.u32(1..2000).min(126)));
        let low = quotients.fold(RBig::ONE, |x, quotient| RBig::from(quotient) + RBig::ONE / x);
        let high = &low + power_of_two(-random.i64(1..5000));
        let inside = RBig::simplest_in(low.clone(), high.clone());
        let expected = [&low, &inside, &high].into_iter().min_by_key(|&x| (x.denominator(), x.clone().abs()));
        assert_eq!(Some(&Real::simplest_between(&Real::from(&high), &Real::from(&low))), expected);
    }
}

#[test]
fn fractions_of_any_length_are_found_behind_roots() {
    assert_eq!(telescope(12).to_rational(), Some(fraction(11, 1)));
    let long = RBig::from_parts(IBig::from(5).pow(900), IBig::from(7).pow(800).try_into().unwrap());
    for value in [fraction(1, 1), long, power_of_two(-3000), power_of_two(3000) / fraction(3, 1)] {
        let x = three_halves() * Real::from(&value);
        assert_eq!(x.to_rational(), Some(value * fraction(3, 2)));
        assert_eq!((x + root(2) / Real::from(3).powi(3000)).to_rational(), None);
    }
}

#[test]
fn a_root_that_is_a_fraction_is_not_taken_for_a_new_one() {
    // The denominator's bound is far above its length, so the search for conjugates gets its turns.
    let turned = |start: Real| {
        let (cos, sin) = (Real::ratio(3, 5), Real::ratio(4, 5));
        (0..400).fold((start, Real::ONE), |(x, y), _| (&x * &cos - &y * &sin, x * &sin + y * &cos)).0
    };
    let expected = turned(Real::from(2)).to_rational();
    assert!(expected.is_some());
    for two in [root(2) * root(8) / 2, root(2) * root(3) / root(6) * 2, (root(2) * 4).powi(2).root(5)] {
        assert_eq!(Evaluator::new().caching(false).to_rational(&turned(two)), Ok(expected.clone()));
    }
    assert_eq!(turned(root(2) + root(3) + root(6)).to_rational(), None);
}

#[test]
fn large_irrational_values_need_few_digits() {
    let strict = Evaluator::new().max_precision(1 << 13);
    let quintic = Real::polynomial_roots(&[-1, -1, 0, 0, 0, 3].map(Real::from)).unwrap().remove(0).0;
    let values = [
        (2..2000).map(root).sum(),
        (2..2000).map(|k| Real::ratio(k, 1000).sqrt()).sum(),
        (0..2000).fold(Real::ONE, |x, k| (x + k).sqrt()),
        (2..2000).map(|k| root(k).recip()).sum(),
        logistic(root(2) / 2, 200),
        logistic((root(2) + root(3) + root(6) + root(8)) / 10, 100),
        logistic(Real::ratio(1, 5).cbrt(), 100) + logistic(root(3) / 2, 100),
        (0..25).fold(Real::from(2), |x, _| (&x * &x + 1).sqrt() / (&x + 2) + x / 3),
        root(2) * Real::from(2).powi(1 << 30),
        root(2) / Real::from(3).powi(1 << 30),
        quintic * Real::cos_pi(1, 1_000_003),
    ];
    for (index, x) in values.iter().enumerate() {
        assert_eq!(strict.to_rational(x), Ok(None), "{index}");
    }
}

/// The perimeter of an inscribed polygon, by Archimedes' means of it and the circumscribed one.
fn doubled_polygon(outer: Real, inner: Real, steps: usize) -> Real {
    let step = |(outer, inner): (Real, Real), _| {
        let outer = &outer * &inner * 2 / (outer + &inner);
        let inner = (&outer * inner).sqrt();
        (outer, inner)
    };
    (0..steps).fold((outer, inner), step).1
}

#[test]
fn towers_of_halved_angles_are_proved_irrational() {
    let (sine, cosine) = ((Real::from(10) - root(20)).sqrt() / 4_i32, (root(5) + 1_i32) / 4_i32);
    for (outer, inner) in
        [(root(12), Real::from(3)), (Real::from(4), root(8)), (&sine / cosine * 5, sine * 5)]
    {
        let x = doubled_polygon(outer, inner, 40);
        assert_eq!(x.try_to_rational(), Ok(None));
    }
    // Such a tower, twice, does not hide a fraction.
    let [x, y] = [root(12), root(3) * 2].map(|outer| doubled_polygon(outer, Real::from(3), 12));
    assert_eq!((x / y / 3).to_rational(), Some(fraction(1, 3)));
}

#[test]
fn what_cannot_be_decided_is_an_error() {
    let strict = Evaluator::new().max_precision(1 << 12);
    for start in [Real::ratio(1, 3), root(2) * root(8) / 12] {
        assert_eq!(strict.to_rational(&logistic(start, 60)), Err(Error::Limit(Limit::Precision(1 << 12))));
    }
    let impatient = Evaluator::new().on_progress(|_| ControlFlow::Break(()));
    assert_eq!(impatient.to_rational(&logistic(root(2) * root(8) / 12, 60)), Err(Error::Cancelled));
}

#[test]
fn a_hidden_fraction_is_an_exponent_whether_or_not_it_was_printed() {
    let start = "s=1+sqrt(2)+sqrt(3); t=root(296+224*sqrt(2)+184*sqrt(3)+120*sqrt(6),5); x=t+t^2-s-s^2+3/2";
    assert_values(&[(&format!("{start}; 4^x"), 8.0), (&format!("{start}; y=floor(2x); 4^x"), 8.0)]);
}

/// Values that share parts, some of them fractions in disguise.
fn values() -> Vec<Real> {
    let (x, y, long) = (three_halves(), root(2) + root(3), Real::from(3).powi(200));
    let tenths: Real = (0..300).map(|k: i32| Real::ratio(1, 10) + (&long + Real::from(k % 7)).recip()).sum();
    let near = &x + root(5) / &long;
    vec![
        &x / &long,
        &y * &y - root(24),
        &tenths * &x,
        near,
        &x - &y,
        (&x - 2 + Real::ratio(1, 2)).recip(),
        x,
        y,
    ]
}

fn answer(values: &[Real], question: usize) -> String {
    let (x, other) = (&values[question % values.len()], &values[(question + 1) % values.len()]);
    let evaluator = Evaluator::new();
    match question / values.len() {
        0 => format!("{:?}", evaluator.to_rational(x).map(|x| x.map(|x| x.to_string()))),
        1 => format!("{:?}", evaluator.sign(x)),
        2 => format!("{:?}", evaluator.to_fixed(x, 2000)),
        3 => format!("{:?}", evaluator.round_ties_even(x)),
        4 => format!("{:?}", evaluator.to_f64_interval(x)),
        5 => format!("{:?}", evaluator.compare(x, other)),
        6 => format!("{:?}", evaluator.simplest_between(x, x).map(|x| x.to_string())),
        _ => {
            let roots = evaluator.polynomial_roots(&[-x, Real::ZERO, Real::ONE]);
            format!("{:?}", roots.map(|roots| roots.iter().map(|root| root.0.to_f64()).collect::<Vec<_>>()))
        }
    }
}

#[test]
fn no_answer_depends_on_earlier_questions_or_other_threads() {
    let count = 8 * values().len();
    let fresh: Vec<_> = (0..count).map(|question| answer(&values(), question)).collect();
    assert!(fresh.iter().all(|answer| !answer.contains("Limit")));
    for seed in 0..effort(6) {
        let shared = values();
        std::thread::scope(|scope| {
            for thread in 0..1 + seed % 3 {
                let mut order: Vec<_> = (0..count).collect();
                Rng::with_seed(10 * seed + thread).shuffle(&mut order);
                let (shared, fresh) = (&shared, &fresh);
                scope.spawn(move || {
                    for question in order {
                        assert_eq!(answer(shared, question), fresh[question], "{question} with seed {seed}");
                    }
                });
            }
        });
    }
}

/// The limit bounds the search. What that finds within it is not then refused for its length.
#[test]
fn a_fraction_may_be_longer_than_a_low_precision_limit() {
    let (strict, steps) = (Evaluator::new().max_precision(1 << 14), 10);
    let start = RBig::ONE / RBig::from(IBig::from(3).pow(90) + 2);
    let exact = (0..steps).fold(start.clone(), |x, _| fraction(37, 10) * &x * (RBig::ONE - &x));
    let x = logistic(start.clone().into(), steps);
    assert!(strict.to_rational(&x) == Ok(Some(exact)));

    let rate = Real::ratio(37, 10);
    let expanded = (0..steps).fold(Real::from(start.clone()), |y, _| &rate * &y - &rate * &y * &y);
    let third = logistic(start.into(), steps) - expanded + Real::ratio(1, 3);
    assert_eq!(strict.to_rational(&third), Ok(Some(fraction(1, 3))));
}
