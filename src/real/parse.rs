//! Exact values from decimal and hexadecimal literals.

use alloc::string::String;
use core::cmp::Ordering;
use core::fmt;
use core::str::FromStr;

use dashu_int::{IBig, UBig};

use super::Real;
use crate::trusted::bigfloat::{Bounds, Dyadic};
use crate::trusted::dag::Handle;

/// Up to this power of ten is multiplied out at once. A larger one waits in the graph until it is needed.
const LARGEST_EAGER_POWER: u64 = 400;

/// The text is not a number that a [`Real`] can be made from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseRealError(Cause);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    NoDigits,
    NoExponentDigits,
    Unexpected(char),
    HugeExponent,
    Radix(u32),
    ZeroDenominator,
}

impl ParseRealError {
    /// Whether the number is well formed, but its exponent is beyond what any evaluator allows.
    #[must_use]
    pub fn is_limit(&self) -> bool {
        self.0 == Cause::HugeExponent
    }
}

impl fmt::Display for ParseRealError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::NoDigits => f.write_str("a number needs at least one digit"),
            Cause::NoExponentDigits => f.write_str("an exponent needs at least one digit"),
            Cause::Unexpected(',') => f.write_str("unexpected `,` in a number: the decimal point is `.`"),
            Cause::Unexpected('_') => f.write_str("`_` in a number must stand between two digits"),
            Cause::Unexpected(found) => write!(f, "unexpected `{}` in a number", found.escape_debug()),
            Cause::ZeroDenominator => f.write_str("the denominator of a fraction is zero"),
            Cause::Radix(radix) => write!(f, "the radix must be from 2 to 36, not {radix}"),
            Cause::HugeExponent => write!(
                f,
                "the exponent limit is exceeded: no value may lie outside 2^±{}, however the limit is set",
                Bounds::WIDEST.exponent
            ),
        }
    }
}

impl core::error::Error for ParseRealError {}

/// Parses exactly: an optional sign, then a decimal such as `12`, `0.1`, `.25`, `3.` or `1.5e-300`, or a
/// hexadecimal such as `0xff` or `0x1.8p-3`. An underscore may stand between two digits. Two such numbers
/// with a `/` between them are a fraction, whose denominator must not be zero.
///
/// ```
/// use truereal::Real;
///
/// assert_eq!("0.1".parse::<Real>()? + "0.2".parse::<Real>()?, "0.3".parse::<Real>()?);
/// assert_eq!("-1/3".parse::<Real>()? * 3, -1);
/// # Ok::<(), truereal::ParseRealError>(())
/// ```
impl FromStr for Real {
    type Err = ParseRealError;

    fn from_str(text: &str) -> Result<Self, ParseRealError> {
        fraction(text, |text| scientific(text, Notation::DecimalOrHexadecimal))
    }
}

/// For `Num::from_str_radix`. Where letters are digits, there is no exponent.
pub(super) fn parse_in_radix(text: &str, radix: u32) -> Result<Real, ParseRealError> {
    if !(2..=36).contains(&radix) {
        return Err(ParseRealError(Cause::Radix(radix)));
    }
    fraction(text, |text| {
        if radix == 10 {
            return scientific(text, Notation::Decimal);
        }
        let (negative, number) = split_sign(text);
        let (digits, places) = digits_and_places(number, radix)?;
        let size = IBig::from_str_radix(&digits, radix).expect("the digits were checked");
        Ok((Real::from(if negative { -size } else { size }) / Real::from(radix).powi(places as i64)).0)
    })
}

/// One number, or two with a `/` between them.
fn fraction(text: &str, number: impl Fn(&str) -> Result<Handle, Cause>) -> Result<Real, ParseRealError> {
    let quotient = |(top, bottom)| match (number(top)?, number(bottom)?) {
        (_, bottom) if bottom.interval().sign().is_some_and(Ordering::is_eq) => Err(Cause::ZeroDenominator),
        (top, bottom) => Ok(top.quotient(bottom)),
    };
    text.split_once('/').map_or_else(|| number(text), quotient).map(Real).map_err(ParseRealError)
}

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Decimal,
    DecimalOrHexadecimal,
}

