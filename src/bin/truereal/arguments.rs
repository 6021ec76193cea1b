//! The options, and the settings that they stand for.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{ArgGroup, CommandFactory, FromArgMatches, Parser, ValueEnum};
use truereal::script::{AnswerStyle, Settings};
use truereal::{Dashu, Evaluator, Strategy, Tuned};

use crate::monitor::Monitor;

/// The language in brief.
pub const LANGUAGE: &str = "\
Scripts:
  x = sqrt(2); x^2 == 2     `;` or a line break ends a statement; # comments
  + - * / ^ % ( )           exponents are rational: 2^-3, 2^0.5, 8^(2/3)
  2(3 + 4)  2sqrt(2)        a product needs no `*` where it has one reading
  == != < <= > >=           print true or false, and are never wrong
  12  0.1  1e-300  0x1p-3   numbers are exact
  sqrt(x)  cbrt(x)  root(x, d)  abs(x)
  floor(x)  ceil(x)  round(x)  min(a, b)  max(a, b)  a mod b
  cos(2*pi/7)  sin(36°)  tan(10 deg)
  roots(x^2 - 2)            prints the real roots; so does roots(1, 0, -2)
  rootof(2, x^2 - 2)        the second smallest of them, as a value";

/// An exact calculator for + - * / and roots, whose comparisons are never wrong.
///
/// With neither a script nor a file it reads standard input, interactively on a terminal.
/// Values are printed to 30 significant digits unless an option says otherwise.
#[derive(Parser)]
#[command(version, after_help = LANGUAGE, args_override_self = true)]
#[command(group = ArgGroup::new("format").args(["digits", "sign", "floor", "f64", "exact", "minpoly"]))]
pub struct Arguments {
    /// The script, such as 'sqrt(2) + sqrt(3) == sqrt(5 + 2*sqrt(6))'
    pub script: Option<OsString>,
    /// Read the script from a file, or from standard input for -
    #[arg(short, long, conflicts_with = "script")]
    pub file: Option<PathBuf>,

    /// Print N places after the point, ties to even
    #[arg(long, value_name = "N", value_parser = saturating_count, help_heading = "Output")]
    digits: Option<usize>,
    /// Print -1, 0 or 1
    #[arg(long, help_heading = "Output")]
    sign: bool,
    /// Print the greatest integer that is not above the value
    #[arg(long, help_heading = "Output")]
    floor: bool,
    /// Print the nearest double
    #[arg(long, help_heading = "Output")]
    f64: bool,
    /// Print an exact form, such as -22/7 or 1 + sqrt(2), which is a script for the value
    #[arg(long, help_heading = "Output")]
    exact: bool,
    /// Print the minimal polynomial, such as x^2 - 2
    #[arg(long, help_heading = "Output")]
    minpoly: bool,
    /// Print each value's plan, or its graph, for Graphviz
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, default_missing_value = "plan")]
    #[arg(conflicts_with_all = ["sign", "floor", "f64", "exact", "minpoly", "verify"], help_heading = "Output")]
    dot: Option<Drawing>,
    /// Write one JSON object for each question on standard error
    #[arg(long, help_heading = "Output")]
    pub stats: bool,

    /// auto, def, bru, brd, ebc, ebd, cmb, opt, or RESTRUCTURING+BALANCING
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Evaluation")]
    strategy: Strategy,
    /// Use at most N threads; 0 means all cores
    #[arg(long, value_name = "N", value_parser = saturating_count, default_value = "0")]
    #[arg(help_heading = "Evaluation")]
    threads: usize,
    /// The arithmetic to compute with
    #[arg(long, value_name = "NAME", default_value = "tuned", help_heading = "Evaluation")]
    backend: BackendName,
    /// Ask each question again, on the reference backend with another strategy
    #[arg(long, help_heading = "Evaluation")]
    verify: bool,

    /// Give up after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    pub timeout: Option<Duration>,
    /// The most bits in a number [default: 2^26]
    #[arg(long, value_name = "BITS", value_parser = count::<u64>, help_heading = "Limits")]
    max_precision: Option<u64>,
    /// The largest binary exponent [default: 2^40]
    #[arg(long, value_name = "N", value_parser = count::<u64>, help_heading = "Limits")]
    max_exponent: Option<u64>,
    /// The largest degree of a root [default: 2^20]
    #[arg(long, value_name = "N", value_parser = count::<u32>, help_heading = "Limits")]
    max_root_degree: Option<u32>,
    /// The most bytes in a script
    #[arg(long, value_name = "BYTES", value_parser = count::<u32>, help_heading = "Limits")]
    #[arg(default_value_t = Settings::MAX_SCRIPT_SIZE)]
    max_script_size: u32,
    /// The most brackets and operators that are open at once
    #[arg(long, value_name = "N", value_parser = count::<u32>, help_heading = "Limits")]
    #[arg(default_value_t = Settings::MAX_NESTING)]
    max_nesting: u32,
}

#[derive(Clone, Copy, ValueEnum)]
enum Drawing {
    /// The operations that would run, with their precisions
    Plan,
    /// The expression as it was built
    Graph,
}

#[derive(Clone, Copy, ValueEnum)]
enum BackendName {
    /// The fastest kernels that this processor has
    Tuned,
    /// The same algorithms without SIMD
    Portable,
    /// dashu-float, the reference
    Dashu,
}

