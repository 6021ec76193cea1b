//! From graphs to the saved form. A part that is known to be a fraction is written as that, without its history.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use dashu_int::IBig;
use hashbrown::HashMap;

use super::format::{Saved, SavedNode};
use super::undefined::name_of;
use crate::error::Error;
use crate::real::Real;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::dag::{Constant, Kind, Node, Operand};
use crate::trusted::number::{Meter, Number, Rational};
use crate::trusted::polynomial::{Definition, IsolatedRoot};
use crate::trusted::tape::{Leaf, Op, Tape};

/// Nanoseconds for bringing a fraction to lowest terms, for each of its bits. That keeps saving linear.
const REDUCTION_BUDGET: u64 = 200;

pub(super) enum Unsaveable {
    /// Positions have 32 bits.
    TooManyNodes,
    Unknown(Error),
}

impl fmt::Display for Unsaveable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyNodes => f.write_str("at most 2^32 nodes can be saved together"),
            Self::Unknown(cause) => write!(f, "a part of the value could not be computed: {cause}"),
        }
    }
}

type Position = Result<u32, Unsaveable>;

pub(super) fn save<'a>(values: impl Iterator<Item = &'a Real>) -> Result<Saved, Unsaveable> {
    let mut writer = GraphWriter::default();
    let values = values.map(|value| writer.walk(value.0.operand())).collect::<Result<_, _>>()?;
    let GraphWriter { polynomials, nodes, .. } = writer;
    // Earlier releases can read whatever needs nothing new.
    let version = nodes.iter().map(SavedNode::version).fold(1, u32::max);
    let saved = Saved { version, polynomials, nodes, values, checksum: None };
    Ok(Saved { checksum: Some(saved.expected_checksum()), ..saved })
}

#[derive(Default)]
struct GraphWriter {
    polynomials: Vec<Vec<String>>,
    nodes: Vec<SavedNode>,
    polynomial_positions: HashMap<*const IBig, u32>,
    node_positions: HashMap<*const Node, u32>,
    /// The entries of numbers, so that equal numbers and the roots that they have in common are written once.
    number_positions: HashMap<SavedNode, u32>,
}

impl GraphWriter {
    /// Writes all that `root` needs and that is not yet written, operands first.
    fn walk(&mut self, root: Operand<'_>) -> Position {
        // The operations that wait for an operand, each with the position of its first one once that is written.
        let mut path: Vec<(&Node, Option<u32>)> = Vec::new();
        let mut next = root;
        loop {
            let mut position = match as_fraction_if_known(next) {
                Operand::Double(x) => self.binary(&Dyadic::from_f64(x))?,
                Operand::Short(x) => self.fraction(x.lowest_terms().into())?,
                Operand::Node(node) => {
                    match (self.node_positions.get(&core::ptr::from_ref(node)), node.constant()) {
                        (Some(&position), _) => position,
                        (None, Some(constant)) => {
                            let position = self.constant(constant)?;
                            *self.node_positions.entry(node).or_insert(position)
                        }
                        (None, None) => {
                            path.push((node, None));
                            next = node.operand(0);
                            continue;
                        }
                    }
                }
            };
            next = loop {
                let Some((node, first)) = path.pop() else { return Ok(position) };
                if first.is_none() && node.kind().is_binary() {
                    path.push((node, Some(position)));
                    break node.operand(1);
                }
                position = self.push(operation(node, first.unwrap_or(position), position))?;
                self.node_positions.insert(node, position);
            };
        }
    }

    fn constant(&mut self, constant: &Constant) -> Position {
        match constant {
            Constant::Number(Number::Rational(value)) => self.fraction(value.clone()),
            Constant::Number(value) => self.field_element(value),
            Constant::Algebraic(root) => self.algebraic(root),
            Constant::Undefined(cause) => self.undefined(*cause),
        }
    }

    fn fraction(&mut self, mut value: Rational) -> Position {
        let mut meter = Meter::new(&|| true);
        meter.allow(REDUCTION_BUDGET * value.bits());
        // A refusal leaves the value as it was, only longer than it need be.
        let _ = value.reduce(&mut meter);
        let top = self.binary(value.top())?;
        if value.bottom().is_one() {
            return Ok(top);
        }
        let bottom = self.binary(value.bottom())?;
        self.share(SavedNode::Div(top, bottom))
    }

