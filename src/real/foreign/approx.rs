//! Comparisons within a tolerance. They are exact, and every default tolerance is zero.

use approx::{AbsDiffEq, RelativeEq, UlpsEq};

use crate::real::Real;
use crate::trusted::dag::Handle;

/// The default epsilon is zero, so without one of your own this is `==`.
///
/// With the `simba` feature, it becomes undefined when it is multiplied by a value that is over 100 operations
/// deep. That is how an iteration that waits for an error of zero ends.
impl AbsDiffEq for Real {
    type Epsilon = Self;

    fn default_epsilon() -> Self {
        Self(Handle::epsilon())
    }

    #[track_caller]
    fn abs_diff_eq(&self, other: &Self, epsilon: Self) -> bool {
        if epsilon == 0 { self == other } else { (self - other).abs() <= epsilon }
    }
}

/// The default is zero here too.
impl RelativeEq for Real {
    fn default_max_relative() -> Self {
        Self::ZERO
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
