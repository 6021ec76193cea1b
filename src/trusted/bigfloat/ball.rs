//! Midpoints with radii, and their coarse enclosures.

use super::{Backend, Dyadic, Leading, Magnitude};
use crate::trusted::interval::{Enclosure, Interval};

/// The numbers within `radius` of `midpoint`. **Every ball contains the exact value** that it stands for.
#[derive(Clone, Debug)]
pub(crate) struct Ball<F> {
    pub(crate) midpoint: F,
    pub(crate) radius: Magnitude,
}

impl<F> Ball<F> {
    pub(crate) fn exact(midpoint: F) -> Self {
        Self { midpoint, radius: Magnitude::ZERO }
    }

    pub(crate) fn convert<G>(&self, convert: impl FnOnce(&F) -> G) -> Ball<G> {
        Ball { midpoint: convert(&self.midpoint), radius: self.radius }
    }

    #[inline]
    pub(crate) fn enclosure<B: Backend<Float = F>>(&self, backend: &B) -> Enclosure {
        let midpoint = backend.leading(&self.midpoint).map_or(Enclosure::ZERO, |x| enclose(x, false));
        if self.radius.is_zero() {
            return midpoint;
        }
        let (radius, exponent) = self.radius.parts();
        midpoint + Enclosure::new(Interval { lo: -radius, hi: radius }, exponent)
    }
}

impl Ball<Dyadic> {
    /// A ball around an enclosure that is known.
    pub(crate) fn around(enclosure: Enclosure) -> Self {
        let (interval, exponent) = enclosure.parts();
        Self {
            midpoint: Dyadic::from_f64(interval.hi).scaled(exponent),
            radius: enclosure.width_exponent().map_or(Magnitude::ZERO, Magnitude::power_of_two),
        }
    }

    pub(crate) fn coarse(&self) -> Enclosure {
        if self.radius.is_zero() { self.midpoint.enclosure() } else { self.enclosure(&super::Tuned::new()) }
    }

    /// How many leading bits of the midpoint lie above the radius; `None` for an exact ball.
    pub(crate) fn accurate_bits(&self) -> Option<u64> {
        let size = Magnitude::of_lower(self.midpoint.leading()).exponent();
        (!self.radius.is_zero()).then(|| size.saturating_sub(self.radius.exponent()).max(0) as u64)
    }
}

impl Dyadic {
    pub(crate) fn enclosure(&self) -> Enclosure {
        self.leading().map_or(Enclosure::ZERO, |x| enclose(x, self.bit_length() <= 53))
    }
}

#[inline]
fn enclose(x: Leading, fits_a_double: bool) -> Enclosure {
    // Near 1 the exponent goes into the doubles, where it need not be aligned.
    let (lo, exponent) = ((x.bits >> 11) as i64 as f64, x.exponent + 11);
    let size = Interval { lo, hi: if fits_a_double { lo } else { lo + 1.0 } };
    let size = if (-280..180).contains(&exponent) {
        let unit = crate::trusted::interval::power_of_two(exponent);
        Enclosure::new(Interval { lo: size.lo * unit, hi: size.hi * unit }, 0)
    } else {
        Enclosure::new(size, exponent)
    };
    if x.negative { -size } else { size }
}
