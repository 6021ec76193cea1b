//! Malachite's fractions.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits;
use malachite_q::Rational;

use crate::common::number::{Exact, Floor, Number, by_reference};

impl Number for Rational {
    by_reference!();

    fn whole(value: i64) -> Self {
        value.into()
    }

    fn double(value: f64) -> Self {
        value.try_into().expect("it is finite")
    }

    fn ratio(top: i64, bottom: i64) -> Self {
        Self::from_signeds(top, bottom)
    }
}

impl Exact for Rational {
    fn sign(&self) -> Ordering {
        traits::Sign::sign(self)
    }
}

impl Floor for Rational {
    fn floor(&self) -> Self {
        traits::Floor::floor(self).into()
    }
}
