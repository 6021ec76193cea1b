//! Every stated error bound holds, at precisions so low that a missing unit shows.

use alloc::vec;
use alloc::vec::Vec;

use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::exact::{exact_value, power_of_two, rational};
use super::examples::{Random, chebyshev, polynomial};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::polynomial::bracket::Bracket;
use crate::trusted::polynomial::evaluate::{MIN_PRECISION, Sample};
use crate::trusted::polynomial::fixed::Fixed;
use crate::trusted::polynomial::integer::derivative;
use crate::trusted::polynomial::terms::{Logarithm, Window};
use crate::trusted::polynomial::{IsolatedRoot, Watch};

fn with_gaps(random: &mut Random) -> Vec<IBig> {
    let (degree, sparsity) = (1 + random.below(30), 1 + random.below(4));
    (0..=degree)
        .map(|i| random.non_zero(40) * u8::from(i % degree == 0 || random.below(sparsity) == 0))
        .collect()
}

#[test]
fn samples_enclose_the_value() {
    let mut random = Random(5);
    for round in 0..300 {
        let f = if round % 10 == 0 { chebyshev(60) } else { with_gaps(&mut random) };
        let x = Dyadic::from_parts(random.non_zero(200), -(random.below(200) as i64));
        let wanted = 100 - random.below(500) as i64;
        let sample = Sample::new(&f, x, wanted, Watch::UNSTOPPABLE).unwrap();
        let miss = rational(&sample.value) - exact_value(&f, &rational(&sample.x));
        assert!(sample.error <= wanted && miss.abs() <= power_of_two(sample.error));
    }
}

#[test]
fn a_sample_allows_for_the_worst_that_a_backend_may_do() {
    let (f, x) = (vec![IBig::from(255); 127], Dyadic::from_word(1, 0));
    let sample = Sample::new(&f, x, i64::MAX, Watch::UNSTOPPABLE).unwrap();
    // Each of the 2 * 126 operations may err by a part in 2^precision of all terms so far.
    assert!(power_of_two(sample.error + MIN_PRECISION) >= RBig::from(2 * (1..127).sum::<i32>() * 255));
}

#[test]
fn a_bracket_of_any_width_gives_the_accuracy_asked_for() {
    let (mut random, f) = (Random(8), polynomial(&[-2, 0, 1]));
    for _ in 0..600 {
        // The root is 1448.15 units.
        let ends =
            [1448 - random.below(64), 1449 + random.below(8)].map(|end| Dyadic::from_word(end as i64, -10));
        let bracket = Bracket::new(&f, ends.into(), Watch::UNSTOPPABLE).unwrap().unwrap();
        let q = bracket.width_exponent() + 2 - random.below(4) as i64;
        let near =
            IsolatedRoot::new(f.clone().into(), 1, bracket).approximate(q, Watch::UNSTOPPABLE).unwrap();
        assert!((rational(&near).to_f64().value() - core::f64::consts::SQRT_2).abs() < 2f64.powi(q as i32));
    }
}

/// Checks that `local` stands for `f(x) / (x^power * unit)` with `x = low + width * t`.
fn assert_stands_for(local: &Fixed, f: &[IBig], (power, unit): (usize, &RBig), low: &RBig, width: &RBig) {
    for thirds in 0..=3 {
        let t = RBig::from(thirds) / RBig::from(3);
        let x = low + width * &t;
        let divisor = x.pow(power as _) * unit;
        let value = exact_value(f, &x);
        let slope = (exact_value(&derivative(f), &x) - &value * RBig::from(power) / &x) * width;
        let (q, error) = (&local.coefficients, RBig::from(local.error));
        assert!((value / &divisor - exact_value(q, &t)).abs() <= error);
        assert!((slope / divisor - exact_value(&derivative(q), &t)).abs() <= error * RBig::from(f.len() - 1));
    }
}

#[test]
fn local_polynomials_enclose_value_and_slope() {
    let (mut random, watch) = (Random(6), Watch::UNSTOPPABLE);
    let mut powers_removed = 0;
    for _ in 0..150 {
        let (f, index, exponent) = (with_gaps(&mut random), random.positive(6), random.below(12) as i64 - 8);
        let ends = [index.clone(), &index + 1].map(|end| Dyadic::from_parts(end, exponent));
        let (low, high) = (Logarithm::of(&ends[0]), Logarithm::of(&ends[1]));
        let window = Window::new(&f, low, high, high.largest_term(&f) - 8 - random.below(40) as i64);
        let power = *window.terms.start();
        powers_removed += usize::from(power > 0);
        let scale = (power, &power_of_two(window.unit_of(power)));
        let local = window.localize(&f, &index, exponent, watch).unwrap();
        let (low, width) = (rational(&ends[0]), |narrowing: i64| power_of_two(exponent - narrowing));
        assert_stands_for(&local, &f, scale, &low, &width(0));
        assert_stands_for(&local.lower_half(), &f, scale, &low, &width(1));
        assert_stands_for(&local.upper_half(watch).unwrap(), &f, scale, &(&low + width(1)), &width(1));
        let start = IBig::from(random.below(8));
        let part = local.substitute(&start, 3, 3, watch).unwrap();
        assert_stands_for(&part, &f, scale, &(low + width(3) * start), &width(3));
    }
    assert!(powers_removed > 30);
}

#[test]
fn a_window_hides_only_what_its_error_covers() {
    let mut random = Random(9);
    for _ in 0..300 {
        let (f, index, exponent) = (with_gaps(&mut random), random.positive(3), random.below(20) as i64 - 16);
        let ends = [index.clone(), index + 1].map(|end| Dyadic::from_parts(end, exponent));
        let [low, high] = ends.each_ref().map(Logarithm::of);
        let window = Window::new(&f, low, high, high.largest_term(&f) - 8 - random.below(40) as i64);
        let j = *window.terms.start();
        for x in ends.map(|x| rational(&x).to_f64().value()) {
            for i in (0..f.len()).filter(|i| !window.terms.contains(i)) {
                let term = f[i].to_f64().value().abs() * x.powi(i as i32 - j as i32);
                assert!(term < 2f64.powi(window.unit_of(j) as i32 + 2), "term {i} of {f:?}");
            }
        }
    }
    // On [1, 3/2], every term but the first is as large as a hidden one can be.
    let [low, high] = [2, 3].map(|end| Logarithm::of(&Dyadic::from_word(end, -1)));
    let mut f: Vec<IBig> =
        Vec::from_iter((0..40).map(|i| (IBig::ONE << (50 - high.times(i)) as usize) - 1_u8));
    assert!((0..40).all(|i| high.times(i as usize) == i64::from(3_u64.pow(i).ilog2() - i)));
    f[0] <<= 10;
    let local = Window::new(&f, low, high, 50).localize(&f, &2.into(), -1, Watch::UNSTOPPABLE).unwrap();
    assert_stands_for(&local, &f, (0, &power_of_two(50)), &RBig::ONE, &power_of_two(-1));
}
