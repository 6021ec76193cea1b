//! Counts of what was asked.

use std::fmt;
use std::ops::Add;

use super::ask::Verdict;
use super::value::Value;

const KINDS: [&str; 8] = [
    "ties",
    "near ties",
    "with roots",
    "100 or more operations deep",
    "1,000 or more operations deep",
    "in episodes of 100 bits or more",
    "in episodes of 1,000 bits or more",
    "on values that two threads share",
];

#[derive(Clone, Copy, Default)]
pub struct Summary {
    /// Answers that the model confirmed.
    pub right: u64,
    /// Answers among several that the model allowed.
    pub open: u64,
    pub refused: u64,
    kinds: [u64; KINDS.len()],
}

impl Summary {
    pub(super) fn count(&mut self, verdict: Verdict, about: &Value, bits: usize, is_tie: Option<bool>) {
        match verdict {
            Verdict::Open => self.open += 1,
            Verdict::Refused => self.refused += 1,
            Verdict::Right => {
                let (depth, [tie, near]) = (about.depth, [true, false].map(|kind| is_tie == Some(kind)));
                let kinds =
                    [tie, near, about.has_roots, depth >= 100, depth >= 1000, bits >= 100, bits >= 1000];
                self.kinds.iter_mut().zip(kinds).for_each(|(count, is_one)| *count += u64::from(is_one));
                self.right += 1;
            }
        }
    }

    pub(super) fn on_two_threads(mut self) -> Self {
        self.kinds[KINDS.len() - 1] = self.right;
        self
    }
}

impl Add for Summary {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            right: self.right + other.right,
            open: self.open + other.open,
            refused: self.refused + other.refused,
            kinds: std::array::from_fn(|kind| self.kinds[kind] + other.kinds[kind]),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:12} answers were confirmed, of which", self.right)?;
        for (count, kind) in self.kinds.iter().zip(KINDS) {
            writeln!(f, "{count:12} {:5.1}% {kind}", 100.0 * *count as f64 / self.right as f64)?;
        }
        writeln!(f, "{:12} more were among several that the model allowed", self.open)?;
        write!(f, "{:12} questions met the precision limit", self.refused)
    }
}
