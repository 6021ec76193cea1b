//! Traits and conversions for other crates, each behind the feature of its name.

#[cfg(feature = "approx")]
mod approx;
#[cfg(feature = "num-bigint")]
mod num_bigint;
#[cfg(feature = "num-rational")]
mod num_rational;
#[cfg(feature = "simba")]
mod simba;

/// Without simba there are no iterations to watch over.
#[cfg(not(feature = "simba"))]
impl crate::trusted::dag::Handle {
    #[cfg(feature = "approx")]
    fn epsilon() -> Self {
        Self::ZERO
    }

    #[inline(always)]
    pub(super) fn watched_product(self, other: Self) -> Self {
        self.ripe_product(other)
    }
}
