//! Random programs over `Real`, each value with an independent model.

mod generate;
mod identities;
mod model;
mod question;
mod run;
mod value;

use std::fmt;

use dashu_ratio::RBig;

pub use generate::Menu;
use model::Model;
pub use question::Answer;
pub(crate) use question::Question;
pub use run::Outcome;

/// Operands are the positions of earlier steps.
#[derive(Clone, Debug)]
enum Step {
    Double(f64),
    Fraction(RBig),
    /// The largest real root of the polynomial with these coefficients, constant term first.
    LargestRoot(Vec<RBig>),
    Add(usize, usize),
    Sub(usize, usize),
    Mul(usize, usize),
    Div(usize, usize),
    Neg(usize),
    Abs(usize),
    Root(usize, u32),
    Power(usize, i64),
    /// About the first operand, or about both. With `interrupt`, it is first asked with a callback that
    /// cancels after that many calls.
    Ask {
        question: Question,
        about: [usize; 2],
        interrupt: Option<u32>,
    },
}

impl Step {
    fn operands(&self) -> Vec<usize> {
        match *self {
            Self::Double(_) | Self::Fraction(_) | Self::LargestRoot(_) => vec![],
            Self::Neg(a) | Self::Abs(a) | Self::Root(a, _) | Self::Power(a, _) => vec![a],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) | Self::Div(a, b) => vec![a, b],
            Self::Ask { about, .. } => about.into(),
        }
    }
}

/// Operations and questions in order. A question's model is that of the value it is about.
#[derive(Default)]
pub struct Graph {
    steps: Vec<(Step, Model)>,
}

/// A script for the program, so that a failure can be tried by hand.
impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, ((step, _), last_use)) in self.steps.iter().zip(self.last_uses()).enumerate() {
            let expression = match step {
                _ if last_use.is_none() => continue,
                Step::Double(x) => RBig::try_from(*x).expect("it is finite").to_string(),
                Step::Fraction(x) => x.to_string(),
                Step::LargestRoot(coefficients) => {
                    let terms: Vec<_> = coefficients.iter().rev().map(RBig::to_string).collect();
                    format!("rootof(LAST, {})", terms.join(", "))
                }
                Step::Add(a, b) => format!("x{a} + x{b}"),
                Step::Sub(a, b) => format!("x{a} - x{b}"),
                Step::Mul(a, b) => format!("x{a} * x{b}"),
                Step::Div(a, b) => format!("x{a} / x{b}"),
                Step::Neg(a) => format!("-x{a}"),
                Step::Abs(a) => format!("abs(x{a})"),
                Step::Root(a, degree) => format!("root(x{a}, {degree})"),
                Step::Power(a, exponent) => format!("x{a}^{exponent}"),
                Step::Ask { about: [a, _], .. } => {
                    writeln!(f, "x{a} # step {index}: {step:?}")?;
                    continue;
                }
            };
            writeln!(f, "x{index} = {expression}")?;
        }
        Ok(())
    }
}
