//! Comparisons within a tolerance. They are exact, and every default tolerance is zero.

use approx::{AbsDiffEq, RelativeEq, UlpsEq};

use crate::real::Real;

/// The default epsilon is zero, so without one of your own this is `==`.
impl AbsDiffEq for Real {
    type Epsilon = Self;

    fn default_epsilon() -> Self {
        Self::default()
    }

    #[track_caller]
    fn abs_diff_eq(&self, other: &Self, epsilon: Self) -> bool {
        if epsilon == 0 { self == other } else { (self - other).abs() <= epsilon }
    }
}

/// The default is zero here too.
impl RelativeEq for Real {
    fn default_max_relative() -> Self {
        Self::default()
    }

    #[track_caller]
    fn relative_eq(&self, other: &Self, epsilon: Self, max_relative: Self) -> bool {
        self.abs_diff_eq(other, epsilon)
            || max_relative > 0
                && [self, other].iter().any(|x| (self - other).abs() <= x.abs() * &max_relative)
    }
}

/// A `Real` has no last place, so only the epsilon counts.
impl UlpsEq for Real {
    fn default_max_ulps() -> u32 {
        0
    }

    #[track_caller]
    fn ulps_eq(&self, other: &Self, epsilon: Self, _: u32) -> bool {
        self.abs_diff_eq(other, epsilon)
    }
}
