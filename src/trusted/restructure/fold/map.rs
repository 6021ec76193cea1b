//! Möbius maps with exact entries.

use dashu_int::Sign;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{cross, times};
use crate::trusted::restructure::mobius::{EntryRing, Mobius};

pub(super) struct Exact;

impl EntryRing for Exact {
    type Entry = Dyadic;

    #[inline]
    fn zero() -> Dyadic {
        Dyadic::zero()
    }

    #[inline]
    fn one() -> Dyadic {
        Dyadic::one()
    }

    #[inline]
    fn is_zero(x: &Dyadic) -> bool {
        x.is_zero()
    }

    #[inline]
    fn neg(x: Dyadic) -> Dyadic {
        x.negated()
    }

    #[inline]
    fn add(&mut self, x: &Dyadic, y: &Dyadic) -> Dyadic {
        x.sum(y)
    }

    #[inline]
    fn mul(&mut self, x: &Dyadic, y: &Dyadic) -> Dyadic {
        times(x, y)
    }

    #[inline]
    fn sum_of_products(&mut self, first: [&Dyadic; 2], second: [&Dyadic; 2]) -> Dyadic {
        cross(first, Sign::Positive, second)
    }
}

pub(super) type Map = Mobius<Exact>;
