//! From the saved form to graphs, through the same operations that a user has. So whatever the data says,
//! the result is some expression, and every answer about it is right.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use dashu_int::IBig;

use super::format::{Saved, SavedNode};
use super::undefined::cause_named;
use crate::decide::{Evaluator, Progress};
use crate::error::Error;
use crate::real::Real;
use crate::trusted::dag::Handle;
use crate::trusted::polynomial::Angle;

/// Why well-formed data describes no values.
pub(super) enum Fault {
    Checksum,
    Missing(&'static str, u32),
    NotHexadecimal,
    Angle,
    Refused(Error),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Checksum => f.write_str("the saved value is damaged: its checksum does not match"),
            Self::Missing(what, position) => {
                write!(f, "the saved value is damaged: {what} {position} is used but not defined before")
            }
            Self::NotHexadecimal => f.write_str("the saved value is damaged: an integer is not hexadecimal"),
            Self::Angle => f.write_str("the saved value is damaged: an angle is out of range"),
            Self::Refused(error) => write!(f, "the saved value cannot be loaded: {error}"),
        }
    }
}

pub(super) fn load(saved: &Saved, evaluator: &Evaluator) -> Result<Vec<Real>, Fault> {
    if saved.checksum.is_some_and(|checksum| checksum != saved.expected_checksum()) {
        return Err(Fault::Checksum);
    }
    let roots = saved.polynomials.iter().map(|polynomial| roots_of(polynomial, evaluator));
    let roots = roots.collect::<Result<Vec<_>, _>>()?;
    let mut nodes = Vec::with_capacity(saved.nodes.len());
    for entry in &saved.nodes {
        // Its first bits make a cosine far dearer than its few bytes.
        if matches!(entry, SavedNode::Cos(..)) {
            evaluator.report(&Progress::default()).map_err(Fault::Refused)?;
        }
        nodes.push(build(entry, &nodes, &roots)?);
    }
    saved.values.iter().map(|&position| find(&nodes, "node", position).cloned()).collect()
}

fn build(entry: &SavedNode, nodes: &[Real], roots: &[Vec<Real>]) -> Result<Real, Fault> {
    let node = |position| find(nodes, "node", position);
    let number = |significand, exponent| Real::from_binary(significand, exponent).map_err(Fault::Refused);
    Ok(match *entry {
        SavedNode::Short(significand, exponent) => number(significand.into(), exponent)?,
        SavedNode::Long(ref digits, exponent) => number(integer(digits)?, exponent)?,
        SavedNode::Algebraic(polynomial, rank) => {
            find(find(roots, "polynomial", polynomial)?, "root", rank)?.clone()
        }
        SavedNode::Neg(a) => -node(a)?.clone(),
        SavedNode::Abs(a) => node(a)?.abs(),
        SavedNode::Add(a, b) => node(a)? + node(b)?,
        SavedNode::Sub(a, b) => node(a)? - node(b)?,
        SavedNode::Mul(a, b) => node(a)? * node(b)?,
        SavedNode::Div(a, b) => node(a)? / node(b)?,
        SavedNode::Root(a, degree) => node(a)?.root(degree),
        SavedNode::Cos(ref numerator, ref denominator) => cosine(integer(numerator)?, integer(denominator)?)?,
        SavedNode::Undefined(ref cause) => Real(Handle::undefined(cause_named(cause))),
    })
}

fn cosine(numerator: IBig, denominator: IBig) -> Result<Real, Fault> {
    match (numerator.try_into(), denominator.try_into()) {
        (Ok(p), Ok(q @ 1..=Angle::MAX_DENOMINATOR)) => Ok(Real::signed_cosine(Angle::folded(p, q))),
        _ => Err(Fault::Angle),
    }
}

fn roots_of(polynomial: &[String], evaluator: &Evaluator) -> Result<Vec<Real>, Fault> {
    let coefficients = polynomial.iter().map(|digits| integer(digits).map(Real::from));
    let roots = evaluator.polynomial_roots(&coefficients.collect::<Result<Vec<_>, _>>()?);
    Ok(roots.map_err(Fault::Refused)?.into_iter().map(|(root, _)| root).collect())
}

fn integer(digits: &str) -> Result<IBig, Fault> {
    let unsigned = digits.strip_prefix('-').unwrap_or(digits);
    let is_plain = unsigned.bytes().all(|digit| digit.is_ascii_hexdigit());
    is_plain.then(|| IBig::from_str_radix(digits, 16).ok()).flatten().ok_or(Fault::NotHexadecimal)
}

fn find<'a, T>(items: &'a [T], what: &'static str, position: u32) -> Result<&'a T, Fault> {
    items.get(position as usize).ok_or(Fault::Missing(what, position))
}
