//! The names of the methods, for statistics.

use core::fmt;

/// The method that proved a value to be exactly zero, or exactly some other rational number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Proof {
    /// Equal terms or factors cancelled, or a root was raised to its own degree.
    Cancellation,
    /// Exact arithmetic on fractions.
    Rational,
    /// The normal form of roots of rational numbers, after denesting.
    Radicals,
    /// Nested roots were eliminated, outermost first.
    Tower,
    /// Roots of polynomials were reduced modulo their polynomials.
    Polynomial,
    /// The value is closer to zero than any non-zero expression of its shape can be.
    SeparationBound,
    /// Two products had the same factors, once conjugates were paired and common factors taken out of sums.
    Factors,
    /// The separation bound, with the low degree of a function that is symmetric in the roots of a polynomial.
    Symmetry,
}

impl Proof {
    /// The one that is listed later.
    pub(super) fn stronger(self, other: Self) -> Self {
        if self as u8 >= other as u8 { self } else { other }
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Cancellation => "cancellation",
            Self::Rational => "rational",
            Self::Radicals => "radicals",
            Self::Tower => "tower",
            Self::Polynomial => "polynomial",
            Self::SeparationBound => "separation_bound",
            Self::Factors => "factors",
            Self::Symmetry => "symmetry",
        })
    }
}
