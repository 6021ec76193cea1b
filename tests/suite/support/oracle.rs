//! The right answer to every question about a fraction, in exact arithmetic.

use std::cmp::Ordering;

use dashu_base::{Abs, BitTest, UnsignedAbs};
use dashu_float::FBig;
use dashu_int::IBig;
use dashu_ratio::RBig;
use truereal::{Approximation, Evaluator, Real, Sign};

use super::{fraction, power_of_two};

pub fn half_even(x: &RBig) -> IBig {
    let floor = x.floor();
    match (x - &floor).cmp(&fraction(1, 2)) {
        Ordering::Less => floor,
        Ordering::Equal if (&floor % 2i32) == 0 => floor,
        _ => floor + 1,
    }
}

/// `floor(log2 |x|)`, for `x != 0`.
pub fn binade(x: &RBig) -> i64 {
    let guess = x.numerator().unsigned_abs().bit_len() as i64 - x.denominator().bit_len() as i64;
    guess - i64::from(x.clone().abs() < power_of_two(guess))
}

/// The nearest number with `bits` bits, none below `2^least`, as a double.
fn nearest(x: &RBig, bits: i64, least: i64) -> f64 {
    if x.is_zero() {
        return 0.0;
    }
    let unit = (binade(x) + 1 - bits).max(least);
    let units = i64::try_from(half_even(&(x / power_of_two(unit)))).unwrap().abs() as f64;
    // Doubling and halving are exact here, or overflow as they should.
    let size =
        (0..unit.abs().min(1100)).fold(units, |size, _| if unit > 0 { size * 2.0 } else { size / 2.0 });
    if *x < RBig::ZERO { -size } else { size }
}

fn doubles_around(x: &RBig) -> (f64, f64) {
    let near = nearest(x, 53, -1074).clamp(f64::MIN, f64::MAX);
    match x.cmp(&RBig::try_from(near).unwrap()) {
        Ordering::Less => (near.next_down(), near),
        Ordering::Equal => (near, near),
        Ordering::Greater => (near, near.next_up()),
    }
}

pub fn power_of_ten(exponent: i64) -> RBig {
    let size = RBig::from(IBig::from(10).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 { RBig::ONE / size } else { size }
}

pub fn fixed(x: &RBig, places: usize) -> String {
    let units = half_even(&(x * power_of_ten(places as i64)));
    let digits = format!("{:0>1$}", (&units).unsigned_abs().to_string(), places + 1);
    let (whole, rest) = digits.split_at(digits.len() - places);
    format!("{}{whole}{}{rest}", if units < IBig::ZERO { "-" } else { "" }, if places > 0 { "." } else { "" })
}

fn significant(x: &RBig, digits: usize) -> RBig {
    if x.is_zero() {
        return RBig::ZERO;
    }
    let below = (binade(x) as f64 * std::f64::consts::LOG10_2) as i64 - 2;
    let whole_digits = (below..).find(|&count| x.clone().abs() < power_of_ten(count)).unwrap();
    let unit = power_of_ten(whole_digits - digits as i64);
    half_even(&(x / &unit)) * unit
}

fn read_decimal(text: &str) -> RBig {
    let (number, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, rest) = number.split_once('.').unwrap_or((number, ""));
    let digits: IBig = format!("{whole}{rest}").parse().unwrap();
    digits * power_of_ten(exponent.parse::<i64>().unwrap() - rest.len() as i64)
}

pub fn exactly(x: &FBig) -> RBig {
    x.repr().significand() * power_of_two(x.repr().exponent() as i64)
}

#[track_caller]
pub fn assert_within(ball: &Approximation, value: &RBig, q: i64, context: &str) {
    let radius = exactly(ball.radius());
    assert!(radius <= power_of_two(q), "the radius is above 2^{q}: {context}");
    assert!((exactly(ball.midpoint()) - value).abs() <= radius, "the ball misses the value: {context}");
}

#[derive(Clone, Copy, Debug)]
pub enum Question {
    Sign,
    Floor,
    Ceil,
    Trunc,
    Round,
    RoundTiesEven,
    Double,
    Single,
    Interval,
    Fixed(usize),
    Significant(usize),
    Ball(i64),
    Equals,
    /// Compares with a number that is 2 to this power larger.
    Below(i64),
}

impl Question {
    pub const TO_INTEGERS: [Self; 5] =
        [Self::Floor, Self::Ceil, Self::Trunc, Self::Round, Self::RoundTiesEven];
    pub const TO_FLOATS: [Self; 3] = [Self::Double, Self::Single, Self::Interval];

    pub fn random(random: &mut fastrand::Rng) -> Self {
        match random.u8(..10) {
            0 => Self::Sign,
            1 => random.choice(Self::TO_INTEGERS).unwrap(),
            2 => random.choice(Self::TO_FLOATS).unwrap(),
            3 => Self::Fixed(random.usize(..60)),
            4 => Self::Significant(random.usize(1..60)),
            5 => Self::Equals,
            6 => Self::Below(random.i64(-400..0)),
            7 => Self::Ball(random.i64(-80..40)),
            _ => Self::Ball(random.i64(-2500..0)),
        }
    }

    /// Asks about `x`, which has this value.
    pub fn check(self, evaluator: &Evaluator, x: &Real, value: &RBig, context: &str) {
        let context = format!("{self:?} of {context}");
        macro_rules! expect {
            ($answer:expr, $right:expr) => {
                assert_eq!($answer, Ok($right), "{context}")
            };
        }
        let (negative, half) = (*value < RBig::ZERO, fraction(1, 2));
        let ceil = |x: RBig| -(-x).floor();
        match self {
            Self::Sign => expect!(evaluator.sign(x), Sign::from(value.cmp(&RBig::ZERO))),
            Self::Floor => expect!(evaluator.floor(x), value.floor()),
            Self::Ceil => expect!(evaluator.ceil(x), ceil(value.clone())),
            Self::Trunc => expect!(evaluator.trunc(x), value.numerator() / value.denominator()),
            Self::Round if negative => expect!(evaluator.round(x), ceil(value - half)),
            Self::Round => expect!(evaluator.round(x), (value + half).floor()),
            Self::RoundTiesEven => expect!(evaluator.round_ties_even(x), half_even(value)),
            Self::Double => {
                expect!(evaluator.to_f64(x).map(f64::to_bits), nearest(value, 53, -1074).to_bits())
            }
            Self::Single => {
                expect!(evaluator.to_f32(x).map(f32::to_bits), (nearest(value, 24, -149) as f32).to_bits());
            }
            Self::Interval => expect!(evaluator.to_f64_interval(x), doubles_around(value)),
            Self::Fixed(places) => expect!(evaluator.to_fixed(x, places), fixed(value, places)),
            Self::Significant(digits) => {
                let text = evaluator.to_significant(x, digits);
                expect!(text.map(|text| read_decimal(&text)), significant(value, digits));
            }
            Self::Ball(q) => assert_within(&evaluator.approximate(x, q).expect(&context), value, q, &context),
            Self::Equals => expect!(evaluator.compare(x, &value.clone().into()), Ordering::Equal),
            Self::Below(gap) => {
                expect!(evaluator.compare(x, &(value + power_of_two(gap)).into()), Ordering::Less);
            }
        }
    }
}
