//! Saves a `Vec` of values or of points as one graph, so that what they have in common is saved once, and is
//! shared again after loading.
//!
//! ```
//! use serde::{Deserialize, Serialize};
//! use truereal::Real;
//!
//! #[derive(Serialize, Deserialize)]
//! struct Polygon {
//!     #[serde(with = "truereal::shared")]
//!     corners: Vec<[Real; 2]>,
//! }
//!
//! let (zero, root) = (Real::from(0), Real::from(3).sqrt());
//! let corners = vec![[zero.clone(), Real::from(2)], [-&root, Real::from(-1)], [root, Real::from(-1)]];
//! let json = serde_json::to_string(&Polygon { corners: corners.clone() })?;
//! assert_eq!(json.matches("root").count(), 1);
//! assert_eq!(serde_json::from_str::<Polygon>(&json)?.corners, corners);
//! # Ok::<(), serde_json::Error>(())
//! ```

use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::brief::{AnyForm, needs_record};
use super::format::Saved;
use super::{read, write};
use crate::decide::Evaluator;
use crate::real::Real;

/// What the list may hold: [`Real`] or `[Real; N]`. It cannot be implemented elsewhere.
pub trait Item: sealed::Item {}

impl Item for Real {}
impl<const N: usize> Item for [Real; N] {}

mod sealed {
    use super::{Real, Vec};

    pub trait Item: Sized {
        fn values(&self) -> &[Real];

        /// `None` if some values would be left over.
        fn grouped(values: Vec<Real>) -> Option<Vec<Self>>;
    }

    impl Item for Real {
        fn values(&self) -> &[Real] {
            core::slice::from_ref(self)
        }

        fn grouped(values: Vec<Real>) -> Option<Vec<Self>> {
            Some(values)
        }
    }

    impl<const N: usize> Item for [Real; N] {
        fn values(&self) -> &[Real] {
            self
        }

        fn grouped(values: Vec<Real>) -> Option<Vec<Self>> {
            const { assert!(N > 0, "a saved point needs at least one coordinate") };
            let (points, rest) = values.as_chunks();
            rest.is_empty().then(|| points.to_vec())
        }
    }
}

/// Saves the items, in time and size linear in their common graph. It evaluates nothing.
///
/// # Errors
/// If the serializer fails, or the graph has more than 2^32 nodes.
pub fn serialize<T: Item, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    let saved = write::save(items.iter().flat_map(T::values));
    saved.map_err(ser::Error::custom)?.serialize(serializer)
}

/// Loads what [`serialize`] saved.
///
/// # Errors
/// If the data is damaged, is of a later version of the format, or has a polynomial beyond the default limits.
pub fn deserialize<'de, T: Item, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    deserialize_with(&Evaluator::new(), deserializer)
}

/// [`deserialize`] under an evaluator's limits and progress callback. It also loads a single saved [`Real`],
/// as a list of one.
///
/// Loading takes linear time, except that the roots of each saved polynomial are isolated afresh. This is the
/// way to bound that work for data from strangers.
///
/// # Errors
/// As for [`deserialize`], with these limits, or if the callback cancels.
pub fn deserialize_with<'de, T: Item, D: Deserializer<'de>>(
    evaluator: &Evaluator,
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    let is_text = deserializer.is_human_readable();
    let values = if is_text && !needs_record::<D>() {
        deserializer.deserialize_any(AnyForm(evaluator))?
    } else {
        let saved = Saved::deserialize(deserializer)?;
        // A damaged length shifts all that follows, and any zero then reads as "no checksum".
        if !is_text && saved.checksum.is_none() {
            return Err(de::Error::custom("the saved value is damaged: its checksum is missing"));
        }
        read::load(&saved, evaluator).map_err(de::Error::custom)?
    };
    let count = values.len();
    T::grouped(values).ok_or_else(|| de::Error::invalid_length(count, &"the coordinates of whole points"))
}
