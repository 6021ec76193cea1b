//! The questions, as `truereal` answers them and as they are answered for a fraction.

use dashu_base::Abs;
use dashu_float::FBig;
use dashu_int::IBig;
use dashu_ratio::RBig;
use truereal::{Error, Evaluator, Real};

use super::model::{power_of_two, size};
use crate::source::Source;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question {
    Sign,
    Compare,
    Floor,
    Ceil,
    Trunc,
    Round,
    RoundTiesEven,
    Double,
    Single,
    DoubleBelow,
    DoubleAbove,
    Fixed(usize),
    Significant(usize),
    Approximate(i64),
    Rational,
}

/// An answer in a form that can be compared.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// The only right answer. It is monotone in the value, and an infinity counts as the next power of two.
    Rounded(RBig),
    /// The same for a value that is too large or small to be written as a fraction here.
    Text(String),
    /// The value lies between these. Right answers may differ, but must overlap.
    Between(RBig, RBig),
    /// The value is no fraction.
    Irrational,
    /// No claim.
    Silent,
}

/// The bits of a significand, and the exponents of the smallest step and of infinity.
type Format = (i64, i64, i64);
const DOUBLE: Format = (53, -1074, 1024);
const SINGLE: Format = (24, -149, 128);

impl Question {
    pub fn any(source: &mut Source, accuracy: usize) -> Self {
        use Question::*;
        let bits = source.below_any(&[20, 200, accuracy]);
        let plain =
            [Floor, Ceil, Trunc, Round, RoundTiesEven, Double, Single, DoubleBelow, DoubleAbove, Rational];
        match source.below(8) {
            0 | 1 => Sign,
            2 => Compare,
            3 => Fixed(bits / 4),
            4 => Significant(1 + bits / 4),
            5 => Approximate(10 - bits as i64),
            _ => source.pick(&plain),
        }
    }

    pub fn ask(self, evaluator: &Evaluator, x: &Real, other: &Real) -> Result<Answer, Error> {
        let float = |x: f64, (_, _, infinity): Format| {
            RBig::try_from(x).unwrap_or_else(|_| power_of_two(infinity) * RBig::from(x.signum() as i8))
        };
        Ok(Answer::Rounded(match self {
            Self::Sign => (evaluator.sign(x)? as i8).into(),
            Self::Compare => (evaluator.compare(x, other)? as i8).into(),
            Self::Floor => evaluator.floor(x)?.into(),
            Self::Ceil => evaluator.ceil(x)?.into(),
            Self::Trunc => evaluator.trunc(x)?.into(),
            Self::Round => evaluator.round(x)?.into(),
            Self::RoundTiesEven => evaluator.round_ties_even(x)?.into(),
            Self::Double => float(evaluator.to_f64(x)?, DOUBLE),
            Self::Single => float(evaluator.to_f32(x)?.into(), SINGLE),
            Self::DoubleBelow => float(evaluator.to_f64_interval(x)?.0, DOUBLE),
            Self::DoubleAbove => float(evaluator.to_f64_interval(x)?.1, DOUBLE),
            Self::Fixed(places) => return Ok(decimal(evaluator.to_fixed(x, places)?)),
            Self::Significant(digits) => return Ok(decimal(evaluator.to_significant(x, digits)?)),
            Self::Rational => {
                return Ok(evaluator.to_rational(x)?.map_or(Answer::Irrational, Answer::Rounded));
            }
            Self::Approximate(q) => {
                let ball = evaluator.approximate(x, q)?;
                let Some((midpoint, radius)) = fraction(ball.midpoint()).zip(fraction(ball.radius())) else {
                    return Ok(Answer::Silent);
                };
                assert!(radius <= power_of_two(q), "the radius is above 2^{q}");
                return Ok(Answer::Between(&midpoint - &radius, midpoint + radius));
            }
        }))
    }

    /// What [`Answer::Rounded`] must hold for the value `x`.
    pub fn expected(self, x: &RBig) -> RBig {
        let in_steps = |step: RBig, round: fn(&RBig) -> IBig| RBig::from(round(&(x / &step))) * step;
        let float = |(bits, least, infinity): Format, round| {
            let exponent = size(x) - i64::from(x.clone().abs() < power_of_two(size(x)));
            in_steps(power_of_two((exponent + 1 - bits).max(least)), round)
                .clamp(-power_of_two(infinity), power_of_two(infinity))
        };
        let largest_double = || RBig::try_from(f64::MAX).expect("it is finite");
        match self {
            Self::Sign | Self::Compare => (x.cmp(&RBig::ZERO) as i8).into(),
            Self::Floor => x.floor().into(),
            Self::Ceil => x.ceil().into(),
            Self::Trunc => x.trunc().into(),
            Self::Round => x.round().into(),
            Self::RoundTiesEven => ties_to_even(x).into(),
            Self::Double => float(DOUBLE, ties_to_even),
            Self::Single => float(SINGLE, ties_to_even),
            Self::DoubleBelow => float(DOUBLE, RBig::floor).min(largest_double()),
            Self::DoubleAbove => float(DOUBLE, RBig::ceil).max(-largest_double()),
            Self::Fixed(places) => in_steps(power_of_ten(-(places as i64)), ties_to_even),
            Self::Significant(digits) if !x.is_zero() => {
                let guess = size(x) * 30_103 / 100_000 - 2;
                let above = (guess..).find(|&e| x.clone().abs() < power_of_ten(e)).expect("x is finite");
                in_steps(power_of_ten(above - digits as i64), ties_to_even)
            }
            _ => x.clone(),
        }
    }
}

/// Fractions with larger exponents would take too long.
const LARGEST_EXPONENT: i64 = 100_000;

fn power_of_ten(exponent: i64) -> RBig {
    let size = RBig::from(IBig::from(10).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 { RBig::ONE / size } else { size }
}

fn ties_to_even(x: &RBig) -> IBig {
    let is_tie = *x.denominator() == 2u8.into();
    if is_tie { (x / RBig::from(2)).round() * 2 } else { x.round() }
}

fn fraction(x: &FBig) -> Option<RBig> {
    let (significand, exponent) = (x.repr().significand(), x.repr().exponent() as i64);
    (exponent.abs() < LARGEST_EXPONENT).then(|| RBig::from(significand.clone()) * power_of_two(exponent))
}

fn decimal(text: String) -> Answer {
    let (number, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let places = number.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64);
    let exponent = exponent.parse::<i64>().expect("an exponent") - places;
    let digits: IBig = number.replace('.', "").parse().expect("digits");
    if exponent.abs() > LARGEST_EXPONENT / 4 {
        return Answer::Text(text);
    }
    Answer::Rounded(RBig::from(digits) * power_of_ten(exponent))
}
