//! The questions, and the judgement of their answers.

use std::fmt::Debug;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use truereal::{Error, FBig, Real};

use super::Episode;
use super::model::Quotient;
use super::value::Value;
use crate::unless_refused;

pub enum Verdict {
    Right,
    /// The model allows more than one answer, and this was one of them.
    Open,
    /// The question met a limit.
    Refused,
}

/// For an answer that is monotone in the value.
#[track_caller]
fn judge<T: PartialOrd + Debug>(
    answer: Result<T, Error>,
    ends: &[Quotient; 2],
    expected: impl Fn(&Quotient) -> T,
) -> Verdict {
    let Some(answer) = unless_refused(answer) else { return Verdict::Refused };
    let [low, high] = ends.each_ref().map(expected);
    assert!(low <= answer && answer <= high, "the answer {answer:?} is not from {low:?} to {high:?}");
    if low == high { Verdict::Right } else { Verdict::Open }
}

fn sign(x: &Quotient) -> i8 {
    x.0.cmp(&IBig::ZERO) as i8
}

fn quotient(x: FBig) -> Quotient {
    let (significand, exponent) = x.into_repr().into_parts();
    Quotient(significand, IBig::ONE).shifted(exponent as i64)
}

impl Episode {
    /// A question about one value, or its order with another.
    pub(super) fn ask_plainly(&mut self, x: &Value) -> Verdict {
        if self.random.u8(..5) < 2 {
            let y = self.any_value();
            let answer = self.evaluator.compare(&x.real, &y.real).map(|order| order as i8);
            return judge(answer, &x.model.sum(&y.model.negated()).ends(), sign);
        }
        let question = self.random.u8(..8);
        self.ask_about(question, &x.real, x.model.ends(), x.model.exact.as_ref())
    }

    /// A question whose answer hangs on whether two equal values, less a nudge, are equal.
    pub(super) fn ask_at_a_tie(&mut self, x: &Real, twin: &Real, nudge: RBig) -> Verdict {
        let near = twin + Real::from(&nudge);
        let (question, odd) = (self.random.u8(..16), IBig::from(2 * self.random.i32(-99..99) + 1));
        let boundary = match question {
            1 | 2 => odd.into(),
            3 | 7 => RBig::from_parts(odd, 2_u8.into()),
            4 => RBig::from_parts((odd << 53) / 199 * 2 + 1, UBig::ONE << 54),
            5 => RBig::from_parts(odd, UBig::from(10_u8).pow(self.places()) * 2_u8),
            0 | 6 => RBig::ZERO,
            _ => {
                let answer = self.evaluator.compare(&near, x).map(|order| order as i8);
                return judge(answer, &[(&nudge).into(), (&nudge).into()], sign);
            }
        };
        let (real, exact) = (near - x + Real::from(&boundary), boundary + nudge);
        self.ask_about(question, &real, [(&exact).into(), (&exact).into()], Some(&exact))
    }

    fn places(&self) -> usize {
        self.bits / 4
    }

    fn ask_about(&mut self, question: u8, x: &Real, ends: [Quotient; 2], exact: Option<&RBig>) -> Verdict {
        let evaluator = &self.evaluator;
        match (question, exact) {
            (0, _) => judge(evaluator.sign(x).map(|sign| sign as i8), &ends, sign),
            (1, _) => judge(evaluator.floor(x), &ends, Quotient::floor),
            (2, _) => judge(evaluator.ceil(x), &ends, Quotient::ceil),
            (3, _) => judge(evaluator.round_ties_even(x), &ends, Quotient::nearest),
            (4, _) => judge(evaluator.to_f64(x), &ends, Quotient::to_f64),
            (5, _) => {
                let scale = IBig::from(10).pow(self.places());
                let digits = |text: String| text.replace('.', "").parse::<IBig>().expect("digits");
                let expected = |end: &Quotient| Quotient(&end.0 * &scale, end.1.clone()).nearest();
                judge(evaluator.to_fixed(x, self.places()).map(digits), &ends, expected)
            }
            (7, Some(exact)) => judge(evaluator.to_rational(x), &ends, |_| Some(exact.clone())),
            _ => {
                let q = -(self.random.usize(self.bits / 2..=self.bits) as i64);
                let Some(ball) = unless_refused(evaluator.approximate(x, q)) else { return Verdict::Refused };
                let [low, high, radius] = [ball.lower(), ball.upper(), ball.radius().clone()].map(quotient);
                assert!(radius.shifted(-q).ceil() <= IBig::ONE, "{ball:?} is wider than 2^{q}");
                assert!(low.is_at_most(&ends[1]) && ends[0].is_at_most(&high), "{ball:?} misses {ends:?}");
                Verdict::Right
            }
        }
    }
}
