//! A restructuring and a balancing rule, and their names.

use alloc::string::String;
use core::fmt;
use core::str::FromStr;

use crate::balance::Balancing;
use crate::trusted::restructure::Restructuring;

/// How an evaluation is made cheap: a [`Restructuring`] and a [`Balancing`], which combine freely.
///
/// It parses from the name of a preset, or from `restructuring+balancing`. Every strategy gives the same answers.
///
/// ```
/// use truereal::{Balancing, Restructuring, Strategy};
///
/// assert_eq!("cmb".parse(), Ok(Strategy::new(Restructuring::Depth, Balancing::FullCount)));
/// assert_eq!("count+optimal".parse(), Ok(Strategy::new(Restructuring::Count, Balancing::Optimal)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Strategy {
    restructuring: Restructuring,
    balancing: Balancing,
}

const PRESET_NAMES: [&str; 8] = ["def", "bru", "brd", "ebc", "ebd", "cmb", "opt", "auto"];

const RESTRUCTURINGS: [(&str, Restructuring); 5] = [
    ("none", Restructuring::None),
    ("unit", Restructuring::Unit),
    ("depth", Restructuring::Depth),
    ("count", Restructuring::Count),
    ("auto", Restructuring::Auto),
];

const BALANCINGS: [(&str, Balancing); 7] = [
    ("even", Balancing::Even),
    ("full-count", Balancing::FullCount),
    ("distinct-count", Balancing::DistinctCount),
    ("depth", Balancing::Depth),
    ("optimal", Balancing::Optimal),
    ("critical-path", Balancing::CriticalPath),
    ("auto", Balancing::Auto),
];

impl Strategy {
    /// The paper's baseline: no restructuring, and an even split.
    pub const DEF: Self = Self::new(Restructuring::None, Balancing::Even);
    /// Brent's restructuring with unit weights.
    pub const BRU: Self = Self::new(Restructuring::Unit, Balancing::Even);
    /// Brent's restructuring with depths as weights.
    pub const BRD: Self = Self::new(Restructuring::Depth, Balancing::Even);
    /// Error bounds balanced by the full operator count.
    pub const EBC: Self = Self::new(Restructuring::None, Balancing::FullCount);
    /// Error bounds balanced by depth.
    pub const EBD: Self = Self::new(Restructuring::None, Balancing::Depth);
    /// [`BRD`](Self::BRD) combined with [`EBC`](Self::EBC).
    pub const CMB: Self = Self::new(Restructuring::Depth, Balancing::FullCount);
    /// The optimal error bounds of the paper's Theorem 1.
    pub const OPT: Self = Self::new(Restructuring::None, Balancing::Optimal);
    /// The default, which looks at the expression and chooses for each part of it.
    pub const AUTO: Self = Self::new(Restructuring::Auto, Balancing::Auto);

    /// The eight strategies above, in that order.
    pub const PRESETS: [Self; 8] =
        [Self::DEF, Self::BRU, Self::BRD, Self::EBC, Self::EBD, Self::CMB, Self::OPT, Self::AUTO];

    /// Combines the two choices.
    #[must_use]
    pub const fn new(restructuring: Restructuring, balancing: Balancing) -> Self {
        Self { restructuring, balancing }
    }

    /// How operations are regrouped.
    #[must_use]
    pub const fn restructuring(self) -> Restructuring {
        self.restructuring
    }

    /// How the permitted error is shared out.
    #[must_use]
    pub const fn balancing(self) -> Balancing {
        self.balancing
    }
}

impl Default for Strategy {
    fn default() -> Self {
        Self::AUTO
    }
}

fn presets() -> impl Iterator<Item = (&'static str, Strategy)> {
    PRESET_NAMES.into_iter().zip(Strategy::PRESETS)
}

fn name_of<T: PartialEq>(
    table: impl IntoIterator<Item = (&'static str, T)>,
    value: T,
) -> Option<&'static str> {
    table.into_iter().find(|entry| entry.1 == value).map(|entry| entry.0)
}

fn named<T>(table: impl IntoIterator<Item = (&'static str, T)>, name: &str) -> Option<T> {
    table.into_iter().find(|entry| entry.0.eq_ignore_ascii_case(name.trim())).map(|entry| entry.1)
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = name_of(presets(), *self) {
            return f.pad(name);
        }
        let parts = [name_of(RESTRUCTURINGS, self.restructuring), name_of(BALANCINGS, self.balancing)];
        f.pad(&parts.map(Option::unwrap_or_default).join("+"))
    }
}

impl FromStr for Strategy {
    type Err = ParseStrategyError;

    fn from_str(text: &str) -> Result<Self, ParseStrategyError> {
        let combined = || {
            let (restructuring, balancing) = text.split_once('+')?;
            Some(Self::new(named(RESTRUCTURINGS, restructuring)?, named(BALANCINGS, balancing)?))
        };
        named(presets(), text)
            .or_else(combined)
            .ok_or_else(|| ParseStrategyError(text.chars().take(40).collect()))
    }
}

/// The text names no [`Strategy`]. The message lists those that there are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseStrategyError(String);

impl fmt::Display for ParseStrategyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "unknown strategy `{}`: expected one of {}, or R+B with a restructuring R ({}) and a balancing B ({})",
            self.0,
            PRESET_NAMES.join(", "),
            RESTRUCTURINGS.map(|entry| entry.0).join(", "),
            BALANCINGS.map(|entry| entry.0).join(", "),
        )
    }
}

impl core::error::Error for ParseStrategyError {}

#[cfg(feature = "serde")]
impl serde::Serialize for Strategy {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
