//! Traits and conversions for other crates, each behind the feature of its name.

#[cfg(feature = "approx")]
mod approx;
#[cfg(feature = "num-bigint")]
mod num_bigint;
#[cfg(feature = "num-rational")]
mod num_rational;
