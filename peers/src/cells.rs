//! Outcomes as the text of table cells.

use crate::measure::{Outcome, TIME_LIMIT};

/// With at least two significant digits.
fn rounded(x: f64) -> String {
    let places = (1.0 - x.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{x:.places$}")
}

impl Outcome {
    /// For one that did not finish, a lower bound.
    pub fn seconds(&self) -> f64 {
        match self {
            Self::Best(cost) => cost.seconds,
            Self::Stopped => TIME_LIMIT.into(),
            Self::Failed => f64::INFINITY,
        }
    }

    fn show(&self, figure: f64) -> String {
        match self {
            Self::Best(_) => rounded(figure),
            Self::Stopped => format!("over {}", rounded(figure)),
            Self::Failed => "fails".to_owned(),
        }
    }

    pub fn milliseconds(&self) -> String {
        self.show(1e3 * self.seconds())
    }

    pub fn megabytes(&self) -> String {
        if let Self::Best(cost) = self { format!("{:.1}", cost.megabytes) } else { String::new() }
    }

    /// How many times as fast this is as the other.
    pub fn gain_over(&self, other: &Self) -> String {
        match self {
            Self::Best(cost) => other.show(other.seconds() / cost.seconds),
            Self::Stopped => "stopped".to_owned(),
            Self::Failed => self.milliseconds(),
        }
    }
}

/// The index of the fastest but for the first.
pub fn best_rival(outcomes: &[Outcome]) -> usize {
    (1..outcomes.len())
        .min_by(|&a, &b| outcomes[a].seconds().total_cmp(&outcomes[b].seconds()))
        .expect("there are rivals")
}

/// With commas between the thousands.
pub fn grouped(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}
