//! Correctly rounded decimal digits, ties to even.

use alloc::format;
use alloc::string::String;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::mode::Mode;
use super::oracle::Oracle;
use super::rounding::GUARD_BITS;
use crate::error::Error;
use crate::trusted::bigfloat::{Ball, Dyadic, Leading, Magnitude};
use crate::trusted::dag::Handle;

/// `±d.ddd · 10^exponent`. The first digit is zero only for the number zero.
pub(crate) struct Significant {
    pub(crate) negative: bool,
    pub(crate) digits: String,
    pub(crate) exponent: i64,
}

/// More bits than this many decimal digits hold.
fn bits_for(digits: usize) -> u64 {
    (digits as u128 * 3_321_929 / 1_000_000 + 1).min(1 << 60) as u64
}

impl dyn Oracle + '_ {
    /// `x` with `places` digits after the point. It has a minus sign only if some digit is not zero.
    pub(crate) fn fixed(&self, x: &Handle, places: usize) -> Result<String, Error> {
        let bits = bits_for(places) + GUARD_BITS;
        self.allow(bits)?;
        let ball = self.absolute(x, -(bits as i64))?;
        let units = self.round_decimal(x, &ball, places as i64)?;

        let mut text = String::from(if units < IBig::ZERO { "-" } else { "" });
        let digits = self.decimal(&units.unsigned_abs());
        text.extend(core::iter::repeat_n('0', (places + 1).saturating_sub(digits.len())));
        text += &digits;
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        Ok(text)
    }

    /// The first `count` digits of `x`, and at least one.
    pub(crate) fn significant(&self, x: &Handle, count: usize) -> Result<Significant, Error> {
        let count = count.max(1);
        let bits = bits_for(count) + GUARD_BITS + 8;
        self.allow(bits)?;
        let ball = self.relative(x, bits)?;
        let Some(leading) = ball.midpoint.leading() else {
            return Ok(Significant { negative: false, digits: "0".repeat(count), exponent: 0 });
        };
        // An exponent that is too low shows as a digit too many, and so does a carry out of 9.99...
        let mut exponent = decimal_exponent_lower(leading);
        loop {
            let units = self.round_decimal(x, &ball, count as i64 - 1 - exponent)?;
            let digits = self.decimal(&units.unsigned_abs());
            if digits.len() <= count {
                return Ok(Significant { negative: leading.negative, digits, exponent });
            }
            exponent += 1;
        }
    }

    /// Rounds `x · 10^power`, from a ball of `x` that has some guard bits to spare for that.
    fn round_decimal(&self, x: &Handle, ball: &Ball<Dyadic>, power: i64) -> Result<IBig, Error> {
        let size = Magnitude::of(ball.midpoint.leading()) + ball.radius;
        let whole_bits =
            size.exponent().saturating_add((power as f64 * core::f64::consts::LOG2_10) as i64).max(0);
        self.allow(whole_bits as u64)?;
        // The slack covers the rounding of the estimate above, even at the widest exponents.
        let bits = whole_bits as u64 + GUARD_BITS + 8 + (power.unsigned_abs() >> 48);

        let scaled = self.times_power_of_ten(ball, power, bits)?;
        self.round_scaled(x, &scaled, Mode::HalfEven, |boundary| {
            boundary.product(Handle::double(10.0).power(-power))
        })
    }
}

/// At most `floor(log10 |x|)`, for any `x` that agrees with `leading` in 30 bits, and at most one less.
fn decimal_exponent_lower(leading: Leading) -> i64 {
    /// `log10(2) · 2^64`, rounded down.
    const LOG10_2: i128 = 0x4d10_4d42_7de7_fbcc;
    let fraction = (libm::log10(leading.bits as f64) - 1e-8) * (1u128 << 64) as f64;
    let exponent = i128::from(leading.exponent);
    ((exponent * LOG10_2 - exponent.abs() + fraction as i128) >> 64) as i64
}

impl Significant {
    /// Without its sign, as `d.ddde5`.
    pub(crate) fn scientific(&self, marker: char) -> String {
        let (first, rest) = self.digits.split_at(1);
        format!("{first}{}{rest}{marker}{}", if rest.is_empty() { "" } else { "." }, self.exponent)
    }

    pub(crate) fn without_trailing_zeros(mut self) -> Self {
        self.digits.truncate(self.digits.trim_end_matches('0').len().max(1));
        self
    }

    /// Without its sign and trailing zeros, and without an exponent unless the number is very large or small.
    pub(crate) fn readable(self) -> String {
        let count = self.digits.len() as i64;
        let short = self.without_trailing_zeros();
        if short.exponent < -7 || short.exponent >= count {
            return short.scientific('e');
        }
        let (digits, whole) = (&short.digits, (short.exponent + 1).max(0) as usize);
        if whole == 0 {
            format!("0.{}{digits}", "0".repeat((-1 - short.exponent) as usize))
        } else if whole < digits.len() {
            format!("{}.{}", &digits[..whole], &digits[whole..])
        } else {
            format!("{digits}{}", "0".repeat(whole - digits.len()))
        }
    }
}
