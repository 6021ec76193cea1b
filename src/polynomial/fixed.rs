//! Approximate polynomials in fixed point, which stand for an exact one on the interval `[0, 1]`.

use alloc::vec::Vec;

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::integer::shift_by_one;
use super::{Cancelled, Progress};

/// Integer coefficients that differ from the exact ones by at most `error` in total.
///
/// The total bounds the error of the value on `[0, 1]`. It does not grow under `t -> c + w t` for `c, w >= 0`
/// with `c + w <= 1`, since the coefficients of `(c + w t)^i` sum to at most 1. High coefficients that round
/// to nothing are dropped, so the degree falls as the interval narrows.
pub(super) struct Fixed {
    pub(super) coefficients: Vec<IBig>,
    error: u64,
}

/// What a polynomial is proved to do on `[0, 1]`.
pub(super) enum Shape {
    NoRoot,
    Monotone,
    Unknown,
}

impl Fixed {
    /// `f(2^exponent * t)`, scaled so that its largest coefficient has `precision` bits.
    pub(super) fn new(f: &[IBig], exponent: i64, precision: usize) -> Self {
        let terms = || f.iter().zip((0..).map(|i| i * exponent));
        let sizes = terms().filter(|(a, _)| !a.is_zero()).map(|(a, weight)| a.bit_len() as i64 + weight);
        let unit = sizes.max().unwrap_or(0) - precision as i64;
        let scale = |(a, weight): (&IBig, i64)| {
            if a.is_zero() || a.bit_len() as i64 + weight <= unit {
                IBig::ZERO
            } else if weight >= unit {
                a << (weight - unit) as usize
            } else {
                a >> (unit - weight) as usize
            }
        };
        Self::from_rounded(terms().map(scale).collect(), 0)
    }

    /// Takes coefficients that were each rounded by at most 1, on top of an earlier error.
    fn from_rounded(coefficients: Vec<IBig>, error: u64) -> Self {
        let mut result = Self { error: error + coefficients.len() as u64, coefficients };
        result.trim();
        result
    }

    fn trim(&mut self) {
        while self.coefficients.pop_if(|a| a.is_zero() || *a == IBig::NEG_ONE).is_some() {
            self.error += 1;
        }
    }

    /// How many bits of a coefficient lie above the error.
    pub(super) fn bits_above_error(&self, coefficient: &IBig) -> usize {
        coefficient.bit_len().saturating_sub((u64::BITS - self.error.leading_zeros()) as usize)
    }

    /// How many bits of the largest coefficient lie above the error.
    pub(super) fn accuracy(&self) -> usize {
        self.coefficients.iter().map(|a| self.bits_above_error(a)).max().unwrap_or(0)
    }

    /// Substitutes `t / 2`.
    pub(super) fn lower_half(&self) -> Self {
        Self::from_rounded(self.coefficients.iter().enumerate().map(|(i, a)| a >> i).collect(), self.error)
    }

    /// Substitutes `(1 + t) / 2`, by additions alone.
    pub(super) fn upper_half(&self, progress: Progress) -> Result<Self, Cancelled> {
        let length = self.coefficients.len();
        let mut exact: Vec<IBig> =
            self.coefficients.iter().enumerate().map(|(i, a)| a << (length - i)).collect();
        shift_by_one(&mut exact, progress)?;
        Ok(Self::from_rounded(exact.into_iter().map(|a| a >> length).collect(), self.error))
    }

    /// Substitutes `u = start / 2^depth + t / 2^narrowing`, by Horner's rule.
    ///
    /// Every rounding error is later multiplied by a power of `u`. So if `u` leaves `[0, 1]`, the result's
    /// `error` still bounds the error of its value wherever `|t| <= 1` and `0 <= u <= 1`, but nothing more.
    pub(super) fn substitute(
        &self,
        start: &IBig,
        depth: usize,
        narrowing: usize,
        progress: Progress,
    ) -> Result<Self, Cancelled> {
        let mut result = Self { coefficients: Vec::new(), error: self.error };
        for a in self.coefficients.iter().rev() {
            progress.check()?;
            let mut carry = a.clone();
            for b in &mut result.coefficients {
                let next = &*b >> narrowing;
                *b = ((&*b * start) >> depth) + carry;
                carry = next;
            }
            result.error += 2 * result.coefficients.len() as u64;
            result.coefficients.push(carry);
            result.trim();
        }
        Ok(result)
    }

    /// Whether term `k` outweighs all others and the error at `|t| = 2^-narrowing`.
    ///
    /// Divided by `|t|^k`, their sum is convex in `log |t|`. So if this holds at two radii, it holds between
    /// them, and no root lies there.
    pub(super) fn dominates(&self, k: usize, narrowing: usize) -> bool {
        let term = |i: usize| (&self.coefficients[i]).unsigned_abs() >> i.saturating_mul(narrowing);
        let others: UBig = (0..self.coefficients.len()).filter(|&i| i != k).map(|i| term(i) + 1_u8).sum();
        term(k) > others + self.error
    }

    /// Reads signs off the Bernstein coefficients, between whose extremes a polynomial stays on `[0, 1]`.
    /// `degree` is that of the exact polynomial.
    pub(super) fn shape(&self, degree: usize, progress: Progress) -> Result<Shape, Cancelled> {
        // (1 + x)^m q(1 / (1 + x)) has the coefficients binomial(m, i) b_i, in reverse order.
        let mut bernstein: Vec<IBig> = self.coefficients.iter().rev().cloned().collect();
        shift_by_one(&mut bernstein, progress)?;
        let m = bernstein.len() - 1;
        let mut binomial = IBig::ONE;
        for (i, b) in bernstein.iter_mut().enumerate() {
            *b /= &binomial;
            binomial = binomial * (m - i) / (i + 1);
        }
        // Each division erred by less than 1.
        if keep_clear(bernstein.iter().cloned(), &(UBig::from(self.error) + 1_u8)) {
            return Ok(Shape::NoRoot);
        }
        // The derivative has the Bernstein coefficients m (b_(i+1) - b_i) and an error of degree * error.
        let slopes = bernstein.windows(2).map(|pair| (&pair[1] - &pair[0]) * m);
        let monotone = m > 0 && keep_clear(slopes, &(UBig::from(self.error) * degree + 2 * m));
        Ok(if monotone { Shape::Monotone } else { Shape::Unknown })
    }
}

/// Whether all values are above `margin`, or all below `-margin`.
fn keep_clear(mut values: impl Iterator<Item = IBig>, margin: &UBig) -> bool {
    let mut side: Option<Sign> = None;
    values.all(|value| {
        let (sign, magnitude) = value.into_parts();
        magnitude > *margin && *side.get_or_insert(sign) == sign
    })
}