    fn field_element(&mut self, value: &Number) -> Position {
        let (mut tape, mut positions) = (Tape::default(), Vec::new());
        let last = tape.push_number(value);
        for op in &tape.ops {
            positions.push(match op.map_children(|child| positions[child as usize]) {
                Op::Double(x) => self.binary(&Dyadic::from_f64(x)),
                Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
                    Leaf::Exact(value) => self.binary(value),
                    Leaf::Algebraic(root) => self.algebraic(root),
                    Leaf::Cached(_) => unreachable!("a number is exact"),
                },
                Op::Neg(a) => self.share(SavedNode::Neg(a)),
                Op::Abs(a) => self.share(SavedNode::Abs(a)),
                Op::Add(a, b) => self.share(SavedNode::Add(a, b)),
                Op::Sub(a, b) => self.share(SavedNode::Sub(a, b)),
                Op::Mul(a, b) => self.share(SavedNode::Mul(a, b)),
                Op::Div(a, b) => self.share(SavedNode::Div(a, b)),
                Op::Root(a, degree) => self.share(SavedNode::Root(a, degree)),
                Op::InverseRoot(..) => unreachable!("only restructuring writes it"),
            }?);
        }
        Ok(positions[last as usize])
    }

    fn algebraic(&mut self, root: &IsolatedRoot) -> Position {
        let entry = match root.definition() {
            Definition::Cosine(angle) => {
                SavedNode::Cos(format!("{:x}", angle.numerator()), format!("{:x}", angle.denominator()))
            }
            Definition::Polynomial(polynomial, index) => {
                let position = self.polynomial_positions.entry(polynomial.as_ptr()).or_insert_with(|| {
                    self.polynomials.push(polynomial.iter().map(|a| format!("{a:x}")).collect());
                    self.polynomials.len() as u32 - 1
                });
                SavedNode::Algebraic(*position, index as u32)
            }
        };
        self.share(entry)
    }

    /// As an operation that has this fault, if there is one.
    fn undefined(&mut self, cause: Error) -> Position {
        let entry = match cause {
            Error::DivisionByZero => {
                self.share(SavedNode::Short(0, 0)).map(|zero| SavedNode::Div(zero, zero))?
            }
            Error::NegativeRoot => SavedNode::Root(self.share(SavedNode::Short(-1, 0))?, 2),
            Error::ZeroDegree => SavedNode::Root(self.share(SavedNode::Short(1, 0))?, 0),
            _ => SavedNode::Undefined(name_of(cause).ok_or(Unsaveable::Unknown(cause))?.into()),
        };
        self.share(entry)
    }

    fn binary(&mut self, value: &Dyadic) -> Position {
        let (significand, exponent) = value.to_parts();
        self.share(match i64::try_from(&significand) {
            // JSON that passes through JavaScript keeps only 53 bits of an integer.
            Ok(short) if short.unsigned_abs() < 1 << 53 => SavedNode::Short(short, exponent),
            _ => SavedNode::Long(format!("{significand:x}"), exponent),
        })
    }

    fn share(&mut self, entry: SavedNode) -> Position {
        if let Some(&position) = self.number_positions.get(&entry) {
            return Ok(position);
        }
        let position = self.push(entry.clone())?;
        self.number_positions.insert(entry, position);
        Ok(position)
    }

    fn push(&mut self, entry: SavedNode) -> Position {
        let position = self.nodes.len().try_into().map_err(|_| Unsaveable::TooManyNodes)?;
        self.nodes.push(entry);
        Ok(position)
    }
}

/// Any other known value keeps its history, which is as a rule shorter than its form in a field.
fn as_fraction_if_known(operand: Operand<'_>) -> Operand<'_> {
    match operand.resolved() {
        Operand::Node(leaf) if leaf.number().and_then(Number::as_rational).is_none() => operand,
        fraction => fraction,
    }
}

/// The entry of an operation, given the positions of its first and last operand.
fn operation(node: &Node, a: u32, b: u32) -> SavedNode {
    match (node.kind(), node.operand(1)) {
        (Kind::Neg, _) => SavedNode::Neg(a),
        (Kind::Abs, _) => SavedNode::Abs(a),
        (Kind::Add, _) => SavedNode::Add(a, b),
        (Kind::Sub, _) => SavedNode::Sub(a, b),
        (Kind::Mul, _) => SavedNode::Mul(a, b),
        (Kind::Div, _) => SavedNode::Div(a, b),
        (Kind::Root, Operand::Double(degree)) => SavedNode::Root(a, degree as u32),
        (Kind::Root | Kind::Constant, _) => unreachable!("it is an operation, and a degree is a double"),
    }
}