impl Arguments {
    /// Reads the command line, and exits if it is wrong or asks for help.
    pub fn read() -> Self {
        let words: Vec<OsString> = std::env::args_os().collect();
        let is_negative = |word: &&OsString| is_negative_script(&word.to_string_lossy());
        // Letting every script begin with a hyphen would turn mistyped options into scripts.
        let negative = words.iter().any(|word| is_negative(&word));
        let command = Self::command().mut_arg("script", |script| script.allow_hyphen_values(negative));
        let matches = command.try_get_matches_from(&words).unwrap_or_else(|error| {
            // A mistyped option may still have taken the script's place, and then the script gets the blame.
            match Self::command().try_get_matches_from(words.iter().filter(|word| !is_negative(word))) {
                Err(cause) if cause.kind() == ErrorKind::UnknownArgument => with_quoting_tip(cause).exit(),
                _ => with_quoting_tip(error).exit(),
            }
        });
        Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }

    pub fn settings(&self, monitor: &Arc<Monitor>) -> Settings {
        let mut common = monitor.attach(Evaluator::new().threads(self.threads));
        if let Some(bits) = self.max_precision {
            common = common.max_precision(bits);
        }
        if let Some(exponent) = self.max_exponent {
            common = common.max_exponent(exponent);
        }
        if let Some(degree) = self.max_root_degree {
            common = common.max_root_degree(degree);
        }
        // Without the caches, the reference cannot lean on anything that the first answer left behind.
        let reference = || common.clone().backend(Dashu).strategy(other_than(self.strategy)).caching(false);
        let reference = self.verify.then(reference);
        let evaluator = match self.backend {
            // The default, with the shortcuts that naming a backend turns off.
            BackendName::Tuned => common,
            BackendName::Portable => common.backend(Tuned::portable()),
            BackendName::Dashu => common.backend(Dashu),
        };
        Settings {
            evaluator: evaluator.strategy(self.strategy),
            reference,
            format: self.format(),
            max_script_size: self.max_script_size,
            max_nesting: self.max_nesting,
        }
    }

    fn format(&self) -> AnswerStyle {
        match (self.dot, self.digits) {
            (Some(Drawing::Graph), _) => AnswerStyle::Graph,
            (Some(Drawing::Plan), places) => {
                AnswerStyle::Plan((places.unwrap_or(30) as f64 * -std::f64::consts::LOG2_10).floor() as i64)
            }
            (None, Some(places)) => AnswerStyle::Fixed(places),
            _ if self.sign => AnswerStyle::Sign,
            _ if self.floor => AnswerStyle::Floor,
            _ if self.f64 => AnswerStyle::F64,
            _ if self.exact => AnswerStyle::Exact,
            _ if self.minpoly => AnswerStyle::MinimalPolynomial,
            _ => AnswerStyle::default(),
        }
    }
}

/// A word too many that is no option is most likely a part of the script that the shell split off.
fn with_quoting_tip(mut error: clap::Error) -> clap::Error {
    let word = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    if error.kind() == ErrorKind::UnknownArgument && (!word.starts_with('-') || is_negative_script(&word)) {
        let tip = "a script is one argument; put it in quotes, as in '1 + 2'";
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// A strategy for the reference: one that does not restructure, and balances in another way.
fn other_than(strategy: Strategy) -> Strategy {
    if strategy.balancing() == Strategy::EBC.balancing() { Strategy::OPT } else { Strategy::EBC }
}

/// Whether `word` begins with a minus sign and yet does not look like an option.
fn is_negative_script(word: &str) -> bool {
    let Some(rest) = word.strip_prefix('-') else { return false };
    let name = rest.trim_start_matches('-').split('=').next().unwrap_or_default();
    let spelled_like_option = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    !(spelled_like_option || rest.starts_with('f') || word == "--")
}

/// A whole number, written out or as a power: `1000000`, `1_000_000`, `1e6` or `2^20`. Saturates.
fn whole_number(text: &str) -> Result<u128, String> {
    let digits = |text: &str| {
        let text = text.trim().replace('_', "");
        let valid = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        valid
            .then(|| text.parse().unwrap_or(u128::MAX))
            .ok_or("expected a whole number, such as 1000 or 2^20")
    };
    let power = |base: u128, exponent| Ok::<_, &str>(base.saturating_pow(digits(exponent)?.min(128) as u32));
    Ok(match (text.split_once('^'), text.split_once(['e', 'E'])) {
        (Some((base, exponent)), _) => power(digits(base)?, exponent)?,
        (None, Some((factor, exponent))) => digits(factor)?.saturating_mul(power(10, exponent)?),
        (None, None) => digits(text)?,
    })
}

fn count<T: TryFrom<u128>>(text: &str) -> Result<T, String> {
    T::try_from(whole_number(text)?).map_err(|_| format!("must be below 2^{}", 8 * size_of::<T>()))
}

/// For counts that a limit or the machine caps anyway.
pub fn saturating_count(text: &str) -> Result<usize, String> {
    Ok(usize::try_from(whole_number(text)?).unwrap_or(usize::MAX))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.trim().trim_end_matches('s').parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("expected a positive number of seconds, such as 10 or 0.5"),
    }
}
