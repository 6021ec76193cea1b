//! The questions that statements ask, and their answers as text.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt;
use std::time::Duration;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::patience::with_deadline;
use crate::decide::Evaluator;
use crate::error::Error;
use crate::real::Real;
use crate::script::code::Relation;
use crate::trusted::bigfloat::to_decimal;

/// Digits that are not proved exact by then count as rounded.
const PATIENCE: Duration = Duration::from_secs(1);

/// A value and its text. Two are equal if they print alike.
pub(super) struct Written {
    value: Real,
    text: String,
    multiplicity: usize,
}

impl PartialEq for Written {
    fn eq(&self, other: &Self) -> bool {
        (&self.text, self.multiplicity) == (&other.text, other.multiplicity)
    }
}

impl fmt::Debug for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (multiplicity {})", self.text, self.multiplicity)
    }
}

/// What is printed for a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnswerStyle {
    /// This many significant digits.
    Significant(usize),
    /// This many places after the point.
    Fixed(usize),
    /// `-1`, `0` or `1`.
    Sign,
    /// The greatest integer that is not above it.
    Floor,
    /// The nearest double, in its shortest form.
    F64,
    /// A script for it, as a person would write it.
    Exact,
    /// Its minimal polynomial, in `x`.
    MinimalPolynomial,
    /// Its graph, for Graphviz.
    Graph,
    /// The plan that approximates it to within 2 to this power, for Graphviz.
    Plan(i64),
}

impl Default for AnswerStyle {
    fn default() -> Self {
        Self::Significant(30)
    }
}

impl AnswerStyle {
    fn is_drawing(self) -> bool {
        matches!(self, Self::Graph | Self::Plan(_))
    }

    fn value(self, evaluator: &Evaluator, x: &Real) -> Result<String, Error> {
        Ok(match self {
            Self::Significant(digits) => evaluator.to_significant(x, digits)?,
            Self::Fixed(places) => evaluator.to_fixed(x, places)?,
            Self::Sign => (evaluator.sign(x)? as i8).to_string(),
            Self::Floor => {
                let (sign, size) = evaluator.floor(x)?.into_parts();
                String::from(if sign == dashu_int::Sign::Negative { "-" } else { "" }) + &to_decimal(&size)
            }
            Self::F64 => format!("{:?}", evaluator.to_f64(x)?),
            Self::Exact => evaluator.to_exact(x)?,
            Self::MinimalPolynomial => polynomial_in_x(&evaluator.minimal_polynomial(x)?),
            Self::Graph => x.to_dot().trim_end().into(),
            Self::Plan(accuracy) => evaluator.plan_to_dot(x, accuracy)?.trim_end().into(),
        })
    }

    pub(super) fn comparison(
        self,
        evaluator: &Evaluator,
        a: &Real,
        relation: Relation,
        b: &Real,
    ) -> Result<String, Error> {
        if self.is_drawing() {
            return self.value(evaluator, &(a - b));
        }
        Ok(relation.holds(evaluator.compare(a, b)?).to_string())
    }

    /// All real roots of a polynomial whose coefficients begin with the constant term.
    pub(super) fn roots(self, evaluator: &Evaluator, coefficients: &[Real]) -> Result<Vec<Written>, Error> {
        let roots = evaluator.polynomial_roots(coefficients)?.into_iter();
        roots
            .map(|(root, multiplicity)| Ok(Written { multiplicity, ..self.write(evaluator, &root)? }))
            .collect()
    }

    pub(super) fn write(self, evaluator: &Evaluator, x: &Real) -> Result<Written, Error> {
        Ok(Written { text: self.value(evaluator, x)?, value: x.clone(), multiplicity: 1 })
    }

    /// Puts `≈` before the digits that are not proved to be the whole value.
    pub(super) fn mark_rounded(self, evaluator: &Evaluator, values: &mut [Written]) {
        if !matches!(self, Self::Significant(_) | Self::Fixed(_) | Self::F64) {
            return;
        }
        let (evaluator, _) = with_deadline(evaluator, PATIENCE);
        for Written { value, text, .. } in values {
            if !text
                .parse()
                .is_ok_and(|digits| evaluator.compare(value, &digits).is_ok_and(|order| order.is_eq()))
            {
                text.insert_str(0, "≈ ");
            }
        }
    }

    /// One value, or the roots of a polynomial, as an answer.
    pub(super) fn join(self, values: Vec<Written>) -> String {
        let items = values.into_iter().map(|Written { text, multiplicity, .. }| {
            if multiplicity == 1 || self.is_drawing() {
                text
            } else {
                format!("{text} (multiplicity {multiplicity})")
            }
        });
        let separator = if self.is_drawing() { "\n" } else { ", " };
        let none = if self.is_drawing() { "" } else { "no real roots" };
        items.reduce(|list, item| list + separator + &item).unwrap_or_else(|| none.into())
    }
}

/// As `8*x^3 + 4*x^2 - x - 1`, from coefficients that begin with the constant term and end with a positive one.
fn polynomial_in_x(coefficients: &[IBig]) -> String {
    let mut text = String::new();
    for (power, coefficient) in coefficients.iter().enumerate().rev().filter(|(_, a)| !a.is_zero()) {
        if !text.is_empty() {
            text += if *coefficient < IBig::ZERO { " - " } else { " + " };
        }
        let size = to_decimal(&coefficient.unsigned_abs());
        let factor = if size == "1" { String::new() } else { format!("{size}*") };
        text += &match power {
            0 => size,
            1 => format!("{factor}x"),
            _ => format!("{factor}x^{power}"),
        };
    }
    text
}
