//! The entries at the prompt that are no scripts.

use truereal::script::AnswerStyle;

use crate::arguments::saturating_count;

pub const COMMANDS: &str = "\
At the prompt:
  ans                       the last value printed, exactly; ≈ marks a rounded one
  digits 50                 print 50 places after the point
  significant 30            print 30 significant digits, as at first
  :exact  :minpoly          print as these options do; so do :sign, :floor and :f64
  Ctrl-C stops a computation, Ctrl-D or quit leaves.";

pub enum Command {
    Quit,
    Help,
    Print(AnswerStyle),
}

impl Command {
    /// `None` if the entry is for the calculator. No command is a valid script, but for the three bare words.
    pub fn read(entry: &str) -> Option<Result<Self, String>> {
        let entry = entry.trim().to_lowercase();
        let marked = entry.strip_prefix(':');
        let words: Vec<&str> = marked.unwrap_or(&entry).split_whitespace().collect();
        let is_count = |word: &str| marked.is_some() || word.starts_with(|c: char| c.is_ascii_digit());
        let style = match words[..] {
            ["quit" | "exit"] => return Some(Ok(Self::Quit)),
            ["help" | "?"] => return Some(Ok(Self::Help)),
            ["digits" | "--digits", count] if is_count(count) => {
                saturating_count(count).map(AnswerStyle::Fixed)
            }
            ["significant", count] if is_count(count) => {
                saturating_count(count).map(AnswerStyle::Significant)
            }
            _ if marked.is_none() => return None,
            ["exact"] => Ok(AnswerStyle::Exact),
            ["minpoly"] => Ok(AnswerStyle::MinimalPolynomial),
            ["sign"] => Ok(AnswerStyle::Sign),
            ["floor"] => Ok(AnswerStyle::Floor),
            ["f64"] => Ok(AnswerStyle::F64),
            _ => Err("there is no such command; type help for the list".into()),
        };
        Some(style.map(Self::Print))
    }
}
