//! Rounding to integers, floats and decimals: on ties, next to them, and at the ends of the range.

use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::{Evaluator, Real};

use crate::support::oracle::{Question, binade, power_of_ten};
use crate::support::{
    disguised, double, effort, evaluators, fraction, hidden_zero, power_of_two, without_retries,
};

/// Checks each boundary and numbers just beside it, of both signs, as fractions and behind radicals.
/// Each is asked about afresh, and again after other questions.
fn around(boundaries: impl IntoIterator<Item = RBig>, questions: &[Question]) {
    let (evaluators, random) = (evaluators(), &mut Rng::with_seed(0));
    for boundary in boundaries {
        let size = if boundary.is_zero() { 0 } else { binade(&boundary) };
        let (near, far) = (power_of_two(size - 200), power_of_two(size - random.i64(20..90)));
        for offset in [RBig::ZERO, near.clone(), -near, far.clone(), -far] {
            for value in [&boundary + &offset, -&boundary - &offset] {
                let (name, evaluator) =
                    if random.bool() { &evaluators[0] } else { random.choice(&evaluators).unwrap() };
                let (context, veteran) = (format!("{value} under {name}"), disguised(&value));
                without_retries(evaluator, &context, |e| {
                    for question in questions {
                        question.check(e, &value.clone().into(), &value, &context);
                        question.check(e, &disguised(&value), &value, &context);
                        Question::Ball(size - random.i64(0..300)).check(e, &veteran, &value, &context);
                        question.check(e, &veteran, &value, &context);
                    }
                });
            }
        }
    }
}

#[test]
fn integers() {
    let large = [53, 64, 126, 1100].map(power_of_two).map(|x| [&x + fraction(1, 2), x]);
    around(
        (0..6).map(|halves| fraction(halves, 2)).chain(large.into_iter().flatten()),
        &Question::TO_INTEGERS,
    );
}

/// The numbers and ties of a format where its spacing changes, where it underflows and where it overflows.
fn float_boundaries(bits: i64, least: i64, beyond: i64) -> Vec<RBig> {
    let steps = |start: RBig, unit: i64, counts: &[i64]| -> Vec<RBig> {
        counts.iter().map(|&count| &start + fraction(count, 1) * power_of_two(unit)).collect()
    };
    [
        steps(RBig::ONE, -bits - 1, &[-1, 0, 2, 6]),
        steps(RBig::ZERO, least - 2, &[1, 2, 4, 6]),
        steps(power_of_two(least + bits - 1), least - 1, &[-1, 1]),
        steps(power_of_two(beyond), beyond - bits - 1, &[-2, -1, 0]),
        vec![power_of_two(beyond + 2), power_of_two(least - 9)],
    ]
    .concat()
}

#[test]
fn doubles() {
    around(float_boundaries(53, -1074, 1024), &[Question::Double, Question::Interval]);
    around([RBig::ZERO], &Question::TO_FLOATS);
}

#[test]
fn singles_are_rounded_once() {
    around(float_boundaries(24, -149, 128), &[Question::Single]);
    // A fraction of two doubles, 2^-64 above a tie of singles.
    let bottom = (1_i128 << 40) - 1;
    assert_eq!(Real::ratio((bottom * ((1 << 24) + 1) + 1) >> 24, bottom).to_f32(), 1f32.next_up());
}

#[test]
fn decimal_places() {
    for (places, tenths) in [(0, 5), (0, 15), (1, 25), (2, 995), (3, 5), (30, 12_345), (420, 35), (2, 1000)] {
        around([fraction(tenths, 10) * power_of_ten(-places)], &[Question::Fixed(places as usize)]);
    }
}

#[test]
fn significant_digits() {
    for (digits, number) in
        [(1, 25), (1, 95), (3, 9995), (3, 9985), (3, 1000), (12, 9_999_999_995), (17, 1), (30, 1)]
    {
        let boundaries = [-450, -8, 0, 40].map(|exponent| fraction(number, 1) * power_of_ten(exponent));
        around(boundaries, &[Question::Significant(digits)]);
    }
}

#[test]
fn doubles_print_as_the_standard_library_prints_them() {
    let random = &mut Rng::with_seed(0);
    for _ in 0..effort(600) {
        let x = match random.u8(..3) {
            0 => f64::from_bits(random.u64(..f64::INFINITY.to_bits())),
            _ => f64::from(random.i32(-2000..2000)) / f64::from(1 << random.u8(..12)),
        };
        let (real, places) = (double(x), random.usize(..12));
        assert_eq!(format!("{real:.places$}"), format!("{x:.places$}"));
        assert_eq!(format!("{real:.places$e}"), format!("{x:.places$e}"));
        assert_eq!(format!("{real:+020.places$E}"), format!("{x:+020.places$E}"));
        assert_eq!(format!("{real:*^24.places$}"), format!("{x:*^24.places$}"));
        assert_eq!(real.to_f32().to_bits(), (x as f32).to_bits());
    }
}

#[test]
fn square_roots_and_quotients_round_as_the_processor_does() {
    let random = &mut Rng::with_seed(0);
    for _ in 0..effort(500) {
        let [a, b] = [(); 2].map(|()| f64::from_bits(random.u64(1..f64::INFINITY.to_bits())));
        assert_eq!(double(a).sqrt().to_f64(), a.sqrt(), "{a:e}");
        assert_eq!((double(-a) / double(b)).to_f64().to_bits(), (-a / b).to_bits(), "{a:e} / {b:e}");
        assert_eq!((double(a) * double(b)).to_f64(), a * b, "{a:e} * {b:e}");
    }
}

#[test]
fn the_plain_format_is_easy_to_read() {
    for (literal, expected) in [
        ("0", "0"),
        ("-12.50", "-12.5"),
        ("1e-7", "0.0000001"),
        ("9.9e-8", "9.9e-8"),
        ("1e29", "100000000000000000000000000000"),
        ("1e30", "1e30"),
        ("0.9999999999999999999999999999999", "1"),
        ("-2.5e100000000000", "-2.5e100000000000"),
        ("1e-100000000000", "1e-100000000000"),
    ] {
        assert_eq!(literal.parse::<Real>().unwrap().to_string(), expected);
    }
    assert_eq!((Real::from(-2) / 3).to_string(), "-0.666666666666666666666666666667");
    assert_eq!(format!("{0} {0:.2} {0:e} {0:.2e}", hidden_zero()), "0 0.00 0e0 0.00e0");
    assert_eq!(Evaluator::new().to_significant(&Real::from(26), 0).unwrap(), "3e1");
}

#[test]
fn only_the_formatter_shows_the_sign_of_what_rounds_to_zero() {
    let tiny = hidden_zero() - Real::from(10).powi(-50);
    assert_eq!(Evaluator::new().to_fixed(&tiny, 2).unwrap(), "0.00");
    assert_eq!(format!("{tiny:.2}"), "-0.00");
}
