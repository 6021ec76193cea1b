//! The saved form. Names, order and types are all part of it, and must never change.

use alloc::string::String;
use alloc::vec::Vec;

use crc::{CRC_32_ISO_HDLC, Crc, Digest};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

const LATEST_VERSION: u32 = 2;

/// It holds no floats, which JSON parsers may round, and nothing that would have to be taken on trust.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Reals", deny_unknown_fields)]
pub(super) struct Saved {
    #[serde(deserialize_with = "known_version")]
    pub(super) version: u32,
    /// Hexadecimal coefficients, constant term first.
    pub(super) polynomials: Vec<Vec<String>>,
    /// Operands are positions of earlier nodes.
    pub(super) nodes: Vec<SavedNode>,
    /// Positions of nodes.
    pub(super) values: Vec<u32>,
    pub(super) checksum: Option<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename = "Node", rename_all = "lowercase")]
pub(super) enum SavedNode {
    /// A significand and a binary exponent.
    Short(i64, i64),
    /// The same, with a hexadecimal significand.
    Long(String, i64),
    /// The position of a polynomial, and how many of its distinct real roots are smaller.
    Algebraic(u32, u32),
    Neg(u32),
    Abs(u32),
    Add(u32, u32),
    Sub(u32, u32),
    Mul(u32, u32),
    Div(u32, u32),
    /// The radicand and the degree.
    Root(u32, u32),
    /// The hexadecimal `p` and `q` of `cos(p pi / q)`. Since version 2.
    Cos(String, String),
    /// The name of its cause. Since version 2.
    Undefined(String),
}

impl SavedNode {
    /// The first version that has it.
    pub(super) fn version(&self) -> u32 {
        if matches!(self, Self::Cos(..) | Self::Undefined(_)) { 2 } else { 1 }
    }
}

/// Fails before the fields that another version may have changed are read.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        version @ 1..=LATEST_VERSION => Ok(version),
        other => Err(D::Error::custom(format_args!(
            "the data has format version {other}, but this release of truereal reads only versions 1 to {LATEST_VERSION}"
        ))),
    }
}

impl Saved {
    /// A changed digit would otherwise load as another number.
    pub(super) fn expected_checksum(&self) -> u32 {
        static CRC_32: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
        let mut sum = Checksum(CRC_32.digest());
        sum.list(&self.polynomials, |sum, polynomial| sum.list(polynomial, |sum, digits| sum.text(digits)));
        sum.list(&self.nodes, Checksum::entry);
        sum.list(&self.values, |sum, &value| sum.integers([value]));
        sum.0.finalize()
    }
}

struct Checksum(Digest<'static, u32>);

impl Checksum {
    fn integers<const N: usize>(&mut self, integers: [impl Into<i64>; N]) {
        integers.into_iter().for_each(|integer| self.0.update(&integer.into().to_le_bytes()));
    }

    fn text(&mut self, text: &str) {
        self.integers([text.len() as i64]);
        self.0.update(text.as_bytes());
    }

    fn list<T>(&mut self, items: &[T], mut add: impl FnMut(&mut Self, &T)) {
        self.integers([items.len() as i64]);
        items.iter().for_each(|item| add(self, item));
    }

    fn entry(&mut self, entry: &SavedNode) {
        match *entry {
            SavedNode::Short(significand, exponent) => self.integers([0, significand, exponent]),
            SavedNode::Long(ref significand, exponent) => {
                self.integers([1]);
                self.text(significand);
                self.integers([exponent]);
            }
            SavedNode::Algebraic(polynomial, rank) => self.integers([2, polynomial, rank]),
            SavedNode::Neg(a) => self.integers([3, a]),
            SavedNode::Abs(a) => self.integers([4, a]),
            SavedNode::Add(a, b) => self.integers([5, a, b]),
            SavedNode::Sub(a, b) => self.integers([6, a, b]),
            SavedNode::Mul(a, b) => self.integers([7, a, b]),
            SavedNode::Div(a, b) => self.integers([8, a, b]),
            SavedNode::Root(a, degree) => self.integers([9, a, degree]),
            SavedNode::Cos(ref numerator, ref denominator) => {
                self.integers([10]);
                self.text(numerator);
                self.text(denominator);
            }
            SavedNode::Undefined(ref cause) => {
                self.integers([11]);
                self.text(cause);
            }
        }
    }
}
