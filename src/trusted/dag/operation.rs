//! One exact operation on a node's operands, under the terms of a turn.

use super::node::{Constant, Kind, Node, Operand};
use crate::error::Error;
use crate::trusted::bigfloat::Bounds;
use crate::trusted::number::{Failure, Meter, Number};

/// What one turn may do. None of it can change a result.
pub(crate) struct Terms<'a> {
    /// In rough nanoseconds.
    pub(crate) credit: u64,
    /// What each operation adds to the credit, given the words of the longest leaf so far.
    pub(crate) wage: &'a dyn Fn(u64) -> u64,
    /// How far it may descend.
    pub(crate) deepest: usize,
    pub(crate) takes_roots: bool,
    /// Whether to stop at a node that was found too dear before.
    pub(crate) heeds_hints: bool,
    pub(crate) bounds: Bounds,
    pub(crate) max_root_degree: u32,
}

/// Why a turn ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// Another turn may get further.
    Paused,
    /// It may not take roots.
    AtRoot,
    Refused,
    Undefined(Error),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        if failure == Failure::TooCostly { Self::Paused } else { Self::Refused }
    }
}

/// A unary operation ignores `y`, and a constant both.
#[inline(always)]
pub(super) fn apply(
    out: &mut Number,
    node: &Node,
    [x, y]: [&Number; 2],
    terms: &Terms<'_>,
    meter: &mut Meter,
) -> Result<(), Halt> {
    if let (Number::Rational(out), Number::Rational(x), Number::Rational(y)) = (&mut *out, x, y) {
        match node.kind() {
            Kind::Add => return Ok(out.set_sum::<false>(x, y, meter)?),
            Kind::Sub => return Ok(out.set_sum::<true>(x, y, meter)?),
            Kind::Mul => return Ok(out.set_product(x, y, meter)?),
            _ => {}
        }
    }
    apply_any(node, x, y, terms, meter).map(|value| *out = value)
}

#[inline(never)]
fn apply_any(
    node: &Node,
    x: &Number,
    y: &Number,
    terms: &Terms<'_>,
    meter: &mut Meter,
) -> Result<Number, Halt> {
    Ok(match node.kind() {
        Kind::Add => x.sum(y, meter)?,
        Kind::Sub => x.difference(y, meter)?,
        Kind::Mul => x.product(y, meter)?,
        Kind::Div => x.quotient(y, meter)?.ok_or(Halt::Undefined(Error::DivisionByZero))?,
        _ => apply_unary(node, x, terms, meter)?,
    })
}

fn apply_unary(node: &Node, x: &Number, terms: &Terms<'_>, meter: &mut Meter) -> Result<Number, Halt> {
    match (node.kind(), node.constant(), node.operand(1)) {
        (_, Some(Constant::Algebraic(root)), _) => Ok(Number::polynomial_root(root, meter)?),
        (Kind::Root, _, Operand::Double(degree))
            if (2..=terms.max_root_degree).contains(&(degree as u32)) =>
        {
            x.root(degree as u32, meter)?.ok_or(Halt::Undefined(Error::NegativeRoot))
        }
        (Kind::Neg | Kind::Abs, ..) => {
            meter.write(x.words())?;
            let mut x = x.clone();
            Ok(if node.kind() == Kind::Neg || x.sign(meter)?.is_lt() { x.negated() } else { x })
        }
        _ => Err(Halt::Refused),
    }
}

#[inline(always)]
pub(super) fn is_within(value: &Number, words: u64, bounds: Bounds) -> bool {
    let twos = value.as_rational().map_or(0, |x| x.top().place()).unsigned_abs() * 64 + 64;
    let fits = |bits: u64| bits <= bounds.precision && bits + twos < bounds.exponent as u64;
    fits(64 * words) || fits(value.bits())
}
