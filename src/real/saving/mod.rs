//! Saving values with serde, exactly. The format is described in docs/saving.md.

mod format;
mod read;
pub mod shared;
mod write;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Real;

/// Saves the expression, exactly and without evaluating it. Each value is saved on its own: to save many that
/// have parts in common, use [`shared`].
impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        shared::serialize(core::slice::from_ref(self), serializer)
    }
}

/// Fails on damaged data. A value that was undefined when it was saved loads, and is undefined again.
impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match <[Self; 1]>::try_from(shared::deserialize(deserializer)?) {
            Ok([value]) => Ok(value),
            Err(values) => Err(D::Error::invalid_length(values.len(), &"one saved value")),
        }
    }
}
