//! From graphs to the saved form. What earlier questions found is left out.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use dashu_int::IBig;
use hashbrown::HashMap;

use super::format::{Entry, Saved};
use crate::real::Real;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::dag::{Constant, Kind, Node, Operand};
use crate::trusted::number::Number;
use crate::trusted::polynomial::{Definition, IsolatedRoot};
use crate::trusted::tape::{Leaf, Op, Tape};

/// Positions have 32 bits.
pub(super) struct TooManyNodes;

pub(super) fn save<'a>(values: impl Iterator<Item = &'a Real>) -> Result<Saved, TooManyNodes> {
    let mut writer = Writer::default();
    let values = values.map(|value| writer.walk(value.0.operand())).collect::<Result<_, _>>()?;
    let Writer { polynomials, nodes, .. } = writer;
    // Earlier releases can read whatever needs nothing new.
    let version = nodes.iter().map(Entry::version).fold(1, u32::max);
    let saved = Saved { version, polynomials, nodes, values, checksum: None };
    Ok(Saved { checksum: Some(saved.expected_checksum()), ..saved })
}

#[derive(Default)]
struct Writer {
    polynomials: Vec<Vec<String>>,
    nodes: Vec<Entry>,
    polynomial_positions: HashMap<*const IBig, u32>,
    positions: HashMap<Identity, u32>,
}

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Double(u64),
    Short((i64, u64)),
    Node(*const Node),
}

impl Identity {
    fn of(operand: Operand<'_>) -> Self {
        match operand {
            Operand::Double(x) => Self::Double(x.to_bits()),
            Operand::Short(x) => Self::Short(x.parts()),
            Operand::Node(node) => Self::Node(node),
        }
    }
}

impl Writer {
    /// Writes all that `root` needs and that is not yet written, operands first.
    fn walk(&mut self, root: Operand<'_>) -> Result<u32, TooManyNodes> {
        let mut path = Vec::from([root]);
        while let Some(&operand) = path.last() {
            if self.position(operand).is_err() {
                match self.entry(operand) {
                    Ok(entry) => {
                        let position = self.nodes.len().try_into().map_err(|_| TooManyNodes)?;
                        self.positions.insert(Identity::of(operand), position);
                        self.nodes.push(entry);
                    }
                    Err(missing) => {
                        path.push(missing);
                        continue;
                    }
                }
            }
            path.pop();
        }
        Ok(self.positions[&Identity::of(root)])
    }

    fn position<'a>(&self, operand: Operand<'a>) -> Result<u32, Operand<'a>> {
        self.positions.get(&Identity::of(operand)).copied().ok_or(operand)
    }

    /// The entry, or an operand that has to be written before it.
    fn entry<'a>(&mut self, operand: Operand<'a>) -> Result<Entry, Operand<'a>> {
        let node = match operand {
            Operand::Double(x) => return Ok(number(&Dyadic::from_f64(x))),
            Operand::Short(x) => return Ok(self.exact(&Number::Rational(x.lowest_terms().into()))),
            Operand::Node(node) => node,
        };
        let [a, b] = node.operands();
        Ok(match (node.kind(), b) {
            (Kind::Constant, _) => self.constant(node),
            (Kind::Neg, _) => Entry::Neg(self.position(a)?),
            (Kind::Abs, _) => Entry::Abs(self.position(a)?),
            (Kind::Add, _) => Entry::Add(self.position(a)?, self.position(b)?),
            (Kind::Sub, _) => Entry::Sub(self.position(a)?, self.position(b)?),
            (Kind::Mul, _) => Entry::Mul(self.position(a)?, self.position(b)?),
            (Kind::Div, _) => Entry::Div(self.position(a)?, self.position(b)?),
            (Kind::Root, Operand::Double(degree)) => Entry::Root(self.position(a)?, degree as u32),
            (Kind::Root, _) => unreachable!("a degree is a double"),
        })
    }

    fn constant(&mut self, node: &Node) -> Entry {
        match node.constant() {
            Some(Constant::Number(value)) => self.exact(value),
            Some(Constant::Algebraic(root)) => self.algebraic(root),
            _ => {
                self.nodes.push(Entry::Short(0, 0));
                Entry::Div(self.nodes.len() as u32 - 1, self.nodes.len() as u32 - 1)
            }
        }
    }

    /// Writes the operations that give a number, all but the last.
    fn exact(&mut self, value: &Number) -> Entry {
        let (mut tape, start) = (Tape::default(), self.nodes.len() as u32);
        let last = tape.push_number(value);
        tape.end_with(last);
        for op in &tape.ops {
            let entry = match op.map_children(|child| start.wrapping_add(child)) {
                Op::Double(x) => number(&Dyadic::from_f64(x)),
                Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
                    Leaf::Exact(value) => number(value),
                    Leaf::Algebraic(root) => self.algebraic(root),
                    Leaf::Cached(_) => unreachable!("a number is exact"),
                },
                Op::Neg(a) => Entry::Neg(a),
                Op::Abs(a) => Entry::Abs(a),
                Op::Add(a, b) => Entry::Add(a, b),
                Op::Sub(a, b) => Entry::Sub(a, b),
                Op::Mul(a, b) => Entry::Mul(a, b),
                Op::Div(a, b) => Entry::Div(a, b),
                Op::Root(a, degree) => Entry::Root(a, degree),
                Op::InverseRoot(..) => unreachable!("only restructuring writes it"),
            };
            self.nodes.push(entry);
        }
        self.nodes.pop().expect("a number takes at least one entry")
    }

    fn algebraic(&mut self, root: &IsolatedRoot) -> Entry {
        let (polynomial, index) = match root.definition() {
            Definition::Polynomial(polynomial, index) => (polynomial, index),
            Definition::Cosine(angle) => {
                let (p, q) = (angle.numerator(), angle.denominator());
                return Entry::Cos(format!("{p:x}"), format!("{q:x}"));
            }
        };
        let position = self.polynomial_positions.entry(polynomial.as_ptr()).or_insert_with(|| {
            self.polynomials.push(polynomial.iter().map(|a| format!("{a:x}")).collect());
            self.polynomials.len() as u32 - 1
        });
        Entry::Algebraic(*position, index as u32)
    }
}

fn number(value: &Dyadic) -> Entry {
    let (significand, exponent) = value.to_parts();
    match i64::try_from(&significand) {
        // JSON that passes through JavaScript keeps only 53 bits of an integer.
        Ok(short) if short.unsigned_abs() < 1 << 53 => Entry::Short(short, exponent),
        _ => Entry::Long(format!("{significand:x}"), exponent),
    }
}
