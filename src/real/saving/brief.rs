//! Plain numbers in text formats: fractions are written as strings, and numbers and strings are read.

use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::fmt;

use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Error, MapAccess, SeqAccess, Visitor};

use super::format::Saved;
use super::read::{Fault, load};
use crate::decide::Evaluator;
use crate::real::Real;
use crate::trusted::dag::{Kind, Operand};
use crate::trusted::number::Meter;

/// The most bits in the numerator and denominator together. Every double fits, and beyond it a record is shorter.
const MAX_BITS: u64 = 2048;
/// Nanoseconds for a division and a gcd of that length, many times over.
const BUDGET: u64 = 1_000_000;

/// The value as `-22/7`, if it is known to be a short fraction.
pub(super) fn text_of(value: &Real) -> Option<String> {
    let mut meter = Meter::new(&|| true);
    meter.allow(BUDGET);
    let fraction = match value.0.operand().resolved() {
        // This is how a fraction that outgrows the handle is parsed.
        Operand::Node(node) if node.kind() == Kind::Div => {
            let [top, bottom] = node.operands().map(Operand::known_fraction);
            top?.quotient(&bottom.filter(|x| !x.is_zero())?, &mut meter).ok()?
        }
        operand => operand.known_fraction()?,
    };
    let (top, bottom) = (fraction.top(), fraction.bottom());
    let bits = top.bit_length() + top.lowest_exponent().unsigned_abs() + bottom.bit_length();
    let fraction = (bits <= MAX_BITS).then(|| fraction.to_rbig(&mut meter).ok())??;
    // A format without quotes, such as CSV, would take the bare digits of a long integer for a double.
    let is_long_integer = fraction.is_int() && i128::try_from(fraction.numerator()).is_err();
    Some(if is_long_integer { format!("{fraction}/1") } else { fraction.to_string() })
}

/// Whether this serializer or deserializer can only handle a record, though its format is text.
///
/// Some mix a value's fields with others, as serde's do for `flatten` and for a newtype variant under `tag`. Others
/// write a whole TOML document, which is a table. Only their names give them away. If those change, saving a fraction
/// there is an error, and a test fails.
pub(super) fn needs_record<T>() -> bool {
    let path = core::any::type_name::<T>().split('<').next().unwrap_or("");
    let names: &[_] = match path.split("::").next() {
        Some("serde" | "serde_core") => &["TaggedSerializer", "FlatMapSerializer", "FlatMapDeserializer"],
        Some("toml") => &["Serializer", "TableSerializer"],
        _ => &[],
    };
    path.rsplit("::").next().is_some_and(|name| names.contains(&name))
}

/// Reads a number, a string or a record.
pub(super) struct AnyForm<'a>(pub(super) &'a Evaluator);

impl<'de> Visitor<'de> for AnyForm<'_> {
    type Value = Vec<Real>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, a string such as \"0.1\" or \"1/3\", or a saved expression")
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Vec<Real>, E> {
        Ok(vec![value.into()])
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Vec<Real>, E> {
        Ok(vec![value.into()])
    }

    fn visit_i128<E: Error>(self, value: i128) -> Result<Vec<Real>, E> {
        Ok(vec![value.into()])
    }

    fn visit_u128<E: Error>(self, value: u128) -> Result<Vec<Real>, E> {
        Ok(vec![value.into()])
    }

    fn visit_f32<E: Error>(self, value: f32) -> Result<Vec<Real>, E> {
        Ok(vec![value.try_into().map_err(E::custom)?])
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Vec<Real>, E> {
        Ok(vec![value.try_into().map_err(E::custom)?])
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Vec<Real>, E> {
        // Converting the digits cannot be interrupted, so too many are refused first. Each has over three bits.
        if text.len() as u64 > MAX_BITS {
            self.0
                .allow_precision(3 * text.len() as u64)
                .map_err(|limit| E::custom(Fault::Refused(limit)))?;
        }
        Ok(vec![text.trim().parse().map_err(E::custom)?])
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Vec<Real>, A::Error> {
        load(&Saved::deserialize(MapAccessDeserializer::new(fields))?, self.0).map_err(Error::custom)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, fields: A) -> Result<Vec<Real>, A::Error> {
        load(&Saved::deserialize(SeqAccessDeserializer::new(fields))?, self.0).map_err(Error::custom)
    }
}
