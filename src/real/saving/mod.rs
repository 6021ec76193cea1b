//! Saving values with serde, exactly. The format is described in docs/saving.md.

mod brief;
mod format;
mod read;
pub mod shared;
mod undefined;
mod write;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Real;

/// Saves the value exactly and without evaluating it. In a text format, a short fraction is a string such as
/// `"1/3"`, which can be a map's key; anything else is a record of its expression. Each value is saved on its
/// own: to save many that have parts in common, use [`shared`].
impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let takes_text = serializer.is_human_readable() && !brief::needs_record::<S>();
        match takes_text.then(|| brief::text_of(self)).flatten() {
            Some(text) => serializer.serialize_str(&text),
            None => shared::serialize(core::slice::from_ref(self), serializer),
        }
    }
}

/// A text format may also hold a plain number, or a string that `parse` reads. `"0.1"` is one tenth, but an
/// unquoted `0.1` is the double that the format's parser makes of it.
///
/// Fails on damaged data. A value that was undefined when it was saved loads, and is undefined again.
impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match <[Self; 1]>::try_from(shared::deserialize(deserializer)?) {
            Ok([value]) => Ok(value),
            Err(values) => Err(D::Error::invalid_length(values.len(), &"one saved value")),
        }
    }
}