fn scientific(text: &str, notation: Notation) -> Result<Handle, Cause> {
    let (negative, text) = split_sign(text);
    let hexadecimal = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    let hexadecimal = hexadecimal.filter(|_| notation == Notation::DecimalOrHexadecimal);
    let (radix, markers) = if hexadecimal.is_some() { (16, ['p', 'P']) } else { (10, ['e', 'E']) };
    let text = hexadecimal.unwrap_or(text);
    let (number, exponent) = text.split_once(markers).map_or((text, None), |(a, b)| (a, Some(b)));
    let (digits, places) = digits_and_places(number, radix)?;
    let exponent = exponent.map_or(Ok(0), parse_exponent)?;
    let significant = digits.trim_end_matches('0');
    let Ok(size) = UBig::from_str_radix(significant, radix) else { return Ok(Handle::double(0.0)) };
    let significand = if negative { -IBig::from(size) } else { size.into() };

    let shift = (digits.len() - significant.len()) as i64 - places as i64;
    let (exponent, bits_each) = if radix == 16 { (exponent + 4 * shift, 1) } else { (exponent + shift, 4) };
    if exponent.abs() > Bounds::WIDEST.exponent / bits_each {
        return Err(Cause::HugeExponent);
    }
    if radix == 16 || exponent == 0 {
        return Ok(Handle::exact(Dyadic::from_parts(significand, exponent)));
    }
    // 10^e = 2^e · 5^e, and the power of two costs nothing.
    let size = exponent.unsigned_abs();
    if size > LARGEST_EAGER_POWER {
        let (scaled, fives) = (
            Handle::exact(Dyadic::from_parts(significand, exponent)),
            Handle::double(5.0).power(size as i64),
        );
        return Ok(if exponent < 0 { scaled.quotient(fives) } else { scaled.product(fives) });
    }
    let fives = IBig::from(5).pow(size as usize);
    Ok(if exponent > 0 {
        Handle::exact(Dyadic::from_parts(significand * fives, exponent))
    } else if (&significand % &fives).is_zero() {
        Handle::exact(Dyadic::from_parts(significand / fives, exponent))
    } else {
        Handle::exact(Dyadic::from_parts(significand, exponent)).quotient(Handle::integer(fives))
    })
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

/// The digits of a number without sign or exponent, and how many of them follow its point.
fn digits_and_places(number: &str, radix: u32) -> Result<(String, usize), Cause> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let mut digits = String::with_capacity(number.len());
    push_digits(&mut digits, whole, radix)?;
    let places = push_digits(&mut digits, fraction, radix)?;
    if digits.is_empty() { Err(Cause::NoDigits) } else { Ok((digits, places)) }
}

/// Appends the digits of `text`, and counts them.
fn push_digits(digits: &mut String, text: &str, radix: u32) -> Result<usize, Cause> {
    if let Some(found) = text.chars().find(|&c| c != '_' && !c.is_digit(radix)) {
        return Err(Cause::Unexpected(found));
    }
    if !text.is_empty() && text.split('_').any(str::is_empty) {
        return Err(Cause::Unexpected('_'));
    }
    let before = digits.len();
    digits.extend(text.split('_'));
    Ok(digits.len() - before)
}

/// An exponent that is too large for any value comes back as `±2^62`.
fn parse_exponent(text: &str) -> Result<i64, Cause> {
    let ((negative, text), mut digits) = (split_sign(text), String::new());
    if push_digits(&mut digits, text, 10)? == 0 {
        return Err(Cause::NoExponentDigits);
    }
    let size = digits.parse::<i64>().unwrap_or(i64::MAX).min(1 << 62);
    Ok(if negative { -size } else { size })
}
