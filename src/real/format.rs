//! Formatting, with the flags that `f64` understands.

use core::fmt;

use super::Real;
use super::questions::{DEFAULT, or_panic};
use crate::trusted::answer::Significant;

/// The significant digits shown when no precision is given.
const DIGITS: usize = 30;

/// `{:.N}` gives `N` places after the point, and `{}` up to 30 significant digits, both correctly rounded with
/// ties to even. Without a precision, a very large or small value has an exponent. It panics if the value is
/// undefined; [`Evaluator::to_fixed`](crate::Evaluator::to_fixed) does not, and gives any number of places.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(places) = f.precision() else {
            let number = or_panic(DEFAULT.significant(&self.0, DIGITS));
            return pad(f, number.negative, &number.readable());
        };
        let text = or_panic(DEFAULT.fixed(&self.0, places));
        // Like `f64`, show the sign of a value that rounds to zero.
        let negative = text.starts_with('-') || (text.bytes().all(|b| b"0.".contains(&b)) && *self < 0);
        pad(f, negative, text.trim_start_matches('-'))
    }
}

impl Real {
    fn fmt_scientific(&self, f: &mut fmt::Formatter<'_>, marker: char) -> fmt::Result {
        let number = match f.precision() {
            Some(places) => DEFAULT.significant(&self.0, places + 1),
            None => DEFAULT.significant(&self.0, DIGITS).map(Significant::without_trailing_zeros),
        };
        let number = or_panic(number);
        pad(f, number.negative, &number.scientific(marker))
    }
}

/// Like `Display`, in scientific notation.
impl fmt::LowerExp for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fmt_scientific(f, 'e')
    }
}

/// Like `Display`, in scientific notation.
impl fmt::UpperExp for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fmt_scientific(f, 'E')
    }
}

fn pad(f: &mut fmt::Formatter<'_>, negative: bool, digits: &str) -> fmt::Result {
    // Under `#` it would add its prefix, which is empty.
    f.pad_integral(!negative, "", digits)
}
